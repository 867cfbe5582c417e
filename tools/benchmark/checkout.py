"""The checkout that these tools are part of."""

import subprocess
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


def build_jsvet() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--target-dir", "target"]
    subprocess.run(command, cwd=CHECKOUT, check=True)
    return CHECKOUT / "target/release/jsvet"
