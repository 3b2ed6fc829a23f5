"""Runs boxwood beside its baselines and prints the ratios: `run.py [mesh|drawing|solid]...`."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import drawing
import mesh
import solid

ROOT = Path(__file__).resolve().parent.parent
PARTS = {"mesh": mesh.rows, "drawing": drawing.rows, "solid": solid.rows}

if __name__ == "__main__":
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    print(f"On {os.cpu_count()} cores.")
    for name in sys.argv[1:] or PARTS:
        print(f"\n### {name.title()}\n")
        print("| Job | Measured | At most | Detail |\n|---|---|---|---|", flush=True)
        with tempfile.TemporaryDirectory(dir=ROOT / "target") as scratch:
            for row in PARTS[name](ROOT / "target/release/boxwood", Path(scratch)):
                print(row, flush=True)
