"""jsvet beside other linters: on the whole corpus, and on one file."""

from pathlib import Path

from corpus import is_source
from linters import VERSIONS, Linters
from measure import measure, print_table

# Ordinary code of about a thousand lines. The first calls into many imports, the second into one.
SINGLE_FILES = ["webpack/lib/ExternalModule.js", "three/examples/jsm/transpiler/GLSLDecoder.js"]
# A run takes milliseconds, so it takes many to even out the noise.
ONE_FILE_RUNS_FACTOR = 20


def whole_corpus(linters: Linters, corpus: Path, runs: int, *, others: bool = True) -> None:
    files = sorted(path for path in corpus.rglob("*") if path.is_file() and is_source(path.name))
    jobs = {
        "jsvet": linters.jsvet(corpus),
        "jsvet, started by Node": linters.launched_jsvet(corpus),
        f"oxlint {VERSIONS['oxlint']}": linters.oxlint(corpus),
    }
    if others:
        names = [str(path.relative_to(corpus)) for path in files]
        jobs[f"Biome {VERSIONS['@biomejs/biome']}"] = linters.biome(corpus)
        jobs[f"quick-lint-js {VERSIONS['quick-lint-js']}"] = linters.quick_lint_js(corpus, names)
        jobs[f"ESLint {VERSIONS['eslint']}"] = linters.eslint(corpus)
    figures = measure(list(jobs.values()), runs)
    ours = figures[0]
    print_table(
        f"The corpus: {len(files):,} files, {sum(map(count_lines, files)):,} lines",
        ["Linter", "Wall time", "Peak memory", "jsvet's share of the time", "Of the memory"],
        (
            [name, theirs.time(), theirs.memory()]
            + [f"{ours.seconds / theirs.seconds:.3f}", f"{ours.mebibytes / theirs.mebibytes:.2f}"]
            for name, theirs in zip(jobs, figures, strict=True)
        ),
    )


def beside_oxlint(linters: Linters, corpus: Path, runs: int) -> None:
    whole_corpus(linters, corpus, runs, others=False)


def one_file(linters: Linters, corpus: Path, runs: int) -> None:
    rows = []
    for name in SINGLE_FILES:
        jobs = [linters.jsvet(corpus, name), linters.quick_lint_js(corpus, [name])]
        ours, theirs = measure(jobs, runs * ONE_FILE_RUNS_FACTOR)
        lines, ratio = f"{count_lines(corpus / name):,}", f"{ours.seconds / theirs.seconds:.2f}"
        rows.append([name, lines, ours.time(), theirs.time(), ratio])
    peer = f"quick-lint-js {VERSIONS['quick-lint-js']}"
    print_table("One file", ["File", "Lines", "jsvet", peer, "Ratio"], rows)


def count_lines(path: Path) -> int:
    with path.open("rb") as lines:
        return sum(1 for _ in lines)
