"""Lints the commits before and after each bug's fix, and counts the bugs that are found."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .clones import Clone
from .findings import Finding
from .jsvet import run_jsvet, without_settings
from .oxlint import Oxlint
from .page import Table, share
from .records import Bug
from .tsconfig import with_working_tsconfig
from .work_trees import temporary_tree

# Takes a revision and a file.
Lint = Callable[[str, str], list[Finding]]


@dataclass(frozen=True)
class Outcome:
    # Everything reported in the bug's file before the fix.
    findings: list[Finding]
    # Those of the findings that count as finding the bug.
    hits: list[Finding]


@dataclass(frozen=True)
class Trial:
    bug: Bug
    jsvet: Outcome
    oxlint: Outcome


def try_bugs(
    bugs: list[Bug], clone: Clone, binary: Path, oxlint: Oxlint, workspace: Path
) -> list[Trial]:
    """Tries the bugs of one repository."""
    with (
        temporary_tree(workspace, clone, without_settings) as ours,
        temporary_tree(workspace, clone, with_working_tsconfig) as theirs,
    ):

        def by_jsvet(revision: str, file: str) -> list[Finding]:
            root = ours.check_out(revision)
            if not (root / file).is_file():
                sys.exit(f"{clone.repo} has no {file} at {revision}")
            return run_jsvet(binary, root, "--", file)

        def by_oxlint(revision: str, file: str) -> list[Finding]:
            return oxlint.check(theirs, revision, file)

        # In order of time, few files change from one bug to the next.
        in_order = sorted(bugs, key=lambda bug: clone.time_of(bug.fix))
        return [Trial(bug, outcome(bug, by_jsvet), outcome(bug, by_oxlint)) for bug in in_order]


def outcome(bug: Bug, lint: Lint) -> Outcome:
    before = lint(f"{bug.fix}^", bug.file)
    near = [each for each in before if each.place.line <= bug.last and each.last_line >= bug.first]
    if not near:
        return Outcome(before, [])
    # A fix moves lines, so findings are matched by what they say and not by where they are.
    fixed = Counter(map(rule_and_message, before)) - Counter(
        map(rule_and_message, lint(bug.fix, bug.file))
    )
    return Outcome(before, [each for each in near if rule_and_message(each) in fixed])


def rule_and_message(finding: Finding) -> tuple[str, str]:
    return finding.rule, finding.message


def table(trials: list[Trial]) -> Table:
    def counts(some: list[Trial]) -> list[int]:
        return [
            sum(bool(trial.jsvet.hits) for trial in some),
            sum(any(hit.is_error for hit in trial.jsvet.hits) for trial in some),
            sum(bool(trial.oxlint.hits) for trial in some),
        ]

    rows = [["Bugs found", "Bugs", "jsvet", "jsvet, as errors", Oxlint.title]]
    kinds = Counter(sorted(trial.bug.kind for trial in trials))
    for kind, total in kinds.most_common():
        found = counts([trial for trial in trials if trial.bug.kind == kind])
        rows.append([f"`{kind}`", str(total), *map(str, found)])
    rows.append(["All", str(len(trials)), *(share(each, len(trials)) for each in counts(trials))])

    ours = [each for trial in trials for each in trial.jsvet.findings]
    theirs = [each for trial in trials for each in trial.oxlint.findings]
    sizes = [len(ours), sum(each.is_error for each in ours), len(theirs)]
    return [*rows, ["Findings of any kind in the bugs' files", "", *(f"{it:,}" for it in sizes)]]


def oxlint_table(trials: list[Trial]) -> Table:
    """Shows which rules the noise comes from, as the choice of rules decides oxlint's total."""
    findings = Counter(each.rule for trial in trials for each in trial.oxlint.findings)
    bugs = Counter(rule for trial in trials for rule in {hit.rule for hit in trial.oxlint.hits})
    rules = sorted(bugs, key=lambda rule: (-bugs[rule], rule))
    rest = findings.total() - sum(findings[rule] for rule in rules)
    return [
        ["Rule of oxlint", "Bugs found", "Findings in the bugs' files"],
        *([f"`{rule}`", str(bugs[rule]), f"{findings[rule]:,}"] for rule in rules),
        ["The other rules", "0", f"{rest:,}"],
    ]


def missed(trials: list[Trial]) -> Iterator[str]:
    """Each bug that jsvet misses, as `git show` takes it, with oxlint's rules that find it."""
    for trial in sorted(trials, key=lambda trial: trial.bug.kind):
        if not trial.jsvet.hits:
            bug = trial.bug
            rules = " ".join(sorted({hit.rule for hit in trial.oxlint.hits})) or "-"
            yield f"{bug.kind}\t{bug.repo}\t{bug.fix[:12]}^:{bug.file}\t{bug.first}\t{rules}"
