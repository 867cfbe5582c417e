//! The real server, driven over standard input and output.

mod actions;
mod capabilities;
mod client;
mod comments;
mod diagnostics;
mod editing;
mod hover;
#[cfg(unix)]
mod links;
mod previews;
mod protocol;
#[path = "../support/mod.rs"]
pub mod support;
mod watching;
mod workspace;
