//! Recognises how a file was saved, and saves new text the same way.

use std::fmt;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 32 << 20;

/// How much of a file's beginning decides whether it is text.
const SAMPLE_BYTES: usize = 4096;

const BOM: &str = "\u{feff}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8 {
        bom: bool,
    },
    Utf16 {
        big_endian: bool,
        bom: bool,
    },
    Windows1252,
    /// Some bytes broke the encoding that the rest of the file has, so the text no longer tells them.
    Damaged,
}

pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), DecodeError> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let marked = encoding_rs::Encoding::for_bom(&bytes);
    let bom = marked.is_some();
    if let Some((_, length)) = marked {
        bytes.drain(..length);
    }
    let claimed = marked.map(|(claimed, _)| claimed).or_else(|| unmarked_utf16(&bytes));
    let (text, encoding) = match claimed {
        Some(utf16) if utf16 != UTF_8 => {
            let (text, damaged) = utf16.decode_without_bom_handling(&bytes);
            let intact = Encoding::Utf16 { big_endian: utf16 == UTF_16BE, bom };
            (text.into_owned(), if damaged { Encoding::Damaged } else { intact })
        }
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, Encoding::Utf8 { bom }),
            Err(error) if bom || is_mostly_utf8(error.as_bytes()) => {
                (String::from_utf8_lossy(error.as_bytes()).into(), Encoding::Damaged)
            }
            Err(error) => {
                let (text, _) = WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
                (text.into_owned(), Encoding::Windows1252)
            }
        },
    };
    if is_binary(text.as_bytes(), encoding) {
        return Err(DecodeError::Binary);
    }
    Ok((text, encoding))
}

/// Code is mostly ASCII, which UTF-16 pads with a zero on the same side of every character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = sample(bytes);
    memchr::memchr(0, sample)?;
    let (units, _) = sample.as_chunks::<2>();
    let is_padded_at = |side: usize| {
        let padded = units.iter().filter(|unit| unit[side] == 0 && unit[1 - side] != 0);
        padded.count() * 2 > units.len()
    };
    [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find_map(|(encoding, side)| is_padded_at(side).then_some(encoding))
}

/// Text in a legacy code page forms a valid UTF-8 sequence only by rare accident.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut wide, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        wide += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    wide > stray
}

/// Valid Unicode may hold a few raw control characters in its strings. Anything else has only
/// their rarity to show that it is text at all.
fn is_binary(text: &[u8], encoding: Encoding) -> bool {
    let sample = sample(text);
    let is_control = |byte: u8| byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1a | 0x1b);
    let controls: u16 = sample.iter().map(|&byte| u16::from(is_control(byte))).sum();
    let controls = usize::from(controls);
    match encoding {
        Encoding::Utf8 { .. } | Encoding::Utf16 { .. } => controls > 8.max(sample.len() / 4),
        Encoding::Windows1252 | Encoding::Damaged => {
            sample.contains(&0) || controls * 20 > sample.len()
        }
    }
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE_BYTES)]
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let marked = |bom| [if bom { BOM } else { "" }, text].concat();
        match self {
            Self::Utf8 { bom } => Ok(marked(bom).into_bytes()),
            Self::Utf16 { big_endian, bom } => {
                let bytes_of = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Ok(marked(bom).encode_utf16().flat_map(bytes_of).collect())
            }
            Self::Windows1252 => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => Ok(bytes.into_owned()),
                (_, _, true) => Err(EncodeError::OutsideWindows1252),
            },
            Self::Damaged => Err(EncodeError::Damaged),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    Binary,
    TooLarge,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Binary => f.write_str("holds binary data, not source text"),
            Self::TooLarge => {
                write!(f, "is larger than the file size limit of {} MiB", MAX_FILE_BYTES >> 20)
            }
        }
    }
}

impl std::error::Error for DecodeError {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EncodeError {
    OutsideWindows1252,
    Damaged,
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::OutsideWindows1252 => "the new text has a character that Windows-1252 lacks",
            Self::Damaged => "some bytes are invalid in its encoding, and writing would lose them",
        })
    }
}

impl std::error::Error for EncodeError {}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "#!/bin/sh\r\nlet café = '€';\r";

    #[test]
    fn each_encoding_reads_as_the_same_text_and_is_remembered() {
        let utf16 = |big_endian, bom| Encoding::Utf16 { big_endian, bom };
        for encoding in [
            Encoding::Utf8 { bom: false },
            Encoding::Utf8 { bom: true },
            utf16(false, false),
            utf16(false, true),
            utf16(true, false),
            utf16(true, true),
            Encoding::Windows1252,
        ] {
            assert_eq!(decode(encoding.encode(TEXT).unwrap()), Ok((TEXT.to_owned(), encoding)));
        }
    }

    #[test]
    fn every_high_byte_survives_windows_1252() {
        let bytes: Vec<u8> = (0x80..=0xff).collect();
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert_eq!(encoding.encode(&text), Ok(bytes));
        assert_eq!(encoding.encode("😀"), Err(EncodeError::OutsideWindows1252));
    }

    #[test]
    fn damaged_text_is_read_but_never_written() {
        for bytes in
            [&b"\xef\xbb\xbfa = '\xff'"[..], b"a\xc3\xa9\xc3\xa9 // \xe9", b"\xff\xfea\0\0\xd8;\0"]
        {
            let (text, encoding) = decode(bytes.to_vec()).unwrap();
            assert!(text.starts_with('a'));
            assert_eq!(encoding.encode(&text), Err(EncodeError::Damaged));
        }
    }

    #[test]
    fn binary_data_is_refused_and_a_stray_nul_is_not() {
        let video = [&b"\x47\x40\x00\x10"[..], &[0xff; 184]].concat().repeat(30);
        assert_eq!(decode(video), Err(DecodeError::Binary));
        assert_eq!(decode(vec![0; 512]), Err(DecodeError::Binary));
        assert!(decode(b"key.split('\0');".to_vec()).is_ok());
        assert!(decode(Vec::new()).is_ok());
    }
}
