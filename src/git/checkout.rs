//! What git knows about ignoring beyond the `.gitignore` files: its settings, and what is tracked.

use std::collections::BTreeSet;
use std::env;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{git, index, output, records, to_path};
use crate::source::normalize;

/// A directory with a `.git`. Where git is missing or refuses it, nothing is set or tracked.
pub struct Checkout {
    root: PathBuf,
    pub ignores_case: bool,
    /// The files of patterns that hold for the whole work tree, weakest first.
    pub exclude_files: Vec<PathBuf>,
    /// The tracked files that a pattern names.
    exempt: OnceLock<BTreeSet<PathBuf>>,
    /// The symbolic links that were checked out as files that hold their target's name.
    plain_links: BTreeSet<PathBuf>,
}

impl Checkout {
    pub fn at(root: &Path) -> Self {
        let (mut ignores_case, mut personal) = (false, default_excludes_file());
        let mut has_links = true;
        let keys = r"^core\.(excludesfile|ignorecase|symlinks)$";
        for setting in records(&ask(root, &["config", "-z", "--get-regexp", keys])) {
            let mut parts = setting.splitn(2, |&byte| byte == b'\n');
            match (parts.next(), parts.next()) {
                (Some(b"core.excludesfile"), Some(path)) => personal = expand_home(to_path(path)),
                (Some(b"core.symlinks"), value) => has_links = value.is_none_or(is_true),
                (_, value) => ignores_case = value.is_none_or(is_true),
            }
        }
        // A linked work tree or a submodule keeps its repository elsewhere.
        let shared = match root.join(".git").is_dir() {
            true => PathBuf::from(".git/info/exclude"),
            false => to_path(ask(root, &["rev-parse", "--git-path", "info/exclude"]).trim_ascii()),
        };
        let files = personal.into_iter().chain([shared]);
        let exclude_files = files.map(|file| normalize(&root.join(file))).collect();
        let index = if has_links { Vec::new() } else { ask(root, &["ls-files", "-z", "--stage"]) };
        let links = records(&index).filter_map(index::link_name);
        let plain_links = links.map(|name| normalize(&root.join(to_path(name)))).collect();
        let (root, exempt) = (root.to_owned(), OnceLock::new());
        Self { root, ignores_case, exclude_files, exempt, plain_links }
    }

    /// Whether a file stands for a symbolic link, as it does by default on Windows.
    pub fn is_plain_link(&self, path: &Path) -> bool {
        self.plain_links.contains(path)
    }

    /// Whether git tracks this file, or one in this directory, although a pattern names it.
    pub fn exempts(&self, path: &Path) -> bool {
        let exempt = self.exempt.get_or_init(|| {
            let arguments = ["ls-files", "-z", "--cached", "--ignored", "--exclude-standard"];
            records(&ask(&self.root, &arguments)).map(|it| self.root.join(to_path(it))).collect()
        });
        let mut from_path = exempt.range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        from_path.next().is_some_and(|first| first.starts_with(path))
    }
}

fn ask(root: &Path, arguments: &[&str]) -> Vec<u8> {
    let mut command = git(root);
    // A hook's variables name the repository of the commit, which may be another one.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    command.env("GIT_CEILING_DIRECTORIES", root.parent().unwrap_or(root));
    // Reading a repository must neither run a program that it names nor fetch anything.
    command.env("GIT_NO_LAZY_FETCH", "1").args(["-c", "core.fsmonitor="]);
    output(command.args(arguments)).unwrap_or_default()
}

fn default_excludes_file() -> Option<PathBuf> {
    let named = env::var_os("XDG_CONFIG_HOME").filter(|path| !path.is_empty()).map(PathBuf::from);
    Some(named.or_else(|| Some(env::home_dir()?.join(".config")))?.join("git/ignore"))
}

fn expand_home(path: PathBuf) -> Option<PathBuf> {
    match path.strip_prefix("~") {
        Ok(rest) => Some(env::home_dir()?.join(rest)),
        Err(_) => Some(path),
    }
}

fn is_true(value: &[u8]) -> bool {
    ["true", "yes", "on", "1"].iter().any(|word| value.eq_ignore_ascii_case(word.as_bytes()))
}
