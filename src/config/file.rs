//! Reads a `jsvet.toml`.

use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::ConfigError;
use super::error::unknown;
use super::fields::{Fault, Field, fields};
use super::layer::{GRAALJS_SWITCHES, Layer, NASHORN_SWITCHES, RHINO_SWITCHES, Switch};
use super::levels::{Catalog, Levels, RuleLevel, rules_named};
use super::patterns::Patterns;
use super::targets::Targets;
use crate::builtins::RhinoVersion;
use crate::source::{SourceFile, normalize};

#[derive(Debug, Default)]
pub(super) struct ConfigFile {
    pub path: PathBuf,
    pub exclude: Option<Patterns>,
    pub baseline: Option<PathBuf>,
    pub base: Layer,
    pub overrides: Vec<(Patterns, Layer)>,
}

pub(super) const FILE_KEYS: &[&str] = &["exclude", "baseline", "overrides"];
pub(super) const LAYER_KEYS: &[&str] = &[
    "target",
    "globals",
    "libraries",
    "must-use",
    "fire-and-forget",
    "isolated",
    "allow-patches",
    "floating-promise-everywhere",
    "all-files",
    "rules",
    "graaljs",
    "nashorn",
    "rhino",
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
            "globals" => field.each_text(|entry| layer.globals.declare_entry(entry))?,
            "libraries" => field.each_text(|name| layer.globals.require_library(name))?,
            "must-use" => layer.must_use = field.texts()?,
            "fire-and-forget" => layer.fire_and_forget = field.texts()?,
            "isolated" => layer.isolated = field.texts()?,
            "allow-patches" => layer.allow_patches = field.texts()?,
            "floating-promise-everywhere" => {
                let switch: Switch = |settings| &mut settings.floating_promise_everywhere;
                layer.switches.push((switch, field.flag()?));
            }
            "all-files" => layer.switches.push((|settings| &mut settings.all_files, field.flag()?)),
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
            "rhino" => {
                for field in field.table()? {
                    match field.key {
                        "version" => layer.rhino_version = Some(field.rhino_version()?),
                        _ => layer.switches.push(field.switch(RHINO_SWITCHES, &["version"])?),
                    }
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
            let rules =
                rules_named(self.catalog, field.key).map_err(|message| field.key_fault(message))?;
            let level = RuleLevel::parse(field.text()?).map_err(|message| field.fault(message))?;
            for rule in rules {
                if rule.name == field.key { &mut own } else { &mut levels }.set(rule, level);
            }
        }
        levels.extend(&own);
        Ok(levels)
    }

    fn patterns(&self, field: &Field) -> Result<Patterns, Fault> {
        Patterns::new(self.directory, &field.texts()?)
            .map_err(|error| field.fault(error.to_string()))
    }
}

impl Field<'_> {
    fn switch(&self, known: &[(&str, Switch)], others: &[&str]) -> Result<(Switch, bool), Fault> {
        if let Some(&(_, switch)) = known.iter().find(|(key, _)| *key == self.key) {
            return Ok((switch, self.flag()?));
        }
        let keys: Vec<_> = known.iter().map(|(key, _)| key).chain(others).copied().collect();
        Err(self.unknown_key(&keys))
    }

    fn rhino_version(&self) -> Result<RhinoVersion, Fault> {
        self.text().ok().and_then(RhinoVersion::named).ok_or_else(|| {
            let names = RhinoVersion::ALL.map(|version| format!("\"{}\"", version.name()));
            self.expected(&format!("one of {}, in quotes", names.join(", ")))
        })
    }

    fn unknown_key(&self, known: &[&str]) -> Fault {
        let is_top_level = LAYER_KEYS.contains(&self.key) || FILE_KEYS.contains(&self.key);
        let message = if is_top_level {
            format!("`{}` belongs at the top of the file, above the first table", self.key)
        } else {
            unknown("key", self.key, known)
        };
        self.key_fault(message)
    }
}
