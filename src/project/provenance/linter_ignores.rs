//! Reads what ESLint, oxlint, Biome and JSHint are told to ignore, as lines of a `.gitignore`.

use std::path::Path;

use serde_json::Value;

use crate::config::{ConfigCode, PACKAGE_FILE, parse_json, strings, yaml_list};
use crate::semantic::{NodeId, Object};
use crate::source::SourceFile;

pub(super) struct LinterFile {
    pub name: &'static str,
    pub linter: Linter,
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Linter {
    Eslint,
    Oxlint,
    Biome,
    Jshint,
}

#[derive(Clone, Copy)]
enum Format {
    Lines,
    /// `ignorePatterns` in JSON or YAML.
    Data,
    Package,
    Biome,
    /// `ignorePatterns`, or a flat configuration's `ignores`, in code that is never run.
    Code,
}

const fn file(name: &'static str, linter: Linter, format: Format) -> LinterFile {
    LinterFile { name, linter, format }
}

pub(super) const LINTER_FILES: &[LinterFile] = &[
    file(".eslintignore", Linter::Eslint, Format::Lines),
    file(".eslintrc", Linter::Eslint, Format::Data),
    file(".eslintrc.json", Linter::Eslint, Format::Data),
    file(".eslintrc.yml", Linter::Eslint, Format::Data),
    file(".eslintrc.yaml", Linter::Eslint, Format::Data),
    file(".eslintrc.js", Linter::Eslint, Format::Code),
    file(".eslintrc.cjs", Linter::Eslint, Format::Code),
    file("eslint.config.js", Linter::Eslint, Format::Code),
    file("eslint.config.mjs", Linter::Eslint, Format::Code),
    file("eslint.config.cjs", Linter::Eslint, Format::Code),
    file("eslint.config.ts", Linter::Eslint, Format::Code),
    file("eslint.config.mts", Linter::Eslint, Format::Code),
    file("eslint.config.cts", Linter::Eslint, Format::Code),
    file(PACKAGE_FILE, Linter::Eslint, Format::Package),
    file(".oxlintrc.json", Linter::Oxlint, Format::Data),
    file(".oxlintrc.jsonc", Linter::Oxlint, Format::Data),
    file("oxlint.config.ts", Linter::Oxlint, Format::Code),
    file("biome.json", Linter::Biome, Format::Biome),
    file("biome.jsonc", Linter::Biome, Format::Biome),
    file(".jshintignore", Linter::Jshint, Format::Lines),
];

impl LinterFile {
    pub fn ignored(&self, path: &Path, source: &SourceFile) -> Vec<String> {
        let text = source.text();
        let owned = |lines: Vec<&str>| lines.into_iter().map(str::to_owned).collect();
        let mentions = |word: &str| text.contains(word);
        match self.format {
            Format::Lines => owned(text.split(['\n', '\r']).collect()),
            Format::Data if mentions("ignorePatterns") => match parse_json(path, source) {
                Ok(json) => owned(strings(&json["ignorePatterns"])),
                Err(_) => owned(yaml_list(text, "ignorePatterns:")),
            },
            Format::Package if mentions("gnore") => {
                let json = parse_json(path, source).unwrap_or_default();
                let lists = [
                    &json["eslintIgnore"],
                    &json["eslintConfig"]["ignorePatterns"],
                    &json["standard"]["ignore"],
                    &json["xo"]["ignores"],
                ];
                owned(lists.into_iter().flat_map(strings).collect())
            }
            Format::Biome => biome(&parse_json(path, source).unwrap_or_default()),
            Format::Code if mentions("gnore") => {
                ConfigCode::parse(path, source).map(|code| spelt_out(&code)).unwrap_or_default()
            }
            Format::Data | Format::Package | Format::Code => Vec::new(),
        }
    }
}

/// Biome 1 has `ignore`, and Biome 2 has `includes` with `!` in front of what stays out.
fn biome(json: &Value) -> Vec<String> {
    let mut lines = Vec::new();
    for section in [&json["files"], &json["linter"]] {
        lines.extend(strings(&section["ignore"]).into_iter().map(str::to_owned));
        let includes = strings(&section["includes"]).into_iter();
        lines.extend(includes.skip_while(|it| !it.starts_with('!')).map(|pattern| {
            match pattern.trim_start_matches('!') {
                excluded if excluded != pattern => anchored(excluded),
                included => anchored(&format!("!{included}")),
            }
        }));
    }
    lines
}

fn spelt_out(code: &ConfigCode) -> Vec<String> {
    let model = &code.model;
    let values = |object: &Object, key: &'static str| {
        let properties = model[object.properties].iter();
        let named = properties.filter(move |it| it.name.is_some_and(|name| &model[name] == key));
        named.map(|property| property.value)
    };
    // The options of a rule may use the same words.
    let rules: Vec<_> = code.values_of("rules").map(|it| model[model.origin(it)].span).collect();
    let is_setting = |&value: &NodeId| !rules.iter().any(|span| span.contains(model[value].span));
    // Beside any key but `name`, `ignores` only narrows that one block.
    let is_global =
        |object: &&Object| model[object.properties].len() == 1 + values(object, "name").count();
    let flat = model.objects().iter().filter(is_global).flat_map(|it| values(it, "ignores"));
    let helper = model.calls_named(&["globalIgnores"]).filter_map(|(it, _)| model.argument(it, 0));
    // What is spread into a block stands beside that block's other keys.
    let spreads = model.objects().iter().flat_map(|it| &model[it.spreads]);
    let spread: Vec<_> = spreads.map(|&it| model[model.origin(it)].span).collect();
    let flat = flat.filter(|&value| !spread.iter().any(|span| span.contains(model[value].span)));
    let mut flat: Vec<_> = flat.filter(is_setting).chain(helper).collect();
    flat.sort_unstable();
    let listed = |list| code.strings(list);
    let legacy = code.values_of("ignorePatterns").filter(is_setting).flat_map(listed);
    legacy.chain(flat.into_iter().flat_map(listed).map(|it| anchored(&it))).collect()
}

/// A glob starts at its file's directory, where a `.gitignore` line matches at any depth.
fn anchored(glob: &str) -> String {
    let pattern = glob.trim_start_matches('!');
    let sign = if pattern == glob { "" } else { "!" };
    format!("{sign}/{}", pattern.trim_start_matches("./").trim_start_matches('/'))
}
