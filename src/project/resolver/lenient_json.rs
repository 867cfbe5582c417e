//! Reads what it can of an object in malformed JSON, as TypeScript does with a tsconfig.json.

use serde_json::{Map, Value};

const MAX_DEPTH: usize = 64;

/// Commas and colons are not needed, quotes may be single or missing, and the end closes all.
pub(super) fn parse(text: &str) -> Value {
    let mut text = text.to_owned();
    json_strip_comments::strip(&mut text).ok();
    let mut tokens = Tokens(&text);
    tokens.find(|&token| token == "{");
    tokens.value("{", 0)
}

struct Tokens<'t>(&'t str);

impl Tokens<'_> {
    fn value(&mut self, first: &str, depth: usize) -> Value {
        let is_inside = |token: &&str| !matches!(*token, "}" | "]");
        match first {
            _ if depth > MAX_DEPTH => Value::Null,
            "{" => {
                let mut object = Map::new();
                while let Some(key) = self.next().filter(is_inside) {
                    let Some(first) = self.next().filter(is_inside) else { break };
                    object.insert(unquoted(key), self.value(first, depth + 1));
                }
                Value::Object(object)
            }
            "[" => {
                let mut items = Vec::new();
                while let Some(first) = self.next().filter(is_inside) {
                    items.push(self.value(first, depth + 1));
                }
                Value::Array(items)
            }
            _ => serde_json::from_str(first).unwrap_or_else(|_| unquoted(first).into()),
        }
    }
}

impl<'t> Iterator for Tokens<'t> {
    type Item = &'t str;

    fn next(&mut self) -> Option<&'t str> {
        let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ':' | ';');
        let is_bracket = |c: char| matches!(c, '{' | '}' | '[' | ']');
        let text = self.0.trim_start_matches(is_gap);
        let end = match text.chars().next()? {
            quote @ ('"' | '\'') => {
                let mut is_escaped = false;
                let closes = |c: char| {
                    let closes = c == '\n' || c == quote && !is_escaped;
                    is_escaped = c == '\\' && !is_escaped;
                    closes
                };
                text[1..].find(closes).map(|inside| inside + 2)
            }
            first if is_bracket(first) => Some(1),
            _ => text.find(|c| is_gap(c) || is_bracket(c)),
        };
        let (token, rest) = text.split_at(end.unwrap_or(text.len()));
        self.0 = rest;
        Some(token)
    }
}

fn unquoted(token: &str) -> String {
    serde_json::from_str(token)
        .unwrap_or_else(|_| token.trim().trim_matches(['"', '\'']).to_owned())
}
