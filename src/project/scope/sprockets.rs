//! Reads the manifests in which Rails' asset pipeline lists the scripts that it joins into one.

use std::path::{Path, PathBuf};

use super::links::Loaded;
use crate::source::{Files, normalize};

/// A manifest holds one of these.
pub(super) const SIGNS_OF_MANIFEST: [&str; 3] = ["//= require", "//=require", " *= require"];

/// One line such as `//= require_tree ./pages`.
#[derive(Debug)]
pub(super) enum Directive {
    Script(String),
    Folder(String),
}

/// What all the manifests of a root bring together.
#[derive(Default)]
pub(super) struct Bundles {
    /// Files and folders.
    places: Vec<PathBuf>,
    /// The names, in lower case, of the scripts that come from gems and other load paths.
    pub unseen: Vec<String>,
}

/// Directives count only among the comments at the top of a file.
pub(super) fn directives(text: &str) -> Vec<Directive> {
    let lines = text.lines().map(str::trim_start);
    let header = lines.take_while(|line| line.is_empty() || line.starts_with(['/', '*']));
    let read = |line: &str| {
        let mut words = line.trim_start_matches(['/', '*']).strip_prefix('=')?.split_whitespace();
        let (verb, specifier) = (words.next()?, words.next()?.trim_matches(['"', '\'']).to_owned());
        match verb {
            "require" => Some(Directive::Script(specifier)),
            "require_tree" | "require_directory" => Some(Directive::Folder(specifier)),
            _ => None,
        }
    };
    let found = Vec::from_iter(header.filter_map(read));
    // A check of one file finds the manifests by their signs, and must get the same answer.
    let is_found = !found.is_empty() && SIGNS_OF_MANIFEST.iter().any(|it| text.contains(it));
    if is_found { found } else { Vec::new() }
}

impl Bundles {
    pub fn add(&mut self, files: &dyn Files, root: &Path, manifest: &Path, all: &[Directive]) {
        for directive in all {
            match directive {
                Directive::Folder(specifier) => {
                    self.places.push(normalize(&manifest.with_file_name(specifier)))
                }
                Directive::Script(specifier) => {
                    let link = format!("{}.js", specifier.trim_end_matches(".js"));
                    let loaded = Loaded::find(files, root, manifest, &[link]);
                    self.places.extend(loaded.files);
                    self.unseen.extend(loaded.unseen);
                }
            }
        }
        self.places.extend((!all.is_empty()).then(|| manifest.to_owned()));
    }

    pub fn contains(&self, script: &Path) -> bool {
        self.places.iter().any(|place| script.starts_with(place))
    }
}
