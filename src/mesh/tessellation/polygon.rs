//! A face's corners, its normal and its triangles.

use crate::geometry::{Point, Vector};

/// A corner of a face, as indices. Those of attributes that the mesh lacks are 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::mesh) struct Corner {
    pub position: u32,
    pub normal: u32,
    pub uv: u32,
}

/// The points at a face's corners.
pub(super) fn outline(face: &[Corner], positions: &[Point]) -> Vec<Point> {
    face.iter()
        .map(|corner| positions[corner.position as usize])
        .collect()
}

/// A polygon's normal by Newell's method, as long as twice its area.
pub(super) fn area_normal(outline: &[Point]) -> Vector {
    outline
        .windows(2)
        .map(|pair| (pair[0] - outline[0]).cross(&(pair[1] - outline[0])))
        .sum()
}

/// Triangles that wind as the outline does: a fan where that covers it, or else ears.
pub(super) fn triangulate(outline: &[Point]) -> Vec<[usize; 3]> {
    let normal = area_normal(outline);
    let winds = |&[a, b, c]: &[usize; 3]| {
        area_normal(&[outline[a], outline[b], outline[c]]).dot(&normal) >= 0.
    };
    let fan: Vec<_> = (2..outline.len()).map(|i| [0, i - 1, i]).collect();
    if fan.iter().all(winds) {
        return fan;
    }
    let (axis, mut ears) = (normal.iamax(), Vec::<usize>::new());
    earcut::Earcut::new().earcut(
        outline
            .iter()
            .map(|p| [p[(axis + 1) % 3], p[(axis + 2) % 3]]),
        &[],
        &mut ears,
    );
    let wound = |&[a, b, c]: &[usize; 3]| {
        if winds(&[a, b, c]) {
            [a, b, c]
        } else {
            [a, c, b]
        }
    };
    if ears.is_empty() {
        fan
    } else {
        ears.as_chunks().0.iter().map(wound).collect()
    }
}
