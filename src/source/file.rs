//! One file's text, with what is needed to find lines in it and to write it back.

use std::sync::OnceLock;

use super::Span;
use super::encoding::{self, DecodeError, EncodeError, Encoding};
use super::lines::{Lines, Position};

/// Decoded text without its byte-order mark.
#[derive(Clone, Debug)]
pub struct SourceFile {
    text: String,
    encoding: Encoding,
    /// Most files have no finding, so most never need this.
    lines: OnceLock<Lines>,
}

impl SourceFile {
    /// Reads UTF-8, UTF-16 in either byte order, or else Windows-1252.
    pub fn decode(bytes: Vec<u8>) -> Result<Self, DecodeError> {
        let (text, encoding) = encoding::decode(bytes)?;
        Ok(Self { text, encoding, lines: OnceLock::new() })
    }

    /// Takes text as it is, so that offsets agree with those of the editor that sent it.
    pub fn from_text(text: String) -> Self {
        Self { text, encoding: Encoding::Utf8 { bom: false }, lines: OnceLock::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// For readers that know no line end but LF and CRLF. Offsets stay the same.
    pub fn text_without_lone_returns(&self) -> String {
        let parts: Vec<_> =
            self.text().split("\r\n").map(|part| part.replace('\r', "\n")).collect();
        parts.join("\r\n")
    }

    /// The bytes of `text` in this file's encoding, with its byte-order mark if it had one.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, EncodeError> {
        self.encoding.encode(text)
    }

    pub fn position(&self, offset: u32) -> Position {
        self.lines().position(&self.text, offset)
    }

    /// The line that holds `offset`, counted from 0. LF, CRLF and a lone CR each end a line.
    pub fn line_index(&self, offset: u32) -> usize {
        self.lines().index(offset)
    }

    /// A line without its line end. Past the last line, the empty span at the end of the text.
    pub fn line_span(&self, index: usize) -> Span {
        self.lines().span(&self.text, index)
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }
}
