//! As much of browserslist's query language as it takes to spot an ES3 browser.

/// Whether a browserslist query such as `ie 8`, `ie >= 6` or `ie 6-9` takes in version 8 or older.
pub(super) fn includes_ie8(queries: &str) -> bool {
    queries.to_ascii_lowercase().split(',').any(|query| {
        let query = query.trim();
        let Some(range) = query.strip_prefix("ie ").or_else(|| query.strip_prefix("explorer "))
        else {
            return false;
        };
        let first = range.trim_start_matches([' ', '>', '=']).split(['-', '.']).next();
        let is_exclusive = range.contains('>') && !range.contains('=');
        let oldest = first.and_then(|version| version.trim().parse::<u8>().ok());
        range.contains('<') || oldest.is_some_and(|oldest| oldest <= 8 - u8::from(is_exclusive))
    })
}
