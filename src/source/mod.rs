//! Bytes to text, positions in that text, and the scripts inside markup.

mod span;

pub use span::Span;
