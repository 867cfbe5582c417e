//! jsvet finds JavaScript that silently does the wrong thing.

mod builtins;
mod cli;
mod config;
mod diagnostic;
mod fix;
mod lsp;
mod project;
mod query;
mod report;
mod rules;
mod semantic;
mod source;
mod syntax;
