"""Measures jsvet beside other linters and prints Markdown tables. Needs npm, and Linux or macOS."""

import argparse
import os
import platform
import tempfile
from collections.abc import Callable
from pathlib import Path

import comparison
import corpus
import editor
import growth
import large
import typed
from checkout import build_shipped_jsvet
from linters import Linters

# A section takes the linters, the corpus and the number of runs.
SECTIONS: dict[str, Callable[[Linters, Path, int], None]] = {
    "corpus": comparison.whole_corpus,
    "oxlint": comparison.beside_oxlint,
    "one-file": comparison.one_file,
    "typed": typed.beside_typed_oxlint,
    "large": large.large_project,
    "growth": growth.growth,
    "editor": editor.editing,
    "editor-typo": editor.editing_with_a_typo,
}


def main() -> None:
    options = parse_arguments()
    workspace = options.workspace.resolve()
    binary = options.binary.resolve() if options.binary else build_shipped_jsvet()
    linters = Linters(binary, workspace / "linters")
    linters.install()
    code = corpus.fetch(workspace / "corpus")

    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    # `oxlint` is the quick part of `corpus`, so a full run has no use for it.
    for name in options.section or [name for name in SECTIONS if name != "oxlint"]:
        SECTIONS[name](linters, code, options.runs)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 tools/benchmark", description=__doc__)
    parser.add_argument(
        "--section", action="append", choices=SECTIONS, help="run only this one; repeatable"
    )
    parser.add_argument("--binary", type=Path, help="a jsvet to measure instead of building one")
    parser.add_argument("--runs", type=int, default=9, help="timed runs of each program (9)")
    # Inside the checkout, .gitignore would hide the corpus from the linters.
    parser.add_argument(
        "--workspace",
        type=Path,
        default=Path(tempfile.gettempdir(), "jsvet-benchmark"),
        help="where packages are kept between runs; outside any git repository",
    )
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    return options


if __name__ == "__main__":
    main()
