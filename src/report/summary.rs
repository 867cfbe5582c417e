//! Totals: the closing line, and the findings counted by rule.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};

use serde::Serialize;

use super::Report;
use crate::diagnostic::{Diagnostic, Safety, Severity};

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Summary {
    pub files: usize,
    pub errors: usize,
    pub warnings: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub left_out: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub unread: usize,
    #[serde(skip_serializing_if = "is_zero")]
    pub unfollowed: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Report<'_> {
    pub fn summary(self) -> Summary {
        let count = |severity| self.diagnostics().filter(|it| it.severity == severity).count();
        Summary {
            files: self.outcome.checked,
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            left_out: self.outcome.left_out.len(),
            unread: self.outcome.unread.len(),
            unfollowed: self.outcome.unfollowed.len(),
        }
    }

    /// How many findings have a fix of this kind as their safest, in files that can be fixed.
    pub fn fixable(self, safety: Safety) -> usize {
        let parsing = self.outcome.files.iter().filter(|file| !file.has_syntax_errors);
        let diagnostics = parsing.flat_map(|file| &file.diagnostics);
        diagnostics.filter(|diagnostic| safest_fix(diagnostic) == Some(safety)).count()
    }

    /// Writes a line for each rule and level that has findings, the commonest first.
    pub fn write_statistics(self, out: &mut dyn Write) -> io::Result<()> {
        let mut counts = BTreeMap::<_, usize>::new();
        for diagnostic in self.diagnostics() {
            *counts.entry((diagnostic.rule.name, diagnostic.severity)).or_default() += 1;
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| Reverse(count));
        let width = counts.first().map_or(0, |(_, most)| most.to_string().len());
        for ((rule, severity), count) in counts {
            writeln!(out, "{count:>width$}  {:7}  {rule}", severity.name())?;
        }
        Ok(())
    }
}

fn safest_fix(diagnostic: &Diagnostic) -> Option<Safety> {
    diagnostic.fixes.iter().map(|fix| fix.safety).min()
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let files = Count(self.files, "file");
        match (Count(self.errors, "error"), Count(self.warnings, "warning")) {
            _ if self.files == 0 => f.write_str("No files to check."),
            (Count(0, _), Count(0, _)) => write!(f, "Checked {files}: no findings."),
            (errors, warnings) => write!(f, "Checked {files}: {errors}, {warnings}."),
        }?;
        if self.left_out > 0 {
            let count = Count(self.left_out, "third-party or generated file");
            write!(f, " Left out {count}; `--verbose` says why.")?;
        }
        if self.unread > 0 {
            write!(
                f,
                " Could not read some or all code of {}; `--verbose` says which.",
                Count(self.unread, "file")
            )?;
        }
        if self.unfollowed > 0 {
            let count = Count(self.unfollowed, "import");
            write!(f, " Could not follow {count}; `--verbose` says which.")?;
        }
        Ok(())
    }
}

/// A number with a noun whose plural ends in `s`.
pub struct Count(pub usize, pub &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let &Self(count, noun) = self;
        write!(f, "{count} {noun}{}", if count == 1 { "" } else { "s" })
    }
}
