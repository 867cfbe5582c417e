//! Between `file:` URIs and paths.
//!
//! A [`Uri`] stays the text that the client sent, because clients compare what comes back with
//! their own spelling. It is parsed only to find its path.

mod windows;

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use url::Url;

use crate::source::normalize;

/// Some clients leave these unescaped in a name, where `url` would take them for syntax.
const PART_OF_A_NAME: &AsciiSet = &CONTROLS.add(b' ').add(b'#').add(b'?').add(b'\\');

/// `url` leaves these in a path, but RFC 3986 forbids them and strict clients refuse them.
const FORBIDDEN_IN_A_PATH: &AsciiSet = &CONTROLS.add(b'[').add(b']').add(b'^').add(b'|');

pub fn to_path(Uri(text): &Uri) -> Option<PathBuf> {
    let (_, rest) =
        text.split_once(":/").filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    if cfg!(windows) {
        return windows::to_path(rest).map(|path| normalize(path.as_ref()));
    }
    let rest = utf8_percent_encode(rest, PART_OF_A_NAME);
    let parse = |start| Url::parse(&format!("{start}{rest}")).ok()?.to_file_path().ok();
    // Only Windows has paths with a host. Elsewhere it is taken for the first directory.
    let path = parse("file:/").or_else(|| parse("file://"))?;
    Some(normalize(&path))
}

pub fn from_path(path: &Path) -> Uri {
    if cfg!(windows) {
        return Uri(windows::from_path(&path.to_string_lossy()));
    }
    let url = Url::from_file_path(path);
    let text = url.map_or_else(|()| format!("file:///{}", path.display()), String::from);
    Uri(utf8_percent_encode(&text, FORBIDDEN_IN_A_PATH).to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path_of(uri: &str) -> String {
        to_path(&uri.into()).unwrap().to_str().unwrap().to_owned()
    }

    #[test]
    #[cfg(unix)]
    fn every_spelling_of_a_file_gives_its_path() {
        for uri in ["file:///a%20b/%C3%A9.js", "file://localhost/a b/é.js", "FILE:/a%20b/é.js"] {
            assert_eq!(path_of(uri), "/a b/é.js");
        }
        assert_eq!(path_of("file:///c#/why?/a\\b/100%.js "), "/c#/why?/a\\b/100%.js ");
        assert_eq!(path_of("file://Users/a.js"), "/Users/a.js");
    }

    #[test]
    #[cfg(unix)]
    fn paths_are_escaped() {
        let uri = from_path("/a b/[id]/#é%.js".as_ref());
        assert_eq!(uri.0, "file:///a%20b/%5Bid%5D/%23%C3%A9%25.js");
    }

    #[test]
    #[cfg(windows)]
    fn drives_and_shares_convert_both_ways() {
        assert_eq!(path_of("file:///c%3A/src/a.js"), r"C:\src\a.js");
        for (uri, path) in [
            ("file:///C:/src/a.js", r"C:\src\a.js"),
            ("file://nas/share/a.js", r"\\nas\share\a.js"),
        ] {
            assert_eq!(path_of(uri), path);
            assert_eq!(from_path(path.as_ref()).0, uri);
        }
    }

    #[test]
    fn other_uris_have_no_path() {
        for uri in ["untitled:Untitled-1", "git:/a.js", "file:a.js", ""] {
            assert_eq!(to_path(&uri.into()), None);
        }
    }
}
