//! What each function needs from outside itself.

mod answer;
mod describer;

pub use answer::{Access, Effects, FreeKind, FreeVariable, FunctionDeps, Likelihood, Returns};
use describer::{Describer, is_listed, name_of, owner_of};

use super::{Answer, Query};
use crate::project::{Breadth, Inspected, UnresolvedNames};
use crate::semantic::infer::{At, Program};
use crate::semantic::{self, Function};
use crate::source::Span;

impl Query {
    /// Each function with its free variables.
    pub fn deps(&self) -> Answer<FunctionDeps> {
        self.deps_of(None, false)
    }

    /// Like [`Self::deps`], but adds the free variables of the functions that each one uses.
    ///
    /// ```
    /// let code = "const rate = 0.2;
    ///             const tax = (n) => n * rate;
    ///             function total(n) { return n + tax(n); }";
    /// let functions = jsvet::Query::source("price.mjs", code)?.transitive_deps().items;
    /// let rate = &functions[1].free[1];
    /// assert_eq!((rate.name.as_str(), rate.via.as_deref()), ("rate", Some("tax")));
    /// # Ok::<(), jsvet::QueryError>(())
    /// ```
    pub fn transitive_deps(&self) -> Answer<FunctionDeps> {
        self.deps_of(None, true)
    }

    /// `wanted` is a function's name, alone or after its owner's and a dot.
    pub(crate) fn deps_of(
        &self,
        wanted: Option<&str>,
        is_transitive: bool,
    ) -> Answer<FunctionDeps> {
        let Answer { items: mut files, skipped } = self.ask(Breadth::Sources, |file, name| {
            let program = Program::new(file.imports);
            let mut describer = Describer::new(file, name, &program);
            let model = &file.module.model;
            let is_wanted = |function: &Function| {
                let name = name_of(model, function);
                wanted.is_none_or(|wanted| {
                    wanted == name
                        || wanted.rsplit_once('.').is_some_and(|(owner, own)| {
                            own == name && owner_of(model, function).as_deref() == Some(owner)
                        })
                })
            };
            let functions = model
                .functions()
                .filter(|(_, function)| is_listed(function) && is_wanted(function));
            let mut described: Vec<_> = functions
                .map(|(id, _)| describer.function(id, is_transitive.then_some(self)))
                .collect();
            described.sort_by_key(|function| function.start);
            vec![(unresolved_in(file, &described), described)]
        });
        self.project.resolve_names(files.iter_mut().map(|(unresolved, _)| unresolved));
        let settled = files.into_iter().flat_map(|(unresolved, functions)| {
            functions.into_iter().map(move |function| settle(function, &unresolved))
        });
        Answer { items: settled.collect(), skipped }
    }
}

/// The function whose name is at `offset`, in its definition or in a use, and the name's place.
pub fn function_named_at(file: &Inspected, offset: u32) -> Option<(Span, FunctionDeps)> {
    let model = &file.module.model;
    let program = Program::new(file.imports);
    let mut describer = Describer::new(file, "", &program);
    let defined = model.functions().find_map(|(id, function)| {
        let (_, span) = function
            .name
            .filter(|(_, span)| is_listed(function) && span.contains(Span::at(offset)))?;
        Some((span, At { module: file.module, id }))
    });
    let (span, function) = defined.or_else(|| {
        let names = model.nodes().filter(|&(id, _)| {
            model.last_name(id).is_some() && model.access(id) != semantic::Access::Type
        });
        let (span, id) = names
            .map(|(id, _)| (model.property_span(id), id))
            .find(|(span, _)| span.contains(Span::at(offset)))?;
        Some((span, describer.function_in(At { module: file.module, id })?))
    })?;
    let described = describer.describe(function);
    let mut unresolved = unresolved_in(file, std::slice::from_ref(&described));
    file.project.resolve_names([&mut unresolved]);
    Some((span, settle(described, &unresolved)))
}

/// The names that seem undefined until the project's other scripts have been asked.
fn unresolved_in(file: &Inspected, functions: &[FunctionDeps]) -> UnresolvedNames {
    let variables = functions.iter().flat_map(|function| &function.free);
    file.unresolved(
        variables.filter(|it| it.kind == FreeKind::Undefined).map(|it| it.name.as_str()),
    )
}

/// Marks as global the names that another file has turned out to define.
fn settle(mut function: FunctionDeps, unresolved: &UnresolvedNames) -> FunctionDeps {
    for variable in &mut function.free {
        if variable.kind == FreeKind::Undefined && !unresolved.names.contains(&variable.name) {
            variable.kind = FreeKind::Global;
        }
    }
    function
}
