"""Writes tables of figures as Markdown, and puts them into docs/accuracy.md."""

import re
import sys

from tools.benchmark.checkout import CHECKOUT
from tools.benchmark.measure import markdown_table

PAGE = CHECKOUT / "docs/accuracy.md"

# The first row is the header.
Table = list[list[str]]


def share(part: int, whole: int) -> str:
    return f"{part:,} of {whole:,} ({part / whole:.1%})" if whole else "none"


def markdown(table: Table) -> str:
    return "".join(f"{line}\n" for line in markdown_table(table[0], table[1:]))


def update_page(tables: dict[str, Table]) -> None:
    """Replaces the table that follows each `<!-- NAME table -->` comment."""
    text = PAGE.read_text(encoding="utf-8")
    for name, table in tables.items():
        marker = f"<!-- {name} table -->\n\n"
        text, count = re.subn(rf"{marker}(\|.*\n)+", marker + markdown(table), text)
        if count != 1:
            sys.exit(f"{PAGE} should have one table after {marker.strip()}")
    PAGE.write_text(text, encoding="utf-8")
