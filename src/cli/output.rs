//! Shows the outcome of `check` and decides its status.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use codespan_reporting::term::termcolor::NoColor;

use super::options::absolute;
use super::{Console, Failure, Status};
use crate::diagnostic::{Safety, Severity};
use crate::fix::replace_atomically;
use crate::project::{LeftOut, Outcome, Problem};
use crate::report::{Count, Format, Printable, Report, Summary};
use crate::rules::catalog;
use crate::source::{FileKind, relative};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// How to print findings
    #[arg(long, default_value = "pretty")]
    format: Format,

    /// Write that format to this file, and the usual report to the terminal
    #[arg(long, value_name = "FILE")]
    output_file: Option<PathBuf>,

    /// Count the findings of each rule instead of listing them
    #[arg(long)]
    statistics: bool,

    /// Exit with 1 when there are more warnings than this
    #[arg(long, value_name = "N")]
    max_warnings: Option<usize>,

    /// Print errors and nothing else
    #[arg(long, short, overrides_with = "verbose")]
    pub quiet: bool,

    /// Say what was inferred about each file, why any was left out, and which imports lead nowhere
    #[arg(long, short)]
    pub verbose: bool,
}

impl OutputFlags {
    /// `remarks` are sentences that come before the summary.
    pub fn show(
        &self,
        mut outcome: Outcome,
        remarks: Vec<String>,
        cwd: &Path,
        console: Console,
    ) -> Result<Status, Failure> {
        let rules = catalog();
        let summary = Report { outcome: &outcome, cwd, rules }.summary();
        for LeftOut { path, reason } in outcome.left_out.iter().filter(|_| self.verbose) {
            console.note(format_args!("{}: left out: {reason}", relative(path, cwd)));
        }
        let unseen = outcome.unread.iter().chain(&outcome.unfollowed);
        for Problem { path, message } in unseen.filter(|_| self.verbose) {
            console.note(format_args!("{}: {message}", relative(path, cwd)));
        }
        for file in &mut outcome.files {
            for note in &file.notes {
                console.note(format_args!("{}: {note}", relative(&file.path, cwd)));
            }
            if self.quiet {
                file.diagnostics.retain(|found| found.severity == Severity::Error);
            }
        }

        let report = Report { outcome: &outcome, cwd, rules };
        let file = self.output_file.as_deref().filter(|&file| file != "-");
        let saved = file.map(|file| self.save(report, &remarks, &absolute(cwd, file)));
        self.print(
            report,
            if file.is_some() { Format::Pretty } else { self.format },
            &remarks,
            console,
        )?;
        saved.transpose()?;
        if let Some(omission) = report.omission(self.format) {
            console.warning(omission);
        }
        Ok(self.status(summary, &outcome, console))
    }

    fn print(
        &self,
        report: Report,
        format: Format,
        remarks: &[String],
        console: Console,
    ) -> Result<(), Failure> {
        let beside = if format.is_log() { console } else { console.on_stderr() };
        if !(self.statistics && format.is_for_people()) {
            console.print(|out| report.write(format, out))?;
        }
        if self.statistics {
            beside.print(|out| report.write_statistics(out))?;
        }
        console.problems(&report.outcome.problems, &report.outcome.warnings, report.cwd);
        self.closing_lines(report, format, remarks).iter().try_for_each(|it| beside.print_line(it))
    }

    fn save(&self, report: Report, remarks: &[String], path: &Path) -> Result<(), Failure> {
        let write = || {
            // A pattern after the flag, which the shell expands, must not cost a source file.
            if FileKind::of(path).is_some() && path.exists() {
                return Err(io::Error::other("it is a source file"));
            }
            let mut out = NoColor::new(Vec::new());
            report.write(self.format, &mut out)?;
            if self.format.is_log() {
                for line in self.closing_lines(report, self.format, remarks) {
                    writeln!(out, "{}", Printable(line))?;
                }
            }
            replace_atomically(path, out.get_ref())
        };
        write().map_err(|error| {
            let name = relative(path, report.cwd);
            Failure::new(format!("the report {name} was not written: {error}"))
        })
    }

    fn closing_lines(&self, report: Report, format: Format, remarks: &[String]) -> Vec<String> {
        if self.quiet {
            return Vec::new();
        }
        let mut lines = remarks.to_vec();
        if format == Format::Pretty {
            let setting = report.setting_for_repeats().filter(|_| !self.statistics);
            lines.extend(
                setting.map(|line| {
                    format!("If a host provides these names, put in jsvet.toml: {line}")
                }),
            );
            for (safety, flags) in
                [(Safety::Safe, "--fix"), (Safety::Unsafe, "--fix --unsafe-fixes")]
            {
                let count = report.fixable(safety);
                if count > 0 {
                    lines.push(format!("`{flags}` can mend {}.", Count(count, "finding")));
                }
            }
        }
        let summary = report.summary();
        let needs_summary = match summary.files {
            // Checking nothing passes, which must not go unsaid in any format.
            0 => report.outcome.problems.is_empty(),
            _ => format.is_log(),
        };
        lines.extend(needs_summary.then(|| summary.to_string()));
        lines
    }

    fn status(&self, summary: Summary, outcome: &Outcome, console: Console) -> Status {
        let exceeded = self.max_warnings.filter(|&most| summary.warnings > most);
        if let Some(most) = exceeded {
            let warnings = Count(summary.warnings, "warning");
            console.error(format_args!("{warnings}, and --max-warnings allows {most}"));
        }
        if !outcome.problems.is_empty() {
            Status::Failed
        } else if summary.errors > 0 || exceeded.is_some() {
            Status::Findings
        } else {
            Status::Passed
        }
    }
}
