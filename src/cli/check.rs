//! `jsvet check`: selects, lints, fixes, applies the baseline and reports, in that order.

use super::baselines::BaselineFlags;
use super::fixing::FixFlags;
use super::options::ProjectFlags;
use super::output::OutputFlags;
use super::run::Run;
use super::selection::SelectionFlags;
use super::{Console, Failure, Status, progress};
use crate::project::{Discovery, Options, Problem, Project, working_directory};

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    selection: SelectionFlags,

    /// Also check third-party and generated files, and those that other linters ignore
    #[arg(long, help_heading = "Input")]
    all_files: bool,

    /// Run only this rule or family; repeatable
    #[arg(long, value_name = "RULE", value_delimiter = ',', help_heading = "Settings")]
    select: Vec<String>,

    /// Skip this rule or family; repeatable
    #[arg(long, value_name = "RULE", value_delimiter = ',', help_heading = "Settings")]
    ignore: Vec<String>,

    #[command(flatten)]
    project: ProjectFlags,

    #[command(flatten)]
    fixing: FixFlags,

    #[command(flatten)]
    baselines: BaselineFlags,

    #[command(flatten)]
    output: OutputFlags,
}

impl Check {
    pub fn run(self, console: Console) -> Result<Status, Failure> {
        let console = console.quiet(self.output.quiet);
        let cwd = working_directory()?;
        let selection = self.selection.select(&cwd)?;
        let options = self.project.options(&cwd, &selection.roots);
        let options = Options {
            all_files: self.all_files,
            named: selection.named().filter(|_| !options.force_exclude).cloned().collect(),
            select: self.select,
            ignore: self.ignore,
            verbose: self.output.verbose,
            ..options
        };
        let project = Project::new(selection.files.clone(), options.clone())?;
        let Discovery { files: paths, unread, problems, warnings } = selection.discover(&project);
        let run = Run { selection, options, project, paths };
        // A baseline that cannot be read has to stop the run before any file is fixed.
        let baselines = self.baselines.load(&run)?;

        let found = progress::track(run.paths.len(), |tick| run.project.check(&run.paths, tick));
        let fixed = self.fixing.apply(found, &run, console)?;
        let mut outcome = fixed.outcome;
        outcome.unread.extend(
            unread.iter().map(|path| Problem::new(path, "is of a kind that jsvet cannot read")),
        );
        outcome.unread.sort();
        outcome.problems.extend(problems);
        outcome.problems.sort();
        outcome.problems.dedup();
        outcome.warnings.splice(..0, warnings);
        let baseline_remarks = baselines.apply(&mut outcome, &run, console)?;
        run.selection.narrow(&mut outcome.files);

        let console = if fixed.took_stdout { console.aside() } else { console };
        let remarks = fixed.remark.into_iter().chain(baseline_remarks).collect();
        let status = self.output.show(outcome, remarks, &cwd, console)?;
        // The process is about to end, and freeing all that the project remembers takes a while.
        std::mem::forget(run);
        Ok(status.max(fixed.status))
    }
}
