//! Paths as they are shown: relative, with `/` on every system.

use std::iter;
use std::path::{Component, Path};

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
    fn paths_lead_down_and_up_from_the_base() {
        for (path, shown) in
            [("/shop/src/a.js", "src/a.js"), ("/shopping/a.js", "../shopping/a.js"), ("/shop", ".")]
        {
            assert_eq!(relative(Path::new(path), Path::new("/shop")), shown);
        }
    }
}
