"""Real code from pinned npm packages. As a command, fetches it into the directory given."""

import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

# Each package's version, and the parts of it that are linted.
Packages = Mapping[str, tuple[str, list[str]]]

PACKAGES: Packages = {
    "core-js": ("3.39.0", ["modules"]),
    "eslint": ("9.17.0", ["lib"]),
    "express": ("4.21.2", ["lib"]),
    "jquery": ("3.7.1", ["src"]),
    "lodash": ("4.17.21", ["."]),
    "moment": ("2.30.1", ["src"]),
    "npm": ("10.9.2", ["lib"]),
    "puppeteer-core": ("23.11.1", ["src"]),
    "react-bootstrap": ("2.10.7", ["esm"]),
    "react-dom": ("18.3.1", ["cjs"]),
    "rxjs": ("7.8.1", ["src"]),
    "sugar": ("2.0.6", ["dist"]),
    "svelte": ("5.16.0", ["src"]),
    "three": ("0.171.0", ["src", "examples/jsm"]),
    "typescript": ("5.7.2", ["lib/typescript.js"]),
    "webpack": ("5.97.1", ["lib"]),
    "whatwg-fetch": ("3.6.20", ["dist"]),
}


def fetch(directory: Path, packages: Packages = PACKAGES) -> Path:
    """Unpacks the packages that `directory` lacks, and returns it. None of their code is run."""
    for name, (version, parts) in packages.items():
        if not (directory / name).exists():
            (directory / name).parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=directory.parent) as scratch:
                tarball = download(f"{name}@{version}", Path(scratch))
                unpack(tarball, parts, Path(scratch, name))
                Path(scratch, name).rename(directory / name)
    return directory


def download(package: str, directory: Path) -> Path:
    # On Windows npm is a batch file, which is only found under its full name.
    npm = shutil.which("npm") or "npm"
    command = [npm, "pack", "--silent", "--prefer-offline", package]
    return directory / subprocess.check_output(command, cwd=directory, text=True).strip()


def unpack(tarball: Path, parts: list[str], directory: Path) -> None:
    with tarfile.open(tarball) as archive:
        for member in archive:
            path = PurePosixPath(*PurePosixPath(member.name).parts[1:])
            is_in_part = any(path.is_relative_to(part) for part in parts) and ".." not in path.parts
            is_wanted = str(path) == "package.json" or (is_in_part and is_source(path.name))
            if is_wanted and member.isfile() and (contents := archive.extractfile(member)):
                (directory / path).parent.mkdir(parents=True, exist_ok=True)
                with (directory / path).open("wb") as copy:
                    shutil.copyfileobj(contents, copy)


def is_source(name: str) -> bool:
    return bool(re.search(r"\.[cm]?[jt]sx?$", name)) and not name.endswith((".d.ts", ".min.js"))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(f"usage: {sys.argv[0]} DIRECTORY")
    fetch(Path(sys.argv[1]))
