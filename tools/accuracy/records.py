"""Reads and checks bugs.tsv, repos.tsv and labels.tsv."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

BUGS = Path(__file__).with_name("bugs.tsv")
REPOS = Path(__file__).with_name("repos.tsv")
LABELS = Path(__file__).with_name("labels.tsv")


class Label(StrEnum):
    REAL = "real"
    NOISE = "noise"
    FALSE = "false"


# Names of repositories and commits become folder names and arguments of git, so they are strict.
REPO = r"\w[\w-]*/[\w.-]+"
COMMIT = r"[0-9a-f]{40}"
NUMBER = r"[1-9][0-9]*"
WORD = r"[\w-]+"
BUG_COLUMNS = {
    "repo": REPO,
    "fix": COMMIT,
    "file": ".+",
    "first": NUMBER,
    "last": NUMBER,
    "kind": WORD,
}
REPO_COLUMNS = {"repo": REPO, "commit": COMMIT, "set": WORD}
LABEL_COLUMNS = {"repo": REPO, "file": ".+", "line": NUMBER, "rule": WORD, "label": "|".join(Label)}


@dataclass(frozen=True)
class Bug:
    repo: str
    fix: str
    file: str
    # The bug's lines, in the commit before the fix.
    first: int
    last: int
    kind: str


@dataclass(frozen=True)
class Repository:
    name: str
    commit: str
    set_name: str


class LabelKey(NamedTuple):
    """What a label is about: every finding of one rule that starts on one line."""

    repo: str
    file: str
    line: int
    rule: str

    def row(self, label: str) -> str:
        return "\t".join([*map(str, self), label])


def read_bugs() -> list[Bug]:
    return [
        Bug(repo, fix, file, int(first), int(last), kind)
        for repo, fix, file, first, last, kind in rows(BUGS, BUG_COLUMNS)
    ]


def read_repositories() -> list[Repository]:
    repositories: dict[str, Repository] = {}
    for name, commit, set_name in rows(REPOS, REPO_COLUMNS):
        if name in repositories:
            sys.exit(f"{REPOS} has {name} twice, but a label can be about one commit only")
        repositories[name] = Repository(name, commit, set_name)
    return list(repositories.values())


def read_labels() -> dict[LabelKey, Label]:
    labels: dict[LabelKey, Label] = {}
    for repo, file, line, rule, label in rows(LABELS, LABEL_COLUMNS):
        if labels.setdefault(LabelKey(repo, file, int(line), rule), Label(label)) != label:
            sys.exit(f"{LABELS} has two different labels for {rule} at {repo} {file}:{line}")
    return labels


def write_labels(labels: dict[LabelKey, Label]) -> None:
    lines = ["\t".join(LABEL_COLUMNS), *(key.row(labels[key]) for key in sorted(labels))]
    LABELS.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def rows(path: Path, columns: dict[str, str]) -> Iterator[list[str]]:
    header, *lines = path.read_text(encoding="utf-8").split("\n")
    if header.split("\t") != list(columns):
        sys.exit(f"{path}:1: expected the header {', '.join(columns)}, between tabs")
    for number, line in enumerate(lines, start=2):
        if not line:
            continue
        cells = line.split("\t")
        if len(cells) != len(columns):
            sys.exit(f"{path}:{number}: expected {', '.join(columns)}, between tabs")
        for cell, (name, pattern) in zip(cells, columns.items(), strict=True):
            if not re.fullmatch(pattern, cell):
                sys.exit(f"{path}:{number}: `{cell}` is not a valid {name}; expected /{pattern}/")
        yield cells
