"""Removes one import from each of many real files, and checks what jsvet offers in its place."""

import argparse
import json
import posixpath
import re
import subprocess
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

EXTENSIONS = {".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".vue", ".svelte"}
NAME = r"[\w$]+"
# One name on one line: `import a`, `import * as a`, `import { a }`, or the same with `require`.
IMPORT = re.compile(
    rf"^[ \t]*(?:import|const|var|let) (?P<form>\* as |\{{ ?)?(?P<name>{NAME}) ?\}}? "
    r"(?:from |= require\()['\"](?P<specifier>[^'\"]+)['\"]\)?;?[ \t]*\r?\n",
    re.MULTILINE,
)


class Verdict(StrEnum):
    SAME = "the import that was removed"
    OTHER_IMPORT = "another import"
    OTHER_FIX = "another fix"
    NO_FIX = "a finding with no fix"
    NO_FINDING = "no finding"


@dataclass(frozen=True)
class Trial:
    project: Path
    file: Path
    text: str
    removed: re.Match[str]

    def run(self, binary: Path) -> tuple[Verdict, bool, str]:
        """The verdict, whether the finding is an error, and the title of its fix."""
        text = self.text[: self.removed.start()] + self.text[self.removed.end() :]
        command = [str(binary), "check", "--format", "json", "--stdin-filename", str(self.file)]
        done = subprocess.run(
            command, cwd=self.project, input=text.encode(), capture_output=True, check=False
        )
        message = f"`{self.removed['name']}` is not defined"
        found = [it for it in json.loads(done.stdout)["diagnostics"] if it["message"] == message]
        if not found:
            return Verdict.NO_FINDING, False, ""
        is_error = found[0]["severity"] == "error"
        fix = next((fix for finding in found for fix in finding["fixes"]), None)
        if fix is None:
            return Verdict.NO_FIX, is_error, ""
        if not fix["title"].startswith("Add "):
            return Verdict.OTHER_FIX, is_error, fix["title"]
        offered = IMPORT.match(fix["edits"][0]["text"])
        is_same = offered is not None and self.identity(offered) == self.identity(self.removed)
        return Verdict.SAME if is_same else Verdict.OTHER_IMPORT, is_error, fix["title"]

    def identity(self, found: re.Match[str]) -> tuple[str, str]:
        """The form and the module's last name, since an alias and a relative path may be one."""
        specifier = found["specifier"].removeprefix("node:")
        if specifier.startswith("."):
            specifier = posixpath.normpath(f"{self.file.parent.as_posix()}/{specifier}")
        module = re.sub(r"(/index)?(\.[cm]?[jt]sx?)?$", "", specifier)
        return (found["form"] or "").strip(), posixpath.basename(module)


def trials(project: Path) -> Iterator[Trial]:
    """One for each file with such an import, in an order that depends only on the paths."""
    files = (it for it in project.rglob("*") if it.suffix in EXTENSIONS and it.is_file())
    own = (it for it in files if "node_modules" not in it.parts)
    for file in sorted(own, key=lambda it: zlib.crc32(bytes(it.relative_to(project)))):
        text = file.read_text(encoding="utf-8", errors="replace")
        if imports := list(IMPORT.finditer(text)):
            yield Trial(project, file, text, imports[zlib.crc32(text.encode()) % len(imports)])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m tools.accuracy.imports", description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("projects", type=Path, nargs="+", help="checked-out repositories")
    parser.add_argument("--each", type=int, default=50, help="files to try in each project")
    options = parser.parse_args()
    verdicts: Counter[Verdict] = Counter()
    errors = 0
    for project in options.projects:
        for _, trial in zip(range(options.each), trials(project.resolve()), strict=False):
            verdict, is_error, title = trial.run(options.binary.resolve())
            verdicts[verdict] += 1
            errors += is_error
            if verdict in (Verdict.OTHER_IMPORT, Verdict.OTHER_FIX):
                print(f"{trial.file}: removed `{trial.removed[0].strip()}`; offered: {title}")
    for verdict in Verdict:
        print(f"{verdicts[verdict]:5}  {verdict}")
    print(f"{verdicts.total():5}  files, with an error in {errors}")


if __name__ == "__main__":
    main()
