//! The methods of a name in the files near a call whose receiver cannot be traced. They are no
//! proof of what is called, so they support only warnings.

use super::Inference;
use super::at::At;
use super::value::{Cause, Value};
use crate::semantic::ImportStyle;
use crate::semantic::model::*;
use crate::source::normalize;

/// A file that loads more than this says too little of where a value comes from.
const MOST_MODULES: usize = 96;

impl<'m> Inference<'m> {
    /// The methods of that name in the modules that [`Self::modules_near`] gives.
    pub fn methods_near(
        &mut self,
        receiver: At<'m, NodeId>,
        name: &str,
    ) -> Vec<At<'m, FunctionId>> {
        let methods = |module: &At<'m, ()>| {
            let module = *module;
            module.model().methods_named(name).map(move |method| module.with(method))
        };
        self.modules_near(receiver).iter().flat_map(methods).collect()
    }

    /// The file that an object is imported from, or else the one that uses it, and what that loads.
    pub fn modules_near(&mut self, object: At<'m, NodeId>) -> &'m [At<'m, ()>] {
        let model = object.model();
        let variable = model.chain(object.id).last().and_then(|it| model.binding_at(it));
        let source = match variable.and_then(|it| model.imported_from(it)) {
            Some(from) => {
                self.program.imports.module(object.module, from.specifier, from.style, false)
            }
            None => Some(object.module),
        };
        let is_foreign = |it: Value| {
            matches!(it, Value::Opaque(Cause::Import) | Value::Library(..) | Value::Builtin(..))
        };
        match source {
            Some(module) if !self.value(object).options().any(is_foreign) => {
                self.neighbourhood(At { module, id: () })
            }
            _ => &[],
        }
    }

    pub(super) fn neighbourhood(&mut self, source: At<'m, ()>) -> &'m [At<'m, ()>] {
        if let Some(known) = self.neighbourhoods.get(&source) {
            return known;
        }
        let (model, imports) = (source.model(), self.program.imports);
        let style =
            if model.has_module_syntax() { ImportStyle::Import } else { ImportStyle::Require };
        let mut specifiers = Vec::from_iter(model.imported_specifiers());
        specifiers.dedup();
        let named =
            specifiers.iter().filter_map(|it| imports.module(source.module, it, style, false));
        let folders = model.computed_specifier_starts().filter_map(|start| start.rsplit_once('/'));
        let chosen = folders
            .map(|(folder, _)| {
                imports.files_under(&normalize(&source.module.path.with_file_name(folder)))
            })
            .filter(|files| files.len() <= MOST_MODULES)
            .flatten()
            .filter_map(|path| imports.file(path));
        let all = [source.module].into_iter().chain(named).chain(chosen).take(MOST_MODULES);
        let all = Vec::from_iter(all.map(|module| At { module, id: () }));
        let all = self.arena.alloc_slice_copy(&all);
        self.neighbourhoods.insert(source, all);
        all
    }
}
