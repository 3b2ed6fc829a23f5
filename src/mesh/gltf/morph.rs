//! The morph targets of one primitive, whose parts all grow at the same stage.
//!
//! Only that stage's target and the one before it move the parts. The other targets are sparse
//! accessors that are zero throughout, so the buffer does not grow with the number of stages.
//!
//! A stage's target shrinks each of its links onto its pivot, where the link meets its parent.

use gltf_json::Accessor;
use gltf_json::extras::RawValue;
use gltf_json::mesh::MorphTarget;

use super::document::Document;
use super::extent::Extent;
use crate::mesh::animation::Shrinkage;

/// The two displacements of a vertex, or something that is kept for each of the two.
#[derive(Clone, Copy)]
pub(super) struct Displacements<T> {
    /// By the target of its own stage: onto its link's pivot.
    pub own: T,
    /// By the target of the stage before: along with its link's parent.
    pub with_parent: T,
}

/// The displacements of the vertex at `position`.
#[inline]
pub(super) fn displacements(shrinkage: &Shrinkage, position: [f32; 3]) -> Displacements<[f32; 3]> {
    Displacements {
        own: [0, 1, 2].map(|axis| shrinkage.pivot[axis] - position[axis]),
        with_parent: shrinkage.with_parent,
    }
}

/// A primitive's stage, and the bounds of its vertices' displacements.
#[derive(Clone, Copy)]
pub(super) struct Morph {
    stage: usize,
    extents: Displacements<Extent>,
}

impl Morph {
    pub fn new(shrinkage: &Shrinkage) -> Self {
        Self {
            stage: shrinkage.stage.into(),
            extents: Displacements {
                own: Extent::EMPTY,
                with_parent: Extent::EMPTY,
            },
        }
    }

    /// Widens the displacements' bounds for a part whose vertices span `extent`. Its least and greatest
    /// corners suffice, since subtracting and rounding are monotonic on each axis.
    pub fn add(&mut self, shrinkage: &Shrinkage, extent: Extent) {
        for corner in [extent.min, extent.max] {
            let Displacements { own, with_parent } = displacements(shrinkage, corner);
            self.extents.own = self.extents.own.with(own);
            self.extents.with_parent = self.extents.with_parent.with(with_parent);
        }
    }

    /// A target for each of the `stages`. `stored` are the accessors of the vertices' displacements.
    pub fn targets(
        &self,
        document: &mut Document,
        stages: usize,
        stored: Displacements<Accessor>,
    ) -> Vec<MorphTarget> {
        let mut targets = Vec::new();
        for stage in 0..stages {
            let mut accessor = if stage == self.stage {
                self.extents.own.bound(stored.own.clone())
            } else if stage + 1 == self.stage {
                self.extents.with_parent.bound(stored.with_parent.clone())
            } else {
                let zeros = document.zeros_like(&stored.own);
                Extent::EMPTY.with([0.; 3]).bound(zeros)
            };
            accessor.name = Some(target_name(stage));
            targets.push(MorphTarget {
                positions: Some(document.root.push(accessor)),
                normals: None,
                tangents: None,
            });
        }
        targets
    }
}

/// Lists the targets' names in each mesh's `extras.targetNames`, where most importers look for them.
pub(super) fn name_targets(document: &mut Document, stages: usize) {
    let names: Vec<_> = (0..stages).map(target_name).collect();
    let json = format!(r#"{{"targetNames":["{}"]}}"#, names.join(r#"",""#));
    let extras = RawValue::from_string(json).expect("the names need no escaping");
    for mesh in &mut document.root.meshes {
        mesh.extras = Some(extras.clone());
    }
}

fn target_name(stage: usize) -> String {
    format!("shrink_{:02}", stage + 1)
}
