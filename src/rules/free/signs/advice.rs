//! What to write in place of an undeclared name that is a slip.

use super::ImportOffer;
use super::case::Case;
use crate::builtins;
use crate::diagnostic::{Diagnostic, Evidence, Fix};
use crate::semantic::ImportStyle;
use crate::words::{Likeness, likeness};

impl Case<'_> {
    /// Adds what to write instead. A name that is merely related is offered only if `is_sure`.
    pub fn advise(&self, finding: Diagnostic, is_sure: bool) -> Diagnostic {
        let (name, here, project) = (self.name, self.here, self.project);
        if let Some(fix) = &here.member_of_this {
            return finding
                .with_help(format!("did you mean `this.{name}`?"))
                .with_fixes([fix.clone()]);
        }
        let may_be_local = here.out_of_scope.is_some() && !here.is_node_module;
        if let Some((statement, fix)) = self.import().filter(|_| !may_be_local) {
            return finding.with_help(format!("import it: `{statement}`")).with_fixes([fix]);
        }
        // The project knows this very name, so it is not another one misspelt.
        let is_importable = self.lacks_import() || self.file.is_module && project.is_exported;
        let is_offered = |other: &str| match likeness(name, other) {
            Likeness::Mistyped => true,
            Likeness::Related => is_sure && !may_be_local,
            Likeness::Sibling => false,
        };
        match (&here.spelling, &project.resembles, here.out_of_scope) {
            (Some((other, fix)), ..) if is_offered(other) && !is_importable => {
                finding.with_help(format!("did you mean `{other}`?")).with_fixes([fix.clone()])
            }
            (_, _, Some(declaration)) if here.is_on_instance && here.is_apart_from_module => {
                finding
                    .with_evidence([Evidence::here(
                        declaration,
                        "the template does not see this one",
                    )])
                    .with_help("put it among the component's `data`, `computed` or `methods`")
            }
            (_, _, Some(declaration)) => finding
                .with_evidence([Evidence::here(declaration, "this one is out of scope there")])
                .with_help("pass the value in, or declare it in a scope that holds both places"),
            _ if is_importable => finding.with_help("import it, or declare it"),
            (_, Some(other), _) if is_offered(other) => {
                finding.with_help(format!("did you mean `{other}`, from another script?"))
            }
            _ => finding,
        }
    }

    /// Declaring a name that stands for another would hide the slip for good.
    pub fn advise_on_assignment(&self, mut finding: Diagnostic) -> Diagnostic {
        let here = self.here;
        let is_meant = |(other, _): &&(String, Fix)| match likeness(self.name, other) {
            Likeness::Mistyped => true,
            Likeness::Related => here.count == 1,
            Likeness::Sibling => false,
        };
        let member = here.member_of_this.as_ref().filter(|_| here.count == 1);
        let member = member.map(|fix| (format!("this.{}", self.name), fix.clone()));
        let Some((meant, fix)) = member.or(here.spelling.as_ref().filter(is_meant).cloned()) else {
            return finding;
        };
        finding.fixes.clear();
        finding.with_help(format!("did you mean `{meant}`? If not, declare it")).with_fixes([fix])
    }

    fn import(&self) -> Option<(String, Fix)> {
        let site = self.file.import_site.as_ref().filter(|_| self.lacks_import())?;
        let of_node = || ImportOffer {
            specifier: format!("node:{}", self.name),
            export: (site.style == ImportStyle::Import).then(|| "default".to_owned()),
            style: site.style,
        };
        let is_node_itself = |offer: &&ImportOffer| {
            offer.specifier.trim_start_matches("node:") == self.name
                && builtins::node_module(self.name).is_some()
        };
        let offer = match &self.project.import {
            // The file reads something that Node's module lacks, or takes the name for a value.
            Some(offer) if is_node_itself(&offer) && !self.here.is_node_module => return None,
            // An import of JSON may need attributes.
            Some(offer)
                if offer.style == ImportStyle::Import && offer.specifier.ends_with(".json") =>
            {
                return None;
            }
            Some(offer) => offer.clone(),
            None if self.here.is_node_module && self.project.imported_in == 0 => of_node(),
            None => return None,
        };
        // Node has some modules twice, and only the file's own calls show which one is meant.
        let gives_promises =
            offer.specifier.ends_with("/promises") || offer.export.as_deref() == Some("promises");
        let has_two_forms = builtins::node_module(&format!("{}/promises", self.name)).is_some();
        if has_two_forms
            && builtins::node_module(&offer.specifier).is_some()
            && gives_promises != self.here.is_awaited
        {
            return None;
        }
        let statement = site.statement(self.name, &offer)?;
        let fix = site.fix(&statement);
        Some((statement, fix))
    }
}
