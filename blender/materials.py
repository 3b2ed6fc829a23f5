"""Making our materials, and telling the artist's from them.

"Our" materials are the ones that came from the command, which regrowing may discard.
A mesh records which materials were made for it, and each of them records how it looked
then. Any other material is the artist's, and so is one that has been edited or renamed.
"""

import json
import re
from typing import Any

import bpy

# The mesh's custom property: the `signature` of the material made for each slot.
RECORD = "boxwood_materials"
# The material's custom property: its `signature` and its `options` when it was made.
AS_MADE = "boxwood_as_made"

# The material's own options that count as edits. Blender changes some others as the
# artist merely looks at it, or as another version reads the file.
OPTIONS = (
    "diffuse_color",
    "displacement_method",
    "line_color",
    "metallic",
    "pass_index",
    "roughness",
    "specular_color",
    "specular_intensity",
    "surface_render_method",
    "thickness_mode",
    "use_backface_culling",
    "use_backface_culling_shadow",
    "use_fake_user",
    "use_raytrace_refraction",
    "use_transparency_overlap",
    "use_transparent_shadow",
)

# The shader's first inputs, which are in this order in every version.
FIRST_INPUTS = ("Base Color", "Metallic", "Roughness", "IOR", "Alpha")


def new(name: str, look: dict[str, Any], is_tinted: bool) -> Any:
    """A material as the command describes it.

    If it `is_tinted`, the colour attribute takes the place of its own colour, which FBX
    and the solid view still show.
    """
    material = bpy.data.materials.new(name)
    if material.node_tree is None:
        material.use_nodes = True
    nodes = material.node_tree.nodes
    inputs = next(node.inputs for node in nodes if node.type == "BSDF_PRINCIPLED")
    inputs["Base Color"].default_value = (*look["colour"], 1)
    inputs["Alpha"].default_value = look["opacity"]
    inputs["Metallic"].default_value = material.metallic = look["metallic"]
    inputs["Roughness"].default_value = material.roughness = look["roughness"]
    material.diffuse_color = (*look["colour"], look["opacity"])
    if any(look["emission"]):
        inputs["Emission Color"].default_value = (*look["emission"], 1)
        inputs["Emission Strength"].default_value = look["emission_strength"]
    if look["translucent"]:
        material.surface_render_method = "BLENDED"
    if is_tinted:
        colours = nodes.new("ShaderNodeVertexColor")
        colours.location = (-300, 300)
        material.node_tree.links.new(colours.outputs["Color"], inputs["Base Color"])
        if look["translucent"]:
            material.node_tree.links.new(colours.outputs["Alpha"], inputs["Alpha"])
    made = {"signature": signature(material), "options": options(material)}
    material[AS_MADE] = json.dumps(made)
    return material


def stem(name: str) -> str:
    """A name without the number that Blender adds to make it unique."""
    return re.sub(r"\.\d{3,}$", "", name)


def plain(value: Any) -> Any:
    """A property's value, as JSON can hold it."""
    return value if isinstance(value, int | float | str) else list(value)


def shader_inputs(material: Any) -> list[Any]:
    found: list[Any] = []
    if material.node_tree:
        for node in material.node_tree.nodes:
            if node.type == "BSDF_PRINCIPLED":
                found += node.inputs
    return found


def signature(material: Any) -> str:
    """A material's name and shader. Saved files hold these, so the form is fixed."""
    node_count = len(material.node_tree.nodes) if material.node_tree else 0
    inputs = shader_inputs(material)
    values = [plain(getattr(each, "default_value", 0.0)) for each in inputs]
    return json.dumps([stem(material.name), node_count, values])


def options(material: Any) -> dict[str, Any]:
    """All that the artist can set, by name, such as the roughness and the pass index."""
    found: dict[str, Any] = {"name": stem(material.name), "nodes": 0, "links": 0}
    if material.node_tree:
        found["nodes"] = len(material.node_tree.nodes)
        found["links"] = len(material.node_tree.links)
    for each in shader_inputs(material):
        found[each.identifier] = plain(getattr(each, "default_value", 0.0))
    for name in OPTIONS:
        found[name] = plain(getattr(material, name, 0))
    return found


def record(mesh: Any, made: list[Any]) -> None:
    """Notes the material that was made for each slot of a new mesh, or None."""
    mesh[RECORD] = json.dumps([signature(each) if each else "" for each in made])


def recorded(mesh: Any) -> list[str]:
    """The `signature` of the material that was made for each of the mesh's slots."""
    return list(json.loads(mesh.get(RECORD, "[]")))


def is_untouched(material: Any, signatures: list[str]) -> bool:
    """Whether we made a material with one of these signatures, and it is still as it was."""
    if AS_MADE not in material:
        # Older files have only the signature.
        is_made = any(has_signature(material, each) for each in signatures if each)
        return is_made and has_imported_options(material)
    made = json.loads(material[AS_MADE])
    if made["signature"] not in signatures:
        return False
    then = made["options"]
    now = options(material)
    # Another version of Blender may have other options, so only those in both count.
    return all(now[name] == then[name] for name in now.keys() & then.keys())


def has_signature(material: Any, saved: str) -> bool:
    *then, old_values = json.loads(saved)
    *now, values = json.loads(signature(material))
    # Another version of Blender has other inputs, and a signature does not name them.
    count = len(values) if len(values) == len(old_values) else len(FIRST_INPUTS)
    return bool(now == then and values[:count] == old_values[:count])


def has_imported_options(material: Any) -> bool:
    """Whether the pass index and the viewport colour are as the glTF importer set them."""
    if material.pass_index != 0:
        return False
    base_colour = shader_inputs(material)[0]
    if base_colour.is_linked:
        return True
    return bool(material.diffuse_color[:] == base_colour.default_value[:])


def ours(mesh: Any) -> list[Any]:
    """The mesh's materials that are still as they were made, in any slot."""
    signatures = recorded(mesh)
    return [each for each in mesh.materials if each and is_untouched(each, signatures)]
