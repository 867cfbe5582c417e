mod grammar;
mod legacy;
mod limits;
mod memory;
mod pages;

use super::*;

fn parse_as(name: &str, text: &str) -> Parsed {
    parse(text, FileKind::of(name.as_ref()).unwrap(), ParseOptions::default()).unwrap()
}

fn assert_valid(name: &str, text: &str) -> Parsed {
    let parsed = parse_as(name, text);
    assert_eq!(parsed.errors, [], "{text}");
    assert!(parsed.is_complete, "{text}");
    parsed
}

/// Every identifier in the trees, each checked to be at its place in the original text.
fn names(parsed: &Parsed, text: &str) -> Vec<String> {
    struct Names<'a>(&'a str, Vec<String>);
    impl swc_ecma_visit::Visit for Names<'_> {
        fn visit_ident(&mut self, ident: &swc_ecma_ast::Ident) {
            let written = &self.0[span(ident.span).range()];
            // A stand-in's own names take up no text.
            if !written.is_empty() && !ident.sym.starts_with(PLACEHOLDER) {
                assert_eq!(written, &*ident.sym, "{}", self.0);
                self.1.push(written.to_owned());
            }
        }
    }
    let mut names = Names(text, Vec::new());
    for script in &parsed.scripts {
        swc_ecma_visit::VisitWith::visit_with(&script.program, &mut names);
    }
    names.1
}
