"""Compares the findings on untouched code with the verdicts in labels.tsv."""

import sys
from dataclasses import dataclass
from pathlib import Path

from .findings import CodeSet, Finding, Rule

RULES = [Rule.DISCARDED_RESULT, Rule.FLOATING_PROMISE, Rule.VOID_RESULT]
LABELS = Path(__file__).with_name("labels.tsv")
HEADING = "# Model-labelled; see docs/accuracy.md. Columns: place, rule, verdict, reason.\n"


@dataclass(frozen=True)
class Label:
    is_true: bool
    reason: str


# The key is a line's first two columns, as `key` writes them.
Labels = dict[str, Label]


def table(sets: list[CodeSet], labels: Labels) -> list[list[str]]:
    def row(title: str, rules: list[Rule]) -> list[str]:
        groups = [[found for found in judged([code]) if found.rule in rules] for code in sets]
        return [title, *(share([labels[key(found)].is_true for found in each]) for each in groups)]

    header = ["True findings", *(code.title for code in sets)]
    return [header, *(row(f"`{rule}`", [rule]) for rule in RULES), row("All three", RULES)]


def share(outcomes: list[bool]) -> str:
    if not outcomes:
        return "none"
    return f"{sum(outcomes):,} of {len(outcomes):,} ({sum(outcomes) / len(outcomes):.1%})"


def unlabelled(sets: list[CodeSet], labels: Labels) -> str:
    """Shows each finding that has no verdict: where to read it, and the line to complete."""
    return "".join(
        f"# {code.directory}/{found.place}: {found.message}\n{key(found)}\ttrue|false\tREASON\n"
        for code in sets
        for found in judged([code])
        if key(found) not in labels
    )


def read_labels() -> Labels:
    labels = {}
    for number, line in enumerate(LABELS.read_text(encoding="utf-8").splitlines(), start=1):
        if not line or line.startswith("#"):
            continue
        match line.split("\t"):
            case [place, rule, "true" | "false" as verdict, reason] if reason:
                labels[f"{place}\t{rule}"] = Label(verdict == "true", reason)
            case _:
                expected = "a place, a rule, true or false, and a reason, between tabs"
                sys.exit(f"{LABELS}:{number}: expected {expected}")
    return labels


def write_labels(sets: list[CodeSet], labels: Labels) -> None:
    lines = [HEADING]
    for found in judged(sets):
        label = labels[key(found)]
        lines.append(f"{key(found)}\t{'true' if label.is_true else 'false'}\t{label.reason}\n")
    LABELS.write_text("".join(lines), encoding="utf-8")


def judged(sets: list[CodeSet]) -> list[Finding]:
    return sorted(found for code in sets for found in code.findings if found.rule in RULES)


def key(finding: Finding) -> str:
    return f"{finding.place}\t{finding.rule}"
