"""The checkout that these tools are part of."""

import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


def build_jsvet() -> Path:
    command = ["cargo", "build", "--release", "--locked", "--target-dir", "target"]
    subprocess.run(command, cwd=CHECKOUT, check=True)
    return CHECKOUT / "target/release/jsvet"


def build_shipped_jsvet() -> Path:
    command = [sys.executable, str(CHECKOUT / "tools/dist"), "--require-profile"]
    return Path(subprocess.check_output(command, text=True).strip())
