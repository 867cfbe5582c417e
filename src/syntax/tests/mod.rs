mod causes;
mod gaps;
mod grammar;
mod legacy;
mod limits;
mod memory;
mod pages;
mod speculation;

use super::*;

fn parse_as(name: &str, text: &str) -> Parsed {
    parse(text, FileKind::of(name.as_ref()).unwrap(), ParseOptions::default()).unwrap()
}

fn parse_with(extensions: Extensions, name: &str, text: &str) -> Parsed {
    let options = ParseOptions { extensions, ..ParseOptions::default() };
    parse(text, FileKind::of(name.as_ref()).unwrap(), options).unwrap()
}

/// Checks that the one error of `marked` is where it has a `^`, and gives the message.
fn assert_error(extensions: Extensions, name: &str, marked: &str) -> String {
    let errors = parse_with(extensions, name, &marked.replace('^', "")).errors;
    let places: Vec<_> = errors.iter().map(|error| error.span.start as usize).collect();
    assert_eq!(places, [marked.find('^').unwrap()], "{marked}: {errors:?}");
    errors[0].message.clone()
}

const STANDARD: Extensions =
    Extensions { flow: false, export_default_from: false, function_bind: false };
const EXTENDED: Extensions =
    Extensions { flow: true, export_default_from: true, function_bind: true };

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
