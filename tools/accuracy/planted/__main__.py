"""Counts the slips that jsvet finds when they are planted in npm packages. Needs npm and pip."""

import subprocess
import sys
from pathlib import Path

from tools.benchmark import corpus

from ..options import chosen_binary, common_parser
from ..page import markdown, update_page
from .slips import Kind

# Packages outside the benchmark's corpus. netlify-cli ships only its compiled, unbundled modules.
OTHER_PACKAGES: corpus.Packages = {
    "@node-red/nodes": ("4.0.8", ["core"]),
    "@sveltejs/kit": ("2.15.0", ["src"]),
    "knex": ("3.1.0", ["lib"]),
    "mongoose": ("8.9.2", ["lib"]),
    "netlify-cli": ("17.38.1", ["dist"]),
}


def main() -> None:
    parser = common_parser("tools.accuracy.planted", __doc__)
    parser.add_argument(
        "--missed",
        choices=[kind.value for kind in Kind],
        help="also list the slips of this kind that were not found",
    )
    options = parser.parse_args()
    binary = chosen_binary(options)
    directories = {
        "Corpus": corpus.fetch(options.workspace / "corpus"),
        "Other packages": corpus.fetch(options.workspace / "others", OTHER_PACKAGES),
    }

    install_parsers(options.workspace / "parsers")
    from . import recall  # It imports the parsers that were just installed.

    sets = [
        recall.CodeSet(title, it, recall.check(binary, it)) for title, it in directories.items()
    ]
    trials = recall.plant_and_check(sets, binary)
    table = recall.table(sets, trials)
    print(markdown(table))
    for trial in trials:
        if trial.kind == options.missed and not trial.is_found:
            print(f"{trial.code.directory}/{trial.place}")
    if options.update:
        update_page({"planted": table})


def install_parsers(directory: Path) -> None:
    """Makes tree-sitter importable without changing the user's Python."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    requirements = str(Path(__file__).parents[1] / "requirements.txt")
    subprocess.run([*pip, "--upgrade", "--target", str(directory), "-r", requirements], check=True)
    sys.path.insert(0, str(directory))


if __name__ == "__main__":
    main()
