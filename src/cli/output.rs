//! Shows the outcome of `check` and decides its status.

use std::path::Path;

use super::{Console, Failure, Status};
use crate::diagnostic::{Safety, Severity};
use crate::project::{LeftOut, Outcome, Problem};
use crate::report::{Count, Format, Report, Summary};
use crate::rules::catalog;
use crate::source::relative;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// How to print findings
    #[arg(long, default_value = "pretty")]
    format: Format,

    /// Count the findings of each rule instead of listing them
    #[arg(long)]
    statistics: bool,

    /// Exit with 1 when there are more warnings than this
    #[arg(long, value_name = "N")]
    max_warnings: Option<usize>,

    /// Print errors and nothing else
    #[arg(long, short, overrides_with = "verbose")]
    pub quiet: bool,

    /// Say what was inferred about each file, and why any was left out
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
        for Problem { path, message } in outcome.unread.iter().filter(|_| self.verbose) {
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
        let is_for_people = self.format.is_for_people();
        let beside = if is_for_people { console } else { console.aside() };
        if !(self.statistics && is_for_people) {
            console.print(|out| report.write(self.format, out))?;
        }
        if self.statistics {
            beside.print(|out| report.write_statistics(out))?;
        }
        console.problems(&outcome.problems, &outcome.warnings, cwd);
        if !self.quiet {
            for line in self.closing_lines(report, remarks) {
                beside.print_line(line)?;
            }
        }
        Ok(self.status(summary, &outcome, console))
    }

    fn closing_lines(&self, report: Report, mut lines: Vec<String>) -> Vec<String> {
        if self.format == Format::Pretty {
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
            _ => self.format.is_for_people(),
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
