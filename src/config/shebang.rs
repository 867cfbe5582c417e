//! What the `#!` line of a script says about its host.

use crate::builtins::Host;

/// Whether the file is run by `jjs`, which turns scripting mode on for a file with a shebang.
pub(super) fn has_nashorn_shebang(text: &str) -> bool {
    shebang_host(text) == Some(Host::Nashorn)
}

/// Whether the line starts an engine that takes plain JavaScript only.
pub fn is_javascript_shebang(line: &str) -> bool {
    shebang_host(line).is_some_and(|host| !matches!(host, Host::Deno | Host::Bun))
        && !line.contains("ts-node")
        && !line.contains("tsx")
}

pub(super) fn shebang(text: &str) -> Option<&str> {
    text.strip_prefix("#!")?.split(['\n', '\r']).next()
}

pub(super) fn shebang_host(text: &str) -> Option<Host> {
    shebang(text)?.split([' ', '\t']).find_map(|word| match word.rsplit('/').next()? {
        "node" | "nodejs" | "ts-node" | "tsx" | "zx" => Some(Host::Node),
        "deno" => Some(Host::Deno),
        "bun" => Some(Host::Bun),
        "jjs" => Some(Host::Nashorn),
        "rhino" => Some(Host::Rhino),
        _ => None,
    })
}
