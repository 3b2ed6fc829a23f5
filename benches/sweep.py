"""Every built-in scene through each command and style, as it is and with ten times the parts."""

import json
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

STYLES = ["shaded", "flat", "lines", "hatch", "silhouette", "lit"]
JOBS = ["mesh", "solid", *(f"draw --style {style}" for style in STYLES)]

# How many rows each table shows.
SHOWN = 10

# A job that is over sooner mostly measures the start of a process, so its growth says nothing.
NOTICEABLE_SECONDS = 0.25

# A job is stopped after this long, and its time then stands as a lower bound.
LONGEST_SECONDS = 120


@dataclass(frozen=True)
class Tree:
    """A scene with the options that grow it, and how many parts that gives."""

    words: list[str]
    parts: int


@dataclass(frozen=True)
class Run:
    """One job on one tree. A refusal is timed like any other answer."""

    command: str
    parts: int
    seconds: float
    outcome: str


def output_as_json(boxwood: Path, *words: str) -> Any:
    """Warnings are dropped, since some of the depths that are tried make no difference."""
    done = subprocess.run([boxwood, *words, "--json"], capture_output=True, check=True)
    return json.loads(done.stdout)


def grown(boxwood: Path, *words: str) -> Tree:
    return Tree(list(words), output_as_json(boxwood, "info", *words)["parts"])


def tenfold(boxwood: Path, scene: str) -> Tree | None:
    """The scene with about ten times its parts: by depth, or else by a parameter."""
    info = output_as_json(boxwood, "info", scene)
    wanted = 10 * info["parts"]
    candidates = []
    for depth in range(info["depth"] + 1, info["depth"] + 7):
        candidates.append(grown(boxwood, scene, "--depth", str(depth)))
        if candidates[-1].parts >= wanted or candidates[-1].parts == info["parts"]:
            break
    if candidates[-1].parts < wanted:
        for control in info["controls"]:
            if isinstance(control["value"], float | int) and control["range"]:
                value = min(10 * control["value"], control["range"][1])
                value = max(value, control["range"][0])
                setting = f"{control['name']}={value}"
                candidates.append(grown(boxwood, scene, "-D", setting))
    nearest = min(candidates, key=lambda tree: abs(tree.parts - wanted))
    return nearest if nearest.parts > 2 * info["parts"] else None


def timed(boxwood: Path, job: str, tree: Tree, scratch: Path) -> Run:
    command, *options = job.split()
    words = [command, *tree.words, *options]
    start = time.perf_counter()
    try:
        done = subprocess.run(
            [boxwood, *words],
            cwd=scratch,
            capture_output=True,
            timeout=LONGEST_SECONDS,
            check=False,
        )
        outcome = {0: "written", 1: "refused"}[done.returncode]
    except subprocess.TimeoutExpired:
        outcome = "stopped"
    seconds = time.perf_counter() - start
    for file in scratch.iterdir():
        file.unlink()
    return Run(" ".join(words), tree.parts, seconds, outcome)


def growth(pair: tuple[Run, Run]) -> float:
    """How many times as long the job takes, in proportion for exactly ten times the parts."""
    usual, larger = pair
    return larger.seconds / usual.seconds * 10 * usual.parts / larger.parts


def slowest(title: str, runs: list[Run]) -> Iterator[str]:
    yield f"| {title} | Parts | Seconds | Outcome |\n|---|---|---|---|"
    for run in sorted(runs, key=lambda run: -run.seconds)[:SHOWN]:
        yield f"| `{run.command}` | {run.parts} | {run.seconds:.2g} | {run.outcome} |"
    yield ""


def table(boxwood: Path, scratch: Path) -> Iterator[str]:
    """The slowest jobs, and those that grow fastest. Each is run once."""
    defaults = []
    pairs = []
    for scene in output_as_json(boxwood, "list"):
        usual = grown(boxwood, scene["name"])
        larger = tenfold(boxwood, scene["name"])
        if not larger:
            yield f"No option gives `{scene['name']}` many more parts.\n"
        for job in JOBS:
            defaults.append(timed(boxwood, job, usual, scratch))
            if larger:
                pairs.append((defaults[-1], timed(boxwood, job, larger, scratch)))

    lit = [run for run in defaults if run.command.endswith(" lit")]
    others = [run for run in defaults if run not in lit]
    yield from slowest("Lit, at the defaults", lit)
    yield from slowest("The rest, at the defaults", others)
    yield from slowest("With ten times the parts", [larger for _, larger in pairs])

    yield "| Growing fastest | Seconds | Times as long for ten times the parts |"
    yield "|---|---|---|"
    noticeable = [pair for pair in pairs if pair[1].seconds > NOTICEABLE_SECONDS]
    for pair in sorted(noticeable, key=growth, reverse=True)[:SHOWN]:
        yield f"| `{pair[1].command}` | {pair[1].seconds:.2g} | {growth(pair):.0f} |"
