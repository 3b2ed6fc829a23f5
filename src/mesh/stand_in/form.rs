//! The faces of a model that may be coplanar with another part's.

use crate::geometry::{Face, Point, Polyhedron, Shape, Vector, extremes, polygon_normal};
use crate::scene::coplanar::Form;

/// Points this near a plane, in the cell, lie in it. Modelling programs write six decimals.
const IN_PLANE: f64 = 1e-5;

/// The form of a model, from the corners of each of its faces in the cell. A flat model is compared as
/// one rectangle, called a sheet. Any other model is compared as some of the cell's six sides: each side
/// whose plane holds a face of the model.
pub(super) fn of(faces: &[Vec<Point>]) -> Form {
    if let Some(sheet) = sheet(faces) {
        return Form::Sheet(sheet);
    }
    let mut cell = Polyhedron::cube();
    let sides = cell.faces.iter().filter(|side| {
        let normal = cell.normal(side).normalize();
        let corner = cell.vertices[side.corners[0] as usize];
        faces.iter().any(|face| is_in_plane(face, corner, normal))
    });
    cell.faces = sides.cloned().collect();
    Form::Sides(cell)
}

/// A rectangle around the faces, with two sides, if they all lie in one plane.
fn sheet(faces: &[Vec<Point>]) -> Option<Polyhedron> {
    let area = |face: &[Point]| polygon_normal(face).norm();
    let largest = faces.iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
    let normal = polygon_normal(largest).try_normalize(0.)?;
    let origin = largest[0];
    if !faces.iter().all(|face| is_in_plane(face, origin, normal)) {
        return None;
    }

    // Two axes in the plane. If it is horizontal, the cross product vanishes, and x will do.
    let right = Vector::y().cross(&normal).try_normalize(IN_PLANE);
    let right = right.unwrap_or(Vector::x());
    let up = normal.cross(&right);
    let extent = |axis: Vector| {
        extremes(
            faces
                .iter()
                .flatten()
                .map(|point| axis.dot(&(point - origin))),
        )
    };
    let [least_x, most_x] = extent(right);
    let [least_y, most_y] = extent(up);
    let corners = [
        [least_x, least_y],
        [most_x, least_y],
        [most_x, most_y],
        [least_x, most_y],
    ];
    Some(Polyhedron {
        shape: Shape::Box,
        top: 1.,
        vertices: corners.map(|[x, y]| origin + right * x + up * y).into(),
        faces: vec![Face::flat([0, 1, 2, 3]), Face::flat([3, 2, 1, 0])],
    })
}

fn is_in_plane(face: &[Point], origin: Point, normal: Vector) -> bool {
    face.iter()
        .all(|corner| normal.dot(&(corner - origin)).abs() <= IN_PLANE)
}
