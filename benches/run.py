"""Measures boxwood, alone and beside its peers, and prints the tables.

$BOXWOOD names a binary to measure instead of building one.
"""

import argparse
import importlib
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import jobs
import sweep
from measure import ROOT, checkout

# But for the first two, each is a module with a function `rows`.
PARTS = [
    "jobs",
    "sweep",
    "mesh",
    "blender",
    "drawing",
    "lit",
    "solid",
    "support",
    "kit",
    "page",
]


def build(manifest: Path) -> Path:
    """Builds the package of that manifest, and returns its command."""
    command = ["cargo", "build", "--release", "--locked"]
    subprocess.run(command, cwd=manifest.parent, check=True)
    return manifest.parent / "target/release/boxwood"


def binary_of(other: str) -> Path:
    """The binary at a path, or else that of a commit, which is built under `target`."""
    if Path(other).is_file():
        return Path(other).resolve()
    revision = ["git", "rev-parse", "--short", other]
    commit = subprocess.check_output(revision, cwd=ROOT, text=True).strip()
    return build(checkout(commit, ROOT / "target" / commit))


def table(part: str, boxwood: Path, other: Path | None, scratch: Path) -> Iterator[str]:
    """The lines of one part's table."""
    if part == "jobs":
        yield from jobs.table(boxwood, other, scratch)
        return
    if part == "sweep":
        yield from sweep.table(boxwood, scratch)
        return
    yield "| Job | Measured | At most | Detail |\n|---|---|---|---|"
    yield from map(str, importlib.import_module(part).rows(boxwood, scratch))


def main() -> None:
    """Runs the parts that the command line names, or else all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--against", help="a commit, or a binary, to compare jobs with")
    asked = parser.parse_args()
    for part in asked.parts:
        if part not in PARTS:
            parser.error(f"there is no part `{part}`; they are {', '.join(PARTS)}")

    if "BOXWOOD" in os.environ:
        boxwood = Path(os.environ["BOXWOOD"]).resolve()
    else:
        boxwood = build(ROOT / "Cargo.toml")
    other = binary_of(asked.against) if asked.against else None
    print(f"On {os.cpu_count()} cores.")
    for part in asked.parts or PARTS:
        print(f"\n### {part.title()}\n")
        with tempfile.TemporaryDirectory(dir=ROOT / "target") as scratch:
            for line in table(part, boxwood, other, Path(scratch)):
                print(line, flush=True)


if __name__ == "__main__":
    main()
