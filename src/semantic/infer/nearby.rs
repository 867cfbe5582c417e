//! The methods of a name in the files near a call whose receiver cannot be traced. They are no
//! proof of what is called, so they support only warnings.

use std::path::{Path, PathBuf};

use memchr::memmem;

use super::Inference;
use super::at::At;
use super::value::{Cause, Value};
use crate::semantic::model::*;
use crate::semantic::{Glance, ImportStyle, Module};
use crate::source::normalize;

/// A file that loads more than this says too little of where a value comes from.
const MOST_MODULES: usize = 96;

/// A module with those that it loads. Each list is made when it is first needed.
#[derive(Default)]
pub(super) struct Neighbourhood<'m> {
    modules: Option<&'m [At<'m, ()>]>,
    with_async: Option<&'m [Glance<'m>]>,
}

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

    /// Whether the files near `receiver` have an async method of that name. Only those whose text
    /// holds both words are parsed.
    pub fn has_async_method_near(&mut self, receiver: At<'m, NodeId>, name: &str) -> bool {
        let imports = self.program.imports;
        let has_it = |file: &Glance<'m>| {
            let module = match *file {
                Glance::Module(module) => Some(module),
                Glance::Text(path, text) => {
                    memmem::find(text.as_bytes(), name.as_bytes()).and_then(|_| imports.file(path))
                }
            };
            module.is_some_and(|Module { model, .. }| {
                model.methods_named(name).any(|it| model[it].flags.contains(FunctionFlags::ASYNC))
            })
        };
        self.source_file(receiver).is_some_and(|it| self.async_neighbours(it).iter().any(has_it))
    }

    /// The file that an object is imported from, or else the one that uses it, and what that loads.
    pub fn modules_near(&mut self, object: At<'m, NodeId>) -> &'m [At<'m, ()>] {
        let source = self.source_file(object);
        let is_foreign = |it: Value| {
            matches!(it, Value::Opaque(Cause::Import) | Value::Library(..) | Value::Builtin(..))
        };
        match source {
            Some(source) if !self.value(object).options().any(is_foreign) => {
                self.neighbourhood(source)
            }
            _ => &[],
        }
    }

    pub(super) fn neighbourhood(&mut self, source: At<'m, ()>) -> &'m [At<'m, ()>] {
        if let Some(known) = self.neighbourhoods.get(&source).and_then(|it| it.modules) {
            return known;
        }
        let loaded = self.loaded_by(source).filter_map(|path| self.program.imports.file(path));
        let all = [source.module].into_iter().chain(loaded).map(|module| At { module, id: () });
        let all = self.arena.alloc_slice_copy(&Vec::from_iter(all));
        self.neighbourhoods.entry(source).or_default().modules.insert(all)
    }

    fn async_neighbours(&mut self, source: At<'m, ()>) -> &'m [Glance<'m>] {
        if let Some(known) = self.neighbourhoods.get(&source).and_then(|it| it.with_async) {
            return known;
        }
        let loaded = self.loaded_by(source).filter_map(|it| self.program.imports.glance(it));
        let all = [Glance::Module(source.module)].into_iter().chain(loaded);
        let all = Vec::from_iter(all.filter(|file| match *file {
            Glance::Module(Module { model, .. }) => {
                model.functions().any(|(_, it)| it.flags.contains(FunctionFlags::ASYNC))
            }
            Glance::Text(_, text) => memmem::find(text.as_bytes(), b"async").is_some(),
        }));
        let all = self.arena.alloc_slice_copy(&all);
        self.neighbourhoods.entry(source).or_default().with_async.insert(all)
    }

    fn source_file(&self, object: At<'m, NodeId>) -> Option<At<'m, ()>> {
        let model = object.model();
        let variable = model.chain(object.id).last().and_then(|it| model.binding_at(it));
        let Some(from) = variable.and_then(|it| model.imported_from(it)) else {
            return Some(object.with(()));
        };
        let module =
            self.program.imports.module(object.module, from.specifier, from.style, false)?;
        Some(At { module, id: () })
    }

    fn loaded_by(&self, source: At<'m, ()>) -> impl Iterator<Item = &'m Path> + use<'m> {
        let (model, imports) = (source.model(), self.program.imports);
        let style =
            if model.has_module_syntax() { ImportStyle::Import } else { ImportStyle::Require };
        let mut specifiers = Vec::from_iter(model.imported_specifiers());
        specifiers.dedup();
        let named =
            specifiers.into_iter().filter_map(move |it| imports.path(source.module, it, style));
        let folders = model.computed_specifier_starts().filter_map(|start| start.rsplit_once('/'));
        let chosen = folders
            .map(move |(folder, _)| {
                imports.files_under(&normalize(&source.module.path.with_file_name(folder)))
            })
            .filter(|files| files.len() <= MOST_MODULES)
            .flatten();
        named.chain(chosen.map(PathBuf::as_path)).take(MOST_MODULES - 1)
    }
}
