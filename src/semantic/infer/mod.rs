//! Works out kinds of value and effects of calls, on demand and across files.
//!
//! docs/inference.md explains the design. Each file under check has an [`Inference`], and those of
//! one package share a [`Program`].

mod absence;
mod at;
mod builtin_results;
mod calls;
mod containers;
mod display;
mod effects;
mod engine;
mod evidence;
mod export_table;
mod expressions;
mod generics;
mod hints;
mod inheritance;
mod interface;
mod java;
mod libraries;
mod members;
mod missing;
mod mixins;
mod modules;
mod narrowing;
mod nearby;
mod overloads;
mod ownership;
mod parameters;
mod program;
mod promise_filter;
mod promises;
mod query;
mod returns;
mod substitutions;
mod types;
mod unions;
mod value;
mod variables;

use std::path::PathBuf;

pub use at::At;
pub use calls::{Callee, Target};
pub use effects::Purity;
pub use interface::{ALL_EXPORTS, Offer};
pub use missing::Lack;
pub use program::Program;
pub use promises::PromiseSource;
use rustc_hash::FxHashMap;
pub use value::{Cause, Certainty, Entity, Value};

use super::{FunctionId, Module};
use crate::builtins::JavaValue;

/// For each global that a classic script uses, the one other script that defines it.
pub type ScriptGlobals = FxHashMap<String, PathBuf>;

pub struct Inference<'m> {
    program: &'m Program<'m>,
    arena: bumpalo_herd::Member<'m>,
    engine: engine::Engine<'m>,
    /// What the type parameters and parameters in sight stand for.
    scope: value::Scope<'m>,
    script: Option<(&'m Module, &'m ScriptGlobals)>,
    /// What the file imports from Java, if its names are to be read as a JVM engine reads them.
    java_imports: Option<&'m [JavaValue<'m>]>,
    /// `fs` and the like name Node's modules.
    has_node_modules: bool,
    /// By the module that was asked about.
    neighbourhoods: FxHashMap<At<'m, ()>, nearby::Neighbourhood<'m>>,
    samples: FxHashMap<At<'m, FunctionId>, promise_filter::Sample>,
}

impl<'m> Inference<'m> {
    pub fn new(program: &'m Program<'m>) -> Self {
        let (arena, (engine, neighbourhoods, samples)) = (program.arena(), Default::default());
        Self {
            program,
            arena,
            engine,
            scope: None,
            script: None,
            java_imports: None,
            has_node_modules: true,
            neighbourhoods,
            samples,
        }
    }

    pub fn for_script(
        program: &'m Program<'m>,
        module: &'m Module,
        globals: &'m ScriptGlobals,
    ) -> Self {
        Self { script: (!globals.is_empty()).then_some((module, globals)), ..Self::new(program) }
    }

    pub(super) fn on_jvm(program: &'m Program<'m>, imports: &[JavaValue<'m>]) -> Self {
        let inference = Self::new(program);
        Self { java_imports: Some(inference.arena.alloc_slice_copy(imports)), ..inference }
    }

    /// A JVM engine's `require('fs')` gives whatever its host has under that name.
    pub fn with_node_modules(self, has_node_modules: bool) -> Self {
        Self { has_node_modules, ..self }
    }

    /// One that knows more than the program does keeps its answers to itself, and takes no others.
    fn shares_summaries(&self) -> bool {
        self.script.is_none() && self.java_imports.is_none() && self.has_node_modules
    }
}
