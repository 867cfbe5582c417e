//! Asks git what is staged, changed and ignored. Nothing here writes to a repository.

mod before;
mod blobs;
mod changes;
mod checkout;
mod index;
mod lines;
mod patterns;

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, fmt};

pub use before::Before;
pub use changes::Changes;
pub use checkout::Checkout;
pub use index::Index;
pub use lines::LineDiff;
pub use patterns::PatternList;

use crate::source::{normalize, real_place};

/// A work tree of git's.
#[derive(Clone)]
pub struct Repository {
    root: PathBuf,
    /// The variables that tell git where the repository is, as absolute paths.
    location: Vec<(&'static str, PathBuf)>,
}

impl Repository {
    /// The work tree that holds the directory `cwd`.
    pub fn find(cwd: &Path) -> Result<Self, GitError> {
        let location = location_from_environment(cwd);
        let ask = || {
            let mut command = git(cwd);
            command.envs(location.clone());
            command.args(["rev-parse", "--is-inside-work-tree", "--show-cdup"]);
            command
        };
        // The hooks of a linked work tree get GIT_DIR alone, which makes git take whichever
        // directory the hook has moved to for the top.
        let answer = match location.as_slice() {
            [("GIT_DIR", _)] => output(ask().env_remove("GIT_DIR")).or_else(|_| output(&mut ask())),
            _ => output(&mut ask()),
        }?;
        let Some(way_up) = answer.strip_prefix(b"true\n") else {
            return Err(GitError("this directory is not in a git work tree".to_owned()));
        };
        Ok(Self { root: normalize(&cwd.join(to_path(way_up.trim_ascii()))), location })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The name under which git knows a path, whichever links it is spelt through. It need not exist.
    pub fn own_name(&self, path: &Path) -> PathBuf {
        let respelt = || {
            let (real, top) = real_place(path).zip(real_place(&self.root))?;
            Some(self.root.iter().chain(real.strip_prefix(top).ok()?).collect())
        };
        respelt().unwrap_or_else(|| path.to_owned())
    }

    /// Every file in the index.
    pub fn tracked(&self) -> Result<Vec<PathBuf>, GitError> {
        self.paths(&["ls-files", "-z", "--cached"])
    }

    /// Where git looks for the hook called `name`, which `core.hooksPath` may have moved.
    pub fn hook(&self, name: &str) -> Result<PathBuf, GitError> {
        let hooks = self.run(&["rev-parse", "--git-path", "hooks"])?;
        Ok(self.path(hooks.trim_ascii_end()).join(name))
    }

    /// The paths that a command lists with `-z`.
    fn paths(&self, arguments: &[&str]) -> Result<Vec<PathBuf>, GitError> {
        Ok(self.paths_in(&self.run(arguments)?).collect())
    }

    fn paths_in(&self, listing: &[u8]) -> impl Iterator<Item = PathBuf> {
        records(listing).map(|name| self.path(name))
    }

    /// Runs two commands side by side, since each goes through the whole index. The second waits
    /// once it has printed a pipe's worth.
    fn run_both(&self, first: &[&str], second: &[&str]) -> Result<[Vec<u8>; 2], GitError> {
        let mut command = self.git();
        command.args(second).stdout(Stdio::piped()).stderr(Stdio::piped());
        let started = command.spawn().map_err(GitError::not_started)?;
        let (first, second) = (self.run(first), printed(started.wait_with_output()));
        Ok([first?, second?])
    }

    fn run(&self, arguments: &[&str]) -> Result<Vec<u8>, GitError> {
        output(self.git().args(arguments))
    }

    /// The answer of a command that prints one line.
    fn line(&self, arguments: &[&str]) -> Result<String, GitError> {
        Ok(String::from_utf8_lossy(self.run(arguments)?.trim_ascii()).into_owned())
    }

    fn git(&self) -> Command {
        let mut command = git(&self.root);
        command.envs(self.location.clone());
        command
    }

    fn path(&self, from_root: &[u8]) -> PathBuf {
        let path = self.root.join(to_path(from_root));
        // Where `/` is the separator, nearly all of git's names are normal as they are.
        let is_normal = |part: &[u8]| !matches!(part, b"" | b"." | b"..");
        let is_plain = cfg!(unix) && from_root.split(|&byte| byte == b'/').all(is_normal);
        if is_plain { path } else { normalize(&path) }
    }
}

/// Git gives a hook these relative to the top of the work tree, which the hook may have left.
fn location_from_environment(cwd: &Path) -> Vec<(&'static str, PathBuf)> {
    let start =
        env::var_os("GIT_DIR").and_then(|it| cwd.ancestors().find(|up| up.join(&it).exists()));
    let absolute = |name| Some((name, normalize(&start.unwrap_or(cwd).join(env::var_os(name)?))));
    ["GIT_DIR", "GIT_WORK_TREE"].into_iter().filter_map(absolute).collect()
}

fn git(directory: &Path) -> Command {
    let mut command = Command::new("git");
    // Otherwise some commands that only read would refresh the index on their way.
    command.current_dir(directory).env("GIT_OPTIONAL_LOCKS", "0").stdin(Stdio::null());
    command
}

fn output(command: &mut Command) -> Result<Vec<u8>, GitError> {
    printed(command.output())
}

fn printed(output: std::io::Result<Output>) -> Result<Vec<u8>, GitError> {
    let output = output.map_err(GitError::not_started)?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(GitError(match complaint.lines().next() {
        Some(line) => format!("git: {}", line.trim_start_matches("fatal: ")),
        None => format!("git failed with {}", output.status),
    }))
}

fn records(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split(|&byte| byte == 0).filter(|record| !record.is_empty())
}

#[cfg(unix)]
fn to_path(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn to_path(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

#[derive(Debug)]
pub struct GitError(String);

impl GitError {
    fn not_started(error: std::io::Error) -> Self {
        Self(format!("cannot run git: {error}"))
    }
}

impl fmt::Display for GitError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for GitError {}
