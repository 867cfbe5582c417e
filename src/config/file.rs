//! Reads a `jsvet.toml`.

use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::closest::unknown;
use super::levels::{Catalog, Levels, RuleLevel, rules_named};
use super::patterns::Patterns;
use super::targets::Targets;
use super::vocabulary::Vocabulary;
use super::{ConfigError, Settings};
use crate::source::{SourceFile, normalize};

#[derive(Debug, Default)]
pub(super) struct ConfigFile {
    pub path: PathBuf,
    pub exclude: Option<Patterns>,
    pub baseline: Option<PathBuf>,
    pub base: Layer,
    pub overrides: Vec<(Patterns, Layer)>,
}

/// The keys that the top level and an override have in common.
#[derive(Debug, Default)]
pub(super) struct Layer {
    targets: Option<Targets>,
    vocabulary: Vocabulary,
    must_use: Vec<String>,
    isolated: Vec<String>,
    allow_patches: Vec<String>,
    levels: Levels,
    host_classes: Option<Vec<String>>,
    switches: Vec<(Switch, bool)>,
}

/// The place in the settings that a key holding `true` or `false` sets.
type Switch = fn(&mut Settings) -> &mut bool;

impl Layer {
    /// Lists add to those of earlier layers; everything else replaces.
    pub fn apply(&self, settings: &mut Settings) {
        settings.targets = self.targets.unwrap_or(settings.targets);
        settings.vocabulary.extend(&self.vocabulary);
        settings.must_use.extend_from_slice(&self.must_use);
        settings.isolated.extend_from_slice(&self.isolated);
        settings.allow_patches.extend_from_slice(&self.allow_patches);
        settings.levels.extend(&self.levels);
        if self.host_classes.is_some() {
            settings.graaljs.host_classes.clone_from(&self.host_classes);
        }
        for &(switch, value) in &self.switches {
            *switch(settings) = value;
        }
    }
}

pub(super) const FILE_KEYS: &[&str] = &["exclude", "baseline", "overrides"];
pub(super) const LAYER_KEYS: &[&str] = &[
    "target",
    "globals",
    "libraries",
    "must-use",
    "isolated",
    "allow-patches",
    "floating-promise-everywhere",
    "rules",
    "graaljs",
    "nashorn",
];
pub(super) const GRAALJS_SWITCHES: &[(&str, Switch)] = &[
    ("io", |settings| &mut settings.graaljs.io),
    ("polyglot", |settings| &mut settings.graaljs.polyglot),
    ("eval", |settings| &mut settings.graaljs.eval),
    ("load-from-url", |settings| &mut settings.graaljs.load_from_url),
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

impl ConfigFile {
    pub fn parse(path: &Path, source: &SourceFile, catalog: Catalog) -> Result<Self, ConfigError> {
        let reader = Reader { directory: path.parent().unwrap_or(path), catalog };
        let text = source.text_without_lone_returns();
        let read = DeTable::parse(&text)
            .map_err(|error| Fault::at(error.span().unwrap_or_default(), error.message()))
            .and_then(|table| reader.file(table.get_ref()));
        match read {
            Ok(file) => Ok(Self { path: path.to_owned(), ..file }),
            Err(Fault { offset, message }) => {
                Err(ConfigError::in_file(path, Some(source.position(offset as u32)), message))
            }
        }
    }
}

struct Reader<'a> {
    directory: &'a Path,
    catalog: Catalog,
}

impl Reader<'_> {
    fn file(&self, table: &DeTable) -> Result<ConfigFile, Fault> {
        let mut file = ConfigFile::default();
        for field in fields(table) {
            match field.key {
                "exclude" => file.exclude = Some(self.patterns(&field)?),
                "baseline" => file.baseline = Some(normalize(&self.directory.join(field.text()?))),
                "overrides" => {
                    let entries = field.items().ok_or_else(|| field.expected("`[[overrides]]`"))?;
                    file.overrides = entries
                        .map(|entry| self.override_entry(&entry))
                        .collect::<Result<_, _>>()?;
                }
                _ => self.layer_field(&mut file.base, &field, FILE_KEYS)?,
            }
        }
        Ok(file)
    }

    fn override_entry(&self, entry: &Field) -> Result<(Patterns, Layer), Fault> {
        let (mut files, mut layer) = (None, Layer::default());
        for field in entry.table()? {
            match field.key {
                "files" => files = Some(self.patterns(&field)?),
                _ => self.layer_field(&mut layer, &field, &["files"])?,
            }
        }
        Ok((files.ok_or_else(|| entry.fault("an override needs `files`"))?, layer))
    }

    fn layer_field(&self, layer: &mut Layer, field: &Field, others: &[&str]) -> Result<(), Fault> {
        match field.key {
            "target" => {
                let targets = layer.targets.insert(Targets::default());
                field.each_text(|name| targets.add(name))?;
            }
            "globals" => field.each_text(|entry| layer.vocabulary.declare_entry(entry))?,
            "libraries" => field.each_text(|name| layer.vocabulary.require_library(name))?,
            "must-use" => layer.must_use = field.texts()?,
            "isolated" => layer.isolated = field.texts()?,
            "allow-patches" => layer.allow_patches = field.texts()?,
            "floating-promise-everywhere" => {
                let switch: Switch = |settings| &mut settings.floating_promise_everywhere;
                layer.switches.push((switch, field.flag()?));
            }
            "rules" => layer.levels = self.levels(field)?,
            "graaljs" => {
                for field in field.table()? {
                    match field.key {
                        "host-classes" => layer.host_classes = Some(field.texts()?),
                        _ => {
                            layer.switches.push(field.switch(GRAALJS_SWITCHES, &["host-classes"])?)
                        }
                    }
                }
            }
            "nashorn" => {
                for field in field.table()? {
                    layer.switches.push(field.switch(NASHORN_SWITCHES, &[])?);
                }
            }
            _ => return Err(field.unknown_key(&[LAYER_KEYS, others].concat())),
        }
        Ok(())
    }

    /// A rule's own entry wins over its family's, whichever is written first.
    fn levels(&self, table: &Field) -> Result<Levels, Fault> {
        let (mut levels, mut own) = (Levels::default(), Levels::default());
        for field in table.table()? {
            let rules = rules_named(self.catalog, field.key)
                .map_err(|message| Fault::at(field.key_span.clone(), message))?;
            let level = RuleLevel::parse(field.text()?).map_err(|message| field.fault(message))?;
            for rule in rules {
                if rule.name == field.key { &mut own } else { &mut levels }.set(rule, level);
            }
        }
        levels.extend(&own);
        Ok(levels)
    }

    fn patterns(&self, field: &Field) -> Result<Patterns, Fault> {
        let texts = field.texts()?;
        let patterns: Vec<_> = texts.iter().map(String::as_str).collect();
        Patterns::new(self.directory, &patterns).map_err(|error| field.fault(error.to_string()))
    }
}

struct Fault {
    offset: usize,
    message: String,
}

impl Fault {
    fn at(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { offset: span.start, message: message.into() }
    }
}

/// A key with its value, or with one item of its list.
struct Field<'a> {
    key: &'a str,
    key_span: Range<usize>,
    value: &'a Spanned<DeValue<'a>>,
}

fn fields<'a>(table: &'a DeTable<'a>) -> impl Iterator<Item = Field<'a>> {
    table.iter().map(|(key, value)| Field { key: key.get_ref(), key_span: key.span(), value })
}

impl<'a> Field<'a> {
    fn table(&self) -> Result<impl Iterator<Item = Field<'a>> + use<'a>, Fault> {
        self.value.get_ref().as_table().map(fields).ok_or_else(|| self.expected("a table"))
    }

    fn items(&self) -> Option<impl Iterator<Item = Field<'a>>> {
        let items = self.value.get_ref().as_array()?.iter();
        Some(items.map(|value| Field { key: self.key, key_span: self.key_span.clone(), value }))
    }

    fn text(&self) -> Result<&'a str, Fault> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("a string"))
    }

    fn flag(&self) -> Result<bool, Fault> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("`true` or `false`"))
    }

    /// Visits a list of strings. One string alone counts as a list.
    fn each_text(&self, mut visit: impl FnMut(&str) -> Result<(), String>) -> Result<(), Fault> {
        let mut visit = |item: &Field| {
            let text = item.text().map_err(|_| item.expected("a list of strings"))?;
            visit(text).map_err(|message| item.fault(message))
        };
        match self.items() {
            Some(mut items) => items.try_for_each(|item| visit(&item)),
            None => visit(self),
        }
    }

    fn texts(&self) -> Result<Vec<String>, Fault> {
        let mut texts = Vec::new();
        self.each_text(|text| {
            texts.push(text.to_owned());
            Ok(())
        })?;
        Ok(texts)
    }

    fn switch(&self, known: &[(&str, Switch)], others: &[&str]) -> Result<(Switch, bool), Fault> {
        if let Some(&(_, switch)) = known.iter().find(|(key, _)| *key == self.key) {
            return Ok((switch, self.flag()?));
        }
        let keys: Vec<_> = known.iter().map(|(key, _)| key).chain(others).copied().collect();
        Err(self.unknown_key(&keys))
    }

    fn unknown_key(&self, known: &[&str]) -> Fault {
        let is_top_level = LAYER_KEYS.contains(&self.key) || FILE_KEYS.contains(&self.key);
        let message = if is_top_level {
            format!("`{}` belongs at the top of the file, above the first table", self.key)
        } else {
            unknown("key", self.key, known)
        };
        Fault::at(self.key_span.clone(), message)
    }

    fn expected(&self, shape: &str) -> Fault {
        self.fault(format!("`{}` takes {shape}", self.key))
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::at(self.value.span(), message)
    }
}
