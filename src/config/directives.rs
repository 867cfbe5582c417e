//! The comments in which a file says where it runs and which globals it has.

use super::globals::Globals;
use super::toolchain::Toolchain;
use crate::builtins::Library;

#[derive(Default)]
pub(super) struct Directives {
    pub globals: Globals,
    pub is_userscript: bool,
    /// What a userscript's `@require` lines load.
    pub required: Vec<String>,
    has_grants: bool,
}

impl Directives {
    /// Reads comments, given with their delimiters.
    pub fn read<'a>(comments: impl Iterator<Item = &'a str>) -> Self {
        let mut directives = Self::default();
        for comment in comments {
            match comment.strip_prefix("/*") {
                Some(block) => directives.read_block(block.trim_end_matches("*/")),
                None => directives.read_line(comment.trim_start_matches('/').trim_start()),
            }
        }
        directives
    }

    fn read_block(&mut self, body: &str) {
        let body = body.trim_start();
        if !body.starts_with(['g', 'e', 'j']) {
            return;
        }
        let Some((keyword, rest)) = body.split_once(char::is_whitespace) else { return };
        match keyword {
            "global" | "globals" => {
                for (name, access) in entries(rest) {
                    self.globals.declare_as(name, access.unwrap_or("readonly"));
                }
            }
            "eslint-env" | "jshint" | "jslint" => {
                for (name, value) in entries(rest) {
                    if value.is_none_or(|value| value == "true") {
                        self.globals.include(name);
                    }
                }
            }
            _ => {}
        }
    }

    /// Once a header has a `@grant`, the script gets only the `GM_` functions that it asks for.
    fn grant(&mut self, name: &str) {
        if !std::mem::replace(&mut self.has_grants, true) {
            let names = Library::named("greasemonkey").into_iter().flat_map(Library::names);
            for function in names.filter(|name| name.starts_with("GM_") && *name != "GM_info") {
                self.globals.withdraw(function);
            }
        }
        // Managers take `GM.getValue` and `GM_getValue` for one another.
        if let Some(function) = name.strip_prefix("GM_").or_else(|| name.strip_prefix("GM.")) {
            self.globals.declare(&format!("GM_{function}"), false);
        }
    }

    fn read_line(&mut self, body: &str) {
        if body.starts_with("==UserScript==") {
            self.is_userscript = true;
        } else if let Some(url) = body.strip_prefix("@require").filter(|_| self.is_userscript) {
            self.required.push(url.trim().to_owned());
        } else if let Some(name) = body.strip_prefix("@grant").filter(|_| self.is_userscript) {
            self.grant(name.trim());
        } else if let Some(reference) = body.strip_prefix("<reference types=") {
            let package = reference.split(['"', '\'']).nth(1).unwrap_or_default();
            let mut toolchain = Toolchain::default();
            toolchain.add_dependency(package);
            toolchain.add_dependency(&format!("@types/{package}"));
            self.globals.extend(&toolchain.everywhere);
            self.globals.extend(&toolchain.in_tests);
        }
    }
}

/// Splits `a, b: writable c -- reason` into names and their values.
fn entries(list: &str) -> Vec<(&str, Option<&str>)> {
    let list = list.split(" --").next().unwrap_or(list);
    let mut entries: Vec<(&str, Option<&str>)> = Vec::new();
    for (index, part) in list.split(':').enumerate() {
        let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '"' | '\'');
        let mut words = part.split(is_separator).filter(|word| !word.is_empty());
        if let Some((_, value)) = entries.last_mut().filter(|_| index > 0) {
            *value = words.next();
        }
        entries.extend(words.map(|name| (name, None)));
    }
    entries
}
