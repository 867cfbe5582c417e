//! What a file's name says about its contents.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileKind {
    /// `.js`
    JavaScript,
    /// `.jsx`, which is React's or ExtendScript's.
    Jsx,
    /// `.mjs`
    Module,
    /// `.cjs`
    CommonJs,
    /// `.ts`
    TypeScript,
    /// `.tsx`
    Tsx,
    /// `.mts`
    TypeScriptModule,
    /// `.cts`
    TypeScriptCommonJs,
    /// `.d.ts`, `.d.mts`, `.d.cts`, and those for another kind of file, such as `.d.css.ts`.
    Declaration,
    Html,
    Vue,
    Svelte,
}

const EXTENSIONS: [(&str, FileKind); 12] = [
    ("js", FileKind::JavaScript),
    ("ts", FileKind::TypeScript),
    ("jsx", FileKind::Jsx),
    ("tsx", FileKind::Tsx),
    ("mjs", FileKind::Module),
    ("cjs", FileKind::CommonJs),
    ("mts", FileKind::TypeScriptModule),
    ("cts", FileKind::TypeScriptCommonJs),
    ("html", FileKind::Html),
    ("htm", FileKind::Html),
    ("vue", FileKind::Vue),
    ("svelte", FileKind::Svelte),
];

impl FileKind {
    /// The kind that the extension names, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let &(_, kind) =
            EXTENSIONS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name))?;
        if kind.is_typescript() && kind != Self::Tsx {
            let parts = path.file_stem()?.as_encoded_bytes().split(|&byte| byte == b'.');
            if parts.skip(1).any(|part| part.eq_ignore_ascii_case(b"d")) {
                return Some(Self::Declaration);
            }
        }
        Some(kind)
    }

    pub fn extensions() -> [&'static str; EXTENSIONS.len()] {
        EXTENSIONS.map(|(extension, _)| extension)
    }

    pub const fn is_typescript(self) -> bool {
        matches!(
            self,
            Self::TypeScript
                | Self::Tsx
                | Self::TypeScriptModule
                | Self::TypeScriptCommonJs
                | Self::Declaration
        )
    }

    /// Whether the code is inside `<script>` elements.
    pub const fn is_markup(self) -> bool {
        matches!(self, Self::Html | Self::Vue | Self::Svelte)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_decide_in_any_letter_case() {
        for (name, kind) in [
            ("OLD.JS", Some(FileKind::JavaScript)),
            ("d.ts", Some(FileKind::TypeScript)),
            ("env.D.MTS", Some(FileKind::Declaration)),
            ("theme.d.css.ts", Some(FileKind::Declaration)),
            ("chart.d.js", Some(FileKind::JavaScript)),
            ("index.Htm", Some(FileKind::Html)),
            ("package.json", None),
        ] {
            assert_eq!(FileKind::of(Path::new(name)), kind, "{name}");
        }
    }
}
