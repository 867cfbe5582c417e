//! Finds the directory of the package that a name stands for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use super::reader::Reader;
use super::workspaces::{DENO_FILES, member_directories};
use crate::config::PACKAGE_FILE;
use crate::project::memo::Memo;
use crate::project::paths::PACKAGES_DIRECTORY;
use crate::source::normalize;

const DEPENDENCY_TABLES: [&str; 4] =
    ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

pub(super) struct Manifest {
    pub directory: PathBuf,
    pub json: Arc<Value>,
}

impl Manifest {
    /// The range or the address that it gives for a dependency.
    pub fn dependency(&self, name: &str) -> Option<&str> {
        DEPENDENCY_TABLES.iter().find_map(|table| self.json[table][name].as_str())
    }
}

pub(super) struct Packages {
    reader: Arc<Reader>,
    manifests: Memo<Option<Manifest>>,
    /// The nearest `node_modules` directories first.
    stores: Memo<Vec<PathBuf>>,
    /// By `node_modules/name`, where that really is.
    installed: Memo<Option<PathBuf>>,
    /// By a workspace's top, its packages' names and directories, in order.
    members: Memo<Vec<(String, PathBuf)>>,
}

impl Packages {
    pub fn new(reader: Arc<Reader>) -> Self {
        let (manifests, stores, installed, members) = Default::default();
        Self { reader, manifests, stores, installed, members }
    }

    /// The `package.json` in this very directory, or else a `deno.json` that names a package.
    pub fn manifest(&self, directory: &Path) -> Option<&Manifest> {
        let read = || {
            let json = |name: &&str| self.reader.json(&directory.join(name));
            let of_deno = || DENO_FILES.iter().find_map(json).filter(|it| it["name"].is_string());
            let json = Arc::clone(json(&PACKAGE_FILE).or_else(of_deno)?);
            Some(Manifest { directory: directory.to_owned(), json })
        };
        self.manifests.get(directory, read).as_ref()
    }

    pub fn enclosing(&self, directory: &Path) -> Option<&Manifest> {
        directory.ancestors().find_map(|directory| self.manifest(directory))
    }

    /// Where the package is that code in `directory` gets, or will get once all is installed.
    pub fn locate(&self, directory: &Path, name: &str) -> Option<PathBuf> {
        let own = self.enclosing(directory);
        if let Some(own) = own.filter(|it| it.json["name"] == name && !it.json["exports"].is_null())
        {
            return Some(own.directory.clone());
        }
        if let Some(found) =
            self.stores(directory).iter().find_map(|it| self.installed(&it.join(name)))
        {
            return Some(found.to_owned());
        }
        let wanted = own.and_then(|own| own.dependency(name));
        match wanted.and_then(|it| it.split_once(':')) {
            Some(("file" | "link" | "portal", relative)) => {
                Some(normalize(&own?.directory.join(relative)))
            }
            Some(("workspace", _)) => self.member(directory, name).map(Path::to_owned),
            Some(_) => None,
            None => {
                let member = self.member(directory, name)?;
                let version = self.manifest(member)?.json["version"].as_str();
                let is_published =
                    wanted.zip(version).is_some_and(|(range, it)| rules_out(range, it));
                (!is_published).then(|| member.to_owned())
            }
        }
    }

    fn stores(&self, directory: &Path) -> &[PathBuf] {
        self.stores.get(directory, || {
            let own =
                Some(directory.join(PACKAGES_DIRECTORY)).filter(|it| self.reader.is_directory(it));
            let above = directory.parent().map_or(&[][..], |parent| self.stores(parent));
            own.into_iter().chain(above.iter().cloned()).collect()
        })
    }

    fn installed(&self, path: &Path) -> Option<&Path> {
        let real = || self.reader.links.real_directory(path).to_owned();
        self.installed.get(path, || self.reader.is_directory(path).then(real)).as_deref()
    }

    /// The one package of this name in the nearest workspace that has any.
    fn member(&self, directory: &Path, name: &str) -> Option<&Path> {
        let named = directory.ancestors().find_map(|top| {
            let members = self.members(top);
            let from = &members[members.partition_point(|(other, _)| other.as_str() < name)..];
            Some(&from[..from.partition_point(|(other, _)| other == name)])
                .filter(|it| !it.is_empty())
        })?;
        (named.len() == 1).then(|| &*named[0].1)
    }

    fn members(&self, top: &Path) -> &[(String, PathBuf)] {
        self.members.get(top, || {
            let named =
                |it: PathBuf| Some((self.manifest(&it)?.json["name"].as_str()?.to_owned(), it));
            let mut members: Vec<_> =
                member_directories(&self.reader, top).into_iter().filter_map(named).collect();
            members.sort();
            members
        })
    }
}

/// Whether a plain range such as `^2.1.0` is for another major version, which a package manager
/// would fetch although the workspace has a package of that name.
fn rules_out(range: &str, version: &str) -> bool {
    let major = |text: &str| text.split('.').next()?.parse::<u64>().ok();
    let wanted = major(range.trim_start_matches(['^', '~', '='])).filter(|_| !range.contains(' '));
    wanted.zip(major(version)).is_some_and(|(wanted, present)| wanted != present)
}
