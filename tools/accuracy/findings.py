"""Runs jsvet and reads what it reports."""

import json
import subprocess
import sys
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Self


class Rule(StrEnum):
    DISCARDED_RESULT = "discarded-result"
    FLOATING_PROMISE = "floating-promise"
    VOID_RESULT = "void-result"
    UNDEFINED_VARIABLE = "undefined-variable"
    SYNTAX_ERROR = "syntax-error"


@dataclass(frozen=True, order=True)
class Place:
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, order=True)
class Finding:
    place: Place
    rule: Rule
    message: str = field(compare=False)


@dataclass(frozen=True)
class CodeSet:
    """A directory of untouched packages, with jsvet's findings there."""

    title: str
    directory: Path
    findings: frozenset[Finding] = field(compare=False)

    @classmethod
    def check(cls, title: str, directory: Path, binary: Path) -> Self:
        return cls(title, directory, run_jsvet(binary, directory))


def run_jsvet(binary: Path, directory: Path) -> frozenset[Finding]:
    """Checks every file, and keeps the findings of the rules that are measured."""
    command = [str(binary), "check", "--all-files", "--format", "json", "."]
    done = subprocess.run(command, cwd=directory, capture_output=True, check=False)
    if done.returncode not in (0, 1):
        complaint = done.stderr.decode(errors="replace")
        sys.exit(f"jsvet ended with {done.returncode} in {directory}:\n{complaint}")
    return frozenset(
        Finding(
            Place(found["file"], found["start"]["line"], found["start"]["column"]),
            Rule(found["rule"]),
            found["message"],
        )
        for found in json.loads(done.stdout)["diagnostics"]
        if found["rule"] in set(Rule)
    )
