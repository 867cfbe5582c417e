"""jsvet beside oxlint with its type-aware rules, on whole projects with their dependencies."""

import json
import subprocess
import sys
from pathlib import Path

import corpus
from linters import VERSIONS, Linters
from measure import measure, print_table

# Two applications in JavaScript and a server in TypeScript, whose packages hold their source.
PROJECTS: corpus.Packages = {
    "apostrophe": ("4.11.0", ["index.js", "lib", "modules", "test"]),
    "pm2": ("5.4.3", ["index.js", "constants.js", "paths.js", "lib"]),
    "@apollo/server": ("4.11.3", ["src"]),
}
TSCONFIG = {
    "compilerOptions": {"allowJs": True, "noEmit": True, "module": "preserve", "strict": True}
}


def beside_typed_oxlint(linters: Linters, code: Path, runs: int) -> None:
    rows = []
    for name, (version, _) in PROJECTS.items():
        project = installed(name, code.with_name("projects"))
        theirs = linters.typed_oxlint(project)
        done = subprocess.run(theirs.command, cwd=project, capture_output=True, check=False)
        if b"typescript(" not in done.stdout or b"tsconfig-error" in done.stdout:
            sys.exit(f"oxlint's type-aware rules did not run in {project}")
        ours, typed = measure([linters.launched_jsvet(project), theirs], runs)
        share = f"{ours.seconds / typed.seconds:.2f}"
        rows.append([f"{name} {version}", ours.time(), typed.time(), share])
    peer = f"oxlint {VERSIONS['oxlint']} --type-aware"
    print_table("With types", ["Project", "jsvet", peer, "jsvet's share of the time"], rows)


def installed(name: str, directory: Path) -> Path:
    """The packages have no lock files, so dependencies are the newest that fit. No script is run."""
    project = corpus.fetch(directory, {name: PROJECTS[name]}) / name
    if not (project / "tsconfig.json").exists():
        flags = ["--silent", "--ignore-scripts", "--legacy-peer-deps"]
        subprocess.run(["npm", "install", *flags], cwd=project, check=True)
        (project / "tsconfig.json").write_text(json.dumps(TSCONFIG))
    return project
