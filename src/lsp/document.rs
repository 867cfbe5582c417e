//! One open buffer.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{self as lsp, TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};

use super::buffers::is_validated;
use super::positions::Encoding;
use super::uri;
use crate::config::is_javascript_shebang;
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::{FileKind, SourceFile};

pub struct Document {
    /// As the client spelt it.
    pub uri: Uri,
    pub version: Option<i32>,
    pub source: Arc<SourceFile>,
    /// The name it is checked under, which is made up if its own does not tell its language.
    pub path: PathBuf,
    /// The other paths that lead to its file.
    pub aliases: Vec<PathBuf>,
    pub nature: Nature,
    /// `None` while they are out of date.
    pub findings: Option<Findings>,
    /// What the client was last given for this version.
    pub delivered: Option<Vec<lsp::Diagnostic>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    Source,
    /// Code with no place on the disk, which no pattern can exclude.
    Untitled,
    /// No code, though it may be configuration.
    Other,
}

/// The result of checking one document.
#[derive(Clone, Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub has_syntax_errors: bool,
    /// Worked out when first asked for, since each pass takes another check.
    pub safe_edits: OnceCell<Vec<Edit>>,
    /// Why it could not be checked.
    pub problems: Vec<String>,
    /// The other files that evidence points into.
    pub sources: BTreeMap<PathBuf, Arc<SourceFile>>,
}

impl Document {
    /// An untitled buffer is checked as if it were saved in `home`.
    pub fn open(opened: TextDocumentItem, version: Option<i32>, home: &Path) -> Self {
        let extension = extension_of(opened.language_id.as_str());
        let (mut path, mut nature) = match uri::to_path(&opened.uri) {
            Some(path) => (path, Nature::Source),
            None => {
                let name = opened.uri.0.replace(|c: char| !c.is_alphanumeric() && c != '.', "_");
                (home.join(name), Nature::Untitled)
            }
        };
        // The command line checks such a script too, so patterns and the baseline know its name.
        let is_script = path.extension().is_none()
            && opened.text.lines().next().is_some_and(is_javascript_shebang);
        if FileKind::of(&path).is_none() && !is_script {
            match extension {
                Some(extension) if !is_validated(&path) => drop(path.add_extension(extension)),
                _ => nature = Nature::Other,
            }
        }
        Self {
            uri: opened.uri,
            version,
            source: Arc::new(SourceFile::from_text(opened.text)),
            path,
            aliases: Vec::new(),
            nature,
            findings: None,
            delivered: None,
        }
    }

    /// Its own path and its aliases.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.aliases.iter().chain([&self.path])
    }

    pub fn edit(&mut self, version: Option<i32>, changes: Vec<Change>, encoding: Encoding) {
        for change in changes {
            let text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let (old, span) =
                        (self.source.text(), encoding.span(&self.source, part.range).range());
                    [&old[..span.start], &part.text, &old[span.end..]].concat()
                }
            };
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
        "astro" => "astro",
        "php" => "php",
        _ => return None,
    })
}
