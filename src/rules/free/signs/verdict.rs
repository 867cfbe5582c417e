//! From the signs to a level. docs/levels.md gives the same in prose.

use rustc_hash::FxHashMap;

use super::case::Case;
use super::{MANY, ProjectSigns};
use crate::diagnostic::{Diagnostic, Severity, Subject, Suspicion};
use crate::knowledge::PAGE_LIBRARIES;
use crate::rules::free::IMPLICIT_GLOBAL;
use crate::rules::local_signs::{Absence, LocalSigns};
use crate::words::{Likeness, closest, likeness};

/// Keeps the time in proportion in a file with thousands of undeclared names.
const NAMES_COMPARED: usize = 64;

/// Settles one file's findings about undeclared names, given each one's name and local signs.
/// `project` has the signs of those names and of the file's configured ones. `is_handed_over`
/// searches the project's other text files, so it is asked last.
pub fn weigh(
    findings: Vec<Diagnostic>,
    locals: &[(String, LocalSigns)],
    project: &FxHashMap<String, ProjectSigns>,
    is_handed_over: &dyn Fn(&str) -> bool,
) -> Vec<Diagnostic> {
    let cases = Vec::from_iter(locals.iter().map(|(name, local)| Case {
        name,
        file: &local.file,
        here: &local.reference,
        project: &project[name],
    }));
    let unexplained = UnexplainedNames::of(&cases, project);
    let settle = |(case, finding): (&Case, Diagnostic)| {
        let (severity, suspicion, mut finding) = match finding.rule.name == IMPLICIT_GLOBAL.name {
            true => (
                level_of_assignment(case, finding.severity),
                Suspicion::Slip,
                case.advise_on_assignment(finding),
            ),
            false => settle_read(case, finding, &unexplained, is_handed_over)?,
        };
        let severity = if case.here.is_unreachable { Severity::Warning } else { severity };
        if case.here.has_end_tag {
            let name = finding.span;
            finding.fixes.retain(|fix| fix.edits.iter().all(|edit| edit.span != name));
        }
        if case.here.is_decoded {
            (finding.evidence, finding.fixes) = Default::default();
        }
        Some(finding.with_severity(severity).about(Subject::Name(case.name.to_owned(), suspicion)))
    };
    cases.iter().zip(findings).filter_map(settle).collect()
}

/// The first of these steps that applies decides. `None` drops the finding.
fn settle_read(
    case: &Case,
    finding: Diagnostic,
    unexplained: &UnexplainedNames,
    is_handed_over: &dyn Fn(&str) -> bool,
) -> Option<(Severity, Suspicion, Diagnostic)> {
    let error = |finding| Some((Severity::Error, Suspicion::Slip, case.advise(finding, true)));
    let warning = |suspicion, finding| Some((Severity::Warning, suspicion, finding));
    if case.here.other_host == Some(Absence::Certain) {
        return Some((Severity::Error, Suspicion::Slip, finding));
    }
    let misspelt = unexplained.spelling_of(case);
    let looks_like_slip = case.looks_like_slip();
    let is_defined = || {
        case.is_likely_defined()
            || case.is_from_plugin()
            || case.may_be_handed_over() && is_handed_over(case.name)
    };
    if !looks_like_slip && misspelt.is_none() && is_defined() {
        return None;
    }
    if case.is_widespread() {
        let has_no_host = case.file.is_program && !case.file.is_test && !unexplained.shows_host;
        let may_be_provided = case.is_provided_somewhere() || case.is_imported_automatically();
        return match case.may_be_common_slip() {
            true if case.lacks_import() && has_no_host && !may_be_provided => error(finding),
            true => warning(Suspicion::Unclear, finding),
            false => warning(Suspicion::Host, finding),
        };
    }
    if case.is_plain_slip() && !case.is_provided_somewhere() {
        return error(finding);
    }
    if let Some(other) = misspelt {
        let help = format!("did you mean `{other}`, which many files use?");
        return warning(Suspicion::Slip, finding.with_help(help));
    }
    let may_have_host = unexplained.shows_host
        || case.has_firm_host()
        || case.has_faint_host() && !case.is_likely_slip();
    match (may_have_host, looks_like_slip) {
        (false, _) => error(finding),
        (true, true) => warning(Suspicion::Slip, case.advise(finding, false)),
        (true, false) if case.is_surely_from_host() => warning(Suspicion::Host, finding),
        (true, false) => warning(Suspicion::Unclear, finding),
    }
}

/// An assignment in strict code throws, unless something has declared the name after all.
fn level_of_assignment(case: &Case, if_undeclared: Severity) -> Severity {
    let may_exist = case.is_widespread()
        || case.is_declared_somewhere()
        || case.file.is_userscript
        || case.here.is_sent_away
        || case.here.other_host == Some(Absence::Inferred)
        || case.project.may_be_in_library
            && (!case.looks_like_slip() || case.here.out_of_scope.is_some());
    if may_exist { Severity::Warning } else { if_undeclared }
}

/// The names in a file that nothing explains. A file seldom has several slips, but often has
/// several names from its host.
struct UnexplainedNames<'a> {
    shows_host: bool,
    widespread: Vec<&'a str>,
}

impl<'a> UnexplainedNames<'a> {
    /// A name in jsvet.toml counts too, so that declaring a host's names makes no other an error.
    fn of(cases: &[Case<'a>], project: &FxHashMap<String, ProjectSigns>) -> Self {
        let unexplained =
            cases.iter().filter(|it| !it.looks_like_slip() && !it.is_likely_defined());
        let configured = cases.first().into_iter().flat_map(|case| &case.file.configured);
        let names = unexplained.map(|case| case.name).chain(configured.map(String::as_str));
        let mut names: Vec<_> = names.filter(|name| !PAGE_LIBRARIES.has(name)).collect();
        names.sort_unstable();
        names.dedup();
        let widespread =
            Vec::from_iter(names.iter().copied().filter(|&it| project[it].files >= MANY));
        let is_never_imported = |name: &&str| project[*name].imported_in == 0;
        Self {
            shows_host: names.len() >= MANY || widespread.iter().any(is_never_imported),
            widespread,
        }
    }

    /// The common name that a rare one is a misspelling of.
    fn spelling_of(&self, case: &Case) -> Option<&'a str> {
        let candidates = self.widespread.iter().copied().take(NAMES_COMPARED);
        let other = (case.project.files < MANY).then(|| closest(case.name, candidates))??;
        (likeness(case.name, other) == Likeness::Mistyped).then_some(other)
    }
}
