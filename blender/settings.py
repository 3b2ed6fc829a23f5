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

from . import parameters, shapes
from .fixes import DEFAULT_SEGMENTS, Button
from .request import Request

# The numbers and words that the artist sets, beside the script's parameters.
OPTIONS = (
    "source",
    "depth",
    "seed",
    "max_parts",
    "height",
    "joints",
    "colours",
    "uv",
    "segments",
    "grow",
    "wind",
    "wind_strength",
    "wind_direction",
    "duration",
)

# What the extension records of the last regrowing, beside the choices that it tried.
OUTCOME = (
    "script",
    "own_depth",
    "own_seed",
    "unit_scale",
    "parts",
    "error",
    "warnings",
    "fixes",
)

# The choices that an older file lacks.
LATER_CHOICES = {"modelled": [], "wind_strength": 1.0, "wind_direction": 0.0}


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
    parameters: CollectionProperty(type=parameters.Parameter)
    shapes: CollectionProperty(type=shapes.Shape)
    max_parts: IntProperty(
        name="Max Parts",
        description="Refuses a larger tree, which would keep Blender busy for long",
        default=300_000,
        min=1,
    )

    height: FloatProperty(
        name="Height",
        description="Scales the mesh to this height; at 0, a plain box is 1 m wide",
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
    wind_strength: FloatProperty(
        name="Strength",
        description="Of the wind; 1 is a breeze",
        default=1,
        min=0,
        max=5,
    )
    wind_direction: FloatProperty(
        name="Direction",
        description="The way that the wind blows, from the tree's own X towards its Y",
        subtype="ANGLE",
    )
    duration: FloatProperty(
        name="Duration",
        description="Of the growth, and of the wind's loop",
        subtype="TIME_ABSOLUTE",
        default=4,
        # The command's least is 0.1, which single precision could round below.
        min=0.1001,
        max=600,
        soft_max=20,
    )

    # The script as it last ran, and the depth and the seed that it has of its own.
    script: StringProperty()
    own_depth: IntProperty()
    own_seed: IntProperty()
    # The scene's Unit Scale when the tree first grew, or 0 if that is not known.
    unit_scale: FloatProperty()
    # The `choices` that were last tried, as JSON. The text block is held apart, by a
    # pointer, since its name may change.
    tried: StringProperty()
    tried_text: PointerProperty(type=bpy.types.Text)
    parts: IntProperty()
    error: StringProperty()
    warnings: StringProperty()
    # The `buttons`, as JSON.
    fixes: StringProperty()
    armature: PointerProperty(type=bpy.types.Object)

    def choices(self) -> dict[str, Any]:
        """All the numbers and words that the artist has set."""
        choices = {name: getattr(self, name) for name in OPTIONS}
        if self.depth == self.own_depth:
            # The script's own depth is no choice, and follows the script.
            choices["depth"] = None
        if self.seed == self.own_seed:
            choices["seed"] = None
        choices["values"] = parameters.changed(self.parameters)
        # The names of the shapes for which the artist has chosen an object.
        choices["modelled"] = sorted(row.name for row in self.shapes if row.has_model)
        return choices

    def buttons(self) -> list[Button]:
        """The ways out of the error, or else of the warnings."""
        return list(json.loads(self.fixes or "[]"))

    def block_ids(self) -> list[int]:
        """Identifies the data-blocks that the artist has chosen, until Blender quits."""
        blocks = [self.text]
        for row in self.shapes:
            blocks += [row.model, row.material]
        return [block.session_uid if block else 0 for block in blocks]

    def record_tried(self, choices: dict[str, Any]) -> None:
        """Notes that `choices` were tried, with the data-blocks that are chosen now."""
        self.tried = json.dumps(choices)
        self.tried_text = self.text
        for row in self.shapes:
            row.record_tried()

    def last_choices(self) -> dict[str, Any]:
        choices: dict[str, Any] = json.loads(self.tried)
        # An older file's are brought to the present form, or they would differ from
        # `choices`, and its tree would regrow unasked.
        choices.pop("text", None)
        if choices["seed"] == self.own_seed:
            choices["seed"] = None
        return LATER_CHOICES | choices

    def last_text(self) -> Any:
        # Older files name the text block among the choices, and have no pointer to it.
        if json.loads(self.tried).get("text"):
            return self.text
        return self.tried_text

    def is_stale(self) -> bool:
        """Whether the artist has chosen anything that has not been tried."""
        if not self.tried:
            return False
        if any(row.is_stale() for row in self.shapes):
            return True
        return self.choices() != self.last_choices() or self.text != self.last_text()

    def revert(self) -> None:
        """Goes back to the choices that were last tried."""
        choices = self.last_choices()
        if choices["depth"] is None:
            choices["depth"] = self.own_depth
        if choices["seed"] is None:
            choices["seed"] = self.own_seed
        for name in OPTIONS:
            setattr(self, name, choices[name])
        self.text = self.last_text()
        for each in self.parameters:
            each["value"] = choices["values"].get(each.name, each.default())
        for row in self.shapes:
            row.revert(had_model=row.name in choices["modelled"])

    def copy_from(self, other: Any) -> None:
        """Takes on all of another tree's settings, but for its armature."""
        for name in (*OPTIONS, *OUTCOME, "text"):
            setattr(self, name, getattr(other, name))
        parameters.copy(other.parameters, self.parameters)
        shapes.copy(other.shapes, self.shapes)
        # The other tree may have choices that it has yet to try. This copy counts them as
        # tried, so that only the other tree starts a job for them.
        self.record_tried(self.choices())

    def request(self) -> Request:
        return Request(
            name=self.id_data.name,
            text=self.text.as_string() if self.text else None,
            source=self.source,
            file=os.path.abspath(bpy.path.abspath(self.source)),
            saved_script=self.script,
            values=parameters.changed(self.parameters),
            models={row.name: row.export() for row in self.shapes if row.has_model},
            scene_flags=self.scene_flags(),
            mesh_flags=self.mesh_flags(),
        )

    def scene_flags(self) -> list[str]:
        flags = [f"--max-parts={self.max_parts}"]
        if self.seed != self.own_seed:
            flags.append(f"--seed={self.seed}")
        if self.depth != self.own_depth:
            flags.append(f"--depth={self.depth}")
        return flags

    def mesh_flags(self) -> list[str]:
        flags = []
        if self.height:
            flags.append(f"--height={self.height}m")
        if self.joints:
            flags.append("--joints=fill")
        if self.colours:
            flags.append(f"--palette={self.colours}")
        # The artist's materials may have textures.
        if self.uv or self.is_dressed():
            flags.append("--uv")
        if self.segments != DEFAULT_SEGMENTS:
            flags.append(f"--segments={self.segments}")
        if self.grow:
            flags.append("--animate=grow")
        if self.wind:
            azimuth = math.degrees(self.wind_direction)
            flags.append(f"--wind={self.wind_strength},{azimuth}")
        if self.grow or self.wind:
            flags.append(f"--duration={self.duration}")
        return flags

    def is_dressed(self) -> bool:
        """Whether the artist has given any shape an object or a material.

        No two shapes then share a material of ours.
        """
        return any(row.is_filled() for row in self.shapes)

    def shape_materials(self) -> dict[str, list[Any]] | None:
        """The `materials` of each shape's row, or None if the slots are for colours."""
        if not self.is_dressed():
            return None
        return {row.name: row.materials() for row in self.shapes}

    def units_per_metre(self) -> float:
        """How many of Blender's units make one of the command's metres.

        Blender holds the height in its own units, whatever it shows, and `mesh_flags`
        calls them metres. With no height, the tree keeps the size that it first had.
        """
        return 1.0 if self.height else 1 / float(self.unit_scale)


def is_tree(candidate: Any) -> bool:
    """Whether an object, or None, was grown by the extension."""
    if candidate is None or candidate.type != "MESH":
        return False
    # Every object has `boxwood`, but only a tree has tried any choices.
    return bool(candidate.boxwood.tried)


def can_regrow(candidate: Any) -> bool:
    """Whether an object, or None, is a tree that belongs to this file."""
    return is_tree(candidate) and is_local(candidate)


def is_local(block: Any) -> bool:
    """Whether a data-block is neither linked from a library nor an override of one."""
    return not block.library and not block.override_library


def trees() -> list[Any]:
    """Every tree that can be regrown."""
    return [each for each in bpy.data.objects if can_regrow(each)]


def chosen_trees() -> list[Any]:
    """Those that are active or selected, the active one first."""
    objects = bpy.context.view_layer.objects
    return list(dict.fromkeys(filter(can_regrow, [objects.active, *objects.selected])))
