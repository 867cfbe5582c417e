"""Asks the frameworks' own parsers, in tools/markup, where components' markup reads variables."""

import json
import subprocess
from pathlib import Path

from tools.benchmark.checkout import CHECKOUT

READER = CHECKOUT / "tools/markup"
FRAMEWORKS = {".astro": "Astro", ".svelte": "Svelte", ".vue": "Vue"}

# A variable's name, and its offset in the file.
Use = tuple[bytes, int]


def build_reader() -> None:
    npm = ["npm", "--silent", "--prefix", str(READER)]
    subprocess.run([*npm, "ci", "--prefer-offline", "--ignore-scripts"], check=True)
    subprocess.run([*npm, "run", "build"], check=True)


def uses(files: list[Path]) -> dict[Path, list[Use]]:
    command = ["node", str(READER / "dist/uses.js")]
    found = subprocess.check_output(command, input=json.dumps(list(map(str, files))), text=True)
    return {
        Path(file): [(name.encode(), start) for name, start in each]
        for file, each in json.loads(found).items()
    }
