//! Paths as they are kept, absolute and normalised, and as they are shown.

use std::iter;
use std::path::{Component, Path, PathBuf};

/// Removes `.` and `..` without asking the disk, so symbolic links keep the names they were given.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => {
                normal.pop();
            }
            _ => normal.push(component),
        }
    }
    normal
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
    fn paths_lead_down_and_up_from_the_base() {
        for (path, shown) in
            [("/shop/src/a.js", "src/a.js"), ("/shopping/a.js", "../shopping/a.js"), ("/shop", ".")]
        {
            assert_eq!(relative(Path::new(path), Path::new("/shop")), shown);
        }
    }
}
