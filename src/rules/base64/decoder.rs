//! What each base64 decoder makes of a text. `.ci/run base64` compares it with the real ones.

use base64::Engine;
use base64::alphabet;
use base64::engine::{GeneralPurpose, general_purpose};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decoder {
    Atob,
    /// The same algorithm as `atob`, after percent-decoding.
    DataUri,
    Buffer,
    FromBase64 {
        alphabet: Alphabet,
        last_chunk: LastChunk,
    },
    Java(Alphabet),
    JavaMime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alphabet {
    Standard,
    Url,
}

/// The `lastChunkHandling` of `Uint8Array.fromBase64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LastChunk {
    Loose,
    Strict,
}

/// The first thing that is wrong with a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flaw {
    /// The byte offset of the offending character.
    pub at: usize,
    pub cause: Cause,
    /// The decoder throws, rather than returning the wrong bytes.
    pub is_rejected: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    Foreign(char),
    /// One digit is left over, and six bits make no byte.
    Dangling,
    Padding,
    DataAfterPadding,
    /// The last digit has bits that belong to no byte.
    SpareBits,
}

impl Decoder {
    pub fn decode(self, text: &str) -> Result<Vec<u8>, Flaw> {
        let rejected = |at, cause| Flaw { at, cause, is_rejected: true };
        let (data, padding) = text.split_at(text.find('=').unwrap_or(text.len()));
        let mut digits = String::with_capacity(data.len());
        let (mut garbled, mut last_digit) = (None, 0);
        for (at, character) in self.significant(text) {
            let cause = match self.standard_digit(character) {
                Some(digit) if at < data.len() => {
                    digits.push(digit);
                    last_digit = at;
                    continue;
                }
                Some(_) => Cause::DataAfterPadding,
                None if character == '=' => continue,
                None => Cause::Foreign(character),
            };
            let at = if cause == Cause::DataAfterPadding { data.len() } else { at };
            if self.throws_on(cause) {
                return Err(rejected(at, cause));
            }
            garbled.get_or_insert(Flaw { at, cause, is_rejected: false });
        }

        let missing = digits.len().next_multiple_of(4) - digits.len();
        if missing == 3 {
            if self.throws_on(Cause::Dangling) {
                return Err(rejected(last_digit, Cause::Dangling));
            }
            garbled.get_or_insert(Flaw {
                at: last_digit,
                cause: Cause::Dangling,
                is_rejected: false,
            });
        }
        if !self.takes_padding(padding, missing) {
            let at = if padding.is_empty() { last_digit } else { data.len() };
            return Err(rejected(at, Cause::Padding));
        }
        match garbled {
            Some(flaw) => Err(flaw),
            None => {
                self.engine().decode(digits).map_err(|_| rejected(last_digit, Cause::SpareBits))
            }
        }
    }

    /// The characters that are not white space which the decoder is meant to skip.
    fn significant(self, text: &str) -> impl Iterator<Item = (usize, char)> {
        let skips_space = !matches!(self, Self::Java(_));
        text.char_indices().filter(move |(_, c)| !(skips_space && c.is_ascii_whitespace()))
    }

    /// `None` for a decoder that takes both.
    pub fn alphabet(self) -> Option<Alphabet> {
        match self {
            Self::FromBase64 { alphabet, .. } | Self::Java(alphabet) => Some(alphabet),
            Self::Atob | Self::DataUri | Self::JavaMime => Some(Alphabet::Standard),
            Self::Buffer => None,
        }
    }

    fn standard_digit(self, character: char) -> Option<char> {
        let alphabet = self.alphabet();
        match character {
            '+' | '/' if alphabet != Some(Alphabet::Url) => Some(character),
            '-' if alphabet != Some(Alphabet::Standard) => Some('+'),
            '_' if alphabet != Some(Alphabet::Standard) => Some('/'),
            _ => character.is_ascii_alphanumeric().then_some(character),
        }
    }

    fn throws_on(self, cause: Cause) -> bool {
        !matches!((self, cause), (Self::Buffer, _) | (Self::JavaMime, Cause::Foreign(_)))
    }

    /// `padding` is the text from the first `=` on, and `missing` what would fill the last group.
    fn takes_padding(self, padding: &str, missing: usize) -> bool {
        let signs = padding.matches('=').count();
        match self {
            Self::Buffer => true,
            // It wants the signs side by side, and ignores any more of them.
            Self::JavaMime => {
                signs == 0 || missing > 0 && padding.starts_with(&"=".repeat(missing))
            }
            _ => signs == missing || signs == 0 && !self.is_strict(),
        }
    }

    fn is_strict(self) -> bool {
        matches!(self, Self::FromBase64 { last_chunk: LastChunk::Strict, .. })
    }

    fn engine(self) -> GeneralPurpose {
        let config = general_purpose::NO_PAD.with_decode_allow_trailing_bits(!self.is_strict());
        GeneralPurpose::new(&alphabet::STANDARD, config)
    }

    /// As the subject of a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::Atob => "`atob`",
            Self::DataUri => "a browser",
            Self::Buffer => "`Buffer`",
            Self::FromBase64 { .. } => "`Uint8Array.fromBase64`",
            Self::Java(Alphabet::Standard) => "Java's basic decoder",
            Self::Java(Alphabet::Url) => "Java's URL decoder",
            Self::JavaMime => "Java's MIME decoder",
        }
    }
}
