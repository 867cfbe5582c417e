//! Splits the client's bytes into messages, and decodes them.
//!
//! lsp-server's own reader stops at the first bad frame and allocates whatever length a header
//! claims, so frames are split here.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Notification, Request};
use serde_json::Value;

use crate::source::MAX_FILE_BYTES;

/// A longer message is skipped. This leaves room for the largest file with its escapes.
const MOST_MESSAGE_BYTES: u64 = 8 * MAX_FILE_BYTES;
const MOST_HEADER_BYTES: u64 = 1 << 16;
/// Enough of an overlong line to hold a `Content-Length` header that it ends with.
const LINE_TAIL_BYTES: usize = 64;

#[derive(Clone)]
pub enum Incoming {
    Request(Request),
    Notification(Notification),
    /// The client answered the server's request of this id with an error.
    Declined(Value),
    /// Any other answer, whose result the server never needs.
    Accepted,
    /// No message has come for a while.
    Pause,
    Malformed {
        id: Value,
        code: ErrorCode,
        cause: String,
    },
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let Some(length) = read_headers(input)? else { return Ok(None) };
    if length > MOST_MESSAGE_BYTES {
        // The length may be a lie, so the body is left to the search for the next header.
        let cause = format!("the message is longer than {} MiB", MOST_MESSAGE_BYTES >> 20);
        return Ok(Some(Incoming::Malformed {
            id: Value::Null,
            code: ErrorCode::InvalidRequest,
            cause,
        }));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(decode(&String::from_utf8_lossy(&body))))
}

/// Finds the next length. It may come after the remains of a bad frame, on the same line.
fn read_headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut bytes = Vec::new();
    loop {
        if input.take(MOST_HEADER_BYTES).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        if !bytes.ends_with(b"\n") {
            bytes.drain(..bytes.len().saturating_sub(LINE_TAIL_BYTES));
            continue;
        }
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        bytes.clear();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
}

fn decode(body: &str) -> Incoming {
    let parsed = serde_json::from_str::<Value>(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)));
    let json = match parsed {
        Ok(json) => json,
        Err(error) => {
            let (code, cause) = (ErrorCode::ParseError, error.to_string());
            return Incoming::Malformed { id: Value::Null, code, cause };
        }
    };
    let id = json.get("id").cloned().unwrap_or_default();
    let has = |key| json.get(key).is_some();
    if !has("method") && (has("result") || has("error")) {
        let is_error = json.get("error").is_some_and(|error| !error.is_null());
        return if is_error { Incoming::Declined(id) } else { Incoming::Accepted };
    }
    let incoming = match id {
        Value::Null => serde_json::from_value(json).map(Incoming::Notification),
        _ => serde_json::from_value(json).map(Incoming::Request),
    };
    incoming.unwrap_or_else(|error| Incoming::Malformed {
        id: if id.is_number() || id.is_string() { id } else { Value::Null },
        code: ErrorCode::InvalidRequest,
        cause: error.to_string(),
    })
}

/// An editor's text can hold half a surrogate pair, which Rust's cannot. The replacement character
/// is one UTF-16 unit wide too, so positions still agree.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (taken, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, false),
        };
        mended.push_str(if is_lone { "\\ufffd" } else { &rest[..taken] });
        rest = &rest[taken..];
    }
    mended + rest
}
