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
    Astro,
    /// A file from which a server makes a page, such as `.php` or `.twig`.
    Template(Engine),
    /// One from which it makes a script, such as `.js.erb`.
    ScriptTemplate(Engine),
}

/// The template engines whose placeholders need a reader of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Engine {
    /// Any whose placeholders stand between the usual delimiters.
    Any,
    Blade,
    Razor,
    Smarty,
}

const TEMPLATE_EXTENSIONS: [&str; 38] = [
    "php",
    "phtml",
    "ctp",
    "erb",
    "rhtml",
    "ejs",
    "twig",
    "jinja",
    "jinja2",
    "j2",
    "njk",
    "hbs",
    "handlebars",
    "mustache",
    "liquid",
    "tpl",
    "tmpl",
    "gohtml",
    "gotmpl",
    "cshtml",
    "razor",
    "aspx",
    "ascx",
    "master",
    "jsp",
    "jspf",
    "jspx",
    "tag",
    "ftl",
    "ftlh",
    "vm",
    "gsp",
    "heex",
    "eex",
    "leex",
    "xhtml",
    "mako",
    "shtml",
];

const EXTENSIONS: [(&str, FileKind); 16] = [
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
    ("astro", FileKind::Astro),
    ("gs", FileKind::JavaScript),
    ("jsxinc", FileKind::Jsx),
    ("jsxlib", FileKind::Jsx),
];

impl FileKind {
    /// The kind that the extension names, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let named = EXTENSIONS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
        let Some(&(_, kind)) = named else { return Self::of_template(path) };
        if kind.is_typescript() && kind != Self::Tsx {
            let parts = path.file_stem()?.as_encoded_bytes().split(|&byte| byte == b'.');
            if parts.skip(1).any(|part| part.eq_ignore_ascii_case(b"d")) {
                return Some(Self::Declaration);
            }
        }
        Some(kind)
    }

    fn of_template(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let outer =
            TEMPLATE_EXTENSIONS.into_iter().find(|it| extension.eq_ignore_ascii_case(it))?;
        let inner = Path::new(path.file_stem()?).extension().and_then(|it| it.to_str());
        let engine = match (outer, inner) {
            ("php", Some("blade")) => Engine::Blade,
            ("cshtml" | "razor", _) => Engine::Razor,
            ("tpl", _) => Engine::Smarty,
            _ => Engine::Any,
        };
        Some(if inner == Some("js") {
            Self::ScriptTemplate(engine)
        } else {
            Self::Template(engine)
        })
    }

    pub fn extensions() -> Vec<&'static str> {
        EXTENSIONS.into_iter().map(|(extension, _)| extension).chain(TEMPLATE_EXTENSIONS).collect()
    }

    pub const fn engine(self) -> Option<Engine> {
        match self {
            Self::Template(engine) | Self::ScriptTemplate(engine) => Some(engine),
            _ => None,
        }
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

    /// Whether the code is inside `<script>` elements and attributes.
    pub const fn is_markup(self) -> bool {
        self.is_page() || self.is_component()
    }

    pub const fn is_page(self) -> bool {
        matches!(self, Self::Html | Self::Template(_))
    }

    pub const fn is_component(self) -> bool {
        matches!(self, Self::Vue | Self::Svelte | Self::Astro)
    }
}

pub fn is_extendscript_include(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("jsxinc") || it.eq_ignore_ascii_case("jsxlib"))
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
            ("show.blade.php", Some(FileKind::Template(Engine::Blade))),
            ("update.js.erb", Some(FileKind::ScriptTemplate(Engine::Any))),
            ("package.json", None),
        ] {
            assert_eq!(FileKind::of(Path::new(name)), kind, "{name}");
        }
    }

    #[test]
    fn the_hooks_for_pre_commit_take_every_extension() {
        let hooks = Path::new(env!("CARGO_MANIFEST_DIR")).join(".pre-commit-hooks.yaml");
        let pattern = format!(r"'(?i)\.({})$'", FileKind::extensions().join("|"));
        assert!(std::fs::read_to_string(hooks).unwrap().contains(&pattern), "{pattern}");
    }
}
