"""Checks jsvet against the installed Rhino.

    python3 tools/engines/rhino.py JSVET

Each fixture that targets Rhino is run without its flagged lines, which must work, and with each
of them in turn, which must fail. A fixture's `.fixed` copy must work. Each script in `legacy/` is
fixed to standard code, and must then print the same on Rhino and on Node. Each in `moved/` is
fixed for GraalJS, and must print the same on a Rhino that `as_graaljs.js` has changed.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
FIXTURES = HERE.parents[1] / "fixtures"
RHINO = ["rhino", "-version", "200", "-opt", "-1"]
NODE = ["node", "--import", "data:text/javascript,globalThis.print=(x)=>console.log(String(x))"]
STANDARD = ["--target", "none", "--global", "print"]
AS_GRAALJS = [*RHINO, "-f", str(HERE / "as_graaljs.js")]
RHINO_FLAGS = "// flags: --target rhino\n"


def main(jsvet: str) -> int:
    fixtures = [path for path in sorted(FIXTURES.glob("*/*.js")) if targets_rhino(path)]
    scripts = sorted((HERE / "legacy").glob("*.js"))
    moved = sorted((HERE / "moved").glob("*.js"))
    if not fixtures or not scripts or not moved:
        sys.exit("found nothing to run")
    problems = [problem for path in fixtures for problem in check_fixture(jsvet, path)]
    for path in scripts:
        problems += check_fixes(jsvet, path, STANDARD, [RHINO, NODE])
    for path in moved:
        problems += check_fixes(jsvet, path, ["--target", "graaljs"], [AS_GRAALJS])
    for problem in problems:
        print(problem, file=sys.stderr)
    count = len(scripts) + len(moved)
    print(f"{len(fixtures)} fixtures and {count} scripts, {len(problems)} disagreements")
    return 1 if problems else 0


def targets_rhino(path: Path) -> bool:
    return RHINO_FLAGS in path.read_text(encoding="utf-8")


def check_fixture(jsvet: str, path: Path) -> Iterator[str]:
    lines = path.read_text(encoding="utf-8").splitlines()
    flagged = sorted(flagged_lines(jsvet, path))

    def keeping(kept: int | None) -> str:
        numbered = enumerate(lines, start=1)
        return "\n".join("" if n in flagged and n != kept else line for n, line in numbered)

    with ThreadPoolExecutor(2) as pool:
        clean, *faulty = pool.map(lambda kept: run(RHINO, keeping(kept)), [None, *flagged])
    if clean.returncode != 0:
        yield f"{path}: Rhino fails on code that jsvet passes: {clean.stderr}"
    for line, result in zip(flagged, faulty, strict=True):
        if result.returncode == 0:
            yield f"{path}:{line}: Rhino runs code that jsvet flags"
    fixed = path.with_name(path.name + ".fixed")
    if fixed.exists() and (result := run(RHINO, fixed.read_text(encoding="utf-8"))).returncode:
        yield f"{fixed}: Rhino fails on the fixed code: {result.stderr}"
    print(f"{path.relative_to(FIXTURES)}: {len(flagged)} flagged lines")


def check_fixes(
    jsvet: str, path: Path, flags: list[str], engines: list[list[str]]
) -> Iterator[str]:
    before = run(RHINO, path.read_text(encoding="utf-8"))
    if before.returncode != 0 or not before.stdout or flagged_lines(jsvet, path):
        yield f"{path}: should run on Rhino, print, and pass for it: {before.stderr}"
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(path, folder))
        fix = [jsvet, "check", *flags, "--fix", "--unsafe-fixes", str(copy)]
        result = subprocess.run(fix, capture_output=True, text=True, check=False)
        fixed = copy.read_text(encoding="utf-8")
    if result.returncode != 0:
        yield f"{path}: findings remain after fixing: {result.stdout}"
    for engine in engines:
        after = run(engine, fixed)
        if after.returncode != 0 or after.stdout != before.stdout:
            yield f"{path}: once fixed, {engine[0]} prints {after.stdout!r} {after.stderr}"


def flagged_lines(jsvet: str, path: Path) -> set[int]:
    # Rhino runs the script alone, so the repository's other scripts must not define its names.
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copy(path, folder)
        command = [jsvet, "check", "--format", "json", "--target", "rhino", str(copy)]
        result = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    report = json.loads(result.stdout)
    return {finding["start"]["line"] for finding in report["diagnostics"]}


def run(engine: list[str], code: str) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "script.js")
        script.write_text(code, encoding="utf-8")
        command = [*engine, str(script)]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
