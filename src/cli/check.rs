//! `jsvet check`: selects, lints, fixes, applies the baseline and reports, in that order.

use super::baselines::BaselineFlags;
use super::fixing::FixFlags;
use super::options::{ProjectFlags, absolute};
use super::output::OutputFlags;
use super::run::Run;
use super::selection::SelectionFlags;
use super::{Console, Failure, Status, progress, watch};
use crate::project::{Discovery, Options, Problem, Project, working_directory};

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    pub selection: SelectionFlags,

    /// Check again whenever a file changes
    #[arg(long, help_heading = "Input")]
    #[arg(conflicts_with_all = ["staged", "stdin_filename", "write_baseline"])]
    watch: bool,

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
        if !self.watch {
            let (run, status) = self.check(console)?;
            // The process is about to end, and freeing all that the project remembers takes a while.
            std::mem::forget(run);
            return Ok(status);
        }
        if self.selection.input.is_stdin() {
            return Err(Failure::new("standard input cannot be watched"));
        }
        let cwd = working_directory()?;
        let baseline = self.baselines.baseline.as_ref().map(|file| absolute(&cwd, file));
        let check = || self.check(console).map(|(_, status)| status);
        watch::repeat(|| self.prepare(), check, baseline.as_deref(), console)
    }

    /// A run that has yet to find its files.
    fn prepare(&self) -> Result<Run, Failure> {
        let cwd = working_directory()?;
        let selection = self.selection.select(&cwd)?;
        let options = Options {
            all_files: self.all_files,
            named: selection.named().cloned().collect(),
            select: self.select.clone(),
            ignore: self.ignore.clone(),
            verbose: self.output.verbose,
            ..self.project.options(&cwd, &selection.roots)
        };
        let project = Project::new(selection.files.clone(), options.clone())?;
        Ok(Run { selection, options, project, paths: Vec::new() })
    }

    fn check(&self, console: Console) -> Result<(Run, Status), Failure> {
        let mut run = self.prepare()?;
        run.selection.warning().into_iter().for_each(|warning| console.warning(warning));
        let Discovery { files, unread, problems, warnings, .. } =
            run.selection.discover(&run.project)?;
        run.paths = files;
        // A baseline that cannot be read has to stop the run before any file is fixed.
        let baselines = self.baselines.clone().load(&run)?;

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
        run.selection.narrow(&mut outcome);

        let console = if fixed.took_stdout { console.on_stderr() } else { console };
        let remarks = fixed.remark.into_iter().chain(baseline_remarks).collect();
        let status = self.output.show(outcome, remarks, &run.options.cwd, console)?;
        Ok((run, status.max(fixed.status)))
    }
}
