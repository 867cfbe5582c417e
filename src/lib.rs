//! jsvet finds JavaScript that silently does the wrong thing.

mod baseline;
mod builtins;
mod cli;
mod config;
mod diagnostic;
mod fix;
mod git;
#[cfg(any(test, fuzzing))]
mod invariants;
mod lsp;
mod project;
mod query;
mod report;
mod rules;
mod semantic;
mod source;
mod syntax;

pub use cli::run as run_command_line;
#[cfg(fuzzing)]
pub use invariants::assert_invariants;
