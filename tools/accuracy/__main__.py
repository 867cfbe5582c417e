"""Measures jsvet's precision and recall on pinned npm packages. Needs npm and pip."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from tools.benchmark import corpus
from tools.benchmark.checkout import CHECKOUT, build_jsvet
from tools.benchmark.measure import markdown_table

from . import precision
from .findings import CodeSet
from .slips import Kind

# Packages outside the benchmark's corpus. netlify-cli ships only its compiled, unbundled modules.
OTHER_PACKAGES: corpus.Packages = {
    "@node-red/nodes": ("4.0.8", ["core"]),
    "@sveltejs/kit": ("2.15.0", ["src"]),
    "knex": ("3.1.0", ["lib"]),
    "mongoose": ("8.9.2", ["lib"]),
    "netlify-cli": ("17.38.1", ["dist"]),
}
PAGE = CHECKOUT / "docs/accuracy.md"


def main() -> None:
    options = parse_arguments()
    workspace = options.workspace.resolve()
    binary = options.binary.resolve() if options.binary else build_jsvet()
    sets = [
        CodeSet.check("Corpus", corpus.fetch(workspace / "corpus"), binary),
        CodeSet.check("Other packages", corpus.fetch(workspace / "others", OTHER_PACKAGES), binary),
    ]

    labels = precision.read_labels()
    if unlabelled := precision.unlabelled(sets, labels):
        sys.exit(f"{unlabelled}\nRead each finding above, and add its line to {precision.LABELS}.")

    install_parsers(workspace / "parsers")
    from . import recall  # It imports the parsers that were just installed.

    trials = recall.plant_and_check(sets, binary)
    tables = {"precision": markdown(precision.table(sets, labels))}
    tables["recall"] = markdown(recall.table(sets, trials))
    print("\n".join(tables.values()))
    for trial in trials:
        if trial.kind == options.missed and not trial.is_found:
            print(f"{trial.code.directory}/{trial.place}")
    if options.update:
        precision.write_labels(sets, labels)
        update_page(tables)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m tools.accuracy", description=__doc__)
    parser.add_argument("--binary", type=Path, help="a jsvet to measure instead of building one")
    parser.add_argument(
        "--missed",
        choices=[kind.value for kind in Kind],
        help="also list the slips of this kind that were not found",
    )
    parser.add_argument(
        "--update",
        action="store_true",
        help="write the tables into docs/accuracy.md, and drop the labels of vanished findings",
    )
    parser.add_argument(
        "--workspace",
        type=Path,
        default=Path(tempfile.gettempdir(), "jsvet-accuracy"),
        help="where packages are kept between runs; outside any git repository",
    )
    return parser.parse_args()


def install_parsers(directory: Path) -> None:
    """Makes tree-sitter importable without changing the user's Python."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    requirements = str(Path(__file__).with_name("requirements.txt"))
    subprocess.run([*pip, "--upgrade", "--target", str(directory), "-r", requirements], check=True)
    sys.path.insert(0, str(directory))


def markdown(rows: list[list[str]]) -> str:
    return "".join(f"{line}\n" for line in markdown_table(rows[0], rows[1:]))


def update_page(tables: dict[str, str]) -> None:
    """Replaces the table that follows each `<!-- NAME table -->` comment."""
    text = PAGE.read_text(encoding="utf-8")
    for name, table in tables.items():
        marker = f"<!-- {name} table -->\n\n"
        text, count = re.subn(rf"{marker}(\|.*\n)+", marker + table, text)
        if count != 1:
            sys.exit(f"{PAGE} should have one table after {marker.strip()}")
    PAGE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
