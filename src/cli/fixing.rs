//! `--fix` and `--diff`: where repaired text goes.

use std::io::{self, IsTerminal, Write};

use super::run::Run;
use super::{Console, Failure, Status};
use crate::diagnostic::Safety;
use crate::fix::{self, Repairs};
use crate::project::Outcome;
use crate::report::{Count, Printable};
use crate::source::{SourceFile, relative};

#[derive(clap::Args)]
#[command(next_help_heading = "Fixes")]
#[command(group = clap::ArgGroup::new("fixing").multiple(true))]
pub struct FixFlags {
    /// Make the edits that keep the code's meaning
    #[arg(long, group = "fixing")]
    fix: bool,

    /// Print the edits as a patch and change nothing
    #[arg(long, group = "fixing", conflicts_with = "write_baseline")]
    diff: bool,

    /// Also make edits that guess at the intent, such as adding `return` or `await`
    #[arg(long, requires = "fixing")]
    unsafe_fixes: bool,
}

pub struct Fixed {
    /// What is left to report.
    pub outcome: Outcome,
    pub remark: Option<String>,
    pub status: Status,
    /// Whether standard output now holds a patch or fixed code.
    pub took_stdout: bool,
}

impl FixFlags {
    pub fn apply(&self, mut found: Outcome, run: &Run, console: Console) -> Result<Fixed, Failure> {
        if !self.fix && !self.diff {
            return Ok(Fixed {
                outcome: found,
                remark: None,
                status: Status::Passed,
                took_stdout: false,
            });
        }
        let mut repairs = self.repair(&found, run)?;
        match &run.selection.stdin {
            _ if self.diff => print_diffs(&repairs, run, console)?,
            Some(input) => print_fixed(&repairs, input, console)?,
            None => save_all(&mut repairs),
        }

        let findings = repairs.repaired.values().map(|repair| repair.findings).sum();
        let has_changes = findings > 0;
        if has_changes {
            // A fix in one file can add or remove a finding in another.
            found = run.check_in(repairs.over(run.selection.files.clone()), &run.paths)?;
        }
        found.problems.append(&mut repairs.problems);
        let remark = has_changes.then(|| {
            let verb = if self.diff { "The patch would fix" } else { "Fixed" };
            let files = Count(repairs.repaired.len(), "file");
            format!("{verb} {} in {files}.", Count(findings, "finding"))
        });
        Ok(Fixed {
            outcome: found,
            remark,
            status: if self.diff && has_changes { Status::Findings } else { Status::Passed },
            took_stdout: self.diff || run.selection.stdin.is_some(),
        })
    }

    fn repair(&self, found: &Outcome, run: &Run) -> Result<Repairs, Failure> {
        let allowed = if self.unsafe_fixes { Safety::Unsafe } else { Safety::Safe };
        let mut fixable = found.clone();
        run.selection.narrow(&mut fixable);
        fix::repair(&fixable.files, run.selection.files.clone(), allowed, |files, paths| {
            let mut outcome = run.check_in(files, paths)?;
            run.selection.narrow(&mut outcome);
            Ok(outcome)
        })
    }
}

fn save_all(repairs: &mut Repairs) {
    let saves = repairs.repaired.iter().map(|(path, repair)| (path, fix::save(path, repair)));
    let failures: Vec<_> =
        saves.filter_map(|(path, save)| Some((path.clone(), save.err()?))).collect();
    for (path, error) in failures {
        repairs.abandon(&path, &error.to_string());
    }
}

fn print_diffs(repairs: &Repairs, run: &Run, console: Console) -> Result<(), Failure> {
    console.print(|out| {
        repairs.repaired.iter().try_for_each(|(path, repair)| {
            write_code(out, &fix::unified_diff(&relative(path, &run.options.cwd), repair))
        })
    })
}

/// An editor replaces its buffer with this, so the text comes back even when nothing was fixed.
fn print_fixed(repairs: &Repairs, input: &SourceFile, console: Console) -> Result<(), Failure> {
    let fixed = repairs.repaired.values().next().map_or(input, |repair| &repair.after);
    let bytes = input.encode(fixed.text())?;
    console.print(|out| write_code(out, &bytes))
}

/// Programs get the exact bytes, and a terminal gets them made printable.
fn write_code(out: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    if !io::stdout().is_terminal() {
        return out.write_all(bytes);
    }
    String::from_utf8_lossy(bytes).lines().try_for_each(|line| writeln!(out, "{}", Printable(line)))
}
