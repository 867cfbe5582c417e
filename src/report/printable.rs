//! Keeps text from linted code and file names from acting on the terminal that shows it.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// Displays a value with line ends and other control characters spelt as escapes. Tabs stay.
pub struct Printable<T>(pub T);

impl<T: fmt::Display> fmt::Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(Escaping(f), "{}", self.0)
    }
}

struct Escaping<'a, 'b>(&'a mut fmt::Formatter<'b>);

impl fmt::Write for Escaping<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for (plain, control) in split_at_controls(text) {
            self.0.write_str(plain)?;
            if let Some(control) = control {
                write!(self.0, "{}", control.escape_default())?;
            }
        }
        Ok(())
    }
}

/// Writes one line of JSON that is also safe to show.
pub fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *out, EscapingJson))?;
    writeln!(out)
}

/// JSON itself demands escapes only below U+0020.
struct EscapingJson;

impl Formatter for EscapingJson {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        for (plain, control) in split_at_controls(text) {
            out.write_all(plain.as_bytes())?;
            if let Some(control) = control {
                write!(out, "\\u{:04x}", u32::from(control))?;
            }
        }
        Ok(())
    }
}

/// Runs of harmless text, each with the control character that ends it.
fn split_at_controls(text: &str) -> impl Iterator<Item = (&str, Option<char>)> {
    text.split_inclusive(is_control).map(|run| match run.strip_suffix(is_control) {
        Some(plain) => (plain, run.chars().next_back()),
        None => (run, None),
    })
}

/// The ranges hold the line separators and the marks that reorder text on the screen.
fn is_control(character: char) -> bool {
    (character.is_control() && character != '\t')
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = "é\t\u{1b}[2J\n\u{9b}\u{202e}x";

    #[test]
    fn controls_become_escapes() {
        assert_eq!(Printable(HOSTILE).to_string(), "é\t\\u{1b}[2J\\n\\u{9b}\\u{202e}x");
    }

    #[test]
    fn json_escapes_every_control_and_reads_back() {
        let mut json = Vec::new();
        write_json(&mut json, &HOSTILE).unwrap();
        assert_eq!(json, "\"é\\t\\u001b[2J\\n\\u009b\\u202ex\"\n".as_bytes());
        assert_eq!(serde_json::from_slice::<String>(&json).unwrap(), HOSTILE);
    }
}
