//! The real server, driven over standard input and output.

mod actions;
mod client;
mod diagnostics;
mod editing;
mod protocol;
#[path = "../support/mod.rs"]
pub mod support;
mod workspace;
