//! The `jsvet.toml` that `jsvet init` writes.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Environment;
use crate::diagnostic::{Diagnostic, Subject, Suspicion};
use crate::words::{Likeness, closest, likeness};

/// How many of the commonest names each rarer one is compared with.
const NAMES_COMPARED: usize = 64;
/// A longer list gets a line for each entry.
const LINE_WIDTH: usize = 100;

pub struct Starter {
    pub text: String,
    /// The names that it declares as a host's.
    pub globals: Vec<String>,
    /// The built-ins that it allows the code to patch.
    pub patches: Vec<String>,
    /// Scripts use Java, and nothing says on which engine.
    pub needs_engine: bool,
}

/// What a run over the project found out.
#[derive(Default)]
pub struct StarterEvidence {
    /// Each list of hosts that some file has, with the reason for the first such file.
    targets: BTreeMap<Vec<&'static str>, String>,
    has_jvm_guess: bool,
    /// Some file's hosts are not firmly known.
    has_guessed_hosts: bool,
    /// Each undeclared name, with the worst that any of its findings suspects and their number.
    names: BTreeMap<String, (Suspicion, usize)>,
    patches: BTreeSet<String>,
    /// The built-ins that are patched by accident, which must not be allowed.
    accidents: Vec<String>,
}

impl StarterEvidence {
    pub fn add_file(&mut self, environment: &Environment) {
        self.has_guessed_hosts |= !environment.is_declared;
        self.has_jvm_guess |= environment.is_jvm_guess;
        let hosts = environment.hosts.iter().map(|host| host.name()).collect();
        self.targets.entry(hosts).or_insert_with(|| environment.reason.to_string());
    }

    pub fn add_finding(&mut self, finding: &Diagnostic) {
        match &finding.subject {
            Some(Subject::Name(name, suspicion)) => {
                let (worst, count) = self.names.entry(name.clone()).or_insert((*suspicion, 0));
                (*worst, *count) = (*suspicion.max(worst), *count + 1);
            }
            Some(Subject::Patches(targets)) => self.patches.extend(targets.iter().cloned()),
            Some(Subject::AccidentalPatch(target)) => self.accidents.push(target.clone()),
            None => {}
        }
    }

    pub fn finish(self) -> Starter {
        let globals = self.host_names();
        let would_hide = |allowed: &String| {
            let allowed = allowed.trim_end_matches(".*");
            self.accidents.iter().any(|accident| accident.starts_with(allowed))
        };
        let patches: Vec<_> = self.patches.iter().filter(|it| !would_hide(it)).cloned().collect();
        let mut text = String::from("# Settings for jsvet. Every key is optional.\n");
        // A declared target replaces inference for every file, so it needs firm agreement.
        if let ([(hosts, reason)], false) =
            (&*Vec::from_iter(&self.targets), self.has_guessed_hosts)
        {
            text += &format!("\n# From {reason}.\n{}\n", setting("target", hosts));
        }
        if !globals.is_empty() {
            text += "\n# No file defines these, and the signs are that a host provides them.\n";
            text += &format!("{}\n", setting("globals", &globals));
        }
        if !patches.is_empty() {
            text += "\n# The code replaces these built-ins on purpose.\n";
            text += &format!("{}\n", setting("allow-patches", &patches));
        }
        Starter { text, globals, patches, needs_engine: self.has_jvm_guess }
    }

    /// A misspelling of a host's name may be in a file that never spells it right.
    fn host_names(&self) -> Vec<String> {
        let hosted = self.names.iter().filter(|(_, (worst, _))| *worst == Suspicion::Host);
        let hosted = Vec::from_iter(hosted.map(|(name, &(_, count))| (name.as_str(), count)));
        let mut commonest = hosted.clone();
        commonest.sort_by_key(|&(_, count)| Reverse(count));
        commonest.truncate(NAMES_COMPARED);
        let is_misspelling = |&(name, count): &(&str, usize)| {
            let commoner = commonest.iter().filter(|other| other.1 > count).map(|other| other.0);
            closest(name, commoner).is_some_and(|other| likeness(name, other) == Likeness::Mistyped)
        };
        hosted.iter().filter(|it| !is_misspelling(it)).map(|it| it.0.to_owned()).collect()
    }
}

/// The line of a `jsvet.toml` that declares these names.
pub fn globals_setting<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    format!("globals = [{}]", quoted(names).join(", "))
}

fn setting(key: &str, values: &[impl AsRef<str>]) -> String {
    let values = quoted(values.iter().map(AsRef::as_ref));
    let line = format!("{key} = [{}]", values.join(", "));
    if line.len() <= LINE_WIDTH {
        line
    } else {
        format!("{key} = [\n  {},\n]", values.join(",\n  "))
    }
}

fn quoted<'a>(values: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    values.into_iter().map(|value| toml::Value::from(value).to_string()).collect()
}
