//! `--watch`, with the system's own notices of changes.

use std::io::{self, BufRead, BufReader};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use crate::*;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Watching {
    process: Child,
    lines: Receiver<String>,
}

impl Watching {
    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Self {
        let (reader, writer) = io::pipe().unwrap();
        let mut command = sandbox.jsvet_command(&["--watch", "--format", "concise"]);
        let process = command
            .args(arguments)
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Self { process, lines }
    }

    /// Waits for a run that prints `text`, and for the end of that run.
    #[track_caller]
    fn expect(&self, text: &str) {
        let mut seen = Vec::new();
        for wanted in [text, "watching for changes"] {
            while !seen.last().is_some_and(|line: &String| line.contains(wanted)) {
                seen.push(
                    self.lines
                        .recv_timeout(PATIENCE)
                        .unwrap_or_else(|_| panic!("no {wanted:?} in {seen:?}")),
                );
            }
        }
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[test]
fn files_folders_and_settings_are_watched() {
    let sandbox = Sandbox::new(&[("package.json", "{}"), ("src/a.js", GOOD)]);
    let watching = Watching::start(&sandbox, &[]);
    watching.expect("Checked 1 file: no findings");
    sandbox.write("src/a.js", BAD);
    watching.expect("src/a.js:2:3: error");
    sandbox.write("new/deep/b.js", BAD);
    watching.expect("Checked 2 files: 2 errors");
    sandbox.write("new/deep/b.js", GOOD);
    watching.expect("Checked 2 files: 1 error");
    sandbox.write("jsvet.toml", "exclude = [");
    watching.expect("error: jsvet.toml");
    sandbox.write("jsvet.toml", "exclude = ['src']");
    watching.expect("Checked 1 file: no findings");
    fs::remove_dir_all(sandbox.path("new")).unwrap();
    watching.expect("No files to check");
}

#[test]
fn a_named_file_is_checked_again_when_its_import_changes() {
    let user = "import { twice } from '../lib/twice.js';\ntwice(1);";
    let acts = "export const twice = (n) => console.log(n);";
    let sandbox =
        Sandbox::new(&[("package.json", "{}"), ("src/a.js", user), ("lib/twice.js", acts)]);
    let watching = Watching::start(&sandbox, &["src/a.js"]);
    watching.expect("no findings");
    sandbox.write("lib/twice.js", "export const twice = (n) => n * 2;");
    watching.expect("src/a.js:2:1: error[discarded-result]");
}

#[test]
fn what_cannot_be_watched_is_refused() {
    let sandbox = Sandbox::new(&[]);
    sandbox.jsvet(&["--watch", "-"]).expect(2, "standard input");
    sandbox.jsvet(&["--watch", "--staged"]).expect(2, "cannot be used with");
    sandbox.jsvet(&["--watch", "--target", "toaster"]).expect(2, "toaster");
}
