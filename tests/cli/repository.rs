//! Git repositories for tests.

use crate::{Run, Sandbox};

impl Sandbox {
    /// A repository without commits, in which `files` are staged.
    pub fn repository(files: &[(&str, &str)]) -> Self {
        let sandbox = Self::new(files);
        sandbox.git(&["init", "--initial-branch", "main"]);
        sandbox.git(&["config", "user.name", "jsvet"]);
        sandbox.git(&["config", "user.email", "jsvet@example.invalid"]);
        sandbox.git(&["add", "--all"]);
        sandbox
    }

    /// A repository whose one commit holds `files`.
    pub fn committed(files: &[(&str, &str)]) -> Self {
        let sandbox = Self::repository(files);
        sandbox.commit_all();
        sandbox
    }

    #[track_caller]
    pub fn commit_all(&self) {
        self.git(&["add", "--all"]);
        self.git(&["commit", "--message", "Change"]);
    }

    #[track_caller]
    pub fn stage(&self, name: &str, contents: &str) {
        self.write(name, contents);
        self.git(&["add", name]);
    }

    #[track_caller]
    pub fn git(&self, arguments: &[&str]) {
        self.try_git(arguments).expect(0, "");
    }

    pub fn try_git(&self, arguments: &[&str]) -> Run {
        Run::of(self.command("git").args(arguments), b"")
    }
}
