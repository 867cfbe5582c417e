//! Files and their paths, bytes to text, and positions in that text.

mod diff;
mod encoding;
mod file;
mod files;
mod kind;
mod lines;
mod paths;
pub mod source_map;
mod span;

pub use diff::{Hunk, hunks};
pub use encoding::{DecodeError, EncodeError, MAX_FILE_BYTES};
pub use file::SourceFile;
pub use files::{Disk, Entry, Files, Overlay, ReadError};
pub use kind::{Engine, FileKind, is_extendscript_include};
pub use lines::Position;
pub use paths::{entries_under, normalize, real_path, real_place, relative, spelt_from};
pub use span::Span;
