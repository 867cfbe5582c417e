//! What one version of a file offers to others, by name and line.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use crate::project::{Inspected, Project};
use crate::semantic::infer::{Inference, Offer, Program};

#[derive(Default)]
pub struct Interface {
    /// By name, the lines and the summary of each definition.
    pub offers: BTreeMap<String, Vec<(Range<usize>, u64)>>,
    /// The folder whose files see its names without importing it.
    pub shared_with: Option<PathBuf>,
    /// The scripts that it loads, by their addresses.
    pub loads: Vec<String>,
}

/// A file that is not there offers nothing, and `None` stands for one that cannot be read.
pub fn interfaces(project: &Project, paths: &[PathBuf]) -> Vec<Option<Interface>> {
    let read = paths.iter().zip(project.inspect(paths, interface_of));
    let absent = |path| project.files().entry(path).is_none().then(Interface::default);
    read.map(|(path, interface)| interface.unwrap_or_else(|_| absent(path))).collect()
}

fn interface_of(file: Inspected) -> Option<Interface> {
    let Inspected { module, source, settings, parsed, .. } = file;
    let model = Some(&module.model).filter(|model| model.is_complete())?;
    let mut interface = Interface::default();
    let program = Program::new(file.imports);
    for Offer { name, span, summary } in Inference::new(&program).interface(module) {
        let is_placed = !span.range().is_empty();
        let lines =
            source.line_index(span.start)..source.line_index(span.end) + usize::from(is_placed);
        interface.offers.entry(name).or_default().push((lines, summary));
    }
    let is_shared = settings.has_automatic_imports() || model.shares_names();
    interface.shared_with =
        is_shared.then(|| settings.workspace().unwrap_or(&settings.root).to_owned());
    interface.loads =
        parsed.links.iter().cloned().chain(model.loaded_scripts().map(str::to_owned)).collect();
    Some(interface)
}
