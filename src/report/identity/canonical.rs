//! Writes tokens so that all that a formatter may change is left out.

use std::borrow::Cow;

use super::lexer::{Kind, Token};
use super::{hash, spelling};
use crate::words::is_name_character;

/// Code counts up to this many tokens.
const MOST_TOKENS: usize = 48;
/// A block with more tokens ends the code, so that what is in a long callback does not count.
const MOST_TOKENS_IN_BLOCK: usize = 16;
/// A longer token is shortened to its start and a hash.
const MOST_TOKEN_BYTES: usize = 60;

/// Ends code that goes on.
pub const CUT: &str = "…";

/// The marked code of a finding.
pub fn code<'a>(tokens: impl Iterator<Item = Token<'a>>) -> String {
    let mut writer = Writer::default();
    let mut tokens = tokens.peekable();
    while let Some(token) = tokens.next() {
        writer.write(token, tokens.peek().map_or("", |next| next.text));
        if let Some(end) = writer.cut() {
            writer.parts.truncate(end);
            return join(writer.parts) + CUT;
        }
    }
    join(writer.parts)
}

/// The parts of a piece of a statement, whose parentheses and commas cannot be judged.
pub fn fragment<'a>(tokens: impl Iterator<Item = Token<'a>>) -> impl Iterator<Item = Cow<'a, str>> {
    let mut tokens = tokens.peekable();
    std::iter::from_fn(move || {
        let token = tokens.find(|token| !matches!(token.text, "(" | ")" | "," | ";" | "|"))?;
        Some(spell(token, tokens.peek().is_some_and(|next| next.text == ":")))
    })
}

/// Puts a space only where two words would run together.
pub fn join<'a>(parts: impl IntoIterator<Item = Cow<'a, str>>) -> String {
    let mut text = String::new();
    for part in parts {
        if text.ends_with(is_name_character) && part.starts_with(is_name_character) {
            text.push(' ');
        }
        text.push_str(&part);
    }
    text
}

#[derive(Default)]
struct Writer<'a> {
    parts: Vec<Cow<'a, str>>,
    open: Vec<Bracket>,
    last: &'a str,
    /// Nothing but a constructor's name has come since `new`.
    is_after_new: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    /// Parentheses that are left out.
    Group,
    /// Those of a call, or square ones.
    List,
    Object,
    /// With the number of parts up to its first.
    Block(usize),
}

impl<'a> Writer<'a> {
    fn write(&mut self, token: Token<'a>, next: &str) {
        let is_in_braces = matches!(self.open.last(), Some(Bracket::Object | Bracket::Block(_)));
        let is_written = match token.text {
            ";" => false,
            // The members of a type may be parted by commas, semicolons or line ends.
            "," => !is_in_braces && !matches!(next, ")" | "]" | ">" | ""),
            "|" => token.follows_operand,
            "(" | "[" | "{" => self.enter(token, next),
            ")" | "]" | "}" => self.leave(token),
            _ => true,
        };
        if is_written {
            let is_key = is_in_braces && matches!(self.last, "{" | "," | ";") && next == ":";
            self.parts.push(spell(token, is_key));
            let is_in_name = token.kind == Kind::Name || token.text == ".";
            self.is_after_new = token.text == "new" || self.is_after_new && is_in_name;
        }
        self.last = token.text;
    }

    fn enter(&mut self, token: Token, next: &str) -> bool {
        let is_call = token.follows_operand || self.last == "?.";
        let bracket = match token.text {
            // `new Date` is `new Date()`.
            "(" if next == ")" && std::mem::take(&mut self.is_after_new) => Bracket::Group,
            "(" if next != ")" && !is_call => Bracket::Group,
            "(" | "[" => Bracket::List,
            _ if token.follows_operand || matches!(self.last, "=>" | ">" | "void") => {
                Bracket::Block(self.parts.len() + 1)
            }
            _ => Bracket::Object,
        };
        self.open.push(bracket);
        bracket != Bracket::Group
    }

    fn leave(&mut self, token: Token) -> bool {
        let bracket = self.open.pop();
        // JSX has `{" "}` where a line ends in a space.
        if token.text == "}"
            && let [.., open, space] = &self.parts[..]
            && (open == "{" && space == "' '")
        {
            self.parts.truncate(self.parts.len() - 2);
            return false;
        }
        bracket.is_some_and(|it| it != Bracket::Group)
    }

    /// How many parts to keep, once there are too many.
    fn cut(&self) -> Option<usize> {
        let written = self.parts.len();
        let block = self.open.iter().find_map(|bracket| match *bracket {
            Bracket::Block(start) => Some(start),
            _ => None,
        });
        let is_long = block.is_some_and(|start| written > start + MOST_TOKENS_IN_BLOCK);
        // Parentheses that are left out must not make the work boundless.
        let is_full = written > MOST_TOKENS || self.open.len() > 2 * MOST_TOKENS;
        (is_long || is_full).then(|| block.unwrap_or(MOST_TOKENS))
    }
}

fn spell(token: Token<'_>, is_key: bool) -> Cow<'_, str> {
    let text = match token.kind {
        Kind::String if is_key => spelling::string_value(token.text).into(),
        _ => spelling::of(token),
    };
    if text.len() <= MOST_TOKEN_BYTES {
        return text;
    }
    let start = &text[..text.floor_char_boundary(MOST_TOKEN_BYTES)];
    format!("{start}{CUT}{:08x}", hash([&*text]) as u32).into()
}
