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
use crate::source::normalize;
use crate::source::relative;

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
    /// Reads a baseline whose paths start at `directory`. The error follows the file's name.
    pub fn parse(text: &str, directory: &Path) -> Result<Self, String> {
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
            let entries = baseline.files.entry(normalize(&directory.join(file))).or_default();
            entries.push(Entry { rule, identity: Identity { code, line } });
        }
        Ok(baseline)
    }

    /// Like [`Self::parse`], but keeps both sides of a merge conflict and takes an empty file.
    pub fn parse_for_rewriting(text: &str, directory: &Path) -> Result<Self, String> {
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        let is_marker = |line: &str| line.starts_with(['<', '=', '|', '>']);
        let lines = text.lines().map(|line| if is_marker(line) { "" } else { line });
        Self::parse(&Vec::from_iter(lines).join("\n"), directory)
    }

    pub fn write(&self, directory: &Path, out: &mut dyn Write) -> io::Result<()> {
        write_json(out, &Header { tool: Tool::Jsvet, version: VERSION })?;
        let files = self.files.iter().filter(|(_, entries)| !entries.is_empty());
        let by_name = files.map(|(path, entries)| (relative(path, directory), entries));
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
