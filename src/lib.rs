//! jsvet finds JavaScript that silently does the wrong thing.
//!
//! The library answers the same questions as `jsvet deps`, `jsvet calls` and `jsvet patches`: see
//! [`Query`].

#[macro_use]
mod named_enum;

mod affected;
mod baseline;
mod builtins;
mod cli;
mod config;
mod diagnostic;
mod fix;
mod git;
#[cfg(any(test, fuzzing))]
mod invariants;
mod knowledge;
mod lsp;
mod memory;
mod project;
mod query;
mod report;
mod rules;
mod semantic;
mod source;
mod syntax;
mod words;

pub use cli::run as run_command_line;
#[cfg(fuzzing)]
pub use invariants::assert_invariants;
#[doc(hidden)]
pub use memory::Allocator;
pub use query::{
    Access, Answer, CallSite, Effects, FreeKind, FreeVariable, FunctionDeps, Likelihood,
    NativePatch, Query, QueryError, ResultUse, Returns, Skipped,
};
pub use semantic::PatchKind;
pub use source::Position;
