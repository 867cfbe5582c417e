"""How time and memory grow when the input grows tenfold."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from linters import Linters
from measure import measure, print_table

FORMATS = ("pretty", "concise", "json", "sarif", "github", "gitlab")


@dataclass(frozen=True)
class Shape:
    title: str
    size: int
    # Fills a directory with an input of some size, and returns the findings that it must give.
    write: Callable[[Path, int], int | None]
    formats: tuple[str, ...] = ("concise",)


def growth(linters: Linters, corpus: Path, runs: int) -> None:
    shapes = [
        Shape("copies of the corpus", 10, partial(write_copies, corpus)),
        Shape("findings in one file", 100_000, partial(write_findings, "\n"), FORMATS),
        Shape("findings on one line", 100_000, partial(write_findings, " "), FORMATS),
        Shape("classic scripts", 10_000, write_classic_scripts),
        Shape("modules in an import chain", 5_000, write_import_chain),
        Shape("modules behind one index", 4_000, write_barrel),
        Shape("files of distinct literals", 5_000, write_distinct_literals),
    ]
    print_table(
        "Growth from a tenth of the input",
        ["Input", "Format", "Wall time", "Growth", "Peak memory", "Growth"],
        (row for shape in shapes for row in rows(shape, linters, corpus.parent, runs)),
    )


def rows(shape: Shape, linters: Linters, workspace: Path, runs: int) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory(dir=workspace) as scratch:
        inputs = {size: Path(scratch, str(size)) for size in (shape.size // 10, shape.size)}
        for size, directory in inputs.items():
            directory.mkdir()
            planted = shape.write(directory, size)
            if planted is not None and (found := count_findings(linters, directory)) != planted:
                sys.exit(f"{size} {shape.title} gave {found} findings instead of {planted}")
        for output in shape.formats:
            jobs = [linters.jsvet(directory, output=output) for directory in inputs.values()]
            small, large = measure(jobs, runs)
            yield [
                f"{shape.size:,} {shape.title}",
                output,
                large.time(),
                f"{large.seconds / small.seconds:.1f}",
                large.memory(),
                f"{large.mebibytes / small.mebibytes:.1f}",
            ]


def count_findings(linters: Linters, directory: Path) -> int:
    job = linters.jsvet(directory, "--statistics")
    done = subprocess.run(job.command, cwd=directory, stdout=subprocess.PIPE, check=False)
    counts = (line.split()[0] for line in done.stdout.splitlines() if line)
    return sum(int(count) for count in counts if count.isdigit())


def write_copies(corpus: Path, directory: Path, size: int) -> None:
    for copy in range(size):
        shutil.copytree(corpus, directory / str(copy), copy_function=os.link)


def write_findings(separator: str, directory: Path, size: int) -> int:
    with (directory / "findings.js").open("w") as file:
        file.write("export function tidy(label) {")
        file.writelines(f"{separator}label.padEnd({width});" for width in range(size))
        file.write("}\n")
    return size


def write_classic_scripts(directory: Path, size: int) -> int:
    """Each script uses a global of the next. That of the last is defined nowhere."""
    for index in range(size):
        code = f"function step{index}() {{ return step{index + 1}(); }}\n"
        (directory / f"script{index}.js").write_text(code)
    return 1


def write_import_chain(directory: Path, size: int) -> int:
    """Each module drops what the next returns, which only that module shows to be a promise."""
    for index in range(size - 1):
        code = f"import {{ load as next }} from './{index + 1}.js';\n"
        code += "export async function load() { next(); }\n"
        (directory / f"{index}.js").write_text(code)
    (directory / f"{size - 1}.js").write_text("export async function load() { await fetch('/'); }")
    return size - 1


def write_barrel(directory: Path, size: int) -> int:
    """Each module drops the result of the next one's function, which it takes from the index."""
    for index in range(size):
        callee = f"scale{(index + 1) % size}"
        code = f"import {{ {callee} }} from './index.js';\n"
        code += f"export function scale{index}(value) {{ return value * {index}; }}\n"
        code += f"export function run{index}() {{ {callee}(1); }}\n"
        (directory / f"{index}.js").write_text(code)
    exports = (f"export * from './{index}.js';\n" for index in range(size))
    (directory / "index.js").write_text("".join(exports))
    return size


def write_distinct_literals(directory: Path, size: int) -> int:
    """Each file has its own of every kind of text that the parser interns for a whole thread."""
    for index in range(size):
        tag = f"Widgets.Item{index}"
        code = "import * as Widgets from 'widgets';\n"
        code += f"export const pattern = /^order-{index}-[a-z]+$/;\n"
        code += f"export const view = <{tag}>Fish &amp; chips {index}</{tag}>;\n"
        (directory / f"{index}.jsx").write_text(code)
    return 0
