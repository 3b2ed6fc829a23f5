"""What is saved on a tree's object, and the request that it amounts to."""

# Blender's classes have no stubs, and its properties are calls in annotations.
# mypy: allow-subclassing-any, disable-error-code="valid-type"

import json
import math
import os
from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from . import command
from .command import Control, Request, Value

DEFAULT_SEGMENTS = 32

# The properties that the artist sets, beside the script's parameters.
OPTIONS = (
    *("source", "depth", "seed", "max_parts"),
    *("height", "joints", "colours", "uv", "segments"),
    *("grow", "wind", "duration"),
)


class Parameter(bpy.types.PropertyGroup):
    """A script's `param`.

    Its value is the custom property "value", since only those can have a range and
    a tooltip that differ from one object to the next.
    """

    # Its `Control` as JSON, with the value that the script gives it.
    declared: StringProperty()

    def current(self) -> Value:
        """The value. A slider has single precision, so it may just pass its limits."""
        value, limits = self["value"], json.loads(self.declared)["range"]
        low, high = limits or [-math.inf, math.inf]
        if isinstance(value, int | float):
            return float(min(max(value, low), high))
        return [float(min(max(number, low), high)) for number in value]

    def default(self) -> Value:
        control: Control = json.loads(self.declared)
        return control["value"]

    def declare(self, control: Control) -> None:
        """Makes a slider, a colour picker or three numbers, at the script's value."""
        value, limits = control["value"], control["range"]
        self.name, self.declared = control["name"], json.dumps(control)
        self.pop("value", None)
        self["value"] = value
        low, high = limits or [-1e30, 1e30]
        looks = {"min": low, "max": high, "soft_min": low, "soft_max": high}
        if isinstance(value, list) and (not limits or low >= 0) and is_colour(value):
            looks |= {"soft_min": max(low, 0), "soft_max": min(high, 1)}
            subtype = "COLOR_GAMMA"
        else:
            subtype = "XYZ" if isinstance(value, list) else "NONE"
        self.id_properties_ui("value").update(
            description=control["help"], default=value, subtype=subtype, **looks
        )

    def has_range(self) -> bool:
        return json.loads(self.declared)["range"] is not None


class Settings(bpy.types.PropertyGroup):
    """`Object.boxwood`. It is unused on an object that is no tree."""

    source: StringProperty(
        name="Script",
        description="A built-in scene's name, or a script's file",
        subtype="FILE_PATH",
        # Before 4.5, every path may be relative to the .blend file.
        options={"PATH_SUPPORTS_BLEND_RELATIVE"}
        if bpy.app.version >= (4, 5)
        else set(),
    )
    text: PointerProperty(
        name="Text", description="A text block to use instead", type=bpy.types.Text
    )
    depth: IntProperty(name="Depth", description="Levels to grow", min=0, soft_max=16)
    seed: IntProperty(name="Seed", description="Picks other random values", min=0)
    parameters: CollectionProperty(type=Parameter)
    max_parts: IntProperty(
        name="Max Parts",
        description="Refuses a larger tree, which would keep Blender busy for long",
        default=300_000,
        min=1,
    )

    height: FloatProperty(
        name="Height",
        description="Scales the mesh to this height; at 0, the trunk is 1 m wide",
        subtype="DISTANCE",
        min=0,
    )
    joints: BoolProperty(name="Fill Forks", description="Closes the gap in each fork")
    colours: IntProperty(
        name="Colours",
        description="Repaints the tree in this many colours; 0 keeps them all",
        min=0,
        soft_max=16,
    )
    uv: BoolProperty(name="UV Map", description="Unstretched, with V along each branch")
    segments: IntProperty(
        name="Segments",
        description="The sides of a cylinder or sphere",
        default=DEFAULT_SEGMENTS,
        min=3,
        max=256,
        soft_max=64,
    )

    grow: BoolProperty(name="Grow", description="Shape keys that grow it from nothing")
    wind: BoolProperty(name="Wind", description="An armature that sways in a loop")
    duration: FloatProperty(
        name="Duration",
        description="Of the growth, and of the wind's loop",
        subtype="TIME_ABSOLUTE",
        default=4,
        min=0.1001,
        max=600,
        soft_max=20,
    )

    # The script as it last ran, and the depth that it gives itself.
    script: StringProperty()
    own_depth: IntProperty()
    # The `choices` that were last tried, as JSON, and what came of them.
    tried: StringProperty()
    parts: IntProperty()
    error: StringProperty()
    warnings: StringProperty()
    armature: PointerProperty(type=bpy.types.Object)

    def changed(self) -> dict[str, Value]:
        """The parameters that differ from the script's own values."""
        changed = (p for p in self.parameters if p.current() != p.default())
        return {parameter.name: parameter.current() for parameter in changed}

    def choices(self) -> dict[str, Any]:
        """All that the artist has set."""
        choices = {name: getattr(self, name) for name in OPTIONS}
        # The script's own depth is no choice, and follows the script.
        choices["depth"] = None if self.depth == self.own_depth else self.depth
        text = self.text.name if self.text else None
        return choices | {"text": text, "values": self.changed()}

    def is_stale(self) -> bool:
        return bool(self.tried) and self.choices() != json.loads(self.tried)

    def revert(self) -> None:
        """Goes back to the choices that were last tried."""
        tried = json.loads(self.tried)
        tried["depth"] = self.own_depth if tried["depth"] is None else tried["depth"]
        for name in OPTIONS:
            setattr(self, name, tried[name])
        self.text = bpy.data.texts.get(tried["text"] or "")
        for each in self.parameters:
            each["value"] = tried["values"].get(each.name, each.default())

    def request(self) -> Request:
        clips = ",".join(clip for clip in ("grow", "wind") if getattr(self, clip))
        return Request(
            name=self.id_data.name,
            text=self.text.as_string() if self.text else None,
            source=self.source,
            file=os.path.abspath(bpy.path.abspath(self.source)),
            saved=self.script,
            values=self.changed(),
            growing=flags(
                depth=self.choices()["depth"], seed=self.seed, max_parts=self.max_parts
            ),
            writing=flags(
                height=f"{self.height}m" if self.height else None,
                joints="fill" if self.joints else None,
                palette=self.colours or None,
                segments=self.segments,
                animate=clips or None,
                duration=self.duration if clips else None,
            )
            + (["--uv"] if self.uv else []),
        )

    def declare(self, controls: list[Control], kept: dict[str, Value]) -> None:
        """Matches the parameters to the controls of a tree that had `kept` set.

        A parameter that has not changed is left alone, since it may be being dragged.
        """
        old = {each.name: json.loads(each.declared) for each in self.parameters}
        chosen = command.still_valid(self.changed(), controls)
        if list(old) != [control["name"] for control in controls]:
            self.parameters.clear()
            for _ in controls:
                self.parameters.add()
        for parameter, control in zip(self.parameters, controls, strict=True):
            name = control["name"]
            if name in kept and name in old:
                # The control has the artist's value, and not the script's.
                control = control | {"value": old[name]["value"]}
            if parameter.declared != json.dumps(control):
                parameter.declare(control)
                parameter["value"] = chosen.get(name, control["value"])


def is_colour(vector: list[float]) -> bool:
    return all(0 <= number <= 1 for number in vector)


def flags(**options: object) -> list[str]:
    """`max_parts=9` as `--max-parts=9`. An option that is None is left out."""
    given = ((name, value) for name, value in options.items() if value is not None)
    return [f"--{name.replace('_', '-')}={value}" for name, value in given]


def is_tree(candidate: Any) -> bool:
    """Whether an object, or None, is a tree that can be regrown."""
    is_mesh = candidate is not None and candidate.type == "MESH"
    return is_mesh and candidate.is_editable and bool(candidate.boxwood.tried)


CLASSES = [Parameter, Settings]
