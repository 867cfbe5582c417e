//! One set of keys from a `jsvet.toml`, and what it does to a file's settings.

use super::Settings;
use super::globals::Globals;
use super::levels::Levels;
use super::targets::Targets;
use crate::builtins::RhinoVersion;

/// The keys that the top level and an override have in common.
#[derive(Debug, Default)]
pub(super) struct Layer {
    pub targets: Option<Targets>,
    pub globals: Globals,
    pub must_use: Vec<String>,
    pub fire_and_forget: Vec<String>,
    pub isolated: Vec<String>,
    pub allow_patches: Vec<String>,
    pub levels: Levels,
    pub host_classes: Option<Vec<String>>,
    pub rhino_version: Option<RhinoVersion>,
    pub switches: Vec<(Switch, bool)>,
}

/// The place in the settings that a key holding `true` or `false` sets.
pub(super) type Switch = fn(&mut Settings) -> &mut bool;

impl Layer {
    /// Lists add to those of earlier layers; everything else replaces.
    pub fn apply(&self, settings: &mut Settings) {
        settings.targets = self.targets.unwrap_or(settings.targets);
        settings.globals.extend(&self.globals);
        settings.must_use.extend_from_slice(&self.must_use);
        settings.fire_and_forget.extend_from_slice(&self.fire_and_forget);
        settings.isolated.extend_from_slice(&self.isolated);
        settings.allow_patches.extend_from_slice(&self.allow_patches);
        settings.levels.extend(&self.levels);
        if self.host_classes.is_some() {
            settings.graaljs.host_classes.clone_from(&self.host_classes);
        }
        settings.rhino.version = self.rhino_version.or(settings.rhino.version);
        for &(switch, value) in &self.switches {
            *switch(settings) = value;
        }
    }
}

pub(super) const GRAALJS_SWITCHES: &[(&str, Switch)] = &[
    ("io", |settings| &mut settings.graaljs.io),
    ("polyglot", |settings| &mut settings.graaljs.polyglot),
    ("eval", |settings| &mut settings.graaljs.eval),
    ("load-from-url", |settings| &mut settings.graaljs.load_from_url),
    ("load-from-classpath", |settings| &mut settings.graaljs.load_from_classpath),
    ("nashorn-compat", |settings| &mut settings.graaljs.nashorn_compat),
    ("syntax-extensions", |settings| &mut settings.graaljs.syntax_extensions),
    ("scripting", |settings| &mut settings.graaljs.scripting),
    ("shell", |settings| &mut settings.graaljs.shell),
    ("commonjs", |settings| &mut settings.graaljs.commonjs),
];
pub(super) const NASHORN_SWITCHES: &[(&str, Switch)] = &[
    ("es6", |settings| &mut settings.nashorn.es6),
    ("scripting", |settings| &mut settings.nashorn.scripting),
];
pub(super) const RHINO_SWITCHES: &[(&str, Switch)] =
    &[("shell", |settings| &mut settings.rhino.shell)];
