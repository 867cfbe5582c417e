//! What makes a finding the same one after its file was edited or formatted: the tokens of its
//! code, never their place or spelling.
//!
//! Baselines and CI services store identities, so a change to them needs a new version of both.

mod canonical;
mod context;
mod lexer;
mod spelling;

use std::hash::Hasher;

use fnv::FnvHasher;
use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::source::SourceFile;
use context::Context;
use lexer::{Kind, Lexer};

/// How much of the marked code is read, so that a long finding costs no more than another.
const MOST_BYTES: usize = 8192;

/// Stands for the marked code in its context.
const MARK: &str = "§";

/// The rule whose findings mark a single token, which says little about the mistake.
pub const SYNTAX_ERROR: &str = "syntax-error";

/// Findings of one rule in one file are the same mistake if their `code` is equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity {
    /// The start of the marked code, in one spelling.
    pub code: String,
    /// The tokens beside it, which tell apart findings with the same code.
    pub context: String,
}

impl Identity {
    /// Reads a bounded part of the file.
    pub fn of(diagnostic: &Diagnostic, source: &SourceFile) -> Self {
        let (text, span) = (source.text(), diagnostic.extent.unwrap_or(diagnostic.span).range());
        let (before, rest) = text.split_at(text.floor_char_boundary(span.start));
        let marked = &rest[..rest.floor_char_boundary(span.len())];
        let (marked, after) = rest.split_at(marked.strip_suffix(';').unwrap_or(marked).len());
        let marked = &marked[..marked.floor_char_boundary(MOST_BYTES)];

        let mut code = canonical::code(Lexer::new(marked));
        if code.is_empty() {
            // It is a comment, or punctuation that would otherwise not count.
            code = canonical::code(Lexer::new(marked.trim_matches(['/', '*'])));
            code.extend(rest.chars().next().filter(|it| code.is_empty() && !it.is_whitespace()));
        }
        let context = Context::of(before, marked, after);
        if diagnostic.rule.name == SYNTAX_ERROR {
            let code = context.reaching_back(before).around(&code);
            return Self { code, context: MARK.to_owned() };
        }
        Self { code, context: context.around(MARK) }
    }

    /// What `code` starts with for a finding whose text starts with `text`.
    pub fn start_of_code(text: &str) -> String {
        let tokens = Lexer::new(text).take_while(|token| token.kind != Kind::Unpaired);
        canonical::code(tokens).trim_end_matches(canonical::CUT).to_owned()
    }
}

/// Gives the findings of one file ids that differ from each other and last as their identities do.
pub(super) struct Fingerprints<'a> {
    name: &'a str,
    source: &'a SourceFile,
    seen: FxHashMap<u64, u32>,
}

impl<'a> Fingerprints<'a> {
    pub fn new(name: &'a str, source: &'a SourceFile) -> Self {
        Self { name, source, seen: FxHashMap::default() }
    }

    pub fn next(&mut self, diagnostic: &Diagnostic) -> String {
        let Identity { code, context } = Identity::of(diagnostic, self.source);
        let shared = hash([self.name, diagnostic.rule.name, &code, &context]);
        let occurrence = self.seen.entry(shared).or_default();
        *occurrence += 1;
        format!("{shared:016x}:{occurrence}")
    }
}

/// It is stored, so it must not change with the platform or the compiler.
fn hash<'a>(parts: impl IntoIterator<Item = &'a str>) -> u64 {
    let mut hasher = FnvHasher::default();
    for part in parts {
        hasher.write(part.as_bytes());
        hasher.write(b"\0");
    }
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::rules::UNDEFINED_VARIABLE;
    use crate::source::Span;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4000,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_span_of_any_text_has_an_identity_that_lines_above_do_not_change(
            text in r#"([-+'"`\\/*(){}\[\],;:.<>é😀 \r\n0exu]|\$\{|\\u\{|=>|new ){0,60}"#,
            start in 0..60u32,
            length in 0..90u32,
        ) {
            let identity = |above: &str| {
                let start = start + above.len() as u32;
                let found = Diagnostic::new(UNDEFINED_VARIABLE, Span::new(start, start + length), "");
                Identity::of(&found, &SourceFile::from_text(format!("{above}{text}")))
            };
            prop_assert_eq!(identity("first();\n"), identity("// Moved.\nother(1);\n"));
        }
    }
}
