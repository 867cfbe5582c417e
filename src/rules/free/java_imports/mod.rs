//! The names that `importPackage` supplies, and what is left of them on an engine without it.

mod places;
mod rewrite;

pub(super) use places::JavaImports;
use places::Place;

use crate::builtins::{Host, Hosts};
use crate::diagnostic::{Diagnostic, Evidence, Severity};
use crate::semantic::{CallKind, NodeId};

/// The engines that have `Java.type`.
const WITH_JAVA_TYPE: Hosts = Hosts::of(&[Host::GraalJs, Host::Nashorn]);

impl JavaImports<'_, '_> {
    /// Whether the file's use of `importPackage` leaves the name without a meaning.
    pub fn fails_to_supply(&self, name: &str) -> bool {
        match self.place(name) {
            _ if self.is_missing() => true,
            // A script that is loaded may import more.
            Some(Place::Mistaken(_)) => self.other_scripts().next().is_none(),
            _ => false,
        }
    }

    /// Adds what the imports show about an undefined name. Tells whether they settle its level.
    pub fn explain(&self, reference: NodeId, name: &str, finding: &mut Diagnostic) -> bool {
        let model = self.context.model;
        if self.is_missing() && model.may_import_class(name) {
            // Another script may define `importPackage` after all.
            finding.depends_on = self.imports.first().map(|it| model[it.call.callee].span);
        }
        let (packages, help) = match self.place(name) {
            None => return false,
            Some(Place::Mistaken(help)) => {
                finding.help = Some(help.clone());
                return false;
            }
            Some(Place::In(package)) => (
                std::slice::from_ref(package),
                format!("declare it: `var {name} = Java.type('{package}.{name}')`"),
            ),
            Some(Place::Among(packages)) => {
                // Unless it is constructed, it may as well be an object from the host.
                if model.call_of(reference).is_none_or(|call| call.kind != CallKind::New) {
                    finding.severity = Severity::Warning;
                }
                let help = format!(
                    "it may be a class of {}; declare it with `Java.type` and its full name",
                    listed(packages)
                );
                (&packages[..], help)
            }
        };
        let imports = self.imports.iter().filter(|it| packages.contains(&it.package));
        let label = "the engine does not have this import";
        let evidence = imports.take(1).map(|it| Evidence::here(model[it.call.node].span, label));
        finding.evidence.extend(evidence);
        finding.help = Some(help);
        true
    }

    /// Adds the move to `Java.type` or `Java.extend` to the finding about one of Rhino's functions.
    pub fn advise(&self, reference: NodeId, name: &str, finding: Diagnostic) -> Diagnostic {
        let context = self.context;
        let call = context.model.call_of(reference);
        let Some(call) = call.filter(|_| WITH_JAVA_TYPE.includes(context.environment.hosts)) else {
            return finding;
        };
        match name {
            "importClass" => finding.with_fixes(rewrite::class_import(context, call)),
            "JavaAdapter" => finding.with_fixes(rewrite::adapter(context, call)),
            "importPackage" => {
                let finding = finding.with_fixes(rewrite::package_import(self, call));
                match &self.doubtful_names(call)[..] {
                    [] => finding,
                    names => finding.with_help(format!(
                        "it may supply {}; declare each class with `Java.type`, then remove this",
                        listed(names)
                    )),
                }
            }
            _ => finding,
        }
    }

    fn is_missing(&self) -> bool {
        !self.imports.is_empty() && self.context.environment.global("importPackage").is_none()
    }

    fn other_scripts(&self) -> impl Iterator<Item = &str> {
        self.context.model.loaded_scripts().filter(|it| !it.starts_with("nashorn:"))
    }
}

/// `a`, `b` or `c`
fn listed(names: &[impl AsRef<str>]) -> String {
    let quoted = Vec::from_iter(names.iter().map(|name| format!("`{}`", name.as_ref())));
    match quoted.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => quoted.concat(),
    }
}
