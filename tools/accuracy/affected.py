"""Changes one definition at a time in real projects, and compares what `--affected` reports with
the difference between whole runs before and after."""

import argparse
import random
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .findings import Finding
from .jsvet import run_jsvet
from .options import program
from .work_trees import ASSET, SOURCE

NAME = r"(?P<name>[\w$]{4,})"
# Each stays within its line, so a finding elsewhere keeps its place. `async` goes where a match starts.
DEFINITIONS = [
    re.compile(rf"(?<=^export )function {NAME}\(", re.MULTILINE),
    re.compile(rf"(?<=^export default )function {NAME}\(", re.MULTILINE),
    re.compile(rf"^function {NAME}\(", re.MULTILINE),
    re.compile(rf"^(?:export const |[\w.]+\.){NAME} = (?P<value>function ?\(|\()", re.MULTILINE),
    re.compile(rf"(?<=^  )(?!constructor|switch|while|function){NAME}\(.*\{{$", re.MULTILINE),
]


@dataclass(frozen=True)
class Change:
    file: Path
    line: int
    text: str


def changes(project: Path, count: int) -> Iterator[Change]:
    """Renames a definition or makes it async, by turns. Only names that other files use are taken."""
    files = sorted(it for it in project.rglob("*") if SOURCE.search(it.name) and it.is_file())
    texts = {file: file.read_bytes().decode("latin-1") for file in files}
    users = Counter(name for text in texts.values() for name in set(re.findall(r"[\w$]+", text)))
    found = [
        (file, match)
        for file, text in texts.items()
        for pattern in DEFINITIONS
        for match in pattern.finditer(text)
        if users[match["name"]] > 1
    ]
    for turn, (file, match) in enumerate(random.Random(0).sample(found, min(count, len(found)))):
        start = match.start("value" if "value" in match.groupdict() else 0)
        at, word = (start, "async ") if turn % 2 else (match.end("name"), "Now")
        text = texts[file]
        yield Change(file, text.count("\n", 0, at) + 1, text[:at] + word + text[at:])


def measure(binary: Path, project: Path, count: int) -> Counter[str]:
    def git(*arguments: str) -> None:
        author = ["-c", "user.name=jsvet", "-c", "user.email=jsvet@example.invalid"]
        subprocess.run(["git", *author, *arguments], cwd=project, check=True, capture_output=True)

    git("init", "--template=")
    git("add", "--all")
    git("commit", "--message", "Before")
    before, totals = set(run_jsvet(binary, project)), Counter[str]()
    for change in changes(project, count):
        changed_line = (change.file.relative_to(project).as_posix(), change.line)
        original = change.file.read_bytes()
        change.file.write_bytes(change.text.encode("latin-1"))
        git("add", "--all")
        caused = elsewhere(run_jsvet(binary, project), changed_line) - before
        flags = ["--staged", "--since", "HEAD", "--affected"]
        reported = elsewhere(run_jsvet(binary, project, *flags), changed_line)
        change.file.write_bytes(original)
        totals.update(changes=1, breaking=bool(caused), caused=len(caused))
        for verdict, findings in ("missed", caused - reported), ("wrong", reported - caused):
            totals[verdict] += len(findings)
            for it in sorted(findings)[:3]:
                print(f"{verdict}: {it.place} {it.message}, after {changed_line}", flush=True)
    return totals


def elsewhere(findings: list[Finding], line: tuple[str, int]) -> set[Finding]:
    return {it for it in findings if (it.place.file, it.place.line) != line}


def left_out(folder: str, names: list[str]) -> list[str]:
    def is_left_out(name: str) -> bool:
        path = Path(folder, name)
        return name in (".git", "node_modules") or path.is_symlink() or bool(ASSET.search(name))

    return [name for name in names if is_left_out(name)]


def main() -> None:
    parser = argparse.ArgumentParser("python3 -m tools.accuracy.affected", description=__doc__)
    parser.add_argument("binary", type=program, help="the jsvet to measure")
    parser.add_argument("projects", type=Path, nargs="+", help="folders, which are only copied")
    parser.add_argument("--changes", type=int, default=20, help="how many for each project")
    options = parser.parse_args()
    totals = Counter[str]()
    for project in options.projects:
        with tempfile.TemporaryDirectory() as scratch:
            copy = shutil.copytree(project, Path(scratch, "project"), ignore=left_out)
            own = measure(options.binary, copy, options.changes)
        print(project.name, dict(own), flush=True)
        totals.update(own)
    print("In all", dict(totals))


if __name__ == "__main__":
    main()
