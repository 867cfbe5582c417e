//! Paths as they are kept, absolute and normalised, and as they are shown.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::{io, iter};

/// Removes `.` and `..` without asking the disk, so symbolic links keep the names they were given.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => match normal.components().next_back() {
                Some(Component::RootDir) => {}
                Some(Component::Normal(_)) => {
                    normal.pop();
                }
                _ => normal.push(component),
            },
            _ => normal.push(component),
        }
    }
    normal
}

/// Where a file really is. On Windows the system's own answer starts with `\\?\`, and would equal no
/// other path of a run.
pub fn real_path(path: &Path) -> io::Result<PathBuf> {
    let real = std::fs::canonicalize(path)?;
    Ok(real.to_str().and_then(without_verbatim_prefix).map_or(real, PathBuf::from))
}

/// Like [`real_path`], for a path whose end need not be on the disk.
pub fn real_place(path: &Path) -> Option<PathBuf> {
    let (start, real) = path.ancestors().find_map(|it| Some((it, real_path(it).ok()?)))?;
    Some(real.iter().chain(path.strip_prefix(start).ok()?).collect())
}

fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        // A volume that has no drive letter has no other name.
        None => (rest.as_bytes().get(1) == Some(&b':')).then(|| rest.to_owned()),
    }
}

/// `path` as a walk from the directory `base` would spell it. A shell's `$PWD` may lead there
/// through a link, and where letter case does not count it may be typed in another.
pub fn spelt_from(base: &Path, path: &Path) -> PathBuf {
    let mut spelt = path.to_owned();
    if !path.starts_with(base) {
        let reals =
            Vec::from_iter(base.ancestors().filter_map(|it| Some((it, real_path(it).ok()?))));
        let joins_base = |ancestor: &Path| {
            let real = real_path(ancestor).ok()?;
            let (up, _) = reals.iter().find(|(_, it)| *it == real)?;
            Some(normalize(&up.join(path.strip_prefix(ancestor).ok()?)))
        };
        spelt = path.ancestors().find_map(joins_base).unwrap_or(spelt);
    }
    let stored = cfg!(any(windows, target_os = "macos")).then(|| real_path(&spelt).ok()).flatten();
    stored.filter(|it| differs_in_case_alone(it, &spelt)).unwrap_or(spelt)
}

fn differs_in_case_alone(a: &Path, b: &Path) -> bool {
    a.to_string_lossy().to_lowercase() == b.to_string_lossy().to_lowercase()
}

/// The entries at `root` and below it, which sort next to each other.
pub fn entries_under<'m, T>(
    map: &'m BTreeMap<PathBuf, T>,
    root: &Path,
) -> impl Iterator<Item = (&'m PathBuf, &'m T)> {
    let from_root = map.range::<Path, _>((Bound::Included(root), Bound::Unbounded));
    from_root.take_while(move |(path, _)| path.starts_with(root))
}

/// The way from the directory `base` to `path`. Both are absolute and normalised.
pub fn relative(path: &Path, base: &Path) -> String {
    let shared =
        iter::zip(path.components(), base.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        // Nothing leads from one Windows drive to another.
        return path.to_string_lossy().replace('\\', "/");
    }
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(path.components().skip(shared));
    let steps: Vec<_> = steps.map(|step| step.as_os_str().to_string_lossy()).collect();
    if steps.is_empty() { ".".to_owned() } else { steps.join("/") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_are_resolved_as_far_as_the_path_allows() {
        for (path, normal) in
            [("/a/./b/../c", "/a/c"), ("/../a", "/a"), ("../a/../../b", "../../b")]
        {
            assert_eq!(normalize(Path::new(path)), Path::new(normal));
        }
    }

    #[test]
    fn the_prefix_of_windows_is_dropped_where_a_plain_name_exists() {
        let plain = without_verbatim_prefix;
        assert_eq!(plain(r"\\?\C:\shop\a.js").as_deref(), Some(r"C:\shop\a.js"));
        assert_eq!(plain(r"\\?\UNC\files\shop\a.js").as_deref(), Some(r"\\files\shop\a.js"));
        assert_eq!(plain(r"\\?\Volume{1}\a.js"), None);
        assert_eq!(plain("/shop/a.js"), None);
    }

    #[test]
    fn paths_lead_down_and_up_from_the_base() {
        for (path, shown) in
            [("/shop/src/a.js", "src/a.js"), ("/shopping/a.js", "../shopping/a.js"), ("/shop", ".")]
        {
            assert_eq!(relative(Path::new(path), Path::new("/shop")), shown);
        }
    }
}
