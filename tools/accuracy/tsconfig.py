"""Replaces a repository's TypeScript settings with ones under which oxlint's type-aware rules run.

oxlint skips those rules for a whole project whose tsconfig.json extends a package that is not
installed, or has an option that TypeScript has dropped. Only the import aliases are carried over.
"""

import json
import posixpath
import re

OPTIONS = {
    "allowJs": True,
    "jsx": "preserve",
    "module": "preserve",
    "noEmit": True,
    # no-unnecessary-condition works only with strict null checks.
    "strict": True,
    "target": "esnext",
}
# Strings are matched too, so that the `/*` of an alias is not taken for a comment.
STRING = r'("(?:\\.|[^"\\])*")'
COMMENT = re.compile(rf"{STRING}|//[^\n]*|/\*.*?\*/", re.DOTALL)
TRAILING_COMMA = re.compile(rf"{STRING}|,(?=\s*[\]}}])")


def with_working_tsconfig(name: str, contents: bytes) -> bytes:
    if name not in ("tsconfig.json", "jsconfig.json"):
        return contents
    return json.dumps({"compilerOptions": {**OPTIONS, "paths": aliases(contents)}}).encode()


def aliases(contents: bytes) -> dict[str, list[str]]:
    """The `paths`, with `baseUrl` worked in, since TypeScript no longer has that option."""
    text = contents.decode("utf-8-sig", errors="replace")
    try:
        options = json.loads(TRAILING_COMMA.sub(r"\1", COMMENT.sub(r"\1", text)))["compilerOptions"]
        base = options.get("baseUrl", ".")
        paths = ({"*": ["*"]} if "baseUrl" in options else {}) | options.get("paths", {})
        return {
            alias: [f"./{posixpath.normpath(f'{base}/{target}')}" for target in targets]
            for alias, targets in paths.items()
        }
    except (AttributeError, KeyError, TypeError, ValueError):
        # Settings that TypeScript could not read either give no aliases.
        return {}
