//! An inventory of the built-ins that code changes.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Answer, Query};
use crate::project::{Breadth, Inspected, PACKAGES_DIRECTORY};
use crate::semantic::infer::{Inference, Program};
use crate::semantic::{PatchKind, isolated_functions};
use crate::source::Position;

/// One place that changes a built-in.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NativePatch {
    /// Such as `JSON.stringify`. A `*` stands for a key that is only known when the code runs.
    pub target: String,
    pub kind: PatchKind,
    pub file: String,
    pub start: Position,
    /// The npm package that the file belongs to, unless that is the project itself.
    pub package: Option<String>,
    /// Another place patches the same built-in, so the order of loading decides.
    pub contested: bool,
}

impl Query {
    /// Every built-in that the code replaces, extends, polyfills or deletes. `node_modules` and
    /// minified files are included.
    ///
    /// ```
    /// use jsvet::{PatchKind, Query};
    ///
    /// let patches = Query::source("clock.js", "Date.now = () => 0;")?.patches().items;
    /// assert_eq!((patches[0].target.as_str(), patches[0].kind), ("Date.now", PatchKind::Override));
    /// # Ok::<(), jsvet::QueryError>(())
    /// ```
    pub fn patches(&self) -> Answer<NativePatch> {
        let mut answer = self.ask(Breadth::WithVendored, |file, name| {
            let (model, environment) = (&file.module.model, file.environment);
            let program = Program::without_imports();
            let isolated = isolated_functions(
                file.module,
                &file.settings.isolated,
                &mut Inference::new(&program),
            );
            let patches = model.patches(environment.hosts, environment.level, &isolated);
            let listed =
                patches.into_iter().filter(|patch| !patch.restores).map(|patch| NativePatch {
                    start: file.source.position(patch.span.start),
                    target: patch.target,
                    kind: patch.kind,
                    file: name.to_owned(),
                    package: package_of(file, &self.cwd),
                    contested: false,
                });
            listed.collect()
        });
        let mut places = FxHashMap::<String, usize>::default();
        for patch in answer.items.iter().filter(|patch| !patch.target.ends_with('*')) {
            *places.entry(patch.target.clone()).or_default() += 1;
        }
        for patch in &mut answer.items {
            patch.contested = places.get(&patch.target).is_some_and(|&count| count > 1);
        }
        answer
    }
}

fn package_of(file: &Inspected, cwd: &Path) -> Option<String> {
    let parts: Vec<_> = file.module.path.iter().map(|part| part.to_string_lossy()).collect();
    let installed =
        parts.iter().rposition(|part| part == PACKAGES_DIRECTORY).map(|index| &parts[index + 1..]);
    match installed {
        Some([scope, name, _, ..]) if scope.starts_with('@') => Some(format!("{scope}/{name}")),
        Some([name, _, ..]) => Some(name.to_string()),
        _ => file.settings.package_name.clone().filter(|_| !cwd.starts_with(&file.settings.root)),
    }
}
