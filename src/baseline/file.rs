//! The baseline on disk: a header, then one JSON object a line.
//!
//! No line depends on another, as it would through a comma or a count, so any merge of two
//! baselines is a baseline. Blank lines keep the changes to different files from touching.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Baseline;
use super::entry::{Entry, Key};
use super::version_1::Text;
use crate::report::{Identity, write_json};
use crate::source::{Files, normalize, relative};

const VERSION: u32 = 2;

#[derive(Deserialize, Serialize)]
#[serde(untagged)]
enum Line {
    Header { tool: Tool, version: u32 },
    Entry { file: String, rule: String, code: String, context: String },
    EntryOfVersion1 { file: String, rule: String, code: String, line: String },
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Tool {
    Jsvet,
}

pub enum ReadError {
    Refused(String),
    /// Rewriting the file mends it.
    Damaged(String),
}

impl ReadError {
    /// The words that follow the file's name.
    pub fn describe(self, name: &str) -> String {
        match self {
            Self::Refused(reason) => reason,
            Self::Damaged(reason) => format!(
                "{reason}; `jsvet --write-baseline {name}` mends it and accepts the present findings"
            ),
        }
    }
}

impl Baseline {
    pub fn read(files: &dyn Files, path: &Path) -> Result<Self, ReadError> {
        let source = files.read(path).map_err(|error| ReadError::Refused(error.to_string()))?;
        let text = source.text();
        match read_lines(text) {
            Ok(lines) => Self::from_lines(lines, path),
            Err(line) => {
                // Advice to rewrite is right only for what is a baseline.
                Self::from_lines(sound_lines(text), path)?;
                Err(ReadError::Damaged(match text.lines().position(is_conflict_marker) {
                    Some(index) => {
                        format!("has merge conflict markers, first on line {}", index + 1)
                    }
                    None => format!("is damaged on line {line}"),
                }))
            }
        }
    }

    /// Like [`Self::read`], but takes an empty file, passes over damaged lines and so keeps both
    /// sides of a merge conflict. A file with no header may be anything, and is still refused.
    pub fn read_for_rewriting(files: &dyn Files, path: &Path) -> Result<Self, ReadError> {
        let source = files.read(path).map_err(|error| ReadError::Refused(error.to_string()))?;
        let text = source.text();
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        Self::from_lines(read_lines(text).unwrap_or_else(|_| sound_lines(text)), path)
    }

    /// A merge of two versions has the headers and the entries of both.
    fn from_lines(lines: Vec<Line>, path: &Path) -> Result<Self, ReadError> {
        if !lines.iter().any(|line| matches!(line, Line::Header { .. })) {
            return Err(ReadError::Refused("is not a jsvet baseline".to_owned()));
        }
        let mut baseline = Self::default();
        for line in lines {
            let (file, rule, key) = match line {
                Line::Header { version: 1..=VERSION, .. } => continue,
                Line::Header { version, .. } => {
                    let reason = format!("has version {version}; this jsvet reads 1 to {VERSION}");
                    return Err(ReadError::Refused(reason));
                }
                Line::Entry { file, rule, code, context } => {
                    (file, rule, Key::Identity(Identity { code, context }))
                }
                Line::EntryOfVersion1 { file, rule, code, line } => {
                    (file, rule, Key::Text(Text { code, line }))
                }
            };
            let file = normalize(&directory_of(path).join(file));
            baseline.files.entry(file).or_default().push(Entry { rule, key });
        }
        Ok(baseline)
    }

    /// Writes the text for a file at `place`, where the paths in it start.
    pub fn write(&self, place: &Path, out: &mut dyn Write) -> io::Result<()> {
        write_json(out, &Line::Header { tool: Tool::Jsvet, version: VERSION })?;
        let files = self.files.iter().filter(|(_, entries)| !entries.is_empty());
        let by_name = files.map(|(path, entries)| (relative(path, directory_of(place)), entries));
        for (file, entries) in BTreeMap::from_iter(by_name) {
            writeln!(out)?;
            let mut entries = entries.clone();
            entries.sort();
            for Entry { rule, key } in entries {
                let file = file.clone();
                let line = match key {
                    Key::Identity(Identity { code, context }) => {
                        Line::Entry { file, rule, code, context }
                    }
                    Key::Text(Text { code, line }) => {
                        Line::EntryOfVersion1 { file, rule, code, line }
                    }
                };
                write_json(out, &line)?;
            }
        }
        Ok(())
    }
}

/// The error is the number of the first damaged line.
fn read_lines(text: &str) -> Result<Vec<Line>, usize> {
    let mut values = serde_json::Deserializer::from_str(text).into_iter();
    let lines = Result::from_iter(&mut values);
    lines.map_err(|_| {
        let damage = text.len() - text[values.byte_offset()..].trim_start().len();
        text[..damage].matches('\n').count() + 1
    })
}

fn sound_lines(text: &str) -> Vec<Line> {
    text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

fn is_conflict_marker(line: &str) -> bool {
    ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].iter().any(|marker| line.starts_with(marker))
}

fn directory_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
