"""From an edit to its diagnostics in the language server."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from large import FILES, write_project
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
SMALL_PROJECT_FILES = 40
TYPO = "console.log(totla);"
# Long enough for the server to stop trusting a disk that the client does not watch.
TYPING_SECONDS = 15
# In turn. The server reads such a disk again in the long pause, and the next edit meets it at work.
SECONDS_BETWEEN_EDITS = (*[0.1] * 9, 0.55)


class Session:
    """One server with one open file."""

    def __init__(self, process: "subprocess.Popen[bytes]", file: Path) -> None:
        assert process.stdin and process.stdout
        self.pid, self.input, self.output = process.pid, process.stdin, process.stdout
        self.uri, self.version = file.as_uri(), 0
        self.statement = ""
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
        self.replace_statement(LITERALS[self.version % len(LITERALS)].format(self.version))

    def type_new_name(self) -> float:
        """Replaces the last undefined name with one that the server has not searched for."""
        return self.replace_statement(f"console.log(totla{self.version});")

    def replace_statement(self, new: str) -> float:
        old, self.statement = self.statement, new
        return self.edit(0, len(old), new)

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

    def await_all_checks(self) -> None:
        """The server answers a request only after the complete diagnostics of earlier edits."""
        self.send(id=2, method="$/noSuchMethod")
        while self.receive().get("id") != 2:
            pass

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


def editing_with_a_typo(linters: Linters, corpus: Path, _runs: int) -> None:
    print_table(
        "Edit to diagnostics in a file with a typo, with a client that does not watch files",
        ["Files", "Each edit", "Median", "Slowest", "Median until complete"],
        (
            row
            for files in (SMALL_PROJECT_FILES, FILES)
            for row in typo_rows([linters.jsvet_binary, "lsp"], corpus, files)
        ),
    )


def typo_rows(command: list[str | Path], corpus: Path, files: int) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory(dir=corpus.parent) as scratch:
        write_project(corpus, Path(scratch), files)
        file = Path(scratch, "src", "typo.mjs")
        file.parent.mkdir()
        file.write_text(f"\n{TYPO}\n")
        edits = {"leaves the typo": Session.type_digit, "makes a new typo": Session.type_new_name}
        for name, edit in edits.items():
            with session(command, file) as server:
                first, complete = zip(*keep_typing(server, edit), strict=True)
            figures = statistics.median(first), max(first), statistics.median(complete)
            yield [f"{files:,}", name, *(f"{it * 1000:.1f} ms" for it in figures)]


def keep_typing(server: Session, edit: Callable[[Session], float]) -> Iterator[tuple[float, float]]:
    """For each edit, the seconds until its first diagnostics and until its complete ones."""
    end = time.perf_counter() + TYPING_SECONDS
    while (start := time.perf_counter()) < end:
        first = edit(server)
        server.await_all_checks()
        yield first, time.perf_counter() - start
        time.sleep(SECONDS_BETWEEN_EDITS[server.version % len(SECONDS_BETWEEN_EDITS)])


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
