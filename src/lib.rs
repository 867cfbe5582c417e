//! jsvet finds JavaScript that silently does the wrong thing.

mod builtins;
mod config;
mod diagnostic;
mod lsp;
mod project;
mod query;
mod rules;
mod semantic;
mod source;
mod syntax;
