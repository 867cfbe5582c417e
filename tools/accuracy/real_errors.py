"""Lints whole repositories with no configuration, and holds the findings against their labels."""

import statistics
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .clones import Clone
from .findings import Finding
from .jsvet import run_jsvet, without_settings
from .oxlint import Oxlint
from .page import Table, share
from .records import Label, LabelKey, Repository
from .tsconfig import with_working_tsconfig
from .work_trees import cached_tree, temporary_tree

COMPARED_SET = "first-run"


@dataclass(frozen=True)
class LabelledFinding:
    finding: Finding
    root: Path
    key: LabelKey
    label: Label | None

    @property
    def is_wrong_error(self) -> bool:
        return self.finding.is_error and self.label in (Label.NOISE, Label.FALSE)

    def __str__(self) -> str:
        found = self.finding
        return f"{self.root}/{found.place}: {found.rule}: {found.message}"

    def line_to_complete(self) -> str:
        return f"# {self}\n{self.key.row('|'.join(Label))}"


@dataclass(frozen=True)
class Run:
    repository: Repository
    findings: list[LabelledFinding]
    # None outside the set on which the two are compared.
    oxlint_findings: int | None


def check_repository(
    repository: Repository,
    clone: Clone,
    labels: dict[LabelKey, Label],
    binary: Path,
    oxlint: Oxlint,
    workspace: Path,
) -> Run:
    root = cached_tree(workspace, clone, without_settings, repository.commit)
    findings = []
    for found in run_jsvet(binary, root):
        key = LabelKey(repository.name, found.place.file, found.place.line, found.rule)
        findings.append(LabelledFinding(found, root, key, labels.get(key)))
    if repository.set_name != COMPARED_SET:
        return Run(repository, findings, None)
    with temporary_tree(workspace, clone, with_working_tsconfig) as tree:
        return Run(repository, findings, len(oxlint.check(tree, repository.commit)))


def all_findings(runs: list[Run]) -> list[LabelledFinding]:
    return [each for run in runs for each in run.findings]


def rules_table(runs: list[Run]) -> Table:
    def row(title: str, level: str, some: list[LabelledFinding]) -> list[str]:
        labels = Counter(each.label for each in some)
        others = (f"{labels[label]:,}" for label in (Label.NOISE, Label.FALSE, None))
        return [title, level, f"{len(some):,}", real_share(some), *others]

    rows = [
        ["Rule", "Level", "Findings", "Real, of those labelled", "Noise", "False", "Unlabelled"]
    ]
    for level, is_error in (("error", True), ("warning", False)):
        findings = [each for each in all_findings(runs) if each.finding.is_error == is_error]
        for rule in sorted({each.key.rule for each in findings}):
            rows.append(row(f"`{rule}`", level, [it for it in findings if it.key.rule == rule]))
        rows.append(row(f"All {level}s", level, findings))
    return rows


def sets_table(runs: list[Run]) -> Table:
    names = dict.fromkeys(run.repository.set_name for run in runs)
    groups = {f"`{name}`": [it for it in runs if it.repository.set_name == name] for name in names}
    if len(groups) > 1:
        groups["All"] = runs
    header = [
        "Set",
        "Repositories blocked by a wrong error",
        "Real errors",
        "jsvet findings",
        f"{Oxlint.title} findings, unlabelled",
    ]
    return [header, *([title, *summary(group)] for title, group in groups.items())]


def summary(runs: list[Run]) -> list[str]:
    blocked = sum(any(each.is_wrong_error for each in run.findings) for run in runs)
    theirs = [run.oxlint_findings for run in runs if run.oxlint_findings is not None]
    return [
        share(blocked, len(runs)),
        real_share(each for each in all_findings(runs) if each.finding.is_error),
        total_and_median([len(run.findings) for run in runs]),
        total_and_median(theirs) if len(theirs) == len(runs) else "not compared",
    ]


def real_share(findings: Iterable[LabelledFinding]) -> str:
    labels = [each.label for each in findings if each.label]
    return share(labels.count(Label.REAL), len(labels))


def total_and_median(counts: list[int]) -> str:
    """One repository with a copied library can make up most of a total."""
    return f"{sum(counts):,} (median {statistics.median(counts):,g})"
