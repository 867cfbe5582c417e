"""Measures jsvet, beside oxlint, on real bugs and whole repositories. Needs git and npm."""

import argparse
import sys
from pathlib import Path

from . import real_bugs, real_errors, records
from .clones import find_clones
from .options import chosen_binary, common_parser
from .oxlint import Oxlint
from .page import Table, markdown, update_page
from .real_errors import LabelledFinding
from .records import Label, LabelKey


def main() -> None:
    options = parse_arguments()
    bugs = records.read_bugs() if options.only != "repos" else []
    repositories = records.read_repositories() if options.only != "bugs" else []
    labels = records.read_labels()
    needs = [(bug.repo, f"{bug.fix}^") for bug in bugs]
    clones = find_clones(options.clones, needs + [(it.name, it.commit) for it in repositories])
    binary = chosen_binary(options)
    workspace = options.workspace
    workspace.mkdir(parents=True, exist_ok=True)
    oxlint = Oxlint(workspace)

    trials = []
    for repo in dict.fromkeys(bug.repo for bug in bugs):
        own = [bug for bug in bugs if bug.repo == repo]
        trials += real_bugs.try_bugs(own, clones[repo], binary, oxlint, workspace)
    runs = [
        real_errors.check_repository(each, clones[each.name], labels, binary, oxlint, workspace)
        for each in repositories
    ]

    tables: dict[str, Table] = {}
    if trials:
        tables["bugs"] = real_bugs.table(trials)
        tables["oxlint"] = real_bugs.oxlint_table(trials)
    if runs:
        tables["sets"] = real_errors.sets_table(runs)
        tables["rules"] = real_errors.rules_table(runs)
    print("\n".join(map(markdown, tables.values())))
    if options.missed:
        print(*real_bugs.missed(trials), sep="\n")
    if runs:
        review_labels(real_errors.all_findings(runs), labels, options)
    if options.update:
        update_page(tables)


def review_labels(
    findings: list[LabelledFinding], labels: dict[LabelKey, Label], options: argparse.Namespace
) -> None:
    """Prints the lists that were asked for, and stops the command if an error has no label."""
    reported = {each.key for each in findings}
    gone = [label for key, label in labels.items() if key not in reported]
    if gone:
        print(f"Labels with no finding: {len(gone):,}, of which {gone.count(Label.REAL)} real.")
    if options.wrong:
        print(*(f"{it.label}\t{it}" for it in findings if it.is_wrong_error), sep="\n")
    if options.unlabelled:
        print(lines_to_complete([each for each in findings if not each.finding.is_error]))
    if errors := lines_to_complete([each for each in findings if each.finding.is_error]):
        sys.exit(f"{errors}\nRead each error above, and add its line to {records.LABELS}.")
    if options.prune_labels:
        records.write_labels({key: label for key, label in labels.items() if key in reported})


def lines_to_complete(findings: list[LabelledFinding]) -> str:
    unlabelled = {each.key: each for each in findings if each.label is None}
    return "\n".join(each.line_to_complete() for each in unlabelled.values())


def parse_arguments() -> argparse.Namespace:
    parser = common_parser("tools.accuracy", __doc__)
    parser.add_argument(
        "clones", type=Path, help="a folder with each git clone at OWNER+NAME or OWNER+NAME/repo"
    )
    parser.add_argument("--only", choices=["bugs", "repos"], help="take one of the two measures")
    for flag, text in {
        "--missed": "list the bugs that jsvet misses",
        "--wrong": "list the errors that are labelled noise or false",
        "--unlabelled": "list the warnings that have no label",
        "--prune-labels": "sort labels.tsv, and drop the labels whose finding is gone",
    }.items():
        parser.add_argument(flag, action="store_true", help=text)
    return parser.parse_args()


if __name__ == "__main__":
    main()
