//! Fixes, checks again and repeats until nothing changes, all in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::select;
use crate::diagnostic::Safety;
use crate::project::{FileReport, Outcome, Problem};
use crate::source::{EncodeError, Files, Overlay, SourceFile};

/// A pass mends one level of nested findings, so only fixes that undo each other get this far.
const MOST_PASSES: usize = 100;

#[derive(Default)]
pub struct Repairs {
    pub repaired: BTreeMap<PathBuf, Repair>,
    /// Files whose fixes went wrong and were all dropped.
    pub problems: Vec<Problem>,
}

/// A file's new text, which is known to parse.
pub struct Repair {
    pub before: Arc<SourceFile>,
    pub after: Arc<SourceFile>,
    pub findings: usize,
}

/// Mends what `found` reports of `files`. `check` lints the given paths in a changed tree.
pub fn repair<E>(
    found: &[FileReport],
    files: Arc<dyn Files>,
    allowed: Safety,
    check: impl Fn(Arc<dyn Files>, &[PathBuf]) -> Result<Outcome, E>,
) -> Result<Repairs, E> {
    let mut repairs = Repairs::default();
    let parsing = found.iter().filter(|file| !file.has_syntax_errors);
    let mut changed = repairs.pass(parsing, allowed);
    for _ in 0..MOST_PASSES {
        if changed.is_empty() {
            break;
        }
        let outcome = check(repairs.over(files.clone()), &changed)?;
        for Problem { path, message } in &outcome.problems {
            repairs.abandon(path, &format!("after its fixes it {message}"));
        }
        for broken in outcome.files.iter().filter(|file| file.has_syntax_errors) {
            repairs.abandon(&broken.path, "its fixes would break the syntax");
        }
        let is_kept = |file: &&FileReport| repairs.repaired.contains_key(&file.path);
        let kept: Vec<_> = outcome.files.iter().filter(is_kept).collect();
        changed = repairs.pass(kept, allowed);
    }
    for path in &changed {
        repairs.abandon(path, &format!("its fixes did not settle in {MOST_PASSES} passes"));
    }
    Ok(repairs)
}

impl Repairs {
    /// `files` as they would be with every repair saved.
    pub fn over(&self, files: Arc<dyn Files>) -> Arc<dyn Files> {
        let mut overlay = Overlay::new(files);
        for (path, repair) in &self.repaired {
            overlay.insert(path.clone(), repair.after.clone());
        }
        Arc::new(overlay)
    }

    /// Drops every fix of a file and says why.
    pub fn abandon(&mut self, path: &Path, reason: &str) {
        self.repaired.remove(path);
        self.problems.push(Problem::new(path, format_args!("was left as it is: {reason}")));
    }

    /// Edits each file once, and returns those that changed.
    fn pass<'a>(
        &mut self,
        files: impl IntoIterator<Item = &'a FileReport>,
        allowed: Safety,
    ) -> Vec<PathBuf> {
        let mut changed = Vec::new();
        for FileReport { path, source, diagnostics, .. } in files {
            let selection = select(diagnostics, allowed);
            if selection.edits.is_empty() {
                continue;
            }
            let Some(text) = selection.apply(source.text()) else {
                self.abandon(path, "a fix does not fit its text");
                continue;
            };
            let after = Arc::new(SourceFile::from_text(text));
            let (before, earlier) = match self.repaired.remove(path) {
                Some(repair) => (repair.before, repair.findings),
                None => (source.clone(), 0),
            };
            let findings = earlier + selection.findings;
            self.repaired.insert(path.clone(), Repair { before, after, findings });
            changed.push(path.clone());
        }
        changed
    }
}

impl Repair {
    /// The new text in the encoding of the old.
    pub fn bytes(&self) -> Result<Vec<u8>, EncodeError> {
        self.before.encode(self.after.text())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{Diagnostic, Edit, Fix};
    use crate::rules::UNUSED_SUPPRESSION;
    use crate::source::{Disk, Span};

    /// Repairs `text` with a rule that replaces the first `wrong`, in a language without `!`.
    fn replace_all(text: &str, wrong: &str, right: &str) -> Repairs {
        let path = PathBuf::from("/a.js");
        let lint = |source: SourceFile| {
            let finding = source.text().find(wrong).map(|at| {
                let span = Span::from(at..at + wrong.len());
                let fix = Fix::new(Safety::Safe, "", [Edit::replace(span, right)]);
                Diagnostic::new(&UNUSED_SUPPRESSION, span, "").with_fixes([fix])
            });
            vec![FileReport {
                path: path.clone(),
                has_syntax_errors: source.text().contains('!'),
                source: Arc::new(source),
                diagnostics: Vec::from_iter(finding),
                notes: Vec::new(),
            }]
        };
        let found = lint(SourceFile::from_text(text.to_owned()));
        let check = |files: Arc<dyn Files>, _: &[PathBuf]| {
            files.read(&path).map(|source| Outcome { files: lint(source), ..Outcome::default() })
        };
        repair(&found, Arc::new(Disk), Safety::Safe, check).unwrap()
    }

    #[test]
    fn passes_repeat_until_nothing_is_left() {
        let repairs = replace_all("((()))x", "()", "");
        let repair = repairs.repaired.values().next().unwrap();
        assert_eq!(
            (repair.before.text(), repair.after.text(), repair.findings),
            ("((()))x", "x", 3)
        );
    }

    #[test]
    fn fixes_that_break_the_syntax_or_never_settle_are_all_dropped() {
        for (right, reason) in [("!", "would break the syntax"), ("aa", "did not settle")] {
            let Repairs { repaired, problems } = replace_all("a", "a", right);
            assert!(repaired.is_empty());
            assert!(problems[0].message.contains(reason), "{problems:?}");
        }
    }
}
