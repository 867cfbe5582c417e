"""Times whole processes, and prints the figures as Markdown."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

# The unit of `ru_maxrss`.
RSS_BYTES = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Job:
    command: Sequence[str | Path]
    directory: Path
    # Caps the runs of a program that takes very long.
    most_runs: int = sys.maxsize


@dataclass(frozen=True)
class Figures:
    seconds: float
    mebibytes: float

    def time(self) -> str:
        return f"{self.seconds:.2f} s" if self.seconds >= 1 else f"{self.seconds * 1000:.1f} ms"

    def memory(self) -> str:
        return f"{self.mebibytes:.0f} MiB"


def measure(jobs: Sequence[Job], runs: int) -> list[Figures]:
    """Gives each job's medians. Jobs take turns, so that a busy moment costs them all alike."""
    samples: list[list[Figures]] = [[] for _ in jobs]
    for turn in range(runs + 1):
        for job, taken in zip(jobs, samples, strict=True):
            if turn <= job.most_runs:
                taken.append(run_once(job))
    # The first turn only fills the system's caches.
    return [
        Figures(
            statistics.median(sample.seconds for sample in taken[1:]),
            statistics.median(sample.mebibytes for sample in taken[1:]),
        )
        for taken in samples
    ]


def run_once(job: Job) -> Figures:
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            job.command, cwd=job.directory, stdout=subprocess.DEVNULL, stderr=errors
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        # Every linter here ends with 1 when it has findings.
        if process.returncode not in (0, 1):
            errors.seek(0)
            complaint = errors.read(2000).decode(errors="replace")
            sys.exit(f"{job.command} ended with {process.returncode}:\n{complaint}")
    # Linux starts a child's peak at this script's own size, so no figure falls below that.
    return Figures(seconds, usage.ru_maxrss * RSS_BYTES / 2**20)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"\n## {title}\n")
    for line in markdown_table(header, rows):
        print(line, flush=True)


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    for row in chain([header, ["---"] * len(header)], rows):
        yield f"| {' | '.join(row)} |"
