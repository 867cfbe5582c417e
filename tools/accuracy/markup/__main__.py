"""Counts the typos that jsvet finds when they are planted in markup. Needs npm and pip."""

import argparse
from pathlib import Path

from ..options import chosen_binary, common_parser
from ..page import markdown
from ..planted.__main__ import install_parsers
from . import components


def main() -> None:
    parser = common_parser("tools.accuracy.markup", __doc__)
    parser.add_argument("folders", nargs="+", type=folder, help="applications, which are copied")
    parser.add_argument("--missed", action="store_true", help="also list the typos not found")
    options = parser.parse_args()
    if options.update:
        parser.error("the table depends on the folders given, so --update has none to replace")
    binary = chosen_binary(options)

    components.build_reader()
    install_parsers(options.workspace / "parsers")
    from . import recall  # It imports the parsers that were just installed.

    trials = [trial for it in options.folders for trial in recall.plant_and_check(it, binary)]
    print(markdown(recall.table(trials)))
    if options.missed:
        for trial in sorted(trial for trial in trials if not trial.is_found):
            print(f"{trial.application}/{trial.place}: {trial.typo} in: {trial.line}")


def folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {text}")
    return Path(text).resolve()


if __name__ == "__main__":
    main()
