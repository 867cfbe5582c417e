//! ExtendScript's preprocessor directives, written `#target photoshop` or `//@target photoshop`.

use crate::source::FileKind;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Directive<'a> {
    Include(&'a str),
    Setting,
}

/// Reads the directive on the first line of `text`, which starts after the `#` or `@`.
pub(super) fn read(text: &str) -> Option<Directive<'_>> {
    let line = text.split(['\n', '\r']).next()?;
    let (name, rest) = line.split_at(line.find([' ', '\t', '"', '\''])?);
    let rest = rest.trim_start();
    let argument = match rest.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted.split(['"', '\'']).next()?,
        None => rest.split([' ', '\t', ';']).next().filter(|word| is_bare_argument(word))?,
    };
    match name {
        "include" => Some(Directive::Include(argument)),
        "includepath" | "target" | "targetengine" | "engine" | "script" | "strict" => {
            Some(Directive::Setting)
        }
        _ => None,
    }
}

/// Rules out `#target = 1` and `#target in object`, and a userscript's `@include` of a URL.
fn is_bare_argument(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || matches!(c, '.' | '~'))
        && word != "in"
        && !word.contains([':', '*'])
}

/// Reads the body of a line comment. Other tools also write `// @target`, so with the space it
/// counts only in a `.jsx` file.
pub(super) fn read_comment(body: &str, kind: FileKind) -> Option<Directive<'_>> {
    let body = if kind == FileKind::Jsx { body.trim_start() } else { body };
    read(body.strip_prefix('@')?)
}
