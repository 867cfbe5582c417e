//! Between `file:` URIs and paths.

use std::path::{MAIN_SEPARATOR, MAIN_SEPARATOR_STR, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::source::normalize;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

pub fn to_path(uri: &str) -> Option<PathBuf> {
    let text = path_text(uri, cfg!(windows))?;
    Some(normalize(Path::new(&text.replace('/', MAIN_SEPARATOR_STR))))
}

pub fn from_path(path: &Path) -> String {
    uri_text(&path.to_string_lossy().replace(MAIN_SEPARATOR, "/"), cfg!(windows))
}

fn path_text(uri: &str, windows: bool) -> Option<String> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let rest =
        rest.strip_prefix("//localhost/").map_or(rest, |path| &rest[rest.len() - path.len() - 1..]);
    let rest = if rest.starts_with("///") { &rest[2..] } else { rest };
    let mut path = percent_decode_str(rest).decode_utf8_lossy().into_owned();
    // Editors disagree about the case of a drive letter.
    if windows && matches!(path.as_bytes(), [b'/', drive, b':', ..] if drive.is_ascii_alphabetic())
    {
        path.remove(0);
        path[..1].make_ascii_uppercase();
        return Some(path);
    }
    path.starts_with('/').then_some(path)
}

fn uri_text(path: &str, windows: bool) -> String {
    let prefix = match path.as_bytes() {
        [b'/', b'/', ..] if windows => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{prefix}{}", utf8_percent_encode(path, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_file_gives_its_path() {
        for uri in ["file:///a%20b/%C3%A9.js", "file://localhost/a b/é.js", "FILE:/a%20b/é.js"] {
            assert_eq!(path_text(uri, false).unwrap(), "/a b/é.js");
        }
        for uri in ["file:///c%3A/src/a.js", "file:///C:/src/a.js"] {
            assert_eq!(path_text(uri, true).unwrap(), "C:/src/a.js");
        }
        assert_eq!(path_text("file://nas/share/a.js", true).unwrap(), "//nas/share/a.js");
        assert_eq!(path_text("untitled:Untitled-1", false), None);
    }

    #[test]
    fn paths_are_escaped() {
        assert_eq!(uri_text("/a b/#é.js", false), "file:///a%20b/%23%C3%A9.js");
        assert_eq!(uri_text("C:/src/a.js", true), "file:///C:/src/a.js");
        assert_eq!(uri_text("//nas/share/a.js", true), "file://nas/share/a.js");
    }
}
