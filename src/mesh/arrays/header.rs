//! The materials and the wind, in Blender's terms.

use nalgebra::{Quaternion, UnitQuaternion};
use serde_json::{Value, json};

use crate::mesh::animation::WindClip;
use crate::mesh::materials::MaterialTable;

pub(super) fn materials(table: &MaterialTable, tree: &str) -> Vec<Value> {
    let mut materials = Vec::new();
    for (entry, name) in table.entries.iter().zip(table.names(tree)) {
        let material = &entry.material;
        materials.push(json!({
            "name": name,
            "colour": material.colour.linear(),
            "opacity": material.opacity,
            "translucent": entry.translucent,
            "emission": material.emission.linear(),
            "emission_strength": material.emission_strength,
            "roughness": material.roughness,
            "metallic": material.metallic,
        }));
    }
    materials
}

/// Each bone's name, its parent's number, and the columns of its matrix at rest.
pub(super) fn bones(wind: &WindClip) -> Vec<Value> {
    let mut bones = Vec::new();
    for bone in &wind.skeleton.bones {
        let columns = <[[f32; 4]; 4]>::from(bone.rest.to_matrix().cast());
        let columns = columns.map(|[x, y, z, w]| [x, -z, y, w]);
        bones.push(json!({ "name": bone.name, "parent": bone.parent, "columns": columns }));
    }
    bones
}

/// For each bone and each keyframe, the rotation away from rest, as w, x, y and z.
pub(super) fn poses(wind: &WindClip) -> Vec<f32> {
    let mut poses = Vec::new();
    for (bone, rotations) in wind.skeleton.bones.iter().zip(&wind.rotations) {
        let from_rest = wind
            .skeleton
            .local_rest(bone)
            .rotation
            .inverse()
            .cast::<f32>();
        for &rotation in rotations {
            let pose = from_rest * UnitQuaternion::new_unchecked(Quaternion::from(rotation));
            poses.extend([pose.w, pose.i, pose.j, pose.k]);
        }
    }
    poses
}
