//! Windows' drives and shares, as plain text so that they are tested on every system.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// Takes what follows `file:/`. Editors disagree about the case of a drive letter and of a host,
/// about escaping the colon, and about the number of slashes.
pub fn to_path(rest: &str) -> Option<String> {
    let text = percent_decode_str(rest).decode_utf8().ok()?.replace('/', "\\");
    let body = text.trim_start_matches('\\');
    let (first, others) = body.split_once('\\').unwrap_or((body, ""));
    let local = if first.eq_ignore_ascii_case("localhost") { others } else { body };
    if let [letter, b':' | b'|'] | [letter, b':' | b'|', b'\\', ..] = local.as_bytes()
        && letter.is_ascii_alphabetic()
    {
        let drive = char::from(letter.to_ascii_uppercase());
        return Some(format!("{drive}:\\{}", local.get(3..).unwrap_or_default()));
    }
    // `file:/a` and `file:///a` have no host.
    let has_host = !matches!(text.len() - body.len(), 0 | 2) && !others.is_empty();
    has_host.then(|| format!(r"\\{}\{others}", first.to_ascii_lowercase()))
}

pub fn from_path(path: &str) -> String {
    let path = path.replace('\\', "/");
    let share = path.strip_prefix("//?/UNC/");
    let (slash, rest) = match (share, path.strip_prefix("//?/"), path.strip_prefix("//")) {
        (Some(share), _, _) | (_, None, Some(share)) => ("", share),
        (_, drive, _) => ("/", drive.unwrap_or(&path)),
    };
    format!("file://{slash}{}", utf8_percent_encode(rest, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path_of(uri: &str) -> Option<String> {
        to_path(uri.strip_prefix("file:/").unwrap())
    }

    #[test]
    fn every_spelling_of_a_drive_gives_one_path() {
        for start in ["///C:", "///c%3A", "///c%3a", "/c:", "//C:", "//localhost/c:", "///C|"] {
            let path = path_of(&format!("file:{start}/my%20caf%C3%A9/a.js"));
            assert_eq!(path.as_deref(), Some(r"C:\my café\a.js"), "{start}");
        }
        assert_eq!(path_of(r"file:///d:\c#\a.js").as_deref(), Some(r"D:\c#\a.js"));
        assert_eq!(path_of("file:///d%3A").as_deref(), Some(r"D:\"));
    }

    #[test]
    fn every_spelling_of_a_share_gives_one_path() {
        for start in ["//nas", "//NAS", "////nas", "/////nas"] {
            let path = path_of(&format!("file:{start}/Share/a.js"));
            assert_eq!(path.as_deref(), Some(r"\\nas\Share\a.js"), "{start}");
        }
        assert_eq!(path_of("file://wsl%24/Debian/a.js").as_deref(), Some(r"\\wsl$\Debian\a.js"));
        assert_eq!(path_of("file://localhost/c$/a.js").as_deref(), Some(r"\\localhost\c$\a.js"));
    }

    #[test]
    fn a_uri_with_no_drive_or_share_has_no_path() {
        for uri in
            ["file:///src/a.js", "file:/src/a.js", "file://nas", "file:///", "file:///c:/%ff"]
        {
            assert_eq!(path_of(uri), None, "{uri}");
        }
    }

    #[test]
    fn paths_become_uris_without_the_verbatim_prefix() {
        for (path, uri) in [
            (r"C:\RUNNER~1\[id] #é%.js", "file:///C:/RUNNER~1/%5Bid%5D%20%23%C3%A9%25.js"),
            (r"\\?\C:\src\a.js", "file:///C:/src/a.js"),
            (r"\\nas\share\a.js", "file://nas/share/a.js"),
            (r"\\?\UNC\nas\share\a.js", "file://nas/share/a.js"),
        ] {
            assert_eq!(from_path(path), uri);
        }
    }
}
