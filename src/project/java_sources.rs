//! An index of the classes that a project's own `.java` files declare.

use std::path::Path;

use super::Project;
use crate::builtins::ClassIndex;
use crate::semantic::JavaSources;
use crate::words::{is_name_character, leading_name};

impl JavaSources for Project {
    fn classes(&self, root: &Path) -> &ClassIndex {
        self.java_classes.get(root, || self.index_classes(root))
    }
}

impl Project {
    /// A public class has the name of its file, so only the package has to be read.
    fn index_classes(&self, root: &Path) -> ClassIndex {
        let mut index = ClassIndex::default();
        for path in self.other_texts(root) {
            let file_name = path.file_name().and_then(|name| name.to_str());
            if let Some(name) = file_name.and_then(|name| name.strip_suffix(".java"))
                && leading_name(name) == name
                && let Ok(source) = self.files.read(&path)
                && let Some(package) = declared_package(source.text())
            {
                index.insert(package, name);
            }
        }
        index
    }
}

/// Only comments can come before the declaration in a class's file.
fn declared_package(text: &str) -> Option<&str> {
    let mut rest = text.trim_start();
    while rest.starts_with('/') {
        let (_, after) = match rest.strip_prefix("/*") {
            Some(comment) => comment.split_once("*/")?,
            None => rest.split_once(['\n', '\r'])?,
        };
        rest = after.trim_start();
    }
    let (declared, _) = rest.strip_prefix("package")?.split_once(';')?;
    Some(declared.trim()).filter(|it| it.chars().all(|c| c == '.' || is_name_character(c)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_package_is_read_past_comments() {
        assert_eq!(declared_package("/* package a; */\r\n// b\npackage c.d ;"), Some("c.d"));
        for text in ["", "/* package a;", "class A { int package_; }", "package a'b;"] {
            assert_eq!(declared_package(text), None, "{text}");
        }
    }
}
