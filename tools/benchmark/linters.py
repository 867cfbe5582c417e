"""Installs the linters that jsvet is timed beside, and says how each is run."""

import platform
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from checkout import CHECKOUT
from measure import Job

VERSIONS = {
    "oxlint": "1.98.0",
    "oxlint-tsgolint": "7.1.2000",
    "@biomejs/biome": "2.6.11",
    "quick-lint-js": "3.2.0",
    "eslint": "10.17.0",
    "typescript-eslint": "8.76.0",
    "typescript": "6.0.3",
    "globals": "17.15.0",
}


@dataclass(frozen=True)
class Linters:
    """Each prints one line a finding. Where a package has a native binary, that is run directly."""

    jsvet_binary: Path
    directory: Path

    def install(self) -> None:
        packages = [f"{name}@{version}" for name, version in VERSIONS.items()]
        flags = [
            "--silent",
            "--prefer-offline",
            "--ignore-scripts",
            "--prefix",
            str(self.directory),
        ]
        subprocess.run(["npm", "install", *flags, *packages], check=True)
        shutil.copytree(Path(__file__).with_name("configs"), self.directory, dirs_exist_ok=True)

    def jsvet(self, code: Path, *arguments: str, output: str = "concise") -> Job:
        # The other linters are given every file too.
        flags = ["--all-files", "--format", output]
        return Job([self.jsvet_binary, "check", *flags, *arguments], code)

    def oxlint(self, code: Path) -> Job:
        config = self.directory / "oxlint.json"
        return Job([self.module(".bin/oxlint"), "--config", config, "--format", "unix", "."], code)

    def launched_jsvet(self, code: Path) -> Job:
        """Through npm's launcher, as oxlint has to be started."""
        package = self.directory / "jsvet"
        binary = package / "bin" / node_platform() / "jsvet"
        binary.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(self.jsvet_binary, binary)
        launcher = shutil.copy(CHECKOUT / "packaging/npm/launcher.cjs", package)
        return Job(["node", launcher, *self.jsvet(code).command[1:]], code)

    def typed_oxlint(self, code: Path) -> Job:
        """With the rules that its accuracy is measured by."""
        config = CHECKOUT / "tools/accuracy/oxlint.json"
        flags = ["--disable-nested-config", "--type-aware", "--format", "unix"]
        flags += ["--ignore-pattern", "node_modules"]
        # Without this, oxlint looks for the program among the project's own packages.
        checker = f"OXLINT_TSGOLINT_PATH={self.module('.bin/tsgolint')}"
        oxlint = self.module(".bin/oxlint")
        return Job(["env", checker, oxlint, "--config", config, *flags, "."], code)

    def biome(self, code: Path) -> Job:
        binary = self.module(f"@biomejs/cli-{node_platform()}/biome")
        flags = ["--reporter=github", "--max-diagnostics=none", f"--config-path={self.directory}"]
        return Job([binary, "lint", *flags, "."], code, most_runs=3)

    def quick_lint_js(self, code: Path, files: list[str]) -> Job:
        return Job([self.quick_lint_js_binary(), "--output-format=gnu-like", *files], code)

    def quick_lint_js_binary(self) -> Path:
        return self.module(f"quick-lint-js/{node_platform()}/bin/quick-lint-js")

    def eslint(self, code: Path) -> Job:
        node = ["node", "--max-old-space-size=8192", str(self.module("eslint/bin/eslint.js"))]
        config = self.directory / "eslint.config.mjs"
        return Job([*node, "--config", config, "."], code, most_runs=1)

    def module(self, path: str) -> Path:
        return self.directory / "node_modules" / path


def node_platform() -> str:
    return f"{sys.platform}-{'x64' if platform.machine() == 'x86_64' else 'arm64'}"
