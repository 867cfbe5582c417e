//! Rewrites a specifier by a bundler's aliases or by Deno's import map.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::packages::Packages;
use super::reader::{Audience, Reader};
use super::workspaces::DENO_FILES;
use crate::config::{ALIAS_FILES, Alias, ConfigCode, Extent, alias_tables, may_have_aliases};
use crate::project::memo::Memo;
use crate::source::normalize;

pub(super) struct Aliases {
    reader: Arc<Reader>,
    bundlers: Memo<Vec<Vec<Alias>>>,
    /// Each table with the directory that it is for, narrowest first.
    import_maps: Memo<Vec<(PathBuf, Vec<Alias>)>>,
}

pub(super) struct Rewritten<'a> {
    /// Where the configuration is.
    pub directory: &'a Path,
    /// `None` if what the alias stands for cannot be told.
    pub specifier: Option<String>,
}

impl Aliases {
    pub fn new(reader: Arc<Reader>) -> Self {
        Self { reader, bundlers: Memo::default(), import_maps: Memo::default() }
    }

    pub fn rewrite<'a>(
        &self,
        packages: &Packages,
        from: &'a Path,
        specifier: &str,
    ) -> Option<Rewritten<'a>> {
        let apply = |table: &Vec<Alias>| {
            let (alias, rest) = table.iter().find_map(|it| Some((it, it.rest(specifier)?)))?;
            Some(alias.replacement.as_ref().map(|replacement| format!("{replacement}{rest}")))
        };
        // Another package has a build of its own, but shares the import map of its workspace.
        let mut is_in_package = true;
        for directory in from.ancestors() {
            let scopes = self.import_map(directory).iter().filter(|(it, _)| from.starts_with(it));
            if let Some(specifier) = scopes.map(|(_, table)| table).find_map(apply) {
                return Some(Rewritten { directory, specifier });
            }
            if is_in_package {
                let mut answers = self.bundlers(packages, directory).iter().filter_map(apply);
                if let Some(first) = answers.next() {
                    // Where each build gets its own file, one of them says nothing about a call.
                    let specifier = answers.all(|other| other == first).then_some(first).flatten();
                    return Some(Rewritten { directory, specifier });
                }
                is_in_package = packages.manifest(directory).is_none();
            }
        }
        None
    }

    fn bundlers(&self, packages: &Packages, directory: &Path) -> &[Vec<Alias>] {
        self.bundlers.get(directory, || {
            let mut tables = Vec::new();
            let exists = |path: &Path| self.reader.is_directory(path) || self.reader.is_file(path);
            for path in ALIAS_FILES.iter().map(|name| directory.join(name)) {
                let Some(source) = self.reader.source(&path) else { continue };
                if !may_have_aliases(&path, source.text()) {
                    continue;
                }
                match ConfigCode::parse(&path, &source) {
                    Ok(code) => tables.extend(alias_tables(&code, &exists)),
                    Err(error) => self.reader.remark(Audience::Everyone, &path, error.detail()),
                }
            }
            if packages
                .manifest(directory)
                .is_some_and(|it| it.dependency("@sveltejs/kit").is_some())
            {
                let usual = Alias::svelte_library(directory, None);
                if !tables.iter().flatten().any(|alias| alias.key == usual.key) {
                    tables.push(vec![usual]);
                }
            }
            tables
        })
    }

    fn import_map(&self, directory: &Path) -> &[(PathBuf, Vec<Alias>)] {
        self.import_maps.get(directory, || self.read_import_map(directory).unwrap_or_default())
    }

    fn read_import_map(&self, directory: &Path) -> Option<Vec<(PathBuf, Vec<Alias>)>> {
        let read = |path: PathBuf| Some((self.reader.json(&path)?, path));
        let (mut json, mut path) = DENO_FILES.iter().find_map(|name| read(directory.join(name)))?;
        let is_inline = json.get("imports").is_some() || json.get("scopes").is_some();
        if let Some(relative) =
            json["importMap"].as_str().filter(|relative| !is_inline && !relative.contains("://"))
        {
            let Some(map) = read(normalize(&directory.join(relative))) else {
                let message = format!("names the import map `{relative}`, which is not there");
                self.reader.remark(Audience::Everyone, &path, message);
                return None;
            };
            (json, path) = map;
        }
        let base = path.parent()?;
        let scopes = json["scopes"].as_object().into_iter().flatten();
        let mut tables: Vec<_> = scopes
            .map(|(scope, it)| (normalize(&base.join(scope)), import_table(base, it)))
            .collect();
        tables.sort_by_key(|(scope, _)| Reverse(scope.as_os_str().len()));
        tables.push((directory.to_owned(), import_table(base, &json["imports"])));
        Some(tables)
    }
}

/// The longest key comes first. An address such as `jsr:` or `https:` leads to no file.
fn import_table(base: &Path, imports: &Value) -> Vec<Alias> {
    let alias = |(key, target): (&String, &Value)| {
        let local = target.as_str().filter(|relative| relative.starts_with('.'));
        Alias {
            key: key.clone(),
            extent: if key.ends_with('/') { Extent::Prefix } else { Extent::Exact },
            replacement: local
                .and_then(|relative| base.join(relative).into_os_string().into_string().ok()),
        }
    };
    let mut table: Vec<_> = imports.as_object().into_iter().flatten().map(alias).collect();
    table.sort_by_key(|alias| Reverse(alias.key.len()));
    table
}
