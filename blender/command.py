"""Running the boxwood command. Nothing here touches Blender, so any thread may."""

import functools
import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict

WINDOWS = sys.platform == "win32"
BINARY = Path(__file__).with_name("bin") / ("boxwood.exe" if WINDOWS else "boxwood")

Value = float | list[float]


class Control(TypedDict):
    """A script's `param`, as `boxwood info` gives it."""

    name: str
    value: Value
    range: list[float] | None
    help: str


class CommandError(Exception):
    """The command's own words, with the script's line if there is one."""


@dataclass
class Request:
    """All that decides a tree."""

    name: str
    # A text block's content. Otherwise `source` is a built-in scene, or names `file`.
    text: str | None
    source: str
    file: str
    # The script as it was last read, for which `values` were chosen.
    saved: str
    # The parameters that differ from the script's own values.
    values: dict[str, Value]
    # Flags for growing the tree, and for writing it.
    growing: list[str]
    writing: list[str]


@dataclass
class Result:
    """A tree, or why there is none. The rest is filled in as far as the command got."""

    script: str
    values: dict[str, Value]
    controls: list[Control] | None = None
    depth: int | None = None
    parts: int = 0
    glb: bytes = b""
    warnings: list[str] = field(default_factory=list)
    error: str = ""


def grow(request: Request) -> Result:
    """Makes the tree. Whatever goes wrong is in the result."""
    result = Result(request.saved, request.values)

    def describe(*flags: str) -> Any:
        words = ["info", "-", "--json", *request.growing, *flags]
        return json.loads(run(words, result.script).stdout)

    try:
        result.script = read(request, result.warnings)
        if request.values and result.script != request.saved:
            result.values = still_valid(request.values, describe()["controls"])
        values = [f"--set={name}={word(v)}" for name, v in result.values.items()]
        info = describe(*values)
        result.controls, result.depth = info["controls"], info["depth"]

        output = ["--layout=merged", "--format=glb", "--output=-", "--quiet"]
        flags = [f"--name={request.name}", *request.growing, *values, *request.writing]
        done = run(["mesh", "-", *output, *flags], result.script)
        result.glb, result.parts = done.stdout, info["parts"]
        result.warnings += messages(done.stderr, "warning")
    except CommandError as error:
        result.error = str(error)
    return result


def read(request: Request, warnings: list[str]) -> str:
    """The script as it is now."""
    if request.text is not None:
        return request.text
    if request.source in scenes():
        return run(["show", request.source]).stdout.decode()
    if os.path.isfile(request.file):
        return run(["show", request.file]).stdout.decode()
    missing = f"There is no file or built-in scene called {request.source!r}"
    if not request.saved:
        raise CommandError(missing)
    if request.source:
        warnings.append(f"{missing}, so the saved copy of the script is used")
    return request.saved


def word(value: Value) -> str:
    """A value as `--set` takes it."""
    return ",".join(map(repr, value)) if isinstance(value, list) else repr(value)


def still_valid(values: dict[str, Value], controls: list[Control]) -> dict[str, Value]:
    """Those values that an edited script still has a parameter for, and allows."""

    def allows(control: Control, value: Value) -> bool:
        low, high = control["range"] or [float("-inf"), float("inf")]
        numbers = value if isinstance(value, list) else [value]
        alike = isinstance(value, list) == isinstance(control["value"], list)
        return alike and all(low <= number <= high for number in numbers)

    chosen = [(control, values.get(control["name"])) for control in controls]
    return {c["name"]: v for c, v in chosen if v is not None and allows(c, v)}


@functools.cache
def scenes() -> dict[str, tuple[str, str]]:
    """The family and the summary of each built-in scene."""
    lines = run(["list"]).stdout.decode().splitlines()
    rows = (re.split(" {2,}", line, maxsplit=2) for line in lines)
    return {name: (family, summary) for name, family, summary in rows}


def run(words: list[str], script: str = "") -> subprocess.CompletedProcess[bytes]:
    """Runs the command with `script` as its input, and raises its error."""
    try:
        # Blender unpacks an extension without its files' permissions.
        if not os.access(BINARY, os.X_OK):
            BINARY.chmod(0o755)
        done = subprocess.run(
            [str(BINARY), *words],
            input=script.encode(errors="replace"),
            capture_output=True,
            check=False,
            # Elsewhere, a file could have the name of a built-in scene.
            cwd=BINARY.parent,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise CommandError(f"Cannot run {BINARY}: {error.strerror}") from error
    if done.returncode != 0:
        stopped = f"boxwood stopped with code {done.returncode}"
        raise CommandError("\n".join(messages(done.stderr, "error")) or stopped)
    return done


def messages(stderr: bytes, kind: str) -> list[str]:
    """The command's messages of one kind, each with its line number and its hints."""
    found = []
    text = stderr.decode(errors="replace")
    for block in re.split(r"^(?=error: |warning: )", text, flags=re.MULTILINE):
        if block.startswith(kind):
            cause = block.splitlines()[0].removeprefix(f"{kind}: ")
            place = re.search(r"^ *--> .*:(\d+):\d+$", block, re.MULTILINE)
            hints = re.findall(r"^ *= help: (.*)$", block, re.MULTILINE)
            first = f"Line {place[1]}: {cause}" if place else cause
            found.append("\n".join([first, *hints]))
    return found
