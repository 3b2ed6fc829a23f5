"""All that decides a tree, and the commands that grow it.

Nothing here touches Blender, so any thread may call it.
"""

import json
import math
import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict

from . import command
from .command import CommandError
from .fixes import Button
from .grown import Grown

# A parameter's value: a number or a vector.
Value = float | list[float]


class Control(TypedDict):
    """A script's `param`, as `boxwood info` gives it."""

    name: str
    value: Value
    range: list[float] | None
    help: str


@dataclass
class Model:
    """The artist's object for a shape, as the text of an OBJ, or why it cannot be used."""

    obj: str = ""
    problem: str = ""
    # Whether its normals do not follow from its smooth faces and sharp edges.
    has_custom_normals: bool = False


@dataclass
class Request:
    name: str
    # A text block's content. Otherwise `source` is a built-in scene, or names `file`.
    text: str | None
    source: str
    # `source` as an absolute path, whether or not there is such a file.
    file: str
    # The script as it was last read, for which `values` were chosen.
    saved_script: str
    # The parameters that differ from the script's own values.
    values: dict[str, Value]
    # By the name of a shape, which the tree may turn out not to have.
    models: dict[str, Model]
    # Flags that both `info` and `mesh` take, and flags for `mesh` alone.
    scene_flags: list[str]
    mesh_flags: list[str]


@dataclass
class Result:
    """A tree that has `grown`, or else an `error`. Other fields are filled as far as `grow` got."""

    script: str
    values: dict[str, Value]
    controls: list[Control] | None = None
    depth: int | None = None
    seed: int = 0
    shapes: list[str] = field(default_factory=list)
    parts: int = 0
    grown: Grown | None = None
    warnings: list[str] = field(default_factory=list)
    error: str = ""
    # The ways out of the error, or else of the warnings.
    buttons: list[Button] = field(default_factory=list)


def grow(request: Request) -> Result:
    """Makes the tree. Whatever goes wrong is in the result."""
    result = Result(request.saved_script, request.values)
    try:
        result.script = read_script(request, result.warnings)
        if request.values and result.script != request.saved_script:
            # The script has been edited, and the command would refuse a value for a
            # parameter that has gone, or that is now out of range.
            controls = describe(result.script, request.scene_flags)["controls"]
            result.values = still_valid(request.values, controls)
        scene_flags = request.scene_flags + value_flags(result.values)

        info = describe(result.script, scene_flags)
        result.controls = info["controls"]
        result.depth = info["depth"]
        result.seed = info["seed"]
        result.shapes = info["shapes"]
        result.parts = info["parts"]

        mesh = write_mesh(request, result, scene_flags)
        result.grown = Grown(mesh.data)
        result.buttons = mesh.buttons
        result.warnings += mesh.warnings
    except CommandError as error:
        result.error = str(error)
        result.buttons = error.buttons
    return result


def read_script(request: Request, warnings: list[str]) -> str:
    """The script as it is now. The command reads files, as it does for anyone."""
    if request.text is not None:
        return request.text
    if request.source in command.scenes():
        return command.run(["show", request.source]).data.decode()
    if os.path.isfile(request.file):
        shown = command.run(["show", request.file])
        warnings += shown.warnings
        return shown.data.decode()

    missing = f"There is no file or built-in scene called {request.source!r}"
    if not request.saved_script:
        raise CommandError(missing)
    if request.source:
        warnings.append(f"{missing}, so the saved copy of the script is used")
    return request.saved_script


def describe(script: str, flags: list[str]) -> Any:
    """What `boxwood info` says of the tree."""
    return json.loads(command.run(["info", "-", "--json", *flags], script).data)


def write_mesh(request: Request, result: Result, flags: list[str]) -> command.Output:
    """The tree as the arrays of one mesh."""
    output = ["--layout=merged", "--blender-arrays", f"--name={request.name}"]
    arguments = ["mesh", "-", *output, *flags, *request.mesh_flags]
    with tempfile.TemporaryDirectory() as folder:
        for number, shape in enumerate(result.shapes):
            if shape not in request.models:
                continue
            model = request.models[shape]
            if model.problem:
                raise CommandError(model.problem)
            # Two shapes' names may differ only in case, which some disks ignore.
            file = Path(folder, f"{number}-{shape}.obj")
            file.write_text(model.obj)
            arguments.append(f"--part={shape}={file}")
            if model.has_custom_normals and "--normals" not in arguments:
                arguments.append("--normals")
        return command.run(arguments, result.script)


def value_flags(values: dict[str, Value]) -> list[str]:
    flags = []
    for name, value in values.items():
        numbers = ",".join(repr(number) for number in components(value))
        flags.append(f"--set={name}={numbers}")
    return flags


def components(value: Value) -> list[float]:
    return value if isinstance(value, list) else [value]


def limits(control: Control) -> list[float]:
    """The least and the most that a parameter, or each of its components, may be."""
    return control["range"] or [-math.inf, math.inf]


def still_valid(values: dict[str, Value], controls: list[Control]) -> dict[str, Value]:
    """The values that an edited script still has a parameter for, and allows."""
    valid = {}
    for control in controls:
        name = control["name"]
        if name in values and allows(control, values[name]):
            valid[name] = values[name]
    return valid


def allows(control: Control, value: Value) -> bool:
    if isinstance(value, list) != isinstance(control["value"], list):
        return False
    low, high = limits(control)
    return all(low <= number <= high for number in components(value))
