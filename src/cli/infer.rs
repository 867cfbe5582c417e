//! `jsvet infer`, which shows what inference knows. It is for work on jsvet, and promises no format.

use std::path::PathBuf;
use std::sync::Arc;

use super::options::{ProjectFlags, roots};
use super::{Console, Failure};
use crate::project::working_directory;
use crate::query::{Census, Inferred, Query};
use crate::report::Printable;
use crate::source::Disk;

#[derive(clap::Args)]
pub struct Infer {
    /// A file, to list the value of each expression; or a folder, to count its unknown callees
    path: PathBuf,

    /// Only the expressions that start on this line
    line: Option<u32>,

    #[command(flatten)]
    project: ProjectFlags,
}

impl Infer {
    pub fn run(self, console: Console) -> Result<(), Failure> {
        let cwd = working_directory()?;
        let roots = roots(&cwd, std::slice::from_ref(&self.path));
        let query = Query::new(Arc::new(Disk), self.project.options(&cwd, &roots), roots)?;
        let (lines, skipped): (Vec<_>, _) = if self.path.is_dir() {
            let answer = query.census();
            (answer.items.iter().flat_map(census_lines).collect(), answer.skipped)
        } else {
            let answer = query.inferred(self.line);
            (answer.items.iter().map(value_line).collect(), answer.skipped)
        };
        console
            .print(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", Printable(line))))?;
        skipped
            .first()
            .map_or(Ok(()), |it| Err(Failure::new(format_args!("{} {}", it.file, it.message))))
    }
}

fn value_line(Inferred { start, end, code, value, cause }: &Inferred) -> String {
    let cause = cause.map(|cause| format!("  ({cause})")).unwrap_or_default();
    format!("{start}-{end}  {code}  =>  {value}{cause}")
}

fn census_lines(Census { calls, unknown }: &Census) -> Vec<String> {
    let total: usize = unknown.iter().map(|it| it.1).sum();
    let causes = unknown
        .iter()
        .map(|(cause, count, callees)| format!("{count:>7}  {cause}: {}", callees.join(", ")));
    [format!("{total} of {calls} callees are unknown")].into_iter().chain(causes).collect()
}
