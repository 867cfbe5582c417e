//! One open buffer.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::buffers::is_configuration;
use super::positions::Encoding;
use super::protocol::{Change, TextDocument};
use super::uri;
use super::workspace::Findings;
use crate::source::{FileKind, SourceFile};

pub struct Document {
    pub uri: String,
    pub version: Option<i64>,
    pub source: Arc<SourceFile>,
    /// The name it is checked under, which is made up if its own does not tell its language.
    pub path: PathBuf,
    pub nature: Nature,
    /// `None` while they are out of date.
    pub findings: Option<Findings>,
    /// What the client was last given for this version.
    pub delivered: Option<Vec<Value>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    Source,
    /// Code with no place on the disk, which no pattern can exclude.
    Untitled,
    /// No code, though it may be configuration.
    Other,
}

impl Document {
    /// An untitled buffer is checked as if it were saved in `home`.
    pub fn open(opened: TextDocument, home: &Path) -> Self {
        let extension = extension_of(&opened.language_id);
        let (mut path, mut nature) = match uri::to_path(&opened.uri) {
            Some(path) => (path, Nature::Source),
            None => {
                let name = opened.uri.replace(|c: char| !c.is_alphanumeric() && c != '.', "_");
                (home.join(name), Nature::Untitled)
            }
        };
        if FileKind::of(&path).is_none() {
            match extension {
                Some(extension) if !is_configuration(&path) => drop(path.add_extension(extension)),
                _ => nature = Nature::Other,
            }
        }
        Self {
            uri: opened.uri,
            version: opened.version,
            source: Arc::new(SourceFile::from_text(opened.text)),
            path,
            nature,
            findings: None,
            delivered: None,
        }
    }

    pub fn edit(&mut self, version: Option<i64>, changes: Vec<Change>, encoding: Encoding) {
        for Change { range, mut text } in changes {
            if let Some(range) = range {
                let (old, span) = (self.source.text(), encoding.span(&self.source, range).range());
                text = [&old[..span.start], &text, &old[span.end..]].concat();
            }
            self.source = Arc::new(SourceFile::from_text(text));
        }
        self.version = version;
        self.delivered = None;
    }
}

fn extension_of(language: &str) -> Option<&'static str> {
    Some(match language {
        "javascript" | "js" | "js2" => "js",
        "javascriptreact" | "javascript.jsx" | "jsx" => "jsx",
        "typescript" => "ts",
        "typescriptreact" | "typescript.tsx" | "tsx" => "tsx",
        "html" => "html",
        "vue" => "vue",
        "svelte" => "svelte",
        _ => return None,
    })
}
