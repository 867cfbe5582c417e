//! A temporary directory in which tests run the real binary.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub struct Sandbox {
    root: PathBuf,
    _directory: TempDir,
}

impl Sandbox {
    /// A directory holding these files, each a relative path and its text.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let directory = tempfile::Builder::new().prefix("jsvet-").tempdir().unwrap();
        // jsvet sees its working directory without symbolic links, which macOS has in this path.
        let root = if cfg!(unix) {
            directory.path().canonicalize().unwrap()
        } else {
            directory.path().into()
        };
        let sandbox = Self { root, _directory: directory };
        for (name, text) in files {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root.join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// A command that starts here, unaffected by the colour and git settings of whoever runs tests.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("GIT_") {
                command.env_remove(name);
            }
        }
        command.current_dir(&self.root).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1");
        command.env("GIT_CEILING_DIRECTORIES", self.root.parent().unwrap());
        command
    }

    pub fn jsvet_command(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_jsvet"));
        command.args(arguments);
        command
    }

    pub fn jsvet(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.jsvet_command(arguments), b"")
    }
}

/// What a finished process left behind.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command, stdin: &[u8]) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = command.spawn().unwrap();
        // A process that has no use for its input may already have ended.
        let _ = process.stdin.take().unwrap().write_all(stdin);
        let output = process.wait_with_output().unwrap();
        Self {
            status: output.status.code().unwrap_or_else(|| panic!("killed: {output:?}")),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}
