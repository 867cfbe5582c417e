"""Finds where a file could hold each kind of slip. It parses with tree-sitter, not with jsvet."""

import re
from collections.abc import Iterator
from functools import cache

import tree_sitter_javascript
import tree_sitter_typescript
from tree_sitter import Language, Node, Parser, Query, QueryCursor

from .slips import Kind, Slip

# A pattern captures `@value`, where the finding belongs, and the `@lost` syntax that leads up to it.
PATTERNS = {
    Kind.LOST_ASSIGNMENT: """
        (expression_statement
          (assignment_expression left: (_) @target right: (call_expression) @value) @lost)""",
    Kind.LOST_AWAIT: "(expression_statement (await_expression (call_expression) @value) @lost)",
    Kind.LOST_RETURN: """
        (_ parameters: (_)
           body: (statement_block (return_statement (call_expression) @value) @lost .))""",
    Kind.TYPO: "(arguments (identifier) @value)",
}
# A statement that starts in any other way would join the line above, or become a declaration.
STATEMENT_START = re.compile(rb"(?!(?:async|class|function)\b)[\w$]")
SHORTEST_MISSPELT_NAME = 5


def possible_slips(source: bytes, suffix: str) -> dict[Kind, list[Slip]]:
    tree = Parser(language(suffix)).parse(source).root_node
    names = words(source)
    slips: dict[Kind, list[Slip]] = {kind: [] for kind in Kind}
    for kind in Kind:
        for _, captures in QueryCursor(query(suffix, kind)).matches(tree):
            nodes = {name: found[0] for name, found in captures.items()}
            if kind is Kind.TYPO:
                slips[kind] += misspell(
                    nodes["value"].text or b"", nodes["value"].start_byte, names
                )
            elif kind is not Kind.LOST_ASSIGNMENT or is_method_of(nodes["value"], nodes["target"]):
                slips[kind] += blank_out(nodes["lost"], nodes["value"], source)
    return slips


def words(source: bytes) -> set[bytes]:
    return set(re.findall(rb"[\w$]+", source))


def misspell(text: bytes, start: int, taken: set[bytes]) -> Iterator[Slip]:
    """Swaps the two characters in the middle, unless the file already has the resulting word."""
    if len(text) >= SHORTEST_MISSPELT_NAME and text.isascii():
        at = len(text) // 2
        swapped = text[: at - 1] + bytes([text[at], text[at - 1]]) + text[at + 1 :]
        if swapped not in taken:
            yield Slip(start, swapped, start)


def blank_out(lost: Node, value: Node, source: bytes) -> Iterator[Slip]:
    lead = source[lost.start_byte : value.start_byte]
    if lead.isascii() and STATEMENT_START.match(source, value.start_byte):
        yield Slip(lost.start_byte, re.sub(rb"\S", b" ", lead), value.start_byte)


def is_method_of(call: Node, target: Node) -> bool:
    """Whether `call` is a chain of methods on `target`, as in `text = text.trim().slice(1)`."""
    callee = call.child_by_field_name("function")
    receiver = callee.child_by_field_name("object") if callee else None
    return receiver is not None and (receiver.text == target.text or is_method_of(receiver, target))


@cache
def query(suffix: str, kind: Kind) -> Query:
    return Query(language(suffix), PATTERNS[kind])


@cache
def language(suffix: str) -> Language:
    if suffix == ".tsx":
        return Language(tree_sitter_typescript.language_tsx())
    if suffix.endswith("ts"):
        return Language(tree_sitter_typescript.language_typescript())
    return Language(tree_sitter_javascript.language())
