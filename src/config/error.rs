//! What is wrong with a configuration file or a flag.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::source::Position;
use crate::words::closest;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ConfigError {
    /// The file at fault, or `None` for a flag.
    pub path: Option<PathBuf>,
    pub position: Option<Position>,
    pub message: String,
}

impl ConfigError {
    pub(super) fn in_file(path: &Path, position: Option<Position>, message: String) -> Self {
        Self { path: Some(path.to_owned()), position, message }
    }

    pub fn in_flag(flag: &str, message: &str) -> Self {
        Self { path: None, position: None, message: format!("{flag}: {message}") }
    }

    /// Everything but the file's name.
    pub fn detail(&self) -> String {
        match self.position {
            Some(Position { line, column }) => {
                format!("line {line}, column {column}: {}", self.message)
            }
            None => self.message.clone(),
        }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        f.write_str(&self.detail())
    }
}

impl std::error::Error for ConfigError {}

/// Says that `name` is no known `noun`, with the closest one or else all of them.
pub(super) fn unknown(noun: &str, name: &str, known: &[&str]) -> String {
    let extends = |known: &&str| known.starts_with(name) || name.starts_with(known);
    let candidates = || known.iter().copied();
    match closest(name, candidates()).or_else(|| candidates().find(extends)) {
        Some(near) => format!("unknown {noun} `{name}`; did you mean `{near}`?"),
        None => format!("unknown {noun} `{name}`; expected one of {}", known.join(", ")),
    }
}
