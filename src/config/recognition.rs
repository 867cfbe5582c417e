//! Tells from a script's code, or from a Java project's build file, which embedded engine runs it.

use std::path::Path;

use crate::builtins::{self, Host, Hosts, RhinoVersion};
use crate::knowledge::{ADOBE_PATHS, ENGINE_ARTIFACTS, PAGE_GLOBALS};
use crate::semantic::Model;
use crate::source::{FileKind, is_extendscript_include};
use crate::syntax::{Form, Parsed};
use crate::words::words_of;

/// What a script's own code shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EngineSign {
    /// It is a module, or is written for a page or for Node.
    #[default]
    OtherHost,
    /// A plain script that any host could run.
    None,
    Java,
    /// E4X, or Alfresco's `<import>`.
    Rhino,
    Adobe,
    WindowsScriptHost,
}

impl EngineSign {
    pub fn of(model: &Model, parsed: &Parsed, path: &Path) -> Self {
        let has = |form| parsed.nonstandard.iter().any(|it| it.form == form);
        let uses_unguarded = |name: &str| model.uses_global(name) && !model.tests_type_of(name);
        let is_plain = model.is_classic_script();
        let is_for_page = ["window", "document", "navigator"].into_iter().any(uses_unguarded);
        let uses_xml = || ["XML", "XMLList"].into_iter().any(uses_unguarded);
        let uses_com = || {
            let is_of_browsers = model.mentions_part("XMLHTTP")
                && !model.mentions_part("Scripting.")
                || model.tests_type_of("window")
                || model.uses_global("XMLHttpRequest");
            ["ActiveXObject", "Enumerator"].into_iter().any(uses_unguarded) && !is_of_browsers
        };
        let is_jsx_file = FileKind::of(path) == Some(FileKind::Jsx);
        if is_extendscript_include(path)
            || is_plain && is_jsx_file && !parsed.has_jsx && uses_adobe(model)
        {
            Self::Adobe
        } else if model.uses_java() {
            Self::Java
        } else if has(Form::Import)
            || is_plain && !is_for_page && (uses_xml() || has(Form::ForEach) && has(Form::Xml))
        {
            Self::Rhino
        } else if is_plain
            && !is_for_page
            && (uses_unguarded("WScript") || uses_com() || has(Form::CallAssignment))
        {
            Self::WindowsScriptHost
        } else if is_plain
            && !model.knows_modules()
            && !PAGE_GLOBALS.iter().any(|it| model.uses_global(it))
        {
            Self::None
        } else {
            Self::OtherHost
        }
    }
}

/// Adobe's applications also have globals that are everyday words, which show nothing.
fn uses_adobe(model: &Model) -> bool {
    let is_adobes = |name: &str| {
        words_of(name).nth(1).is_some()
            && builtins::global(name).is_some_and(|it| it.hosts() == Host::ExtendScript.into())
    };
    model.free_names().any(|name| is_adobes(&model[name]))
        || ADOBE_PATHS.iter().any(|it| model.reads_global_path(it))
}

/// The engines that a Java project depends on.
#[derive(Clone, Debug, Default)]
pub(super) struct EmbeddedEngines {
    pub hosts: Hosts,
    /// GraalJS is used through `javax.script`, which turns Nashorn's syntax on.
    pub has_script_engine: bool,
    pub rhino_version: Option<RhinoVersion>,
}

impl EmbeddedEngines {
    /// Reads a build file of Maven, Gradle or Ivy as a row of words, which serves all their syntaxes.
    pub fn read(text: &str) -> Self {
        let code = text.split("<!--").map(|it| it.split_once("-->").map_or(it, |it| it.1));
        let lines =
            code.flat_map(str::lines).filter(|it| !it.trim_start().starts_with(['#', '/', '*']));
        let words = lines
            .flat_map(|it| it.split(|c: char| !c.is_ascii_alphanumeric() && !".-_".contains(c)));
        let is_markup = |word: &str| {
            matches!(
                word,
                "" | "groupId" | "artifactId" | "name" | "version" | "version.ref" | "rev"
            )
        };
        let words = Vec::from_iter(words.filter(|it| !is_markup(it)));
        let mut engines = Self::default();
        for (index, pair) in words.windows(2).enumerate() {
            let named = ENGINE_ARTIFACTS.iter().filter_map(|it| it.split_once('='));
            let mut named =
                named.filter(|(artifact, _)| artifact.split_once(':') == Some((pair[0], pair[1])));
            let Some(host) = named.next().and_then(|(_, host)| Host::named(host)) else { continue };
            engines.hosts = engines.hosts | host;
            engines.has_script_engine |= pair[1] == "js-scriptengine";
            if host == Host::Rhino {
                engines.rhino_version =
                    words.get(index + 2).and_then(|it| version(it, &words)).map(nearest_release);
            }
        }
        engines
    }
}

/// A version may be written in place, or be a property that is set elsewhere in the file.
fn version<'t>(word: &'t str, words: &[&'t str]) -> Option<&'t str> {
    let values = words.windows(2).filter(|pair| pair[0] == word).map(|pair| pair[1]);
    [word].into_iter().chain(values).find(|it| it.starts_with(|c: char| c.is_ascii_digit()))
}

/// A release that jsvet does not know stands for the nearest one that it does.
fn nearest_release(version: &str) -> RhinoVersion {
    let numbers =
        |text: &str| Vec::from_iter(text.split('.').map_while(|it| it.parse::<u32>().ok()));
    let mut reached =
        RhinoVersion::ALL.into_iter().filter(|it| numbers(it.name()) <= numbers(version));
    reached.next_back().unwrap_or_default()
}
