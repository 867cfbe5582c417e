//! `--watch`: checks again whenever a file changes that may affect a finding.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use notify::{Event, EventKindMask, PathOp, RecommendedWatcher, Watcher};

use super::run::Run;
use super::{Console, Failure, Status};
use crate::project::is_configuration;
use crate::source::{FileKind, relative};

/// A save or a checkout is many events. The next run starts once there has been none for this long.
const QUIET_PERIOD: Duration = Duration::from_millis(100);
/// Or after this long, if the events go on.
const LONGEST_DELAY: Duration = Duration::from_secs(2);

const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

type Notice = notify::Result<Event>;

/// Ends only if the first run cannot start, or if files cannot be watched.
pub fn repeat(
    prepare: impl Fn() -> Result<Run, Failure>,
    check: impl Fn() -> Result<Status, Failure>,
    baseline: Option<&Path>,
    console: Console,
) -> Result<Status, Failure> {
    let (sender, notices) = mpsc::channel();
    let mut run = prepare()?;
    // Watching starts before the check reads anything, so that no change falls between the two.
    let mut watch = Watch::start(&run, baseline, &sender)?;
    loop {
        if io::stdout().is_terminal() {
            console.print(|out| out.write_all(CLEAR_SCREEN.as_bytes()))?;
        }
        if let Err(Failure(reason)) = check() {
            console.error(reason);
        }
        console.note("watching for changes; Ctrl-C stops");
        watch.wait(&run, &notices)?;
        // If the settings are broken now, the check says so, and the old ones pick what to watch.
        run = prepare().unwrap_or(run);
        // A folder that was deleted and made again needs a new watch, so none is kept.
        watch = Watch::start(&run, baseline, &sender)?;
    }
}

struct Watch {
    _watcher: RecommendedWatcher,
    /// Each is watched alone, which leaves out `node_modules` and all else that is ignored.
    directories: BTreeSet<PathBuf>,
    /// The files that count whatever their kind.
    named: BTreeSet<PathBuf>,
}

impl Watch {
    fn start(run: &Run, baseline: Option<&Path>, sender: &Sender<Notice>) -> Result<Self, Failure> {
        let Run { project, selection, options, .. } = run;
        let settings = selection.roots.iter().filter_map(|it| project.settings(&it.join("*")).ok());
        let baselines =
            settings.filter_map(|it| it.baseline.clone()).chain(baseline.map(Path::to_owned));
        let mut named = BTreeSet::from_iter(baselines.chain(options.config_file.clone()));
        named.extend(selection.roots.iter().cloned());

        let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
        let mut watcher = RecommendedWatcher::new(sender.clone(), config)
            .map_err(|error| Failure::new(format!("files cannot be watched: {error}")))?;
        let mut directories = BTreeSet::new();
        // A folder may have been made while its parent was not watched yet.
        loop {
            let mut wanted = project.directories_around(&selection.roots);
            wanted.extend(named.iter().filter_map(|it| it.parent()).map(Path::to_owned));
            let new = wanted.into_iter().filter(|it| directories.insert(it.clone()));
            let mut pending = Vec::from_iter(new.map(PathOp::watch_non_recursive));
            if pending.is_empty() {
                return Ok(Self { _watcher: watcher, directories, named });
            }
            while let Err(error) = watcher.update_paths(pending) {
                let path = error.origin.as_ref().map_or(&*options.cwd, PathOp::as_path);
                // One that is gone, or may not be read, is the check's to report.
                if path.read_dir().is_ok() {
                    let name = relative(path, &options.cwd);
                    return Err(Failure::new(format!(
                        "{name} cannot be watched: {}",
                        error.source
                    )));
                }
                pending = error.remaining;
            }
        }
    }

    fn wait(&self, run: &Run, notices: &Receiver<Notice>) -> Result<(), Failure> {
        // After an error or an overflow, anything may have changed.
        let matters = |event: Event| {
            event.need_rescan() || event.paths.iter().any(|it| self.is_affected_by(run, it))
        };
        while !notices.recv()?.map_or(true, matters) {}
        let start = Instant::now();
        while start.elapsed() < LONGEST_DELAY && notices.recv_timeout(QUIET_PERIOD).is_ok() {}
        Ok(())
    }

    fn is_affected_by(&self, Run { project, .. }: &Run, path: &Path) -> bool {
        let may_hold_code =
            || FileKind::of(path).is_some() || path.is_dir() || project.holds_code(path);
        self.named.contains(path)
            || self.directories.contains(path)
            || is_configuration(path)
            || may_hold_code() && !project.is_ignored(path)
    }
}
