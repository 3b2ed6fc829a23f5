"""A row for each of a tree's named shapes, with the artist's object and material for it."""

# Blender's classes have no stubs, and its properties are calls in annotations.
# mypy: allow-subclassing-any, disable-error-code="valid-type"

from typing import Any

import bpy
from bpy.props import BoolProperty, PointerProperty

from . import models
from .request import Model


def can_be_model(_row: Any, candidate: Any) -> bool:
    """Any mesh but a tree, which is known by having `tried` some settings."""
    return candidate.type == "MESH" and not candidate.boxwood.tried


def note_choice(row: Any, _context: Any) -> None:
    """Records what the artist has put in the row's `model`.

    Blender calls this when the artist sets or clears the field. It does not when the
    field becomes empty because its object was deleted, so `has_model` then stays true.
    """
    row.has_model = row.model is not None
    row.model_was_in_scene = row.has_model and bool(row.model.users_collection)


class Shape(bpy.types.PropertyGroup):
    """Its `name` is the shape's."""

    model: PointerProperty(
        name="Object",
        description="A mesh to use for this shape. Stand it upright, with its stalk at the bottom",
        type=bpy.types.Object,
        poll=can_be_model,
        update=note_choice,
    )
    material: PointerProperty(
        name="Material",
        description="A material for this shape, instead of the script's colours or the object's materials",
        type=bpy.types.Material,
    )

    # Whether the tree has any of this shape at present. A row outlives its shape if the
    # artist has filled it, since a shallower tree may have no leaves.
    is_placed: BoolProperty()
    # What the artist chose, by which a deleted object is told from an empty field.
    has_model: BoolProperty()
    model_was_in_scene: BoolProperty()
    # The fields as they were when the tree last regrew, or failed to.
    tried_model: PointerProperty(type=bpy.types.Object)
    tried_material: PointerProperty(type=bpy.types.Material)

    def is_filled(self) -> bool:
        return bool(self.has_model or self.material)

    def has_lost_model(self) -> bool:
        """Whether the object has been deleted.

        Deleting it in the viewport only takes it out of the scene, since this row uses it.
        """
        if self.model is None:
            return bool(self.has_model)
        if self.model.library:
            return bool(self.model.is_missing)
        return bool(self.model_was_in_scene and not self.model.users_collection)

    def loss(self) -> str:
        return f"The object for {self.name} has been deleted. Choose another, or clear the field"

    def export(self) -> Model:
        if self.has_lost_model():
            return Model(problem=self.loss())
        return models.export(self.model)

    def materials(self) -> list[Any]:
        """The artist's material, or None, for each group of the shape's faces."""
        if self.model and not self.has_lost_model():
            groups = models.group_materials(self.model)
        else:
            # The script's own shape is one group of faces, with no material of its own.
            groups = [None]
        return [self.material or own for own in groups]

    def is_stale(self) -> bool:
        return bool(
            self.model != self.tried_model or self.material != self.tried_material
        )

    def record_tried(self) -> None:
        self.tried_model = self.model
        self.tried_material = self.material

    def revert(self, had_model: bool) -> None:
        """Goes back to the fields last tried. `had_model` is what `has_model` was then."""
        # Any assignment calls `note_choice`, which would forget that an object was deleted.
        if self.model != self.tried_model:
            self.model = self.tried_model
        self.has_model = had_model
        self.material = self.tried_material


def declare(rows: Any, names: list[str]) -> None:
    """Puts a row for each name first, in order, and drops the empty rows of other shapes."""
    for index, name in enumerate(names):
        if name not in rows:
            rows.add().name = name
        rows.move(rows.find(name), index)
    for row in rows:
        row.is_placed = row.name in names
    for index in reversed(range(len(names), len(rows))):
        if not rows[index].is_filled():
            rows.remove(index)


def copy(source: Any, target: Any) -> None:
    target.clear()
    for row in source:
        copied = target.add()
        for name in (
            "name",
            "model",
            "material",
            "is_placed",
            "has_model",
            "model_was_in_scene",
        ):
            setattr(copied, name, getattr(row, name))
