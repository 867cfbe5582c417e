//! Reads a `package.json`.

use serde_json::Value;

use super::json::{keys, strings};
use super::toolchain::Toolchain;
use crate::knowledge::{BROWSER_FIELDS, BROWSER_KEYWORDS};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum PackageType {
    #[default]
    CommonJs,
    Module,
}

#[derive(Debug, Default)]
pub(super) struct Package {
    pub name: Option<String>,
    pub package_type: PackageType,
    /// `engines` names Node.
    pub needs_node: bool,
    /// It has an entry point or a keyword meant for browsers.
    pub serves_browsers: bool,
    pub browserslist: Option<Vec<String>>,
    /// The `@types` packages that it depends on, which may declare globals.
    pub type_packages: Vec<String>,
}

const DEPENDENCY_TABLES: &[&str] =
    &["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

impl Package {
    /// Reads the manifest, and adds the tools that it names to `toolchain`.
    pub fn read(json: &Value, toolchain: &mut Toolchain) -> Self {
        let dependencies = || DEPENDENCY_TABLES.iter().flat_map(|table| keys(&json[table]));
        dependencies().for_each(|name| toolchain.add_dependency(name));
        strings(&json["scripts"]).iter().for_each(|script| toolchain.add_command(script));
        for runner in ["jest", "mocha"].into_iter().filter(|key| json[key].is_object()) {
            toolchain.add_command(runner);
        }
        keys(&json["jest"]["globals"]).for_each(|name| toolchain.in_tests.declare(name, true));
        for engine in keys(&json["engines"]).filter(|engine| matches!(*engine, "bun" | "deno")) {
            toolchain.everywhere.include(engine);
        }
        let description = [strings(&json["keywords"]), strings(&json["description"])].concat();
        let mut words =
            description.iter().flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
        let browserslist = json.get("browserslist").map(strings);
        Self {
            name: json["name"].as_str().map(str::to_owned),
            package_type: match json["type"].as_str() {
                Some("module") => PackageType::Module,
                _ => PackageType::CommonJs,
            },
            needs_node: json["engines"].get("node").is_some(),
            serves_browsers: BROWSER_FIELDS.iter().any(|field| json.get(field).is_some())
                || has_key(&json["exports"], "browser")
                || words.any(|word| BROWSER_KEYWORDS.has_word(word)),
            browserslist: browserslist.map(|queries| queries.into_iter().map(Into::into).collect()),
            type_packages: dependencies()
                .filter(|name| name.starts_with("@types/"))
                .map(str::to_owned)
                .collect(),
        }
    }
}

fn has_key(json: &Value, key: &str) -> bool {
    let mut entries = json.as_object().into_iter().flatten();
    entries.any(|(name, value)| name == key || has_key(value, key))
}
