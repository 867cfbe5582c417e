"""Installs and runs oxlint with its type-aware rules, and keeps its findings between runs."""

import hashlib
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import astuple
from functools import cached_property
from pathlib import Path
from typing import Any

from . import tsconfig
from .findings import Finding, Place
from .work_trees import WorkTree

VERSIONS = {"oxlint": "1.98.0", "oxlint-tsgolint": "7.1.2000"}
CONFIG = Path(__file__).with_name("oxlint.json")
# A repository's own configuration can be a script, or name plugins. These flags keep it unread.
FLAGS = ["--config", str(CONFIG), "--disable-nested-config", "--type-aware", "--format", "json"]
# Only a rule that follows types through plain JavaScript can see this promise.
SAMPLE = {"store.js": "exports.save = async () => {};", "main.js": "require('./store').save();"}


class Oxlint:
    title = f"oxlint {VERSIONS['oxlint']}"

    def __init__(self, workspace: Path) -> None:
        setup = json.dumps(VERSIONS).encode() + CONFIG.read_bytes()
        setup += Path(tsconfig.__file__).read_bytes()
        self.directory = workspace / f"oxlint-{hashlib.sha256(setup).hexdigest()[:12]}"

    def check(self, tree: WorkTree, revision: str, file: str | None = None) -> list[Finding]:
        """The findings in one file of a commit, or in all of it."""
        key = hashlib.sha256(f"{tree.clone.repo} {revision} {file}".encode()).hexdigest()
        saved = self.directory / "findings" / f"{key}.json"
        if not saved.exists():
            # oxlint reads no file of some repositories, such as those written in Apps Script.
            whole = ["--no-error-on-unmatched-pattern", "."]
            arguments = ["--no-ignore", f"./{file}"] if file else whole
            findings = run_oxlint(self.modules, tree.check_out(revision), arguments)
            saved.parent.mkdir(exist_ok=True)
            unfinished = saved.with_suffix(".unfinished")
            unfinished.write_text(json.dumps([astuple(each) for each in findings]))
            unfinished.replace(saved)
        return [Finding(Place(*place), *rest) for place, *rest in json.loads(saved.read_bytes())]

    @cached_property
    def modules(self) -> Path:
        """Installs on first use, so that a run with every result saved needs no network."""
        packages = [f"{name}@{version}" for name, version in VERSIONS.items()]
        flags = ["--silent", "--prefer-offline", "--ignore-scripts"]
        command = ["npm", "install", *flags, "--prefix", str(self.directory), *packages]
        subprocess.run(command, check=True)
        modules = self.directory / "node_modules"
        prove_type_aware(modules)
        return modules


def prove_type_aware(modules: Path) -> None:
    """A linter that silently skipped its best rules would make the comparison worthless."""
    for files in (SAMPLE, SAMPLE | {"tsconfig.json": "{}"}):
        with tempfile.TemporaryDirectory(dir=modules.parent) as scratch:
            for name, text in files.items():
                Path(scratch, name).write_bytes(tsconfig.with_working_tsconfig(name, text.encode()))
            findings = run_oxlint(modules, Path(scratch), ["main.js"])
        if not any("no-floating-promises" in found.rule for found in findings):
            sys.exit("oxlint's type-aware rules did not run on a sample of plain JavaScript")


def run_oxlint(modules: Path, root: Path, arguments: list[str]) -> list[Finding]:
    command = [str(modules / ".bin/oxlint"), *FLAGS, *arguments]
    # Without this, oxlint looks for the program among the linted repository's own files.
    environment = os.environ | {"OXLINT_TSGOLINT_PATH": str(modules / ".bin/tsgolint")}
    done = subprocess.run(command, cwd=root, env=environment, capture_output=True, check=False)
    if done.returncode not in (0, 1) or done.stderr or not done.stdout.startswith(b"{"):
        complaint = (done.stderr + done.stdout)[:2000].decode(errors="replace")
        sys.exit(f"oxlint failed on {arguments[-1]} in {root}:\n{complaint}")
    reports = json.loads(done.stdout)["diagnostics"]
    for report in reports:
        if "tsconfig-error" in report.get("code", ""):
            sys.exit(f"oxlint skipped its type-aware rules in {root}: {report}")
    return [finding(root, report) for report in reports]


def finding(root: Path, report: dict[str, Any]) -> Finding:
    """Stretches over all the places that oxlint marks, so that any of them can match a bug."""
    file = report["filename"]
    spans = sorted((label["span"] for label in report["labels"]), key=lambda span: span["offset"])
    place, last_line = Place(file, 1, 1), 1
    if spans:
        place = Place(file, spans[0]["line"], spans[0]["column"])
        end = max(span["offset"] + span["length"] for span in spans)
        last_line = place.line + (root / file).read_bytes().count(b"\n", spans[0]["offset"], end)
    # Syntax errors have no rule.
    rule = report.get("code", "syntax")
    return Finding(place, rule, report["message"], last_line, report["severity"] == "error")
