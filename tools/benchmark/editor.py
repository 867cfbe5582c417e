"""From an edit to its diagnostics in the language server, beside quick-lint-js's."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from linters import VERSIONS, Linters
from measure import print_table

# Ordinary code of about two thousand lines, with imports.
EDITED_FILE = "webpack/lib/optimize/ConcatenatedModule.js"
TIMED_EDITS_PER_RUN = 100
MEMORY_CHECKPOINTS = (100, 1_000, 5_000, 10_000)
# Typed at the top of the file and deleted again, a character at a time. The file parses throughout.
TYPED = "1234567890"
# The memory run puts these on the first line in turn, each time with a new number. They are the
# kinds of text that the parser interns, so memory that is kept for each distinct one shows.
LITERALS = (
    "void /^order-{0}-[a-z]+$/;",
    "void <globalThis.Item{0}></globalThis.Item{0}>;",
    "void <p>Fish &amp; chips {0}</p>;",
)


class Session:
    """One server with one open file."""

    def __init__(self, process: "subprocess.Popen[bytes]", file: Path) -> None:
        assert process.stdin and process.stdout
        self.pid, self.input, self.output = process.pid, process.stdin, process.stdout
        self.uri, self.version = file.as_uri(), 0
        self.literal = ""
        root = file.parents[1].as_uri()
        self.send(id=1, method="initialize", params={"capabilities": {}, "rootUri": root})
        while self.receive().get("id") != 1:
            pass
        self.send(method="initialized", params={})
        text = ";" + file.read_text()
        document = {"uri": self.uri, "languageId": "javascript", "version": 0, "text": text}
        self.send(method="textDocument/didOpen", params={"textDocument": document})
        self.await_diagnostics()

    def type_digit(self) -> float:
        """Types or deletes the next character of `TYPED`."""
        step = self.version % (2 * len(TYPED))
        if step < len(TYPED):
            return self.edit(step, step, TYPED[step])
        return self.edit(0, 1, "")

    def type_literal(self) -> None:
        """Replaces the last literal with one that the server has not seen."""
        old = self.literal
        self.literal = LITERALS[self.version % len(LITERALS)].format(self.version)
        self.edit(0, len(old), self.literal)

    def edit(self, first: int, last: int, text: str) -> float:
        """Replaces columns of the first line, and returns the seconds until diagnostics came."""
        span = {"start": {"line": 0, "character": first}, "end": {"line": 0, "character": last}}
        self.version += 1
        params = {
            "textDocument": {"uri": self.uri, "version": self.version},
            "contentChanges": [{"range": span, "text": text}],
        }
        start = time.perf_counter()
        self.send(method="textDocument/didChange", params=params)
        self.await_diagnostics()
        return time.perf_counter() - start

    def mebibytes(self) -> float:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.pid)])) / 1024

    def await_diagnostics(self) -> None:
        while True:
            message = self.receive()
            is_published = message.get("method") == "textDocument/publishDiagnostics"
            if is_published and message["params"].get("version") == self.version:
                return

    def send(self, **message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.input.flush()

    def receive(self) -> Any:
        length = 0
        while header := self.output.readline().strip():
            name, _, value = header.partition(b":")
            if name.lower() == b"content-length":
                length = int(value)
        if not length:
            sys.exit("a language server ended early")
        return json.loads(self.output.read(length))


def editing(linters: Linters, corpus: Path, runs: int) -> None:
    file = corpus / EDITED_FILE
    jsvet: list[str | Path] = [linters.jsvet_binary, "lsp"]
    peer: list[str | Path] = [linters.quick_lint_js_binary(), "--lsp-server"]
    with session(jsvet, file) as first, session(peer, file) as second:
        # The servers take turns, so that a busy moment costs both alike.
        edits = range(runs * TIMED_EDITS_PER_RUN)
        samples = [(first.type_digit(), second.type_digit()) for _ in edits]
    ours, theirs = (statistics.median(times) for times in zip(*samples, strict=True))
    print_table(
        f"Edit to diagnostics: {EDITED_FILE}, {len(file.read_text().splitlines()):,} lines",
        ["jsvet", f"quick-lint-js {VERSIONS['quick-lint-js']}", "Ratio"],
        [[f"{ours * 1000:.2f} ms", f"{theirs * 1000:.2f} ms", f"{ours / theirs:.2f}"]],
    )
    print_table("The server's memory", ["Edits", "Resident"], memory_rows(jsvet, file))


def memory_rows(command: list[str | Path], file: Path) -> Iterator[list[str]]:
    with session(command, file) as server:
        for edits in MEMORY_CHECKPOINTS:
            while server.version < edits:
                server.type_literal()
            yield [f"{edits:,}", f"{server.mebibytes():.1f} MiB"]


@contextmanager
def session(command: list[str | Path], file: Path) -> Iterator[Session]:
    """Leaving closes the server's input, which ends it."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        yield Session(process, file)
