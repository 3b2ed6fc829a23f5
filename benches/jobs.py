"""What users ask for: how long each job takes, in how much memory, for what file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, Command, Cost, median, once

VIEW = "--view 30,15"
LIT = f"{VIEW} --style lit --background white"

JOBS = [
    "mesh twisted -o a.glb",
    "mesh apple --uv --animate grow,wind -o a.glb",
    "mesh twisted --depth 16 -o a.glb",
    "mesh twisted --depth 19 --layout merged -o a.glb",
    "mesh twisted --depth 19 -o a.obj",
    "mesh twisted --depth 29 -o a.glb",
    "mesh random --depth 17 -o a.glb",
    "mesh random --depth 20 -o a.glb",
    "solid twisted -o a.stl",
    "solid twisted --depth 12 --height 300 -o a.stl",
    "solid twisted --depth 29 --height 300 -o a.stl",
    "solid 345 --split halves --palette 3 -o a.3mf",
    "solid twisted --relief 8mm -o a.stl",
    "solid apple -D leaves=40 --relief 8mm -o a.stl",
    "solid twisted --height 300 --split kit --pieces 20 -o a.zip",
    f"draw twisted {VIEW} --paper a3 -o a.pdf",
    f"draw twisted {VIEW} --paper a3 --shadows -o a.pdf",
    f"draw twisted {VIEW} --paper a3 --style hatch -o a.svg",
    f"draw twisted {VIEW} --paper a3 --depth 14 -o a.pdf",
    f"draw twisted {VIEW} --paper a3 --depth 18 -o a.pdf",
    f"draw twisted {VIEW} --depth 29 -o a.pdf",
    f"draw twisted {VIEW} --paper a1 --depth 24 -o a.pdf",
    f"draw twisted {VIEW} --paper a1 --depth 24 --tile a4 -o a.pdf",
    "draw sierpinski-dust -D points=300000 -o a.svg",
    f"draw twisted {LIT} -o a.png",
    "draw apple --style lit -o a.png",
    "draw examples/lanterns.woo --style lit --light night -o a.png",
]

# One run alone may meet a slow spell of the machine.
LEAST_RUNS = 3

# A job is then run again until it has had this many seconds, or this many runs.
ENOUGH_SECONDS = 3
ENOUGH_RUNS = 15


@dataclass(frozen=True)
class Result:
    """What a job cost, and the size of its file."""

    cost: Cost
    megabytes: float


def arguments(job: str, file: Path) -> Command:
    """The job's words, with its script found and `file` as its output."""
    words = job.split()[:-1]
    return [*(ROOT / word if word.endswith(".woo") else word for word in words), file]


def takes(binary: Path, job: str, file: Path) -> bool:
    """Whether an older command has the job's scene and options."""
    try:
        once([binary, *arguments(job, file), "--depth", "3"])
    except RuntimeError:
        return False
    return True


def measured(binaries: list[Path], job: str, file: Path) -> list[Result]:
    """The binaries take turns, so that all meet the same noise. Each writes a new file."""
    costs: list[list[Cost]] = [[] for _ in binaries]
    sizes = [0 for _ in binaries]
    while len(costs[0]) < ENOUGH_RUNS:
        for index, binary in enumerate(binaries):
            file.unlink(missing_ok=True)
            costs[index].append(once([binary, *arguments(job, file)]))
            sizes[index] = file.stat().st_size
        seconds = sum(cost.seconds for cost in costs[0])
        if len(costs[0]) >= LEAST_RUNS and seconds > ENOUGH_SECONDS:
            break
    return [Result(median(own), size / 1e6) for own, size in zip(costs, sizes)]


def table(boxwood: Path, other: Path | None, scratch: Path) -> Iterator[str]:
    """The lines of a table, with the ratios to an `other` command if there is one."""
    heads = ["Command", "Seconds", "Memory, MB", "File, MB"]
    if other:
        heads += ["Time over the other's", "Memory over the other's"]
    yield f"| {' | '.join(heads)} |"
    yield "|---" * len(heads) + "|"
    for job in JOBS:
        file = scratch / job.split()[-1]
        binaries = [boxwood]
        if other and takes(other, job, file):
            binaries.append(other)
        ours, *others = measured(binaries, job, file)
        figures = [ours.cost.seconds, ours.cost.peak_mb, ours.megabytes]
        cells = [f"{float(f'{figure:.2g}'):g}" for figure in figures]
        for theirs in others:
            cells.append(f"{ours.cost.seconds / theirs.cost.seconds:.2f}")
            cells.append(f"{ours.cost.peak_mb / theirs.cost.peak_mb:.2f}")
        yield f"| `{job}` | {' | '.join(cells)} |"
