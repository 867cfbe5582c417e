"""Finds the git clone of a repository, and reads commits from it without checking them out."""

import os
import shlex
import subprocess
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

# Links and submodules have other modes.
FILE_MODE = b"100"


@dataclass(frozen=True)
class Clone:
    repo: str
    git_directory: Path

    def git(self, *arguments: str) -> list[str]:
        return ["git", f"--git-dir={self.git_directory}", *arguments]

    def has(self, revision: str) -> bool:
        command = self.git("cat-file", "-e", f"{revision}^{{tree}}")
        return subprocess.run(command, capture_output=True, check=False).returncode == 0

    def time_of(self, commit: str) -> int:
        return int(subprocess.check_output(self.git("log", "-1", "--format=%ct", commit)))

    def files(self, revision: str) -> dict[str, bytes]:
        """The object name of each plain file, by its path."""
        listing = subprocess.check_output(self.git("ls-tree", "-r", "-z", revision))
        entries = (entry.partition(b"\t") for entry in listing.split(b"\0"))
        return {
            os.fsdecode(path): about.split()[2]
            for about, _, path in entries
            if about.startswith(FILE_MODE)
        }

    def contents(self, objects: Iterable[bytes]) -> Iterator[bytes | None]:
        """Each object's bytes, or None for one that the clone lacks."""
        pipe = subprocess.PIPE
        with subprocess.Popen(self.git("cat-file", "--batch"), stdin=pipe, stdout=pipe) as git:
            assert git.stdin and git.stdout
            for name in objects:
                git.stdin.write(name + b"\n")
                git.stdin.flush()
                match git.stdout.readline().split():
                    case [_, b"blob", size]:
                        yield git.stdout.read(int(size))
                        git.stdout.readline()
                    case [_, b"missing"]:
                        yield None
                    case _:
                        sys.exit(f"git could not read {name.decode()} in {self.git_directory}")


def find_clones(folder: Path, needs: Iterable[tuple[str, str]]) -> dict[str, Clone]:
    """Takes pairs of repository and revision. Names all that is absent before any work starts."""
    clones: dict[str, Clone] = {}
    complaints: dict[str, str] = {}
    for repo, revision in needs:
        place = folder / folder_name(repo)
        url = f"https://github.com/{repo}.git"
        if (directory := git_directory(place)) is None:
            remedy = shlex.join(["git", "clone", "--bare", url, str(place)])
            complaints[repo] = f"There is no clone of {repo}. To get it:\n    {remedy}"
            continue
        clone = clones[repo] = Clone(repo, directory)
        if not clone.has(revision):
            depth = ["--unshallow"] if (directory / "shallow").exists() else []
            remedy = shlex.join(clone.git("fetch", *depth, url, revision.removesuffix("^")))
            complaints[repo] = f"The clone of {repo} lacks {revision}. To get it:\n    {remedy}"
    if complaints:
        sys.exit("\n".join(complaints.values()))
    return clones


def folder_name(repo: str) -> str:
    return repo.replace("/", "+")


def git_directory(place: Path) -> Path | None:
    candidates = (place / ".git", place, place / "repo/.git", place / "repo")
    return next((each.resolve() for each in candidates if (each / "HEAD").is_file()), None)
