"""What one file costs in a project of 40,000, beside a check of all of them."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from corpus import is_source
from linters import Linters
from measure import Job, measure, print_table

FILES = 40_000
# A larger file is a bundle, which a project would not keep among its sources.
LARGEST_SOURCE = 200 << 10
# It has an exported function, which other files import.
CHANGED = "0/svelte/src/utils.js"
RENAME = ("export function is_void(", "export function is_empty_element(")


def large_project(linters: Linters, corpus: Path, runs: int) -> None:
    with tempfile.TemporaryDirectory(dir=corpus.parent) as scratch:
        project = Path(scratch)
        write_project(corpus, project)
        (project / "clean.mjs").write_text("export const total = 1;\n")
        (project / "typo.mjs").write_text("export const total = 1;\nconsole.log(totla);\n")
        git(project, "init", "--template=")
        git(project, "add", "--all")
        git(project, "commit", "--message", "Start")
        (project / CHANGED).write_text((project / CHANGED).read_text().replace(*RENAME))
        git(project, "add", CHANGED)

        def job(*arguments: str) -> Job:
            command: list[str | Path] = [linters.jsvet_binary, "check", "--format", "concise"]
            return Job([*command, *arguments], project, most_runs=runs if arguments else 3)

        jobs = {
            "All files": job(),
            "One file": job("clean.mjs"),
            "One file with a typo": job("typo.mjs"),
            "`--staged --affected` after one rename": job("--staged", "--affected"),
        }
        renamed = list(jobs.values())[-1].command
        done = subprocess.run(renamed, cwd=project, capture_output=True, check=False)
        if b"has no export `is_void`" not in done.stdout:
            sys.exit("--affected did not find the callers of the renamed function")
        figures = measure(list(jobs.values()), runs)
    print_table(
        f"In a project of {FILES:,} files",
        ["Check", "Wall time", "Share of the whole"],
        (
            [name, it.time(), f"{it.seconds / figures[0].seconds:.3f}"]
            for name, it in zip(jobs, figures, strict=True)
        ),
    )


def write_project(corpus: Path, project: Path, count: int = FILES) -> None:
    """Copies of the corpus's sources without their manifests, so that all are one package."""
    files = [it for it in sorted(corpus.rglob("*")) if it.is_file() and is_source(it.name)]
    files = [it for it in files if it.stat().st_size <= LARGEST_SOURCE]
    (project / "package.json").write_text("{}")
    for index in range(count):
        copy, file = divmod(index, len(files))
        target = project / str(copy) / files[file].relative_to(corpus)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(files[file], target)


def git(project: Path, *arguments: str) -> None:
    settings = ["user.name=jsvet", "user.email=jsvet@example.invalid", "gc.auto=0"]
    flags = [word for setting in settings for word in ("-c", setting)]
    subprocess.run(["git", *flags, *arguments], cwd=project, check=True, capture_output=True)
