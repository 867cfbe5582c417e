//! Checks the patterns of regular expression literals, which swc's parser keeps as text.

use swc_ecma_regexp::{LiteralParser, Options};

use super::SyntaxError;
use super::stack::{MAX_LEVELS, StackNeed};
use crate::source::Span;

/// The pattern parser's frames for one group are as large as this many levels of a tree walk.
const LEVELS_PER_GROUP: u16 = 2;

pub(super) fn check(text: &str, literal: Span) -> Option<SyntaxError> {
    let (pattern, flags) = text[literal.range()].strip_prefix('/')?.rsplit_once('/')?;
    if is_plain(pattern, flags) {
        return None;
    }
    // Their number bounds the parser's recursion. A pattern past the limit is assumed to be valid.
    let groups = memchr::memchr2_iter(b'(', b'[', pattern.as_bytes()).count();
    let groups = u16::try_from(groups).ok().filter(|&groups| groups <= MAX_LEVELS)?;
    let error = StackNeed::of_tree(groups * LEVELS_PER_GROUP, 0)
        .provide(|| LiteralParser::new(pattern, Some(flags), Options::default()).parse().err())?;
    let message = error.to_string();
    let reason = message.split_once(": ").map_or(&*message, |(_, reason)| reason);
    let message = format!("invalid regular expression: {}", super::errors::as_clause(reason));
    Some(SyntaxError { span: literal, message })
}

/// Whether the pattern is plainly valid without the `u` and `v` flags, which saves most literals
/// the parser's allocations. Anything doubtful is left to the parser.
fn is_plain(pattern: &str, flags: &str) -> bool {
    let (mut rest, mut open, mut can_repeat) = (pattern.as_bytes(), 0usize, false);
    while !rest.is_empty() {
        (rest, can_repeat) = match rest {
            [b'\\', b'k' | b'c', ..] | [b'{' | b'}', ..] => return false,
            [b'\\', escaped, after @ ..] => (after, !matches!(escaped, b'b' | b'B')),
            [b'(', b'?', b':' | b'=' | b'!', after @ ..] | [b'(', after @ ..] => {
                open += 1;
                (after, false)
            }
            [b')', after @ ..] if open > 0 => {
                open -= 1;
                (after, true)
            }
            [b'*' | b'+' | b'?', b'?', after @ ..] | [b'*' | b'+' | b'?', after @ ..]
                if can_repeat =>
            {
                (after, false)
            }
            [b')' | b'*' | b'+' | b'?', ..] | [] => return false,
            [b'[', after @ ..] => match after_plain_class(after) {
                Some(after) => (after, true),
                None => return false,
            },
            [byte, after @ ..] => (after, !matches!(byte, b'^' | b'$' | b'|')),
        };
    }
    open == 0 && !flags.contains(['u', 'v'])
}

/// What follows a character class whose only ranges are ascending ones between ASCII letters or
/// digits.
fn after_plain_class(class: &[u8]) -> Option<&[u8]> {
    let mut rest = class.strip_prefix(b"^").unwrap_or(class);
    loop {
        rest = match rest {
            [b']', after @ ..] | [b'-', b']', after @ ..] => return Some(after),
            [b'\\', b'c' | b'x' | b'u' | b'0'..=b'9', ..] | [b'-', ..] | [] => return None,
            [b'\\', _, after @ ..] => after,
            [low, b'-', high, after @ ..]
                if low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric() && low <= high =>
            {
                after
            }
            [_, after @ ..] => after,
        };
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_parser_accepts_every_plain_pattern(pattern in r"[-()\[\]\\^$|*+?:=!<azb19kcxé]{1,9}") {
            // The lexer never yields a literal whose last slash is escaped.
            if is_plain(&pattern, "") && !pattern.ends_with('\\') {
                prop_assert!(LiteralParser::new(&pattern, None, Options::default()).parse().is_ok());
            }
        }
    }
}
