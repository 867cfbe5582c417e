"""The options that the measuring commands have in common."""

import argparse
import tempfile
from pathlib import Path

from tools.benchmark.checkout import build_jsvet


def common_parser(module: str, description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python3 -m {module}", description=description)
    parser.add_argument("--binary", type=program, help="a jsvet to measure instead of building one")
    parser.add_argument(
        "--workspace",
        type=lambda text: Path(text).resolve(),
        default=Path(tempfile.gettempdir(), "jsvet-accuracy").resolve(),
        help="where code and results are kept between runs; outside any git repository",
    )
    parser.add_argument(
        "--update", action="store_true", help="write the tables into docs/accuracy.md"
    )
    return parser


def program(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text).resolve()


def chosen_binary(options: argparse.Namespace) -> Path:
    binary: Path | None = options.binary
    return binary or build_jsvet()
