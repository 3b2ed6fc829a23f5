//! Finding the sets of faces that lie in one plane and look the same way.
//!
//! A plane is four numbers, its normal and its offset, and each has rounding error. Snapping them to a
//! grid would separate faces that lie either side of a grid line. So the faces are sorted, and cut
//! wherever neighbours differ by more than `SAME_PLANE`: single-linkage clustering, one number at a
//! time. A first pass on a weighted sum of all four discards most faces, which share no plane.

use rayon::prelude::*;

use super::forms::{Forms, OBLIQUE};
use crate::geometry::Vector;
use crate::scene::Part;

/// Planes this near, as a fraction of the tree's size, are one. In Blender's renderer Cycles, faces
/// that are 1e-7 apart still shadow each other, and faces that are 3e-7 apart do not.
pub(super) const SAME_PLANE: f64 = 3e-7;

/// One face of one part, and its plane.
#[derive(Clone, Copy)]
pub(super) struct PlacedFace {
    /// The part's index in the list of parts that are compared.
    pub part: u32,
    /// The face's index in the part's [polyhedron](Forms::polyhedron).
    pub face: u32,
    /// The outward normal in the scene, of unit length.
    pub normal: Vector,
    /// How far the plane lies along the normal from the first part, as a fraction of the tree's size.
    pub offset: f64,
}

/// A face with only its sort key, the weighted sum of its plane's numbers, so that it is quick to move.
struct Keyed {
    key: f64,
    part: u32,
    face: u32,
}

/// The faces of each plane that has more than one, in the order of their parts. `size` is the
/// longest side of the box around the whole tree.
pub(super) fn shared(parts: &[Part], forms: &Forms, size: f64) -> Vec<Vec<PlacedFace>> {
    let Some(first) = parts.first() else {
        return Vec::new();
    };
    let place = |part: u32, face: u32| {
        let owner = &parts[part as usize];
        let plane = forms.plane(owner, face);
        let normal = (owner.transform.normal_matrix() * plane.normal).normalize();
        let in_cell = plane.normal * (plane.offset / plane.normal.norm_squared());
        let point = owner.transform.point(in_cell.into());
        PlacedFace {
            part,
            face,
            normal,
            offset: normal.dot(&(point - first.transform.origin)) / size,
        }
    };
    let keyed_faces = |part: u32| {
        let faces = forms.faces(&parts[part as usize]).into_iter();
        faces.map(move |face| {
            let placed = place(part, face);
            // `OBLIQUE` serves as the weights. Faces of one plane get nearly the same key, and since
            // the weights are unrelated to any axis, faces of different planes seldom do.
            let key = placed.normal.dot(&OBLIQUE) + placed.offset;
            Keyed { key, part, face }
        })
    };
    let mut keyed: Vec<Keyed> = (0..parts.len() as u32)
        .into_par_iter()
        .flat_map_iter(keyed_faces)
        // A part that is too flat for its normals to be found has no faces to speak of.
        .filter(|face| face.key.is_finite())
        .collect();
    keyed.par_sort_unstable_by(|a, b| a.key.total_cmp(&b.key));

    keyed
        // The key sums two terms, the normal's and the offset's, so it gets twice the tolerance.
        .par_chunk_by(|a, b| b.key - a.key <= 2. * SAME_PLANE)
        .filter(|alike| alike.len() > 1)
        .flat_map_iter(|alike| {
            let faces = alike.iter().map(|keyed| place(keyed.part, keyed.face));
            by_plane(faces.collect())
        })
        .collect()
}

/// Splits faces by each number of their planes in turn, and drops each face that shares its plane
/// with no other.
fn by_plane(faces: Vec<PlacedFace>) -> Vec<Vec<PlacedFace>> {
    let numbers: [fn(&PlacedFace) -> f64; 4] = [
        |face| face.normal.x,
        |face| face.normal.y,
        |face| face.normal.z,
        |face| face.offset,
    ];
    let mut clusters = vec![faces];
    for number in numbers {
        for mut cluster in std::mem::take(&mut clusters) {
            cluster.sort_unstable_by(|a, b| number(a).total_cmp(&number(b)));
            let pieces = cluster.chunk_by(|a, b| number(b) - number(a) <= SAME_PLANE);
            clusters.extend(pieces.filter(|piece| piece.len() > 1).map(Vec::from));
        }
    }
    for cluster in &mut clusters {
        cluster.sort_unstable_by_key(|face| (face.part, face.face));
    }
    clusters
}
