//! The inline source map of generated code, which leads from a place in it to the original.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use oxc_sourcemap::SourceMap;

use super::SourceFile;

/// A place in the source that a file was generated from.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Origin {
    /// As the map spells it.
    pub file: String,
    pub line: u32,
    /// In UTF-16 code units, as source maps count, from 1.
    pub column: u32,
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// The base64 of the map, if `comment` is the body of a comment that holds one.
pub fn payload(comment: &str) -> Option<&str> {
    let url = comment.strip_prefix(['#', '@'])?.trim_start().strip_prefix("sourceMappingURL=")?;
    let (media_type, payload) = url.strip_prefix("data:")?.split_once(',')?;
    media_type.ends_with(";base64").then_some(payload.trim_end())
}

/// The origin of each of `offsets`, which must be sorted. The error says what is wrong with the map.
pub fn origins(
    payload: &str,
    generated: &SourceFile,
    offsets: impl Iterator<Item = u32>,
) -> Result<Vec<Option<Origin>>, String> {
    let bytes = STANDARD_PAD_INDIFFERENT.decode(payload).map_err(|_| "it is not valid base64")?;
    let json = String::from_utf8_lossy(&bytes);
    let map = SourceMap::from_json_string(&json).map_err(|error| error.to_string())?;
    let table = map.generate_lookup_table();
    let root = map.get_source_root().unwrap_or_default();
    let separator = if root.is_empty() || root.ends_with('/') { "" } else { "/" };

    // Counting on from the last offset keeps many findings on one minified line linear.
    let (mut counted_to, mut column) = (0, 0);
    let origin = |offset: u32| {
        let line = generated.line_index(offset);
        let line_start = generated.line_span(line).start;
        if counted_to <= line_start {
            (counted_to, column) = (line_start, 0);
        }
        column +=
            generated.text().get(counted_to as usize..offset as usize)?.encode_utf16().count();
        counted_to = offset;
        let token = map.lookup_token(&table, line as u32, column as u32)?;
        let source = map.get_source(token.get_source_id()?)?;
        Some(Origin {
            file: [root, separator, source].concat(),
            line: token.get_src_line().saturating_add(1),
            column: token.get_src_col().saturating_add(1),
        })
    };
    Ok(offsets.map(origin).collect())
}
