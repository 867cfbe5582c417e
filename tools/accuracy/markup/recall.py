"""Plants typos in a copy of an application, and sees which of them jsvet reports."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..findings import Finding, Place
from ..jsvet import run_jsvet
from ..page import Table, share
from ..planted.planter import misspell, words
from ..planted.recall import ROUNDS, place_of, shuffled
from ..planted.slips import Kind, Slip
from . import components, templates

LONGEST_EXCERPT = 100


@dataclass(frozen=True, order=True)
class Trial:
    application: Path
    kind: str
    place: Place
    typo: str
    line: str
    is_found: bool


def table(trials: list[Trial]) -> Table:
    def cell(chosen: list[Trial]) -> str:
        return share(sum(trial.is_found for trial in chosen), len(chosen))

    rows = [["Kind", "Application", "Typos found"]]
    for kind in sorted({trial.kind for trial in trials}):
        of_kind = [trial for trial in trials if trial.kind == kind]
        for folder in dict.fromkeys(trial.application for trial in of_kind):
            own = [trial for trial in of_kind if trial.application == folder]
            rows.append([kind, folder.name, cell(own)])
        rows.append([kind, "all", cell(of_kind)])
    return rows


def plant_and_check(application: Path, binary: Path) -> Iterator[Trial]:
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch).resolve() / application.name
        left_out = shutil.ignore_patterns(".git", "node_modules", "jsvet.toml")
        shutil.copytree(application, copy, symlinks=True, ignore=left_out)
        possible = possible_typos(copy)
        before = set(run_jsvet(binary, copy, "."))
        for _ in range(ROUNDS):
            slips = take_round(possible)
            originals = {path: path.read_bytes() for path in slips}
            for path, slip in slips.items():
                path.write_bytes(slip.apply(originals[path]))
            reported = typos_among(set(run_jsvet(binary, copy, ".")) - before)
            for path, slip in slips.items():
                source = path.read_bytes()
                place = place_of(path.relative_to(copy).as_posix(), source, slip.symptom)
                kind = components.FRAMEWORKS.get(path.suffix, "Server template")
                line = source.split(b"\n")[place.line - 1].decode(errors="replace").strip()
                typo = slip.replacement.decode()
                yield Trial(
                    application, kind, place, typo, line[:LONGEST_EXCERPT], place in reported
                )
                path.write_bytes(originals[path])


def possible_typos(copy: Path) -> dict[Path, list[Slip]]:
    # Writing through a link could change a file outside the copy.
    files = sorted(path for path in copy.rglob("*.*") if path.is_file() and path.resolve() == path)
    uses = components.uses([path for path in files if path.suffix in components.FRAMEWORKS])
    for path in files:
        if path.suffix in templates.PLACEHOLDERS:
            uses[path] = list(templates.uses(path.read_bytes(), path.suffix))
    typos = {}
    for path, found in uses.items():
        taken = words(path.read_bytes()) if found else set()
        typos[path] = shuffled(path, {it for use in found for it in misspell(*use, taken)})
    return typos


def take_round(possible: dict[Path, list[Slip]]) -> dict[Path, Slip]:
    """Takes each file's next typo that no other file has: a word in several passes for a global."""
    chosen: dict[Path, Slip] = {}
    taken: set[bytes] = set()
    for path, slips in possible.items():
        if slip := next((it for it in slips if it.replacement not in taken), None):
            slips.remove(slip)
            taken.add(slip.replacement)
            chosen[path] = slip
    return chosen


def typos_among(new: set[Finding]) -> set[Place]:
    for found in sorted(new):
        if found.rule == "syntax-error":
            print(f"a typo broke the syntax at {found.place}", file=sys.stderr)
    return {found.place for found in new if found.rule in Kind.TYPO.rules()}
