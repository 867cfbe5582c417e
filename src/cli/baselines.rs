//! `--baseline`, `--write-baseline` and the `baseline` key.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::options::absolute;
use super::run::Run;
use super::{Console, Failure};
use crate::baseline::{Baseline, Coverage, ReadError};
use crate::fix::replace_atomically;
use crate::project::Outcome;
use crate::report::Count;
use crate::rules::catalog;
use crate::source::{Disk, Files, MAX_FILE_BYTES, relative};

/// How many files with mended findings are named.
const MOST_NAMED: usize = 5;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Baselines")]
pub struct BaselineFlags {
    /// Report only the findings that this file does not hold
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,

    /// Accept the present findings, and record them in this file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["since", "staged"])]
    write_baseline: Option<PathBuf>,

    /// Disregard the baseline that jsvet.toml names
    #[arg(long, overrides_with = "baseline")]
    no_baseline: bool,
}

pub enum Baselines {
    /// Each jsvet.toml of a large repository may name its own.
    Read(Vec<Loaded>),
    Write(Loaded),
}

pub struct Loaded {
    path: PathBuf,
    name: String,
    baseline: Baseline,
}

impl BaselineFlags {
    pub fn load(self, run: &Run) -> Result<Baselines, Failure> {
        let cwd = &run.options.cwd;
        if let Some(file) = self.write_baseline {
            let path = absolute(cwd, &file);
            return Ok(Baselines::Write(match Disk.entry(&path) {
                Some(_) => Loaded::read(path, run, Baseline::read_for_rewriting)?,
                None => Loaded { name: relative(&path, cwd), path, baseline: Baseline::default() },
            }));
        }
        let paths = match self.baseline {
            Some(file) => BTreeSet::from([absolute(cwd, &file)]),
            None if self.no_baseline => BTreeSet::new(),
            None => configured(run),
        };
        let loaded = paths.into_iter().map(|path| Loaded::read(path, run, Baseline::read));
        Ok(Baselines::Read(loaded.collect::<Result<_, _>>()?))
    }
}

/// A broken jsvet.toml is passed over here, because checking its files reports it.
fn configured(run: &Run) -> BTreeSet<PathBuf> {
    let directories = run.paths.chunk_by(|a, b| a.parent() == b.parent());
    directories.filter_map(|files| run.project.settings(&files[0]).ok()?.baseline.clone()).collect()
}

impl Baselines {
    /// Takes the accepted findings out of `outcome`, and returns sentences that say so.
    pub fn apply(
        self,
        outcome: &mut Outcome,
        run: &Run,
        console: Console,
    ) -> Result<Vec<String>, Failure> {
        match self {
            Self::Write(loaded) => Ok(vec![loaded.rewrite(outcome, run)?]),
            Self::Read(all) => Ok(all
                .into_iter()
                .filter_map(|loaded| loaded.absorb(outcome, run, console))
                .collect()),
        }
    }
}

impl Loaded {
    fn read(
        path: PathBuf,
        run: &Run,
        read: fn(&dyn Files, &Path) -> Result<Baseline, ReadError>,
    ) -> Result<Self, Failure> {
        let name = relative(&path, &run.options.cwd);
        match read(&*run.selection.files, &path) {
            Ok(baseline) => Ok(Self { path, name, baseline }),
            Err(error) => {
                Err(Failure::new(format!("the baseline {name} {}", error.describe(&name))))
            }
        }
    }

    fn rewrite(mut self, outcome: &mut Outcome, run: &Run) -> Result<String, Failure> {
        let coverage = RunCoverage::new(outcome, run);
        let recorded = self.baseline.record(&mut outcome.files, &coverage);
        // Only its finding can turn an old entry into a new one, so files outside the run are checked.
        let outside = self.baseline.paths_to_migrate();
        let outside = outside.filter(|path| !coverage.examined.contains(path.as_path()));
        let outside = Vec::from_iter(outside.filter(|path| run.project.includes(path)).cloned());
        self.baseline.migrate(&run.project.check(&outside, &|| ()).files);
        let mut contents = Vec::new();
        self.baseline.write(&self.path, &mut contents)?;
        let failure = |reason: &dyn Display| {
            Failure::new(format!("the baseline {} was not written: {reason}", self.name))
        };
        if contents.len() as u64 > MAX_FILE_BYTES {
            return Err(failure(&"it would be too large to read back; exclude generated code"));
        }
        replace_atomically(&self.path, &contents).map_err(|error| failure(&error))?;
        Ok(format!("Recorded {} in {}.", Count(recorded, "finding"), self.name))
    }

    fn absorb(mut self, outcome: &mut Outcome, run: &Run, console: Console) -> Option<String> {
        let Self { name, baseline, .. } = &mut self;
        let coverage = RunCoverage::new(outcome, run);
        let accepted = baseline.absorb(&mut outcome.files, &|path| coverage.is_gone(path));
        let mended = baseline.remove_covered(&coverage);
        if !mended.is_empty() {
            let files = mended.keys().take(MOST_NAMED).map(|path| relative(path, &run.options.cwd));
            let more = (mended.len() > MOST_NAMED).then(|| "…".to_owned());
            console.note(format_args!(
                "the baseline holds {}, now removable with `--write-baseline {name}` ({})",
                Count(mended.values().sum(), "mended finding"),
                Vec::from_iter(files.chain(more)).join(", "),
            ));
        }
        (accepted > 0).then(|| format!("The baseline {name} hides {}.", Count(accepted, "finding")))
    }
}

struct RunCoverage<'a> {
    run: &'a Run,
    /// The files that were read and parsed to their end.
    examined: FxHashSet<&'a Path>,
}

impl<'a> RunCoverage<'a> {
    fn new(outcome: &Outcome, run: &'a Run) -> Self {
        // A file under a broken jsvet.toml is not checked, and the problem names only the latter.
        let has_settings =
            |path: &&Path| outcome.problems.is_empty() || run.project.settings(path).is_ok();
        let mut examined: FxHashSet<_> =
            run.paths.iter().map(PathBuf::as_path).filter(has_settings).collect();
        let broken = outcome.files.iter().filter(|file| file.has_syntax_errors).map(|it| &it.path);
        let left_out = outcome.left_out.iter().map(|file| &file.path);
        for path in broken.chain(left_out).chain(outcome.problems.iter().map(|it| &it.path)) {
            examined.remove(path.as_path());
        }
        Self { run, examined }
    }
}

impl Coverage for RunCoverage<'_> {
    fn examined(&self, path: &Path, rule: &str) -> bool {
        let known = catalog().iter().find(|known| known.name == rule);
        let is_in = |names: &[String]| {
            known.is_some_and(|rule| names.iter().any(|name| rule.answers_to(name)))
        };
        let options = &self.run.options;
        self.examined.contains(path)
            && (options.select.is_empty() || is_in(&options.select))
            && !is_in(&options.ignore)
    }

    fn is_gone(&self, path: &Path) -> bool {
        !self.examined.contains(path) && !self.run.project.includes(path)
    }
}
