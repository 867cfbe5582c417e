"""Plants slips in copies of the packages, and sees which of them jsvet reports."""

import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from tools.benchmark.corpus import is_source

from ..findings import Finding, Place
from ..jsvet import run_jsvet
from ..page import Table, share
from .planter import possible_slips
from .slips import Kind, Slip

# A copy has one slip a file, since one slip can hide another: a lost `return` changes what the
# function's callers get. Each round takes every file's next slip.
ROUNDS = 3


@dataclass(frozen=True)
class CodeSet:
    """A directory of untouched packages, with jsvet's findings there."""

    title: str
    directory: Path
    findings: frozenset[Finding] = field(compare=False)


@dataclass(frozen=True)
class Trial:
    code: CodeSet
    kind: Kind
    place: Place
    is_found: bool


def check(binary: Path, directory: Path) -> frozenset[Finding]:
    return frozenset(run_jsvet(binary, directory, "--all-files", "."))


def table(sets: list[CodeSet], trials: list[Trial]) -> Table:
    def cell(code: CodeSet, kind: Kind) -> str:
        found = [each.is_found for each in trials if (each.code, each.kind) == (code, kind)]
        return share(sum(found), len(found))

    header = ["Slips found", *(code.title for code in sets)]
    return [header, *([f"`{kind}`", *(cell(code, kind) for code in sets)] for kind in Kind)]


def plant_and_check(sets: list[CodeSet], binary: Path) -> list[Trial]:
    trials: list[Trial] = []
    for code in sets:
        files = sorted(path for path in code.directory.rglob("*.*") if is_source(path.name))
        chosen = {path: choose_slips(path) for path in files if path.is_file()}
        for kind in Kind:
            for turn in range(ROUNDS):
                slips = {
                    path: each[kind][turn]
                    for path, each in chosen.items()
                    if turn < len(each[kind])
                }
                trials += check_copy(code, kind, slips, binary)
    return trials


def choose_slips(path: Path) -> dict[Kind, list[Slip]]:
    possible = possible_slips(path.read_bytes(), path.suffix)
    return {kind: shuffled(path, slips)[:ROUNDS] for kind, slips in possible.items()}


def shuffled(path: Path, slips: Iterable[Slip]) -> list[Slip]:
    """Orders by a hash, which is the same on every run and favours no part of the file."""
    return sorted(slips, key=lambda it: hashlib.sha256(f"{path.name}:{it.start}".encode()).digest())


def check_copy(code: CodeSet, kind: Kind, slips: dict[Path, Slip], binary: Path) -> Iterator[Trial]:
    places = []
    with tempfile.TemporaryDirectory(dir=code.directory.parent) as scratch:
        shutil.copytree(code.directory, scratch, copy_function=os.link, dirs_exist_ok=True)
        for path, slip in slips.items():
            file = path.relative_to(code.directory).as_posix()
            source = slip.apply(path.read_bytes())
            # Writing through the hard link would change the original.
            Path(scratch, file).unlink()
            Path(scratch, file).write_bytes(source)
            places.append(place_of(file, source, slip.symptom))
        new = check(binary, Path(scratch)) - code.findings

    if broken := sorted(str(found.place) for found in new if found.rule == "syntax-error"):
        sys.exit(f"planting a {kind} broke the syntax at {', '.join(broken)}")
    reported = {found.place for found in new if found.rule in kind.rules()}
    return (Trial(code, kind, place, place in reported) for place in places)


def place_of(file: str, source: bytes, offset: int) -> Place:
    line_start = source.rfind(b"\n", 0, offset) + 1
    column = len(source[line_start:offset].decode("utf-8-sig", errors="replace")) + 1
    return Place(file, source.count(b"\n", 0, offset) + 1, column)
