"""Writes the files of a commit into a folder, for a linter to read.

A git tree can name any path and link to anywhere. So no link is made, a path that could leave the
folder is skipped, and no file is executable.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .clones import Clone, folder_name

# Takes a file's name and contents, and gives what to write, or None to leave the file out.
Filter = Callable[[str, bytes], bytes | None]

SOURCE = re.compile(r"\.([cm]?[jt]sx?|vue|svelte|astro)$")
# Pictures, fonts and translations hold no code, and are most of what differs between commits.
ASSET = re.compile(
    r"\.(gif|ico|jpe?g|png|svg|webp|eot|otf|ttf|woff2?|mp3|mp4|pdf|zip)$"
    r"|(^|/)(i18n|languages?|locales?)/.*\.json$"
)


class WorkTree:
    """Holds one commit at a time, and writes only what differs from the commit before."""

    def __init__(self, root: Path, clone: Clone, keep: Filter, *, with_assets: bool) -> None:
        self.root = root
        self.clone = clone
        self.keep = keep
        self.with_assets = with_assets
        self.files: dict[str, bytes] = {}
        # Linters take the top of a git repository for the top of the project.
        subprocess.run(["git", "init", "--quiet", "--template=", str(root)], check=True)

    def check_out(self, revision: str) -> Path:
        wanted = {
            path: name
            for path, name in self.clone.files(revision).items()
            if (self.with_assets or not ASSET.search(path)) and stays_inside(path)
        }
        for path, name in self.files.items():
            if wanted.get(path) != name:
                self.remove(self.root / path)
        new = [path for path, name in wanted.items() if self.files.get(path) != name]
        read = self.clone.contents(wanted[path] for path in new)
        for path, contents in zip(new, read, strict=True):
            if contents is not None:
                self.write(path, contents)
            elif SOURCE.search(path):
                print(f"The clone of {self.clone.repo} lacks {revision}:{path}", file=sys.stderr)
        self.files = wanted
        return self.root

    def write(self, path: str, contents: bytes) -> None:
        file = self.root / path
        if (kept := self.keep(file.name, contents)) is not None:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(kept)

    def remove(self, file: Path) -> None:
        """Removes emptied folders too, as the next commit may have a file of the same name."""
        file.unlink(missing_ok=True)
        for folder in file.parents:
            if not folder.is_dir() or any(folder.iterdir()):
                break
            folder.rmdir()


def stays_inside(path: str) -> bool:
    return "\\" not in path and {"", ".", "..", ".git"}.isdisjoint(path.lower().split("/"))


@contextmanager
def temporary_tree(workspace: Path, clone: Clone, keep: Filter) -> Iterator[WorkTree]:
    with tempfile.TemporaryDirectory(
        dir=workspace, prefix=f"{folder_name(clone.repo)}-"
    ) as scratch:
        yield WorkTree(Path(scratch), clone, keep, with_assets=False)


def cached_tree(workspace: Path, clone: Clone, keep: Filter, commit: str) -> Path:
    """A whole commit, kept between runs so that a finding can be read in its source."""
    root = workspace / "repositories" / f"{folder_name(clone.repo)}@{commit[:12]}"
    if not root.exists():
        # Only a complete folder gets the final name, so an interrupted run does no harm.
        unfinished = root.with_name(f"{root.name}.unfinished")
        shutil.rmtree(unfinished, ignore_errors=True)
        WorkTree(unfinished, clone, keep, with_assets=True).check_out(commit).rename(root)
    return root
