//! Lists the packages of a workspace, as npm, Yarn, pnpm, Lerna and Deno declare them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::glob::{Glob, fits};
use super::reader::Reader;
use crate::config::{PACKAGE_FILE, strings, yaml_list};
use crate::project::paths::PACKAGES_DIRECTORY;

pub(super) const DENO_FILES: [&str; 2] = ["deno.json", "deno.jsonc"];

/// The directories that the workspace at `top` names. There are none if it is no workspace.
pub(super) fn member_directories(reader: &Reader, top: &Path) -> BTreeSet<PathBuf> {
    let patterns = patterns(reader, top);
    let wanted = patterns.iter().filter(|pattern| !pattern.starts_with('!'));
    let mut members: BTreeSet<_> =
        wanted.flat_map(|it| expand(reader, &Glob::new(top, it))).collect();
    for pattern in patterns.iter().filter_map(|pattern| pattern.strip_prefix('!')) {
        // `test/**` also names `test` itself.
        let excluded = [pattern, pattern.trim_end_matches("/**")].map(|it| Glob::new(top, it));
        members.retain(|member| !excluded.iter().any(|glob| glob.matches(member)));
    }
    members
}

fn patterns(reader: &Reader, top: &Path) -> Vec<String> {
    let json = |name: &str| reader.json(&top.join(name));
    let pnpm = reader.source(&top.join("pnpm-workspace.yaml"));
    let mut patterns =
        pnpm.as_ref().map(|it| yaml_list(it.text(), "packages:")).unwrap_or_default();
    let npm = json(PACKAGE_FILE).map(|it| (&it["workspaces"], "packages"));
    let deno = DENO_FILES.into_iter().find_map(json).map(|it| (&it["workspace"], "members"));
    for (list, key) in npm.into_iter().chain(deno) {
        patterns.extend(strings(list.get(key).unwrap_or(list)));
    }
    match json("lerna.json").map(|lerna| lerna.get("packages")) {
        Some(Some(listed)) => patterns.extend(strings(listed)),
        Some(None) if patterns.is_empty() => patterns.push("packages/*"),
        _ => {}
    }
    // A pnpm workspace always includes its top.
    patterns.extend(pnpm.is_some().then_some("."));
    patterns.into_iter().map(str::to_owned).collect()
}

fn expand(reader: &Reader, glob: &Glob) -> BTreeSet<PathBuf> {
    let children = |directory: &Path, pattern: &str| -> Vec<PathBuf> {
        let is_wanted = |name: &String| {
            name != PACKAGES_DIRECTORY && !name.starts_with('.') && fits(pattern, name)
        };
        let named = reader.names_in(directory).into_iter().filter(is_wanted);
        named.map(|name| directory.join(name)).filter(|it| reader.is_directory(it)).collect()
    };
    let mut found = BTreeSet::from([glob.base.clone()]);
    for part in glob.rest.split('/').filter(|part| !part.is_empty()) {
        if part != "**" {
            found = found.iter().flat_map(|directory| children(directory, part)).collect();
            continue;
        }
        let mut pending = Vec::from_iter(found.iter().cloned());
        while let Some(directory) = pending.pop() {
            // A link may lead back up.
            let inner = children(&directory, "*").into_iter().filter(|it| !it.is_symlink());
            pending.extend(inner.filter(|it| found.insert(it.clone())));
        }
    }
    found
}
