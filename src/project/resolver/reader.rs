//! Reads each configuration once, and collects the warnings about it.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use serde_json::Value;

use super::lenient_json;
use super::links::Links;
use crate::config::parse_json;
use crate::project::Problem;
use crate::project::memo::Memo;
use crate::project::workers::lock;
use crate::source::{Entry, Files, SourceFile};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Audience {
    Everyone,
    /// For what is usual in a fresh checkout.
    Verbose,
}

pub(super) struct Reader {
    pub links: Links,
    files: Arc<dyn Files>,
    json: Memo<Option<Arc<Value>>>,
    remarks: Mutex<BTreeSet<(Problem, Audience)>>,
}

impl Reader {
    pub fn new(files: Arc<dyn Files>, folders: &[PathBuf]) -> Self {
        Self { links: Links::new(folders), files, json: Memo::default(), remarks: Mutex::default() }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.files.entry(path) == Some(Entry::File)
    }

    pub fn is_directory(&self, path: &Path) -> bool {
        self.files.entry(path) == Some(Entry::Directory)
    }

    /// `None` if the file is not there or, with a warning, cannot be read.
    pub fn source(&self, path: &Path) -> Option<SourceFile> {
        let read = self.is_file(path).then(|| self.files.read(path))?;
        read.map_err(|error| self.remark(Audience::Everyone, path, error)).ok()
    }

    /// A syntax error is a warning, and what can be read around it still counts.
    pub fn json(&self, path: &Path) -> Option<&Arc<Value>> {
        let read = || {
            let source = self.source(path)?;
            Some(Arc::new(parse_json(path, &source).unwrap_or_else(|error| {
                let mut text = source.text_without_lone_returns();
                json_strip_comments::strip(&mut text).ok();
                // TypeScript takes a file with nothing in it for `{}`.
                if !text.trim().is_empty() {
                    self.remark(Audience::Everyone, path, error.detail());
                }
                lenient_json::parse(&text)
            })))
        };
        self.json.get(path, read).as_ref()
    }

    /// The names in a directory, in order.
    pub fn names_in(&self, directory: &Path) -> BTreeSet<String> {
        let on_disk = fs::read_dir(directory).into_iter().flatten().flatten();
        let mut names: BTreeSet<_> =
            on_disk.filter_map(|it| it.file_name().into_string().ok()).collect();
        // Git's index may have what is gone from the disk.
        for path in self.files.listing(directory).unwrap_or_default() {
            let name = path.strip_prefix(directory).ok().and_then(|it| it.iter().next()?.to_str());
            names.extend(name.map(str::to_owned));
        }
        names
    }

    pub fn remark(&self, audience: Audience, path: &Path, message: impl Display) {
        let mut remarks = lock(&self.remarks);
        remarks.insert((Problem::new(path, message), audience));
    }

    pub fn warnings(&self, verbose: bool) -> Vec<Problem> {
        let remarks = lock(&self.remarks);
        let shown =
            remarks.iter().filter(|(_, audience)| verbose || *audience == Audience::Everyone);
        shown.map(|(problem, _)| problem.clone()).collect()
    }
}
