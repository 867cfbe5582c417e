//! The baseline on disk: a header, then one JSON object a line.
//!
//! No line depends on another, as it would through a comma or a count, so any merge of two
//! baselines is a baseline. Blank lines keep the changes to different files from touching.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Baseline, Entry};
use crate::report::{Identity, write_json};
use crate::source::{Files, normalize, relative};

const VERSION: u32 = 1;

#[derive(Deserialize, Serialize)]
struct Header {
    tool: Tool,
    version: u32,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Tool {
    Jsvet,
}

#[derive(Deserialize, Serialize)]
struct Line<Text> {
    file: Text,
    rule: Text,
    code: Text,
    line: Text,
}

impl Baseline {
    /// The error follows the file's name.
    pub fn read(files: &dyn Files, path: &Path) -> Result<Self, String> {
        let source = files.read(path).map_err(|error| error.to_string())?;
        Self::parse(source.text(), path)
    }

    /// Like [`Self::read`], but takes an empty file, passes over damaged lines and so keeps both
    /// sides of a merge conflict. A file with no header may be anything, and is still refused.
    pub fn read_for_rewriting(files: &dyn Files, path: &Path) -> Result<Self, String> {
        let source = files.read(path).map_err(|error| error.to_string())?;
        let text = source.text();
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        Self::parse(text, path).or_else(|_| {
            let header = text.lines().find(|line| serde_json::from_str::<Header>(line).is_ok());
            let sound = text.lines().filter(|it| serde_json::from_str::<Line<String>>(it).is_ok());
            Self::parse(&String::from_iter(header.into_iter().chain(sound)), path)
        })
    }

    fn parse(text: &str, path: &Path) -> Result<Self, String> {
        let mut values = serde_json::Deserializer::from_str(text);
        match Header::deserialize(&mut values).map(|header| header.version) {
            Ok(VERSION) => {}
            Ok(other) => return Err(format!("has version {other}; this jsvet reads {VERSION}")),
            Err(_) => return Err("is not a jsvet baseline".to_owned()),
        }
        let mut baseline = Self::default();
        for value in values.into_iter::<Line<String>>() {
            let Line { file, rule, code, line } =
                value.map_err(|error| format!("is damaged: {error}"))?;
            let entries =
                baseline.files.entry(normalize(&directory_of(path).join(file))).or_default();
            entries.push(Entry { rule, identity: Identity { code, line } });
        }
        Ok(baseline)
    }

    /// Writes the text for a file at `place`, where the paths in it start.
    pub fn write(&self, place: &Path, out: &mut dyn Write) -> io::Result<()> {
        write_json(out, &Header { tool: Tool::Jsvet, version: VERSION })?;
        let files = self.files.iter().filter(|(_, entries)| !entries.is_empty());
        let by_name = files.map(|(path, entries)| (relative(path, directory_of(place)), entries));
        for (file, entries) in &BTreeMap::from_iter(by_name) {
            writeln!(out)?;
            let mut entries = Vec::from_iter(*entries);
            entries.sort();
            for Entry { rule, identity: Identity { code, line } } in entries {
                write_json(out, &Line { file, rule, code, line })?;
            }
        }
        Ok(())
    }
}

fn directory_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
