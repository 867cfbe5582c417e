//! The `jsvet.toml` that `jsvet init` writes.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::Environment;

/// How many files must use a name before it looks injected rather than mistyped.
const FILES_THAT_SHOW_INJECTION: usize = 3;

pub struct Starter {
    pub text: String,
    /// Names that many files use and none defines.
    pub offered: Vec<String>,
}

/// What a run over the project found out.
#[derive(Default)]
pub struct StarterEvidence {
    /// The files of each list of hosts, with the reason for the first of them.
    targets: BTreeMap<Vec<&'static str>, (String, Vec<PathBuf>)>,
    has_jvm_guess: bool,
    /// Some file's hosts are not firmly known.
    has_doubt: bool,
    undefined: BTreeMap<String, usize>,
}

impl StarterEvidence {
    /// Records a file, by its path from the project's directory.
    pub fn add_file(&mut self, path: &Path, environment: &Environment) {
        self.has_doubt |= !environment.is_declared;
        if environment.is_jvm_guess {
            self.has_jvm_guess = true;
            return;
        }
        let hosts = environment.hosts.iter().map(|host| host.name()).collect();
        let first = || (environment.reason.to_string(), Vec::new());
        self.targets.entry(hosts).or_insert_with(first).1.push(path.to_owned());
    }

    /// Records the undefined names of one file.
    pub fn add_undefined(&mut self, names: BTreeSet<&str>) {
        names.into_iter().for_each(|name| *self.undefined.entry(name.to_owned()).or_default() += 1);
    }

    pub fn finish(self) -> Starter {
        let mut text = String::from("# Settings for jsvet. Every key is optional.\n\n");
        self.write_target(&mut text).expect("writing to a string cannot fail");
        let is_common = |(_, files): &(String, usize)| *files >= FILES_THAT_SHOW_INJECTION;
        let offered: Vec<_> =
            self.undefined.into_iter().filter(is_common).map(|(name, _)| name).collect();
        if !offered.is_empty() {
            text += "\n# Many files use these names and none defines them. If the host provides\n";
            text += &format!("# them, remove the `#` below.\n# globals = {}\n", list(&offered));
        }
        Starter { text, offered }
    }

    /// A declared target replaces inference for every file, so one is set only on firm agreement.
    fn write_target(&self, text: &mut String) -> std::fmt::Result {
        let is_unanimous = self.targets.len() == 1 && !self.has_doubt;
        for (hosts, (reason, files)) in &self.targets {
            if is_unanimous {
                return writeln!(text, "# From {reason}.\ntarget = {}", list(hosts));
            }
            let example = format!("{:?}", files[0]);
            writeln!(
                text,
                "# From {reason}, for {} of the files, such as {example}:",
                files.len()
            )?;
            writeln!(text, "# target = {}", list(hosts))?;
        }
        if self.has_jvm_guess {
            writeln!(text, "# Scripts use Java. Name their engine: graaljs, nashorn or rhino.")?;
            writeln!(text, "# target = [\"graaljs\"]")?;
        } else if self.targets.is_empty() {
            writeln!(text, "# target = [\"browser\", \"es2020\"]")?;
        }
        Ok(())
    }
}

fn list(names: &[impl AsRef<str>]) -> String {
    let quoted = names.iter().map(|name| toml::Value::from(name.as_ref()).to_string());
    format!("[{}]", quoted.collect::<Vec<_>>().join(", "))
}
