"""Runs jsvet and reads what it reports."""

import json
import subprocess
import sys
from pathlib import Path

from .findings import Finding, Place


def run_jsvet(binary: Path, directory: Path, *arguments: str) -> list[Finding]:
    command = [str(binary), "check", "--format", "json", *arguments]
    done = subprocess.run(command, cwd=directory, capture_output=True, check=False)
    if done.returncode not in (0, 1):
        complaint = done.stderr.decode(errors="replace")
        sys.exit(f"jsvet ended with {done.returncode} in {directory}:\n{complaint}")
    return [
        Finding(
            Place(found["file"], found["start"]["line"], found["start"]["column"]),
            found["rule"],
            found["message"],
            found["end"]["line"],
            found["severity"] == "error",
        )
        for found in json.loads(done.stdout)["diagnostics"]
    ]


def without_settings(name: str, contents: bytes) -> bytes | None:
    """Leaves out a repository's jsvet.toml, since jsvet is measured with no configuration."""
    return None if name == "jsvet.toml" else contents
