"""Finds where the inline scripts of a server's template read variables, with tree-sitter."""

import re
from collections.abc import Iterator

from tree_sitter import Node, Parser

from ..planted.planter import language
from .components import Use

BRACES = rb"\{\{.*?\}\}\}?|\{%.*?%\}|\{#.*?#\}"
PERCENT = rb"<%.*?%>"
DOLLAR = rb"[$#%]\{[^}\n]*\}"
# Blade's arguments are PHP and may span lines. Four levels of brackets are enough for them.
BRACKETS = rb"\((?:[^()]|" * 3 + rb"\([^()]*\)" + rb")*+\)" * 3
# Razor, Blade and Velocity mark no end of a placeholder, so theirs take the rest of the line.
PLACEHOLDERS = {
    ".cshtml": rb"@\*.*?\*@|@[^\n<]*",
    ".ejs": PERCENT,
    ".erb": PERCENT,
    ".gohtml": BRACES,
    ".hbs": BRACES,
    ".html": rb"\[\[[$#@*]\{.*?\]\]|\[\([$#@*]\{.*?\)\]|" + BRACES + b"|" + PERCENT,
    ".jsp": rb"</?\w+:\w+[^>]*>|" + PERCENT + b"|" + DOLLAR,
    ".liquid": BRACES,
    ".php": rb"<\?.*?(?:\?>|\Z)|\{\{.*?\}\}|\{!!.*?!!\}|@php\s.*?@endphp|@\w+(?:"
    + BRACKETS
    + rb")?[^\n<]*",
    ".tmpl": BRACES,
    ".twig": BRACES,
    ".vm": rb"#\*.*?\*#|#[#a-z][^\n<]*|\$!?[{\w][^\n<]*",
}
SCRIPT = re.compile(rb"<!--.*?-->|<script\b([^>]*)>(.*?)</script", re.DOTALL | re.IGNORECASE)
NOT_RUN = re.compile(rb"""\bsrc\s*=|\btype\s*=\s*+["']?+(?!module|\w+/javascript)""", re.IGNORECASE)
# Rails writes the tags of most inline scripts with this helper.
RAILS_SCRIPT = re.compile(rb"<%=\s*javascript_tag\b[^%]*\bdo\s*-?%>")
RAILS_OPENING = re.compile(rb"<%-?\s*(?:if|unless|case|while)\b|.*\bdo\s*(?:\|.*\|)?\s*-?%>")
RAILS_END = re.compile(rb"<%-?\s*end\s*-?%>")

PATTERNS = {
    "array_pattern",
    "formal_parameters",
    "import_clause",
    "namespace_import",
    "rest_pattern",
}
DECLARING_FIELDS = {
    "assignment_expression": ["left"],
    "assignment_pattern": ["left"],
    "for_in_statement": ["left"],
    "pair_pattern": ["value"],
}


def uses(source: bytes, suffix: str) -> Iterator[Use]:
    """Leaves out the lines with a placeholder, where a word may not be JavaScript at all."""
    masked = re.sub(PLACEHOLDERS[suffix], stand_in, source, flags=re.DOTALL)
    for start, end in scripts(source, masked):
        for name in reads(Parser(language(".js")).parse(masked[start:end]).root_node):
            offset = start + name.start_byte
            line_end = source.find(b"\n", offset, end)
            line = slice(max(start, source.rfind(b"\n", 0, offset)), max(line_end, 0) or end)
            if source[line] == masked[line]:
                yield name.text or b"", offset


def stand_in(placeholder: re.Match[bytes]) -> bytes:
    """Blanks of the same length, led by a value unless the placeholder starts its line."""
    before = placeholder.string[: placeholder.start()].rpartition(b"\n")[2]
    blanks = re.sub(rb"[^\n]", b" ", placeholder[0])
    return b"_" + blanks[1:] if before.strip() else blanks


def scripts(source: bytes, masked: bytes) -> Iterator[tuple[int, int]]:
    for script in SCRIPT.finditer(masked):
        if script[2] and not NOT_RUN.search(script[1]):
            yield script.span(2)
    for helper in RAILS_SCRIPT.finditer(source):
        depth = 1
        for tag in re.compile(PERCENT, re.DOTALL).finditer(source, helper.end()):
            depth += -1 if RAILS_END.match(tag[0]) else bool(RAILS_OPENING.match(tag[0]))
            if depth == 0:
                yield helper.end(), tag.start()
                break


def reads(root: Node) -> Iterator[Node]:
    """Skips what does not parse, since a declaration there would pass for a use."""
    pending = [root]
    while pending:
        node = pending.pop()
        if node.is_error:
            continue
        fields = ["name", "alias", "parameter", *DECLARING_FIELDS.get(node.type, [])]
        declared = [node.child_by_field_name(field) for field in fields]
        for child in node.named_children:
            if child.type not in ("identifier", "shorthand_property_identifier"):
                pending.append(child)
            elif node.type not in PATTERNS and child not in declared:
                yield child
