//! Growing a part so that some of its faces move outwards, and none moves inwards.
//!
//! A standard shape whose faces have moved is the same shape in a larger cell. A joint
//! becomes the hull of itself and its moved faces. A sheet has no inside, and is simply moved.

use super::forms::{Form, Forms};
use crate::geometry::{Bounds, CELL_CENTRE, Hull, Point, Polyhedron, Shape, Transform, Vector};
use crate::scene::Part;

/// How far one face of one part moves along its normal.
#[derive(Clone, Copy)]
pub(super) struct Push {
    /// The part's index in the list of parts that were compared.
    pub part: u32,
    /// The face's index in the part's [polyhedron](Forms::polyhedron).
    pub face: u32,
    /// The distance outwards, in the units of the parts.
    pub distance: f64,
    /// Whether there was no room to put the face above every face under it.
    pub crowded: bool,
}

/// A part after its pushes.
pub(super) struct Grown<'a> {
    part: Part<'a>,
    /// A joint's new surface. Any other part keeps the surface that it had.
    polyhedron: Option<Polyhedron>,
}

impl<'a> Grown<'a> {
    /// `pushes` are the part's own, and there is at least one.
    pub fn new(part: &Part<'a>, forms: &Forms, pushes: &[Push]) -> Self {
        let polyhedron = forms.polyhedron(part);
        if let Form::Sheet(_) = forms.of(part) {
            // Only one face of a sheet is compared, so it has only one push.
            let shift = Transform::translation(displacement(part, polyhedron, &pushes[0]));
            return Self::with_transform(part, &shift * &part.transform);
        }
        if !part.shape().is_joint() {
            let margins = Margins::new(part, polyhedron, pushes);
            return Self::with_transform(part, &part.transform * &margins.cell());
        }
        match grown_joint(part, pushes) {
            Some(hull) => Self {
                polyhedron: Some(hull.polyhedron),
                ..Self::with_transform(part, hull.transform)
            },
            None => Self::with_transform(part, part.transform),
        }
    }

    /// The part with the same surface, under another transform.
    pub fn with_transform(part: &Part<'a>, transform: Transform) -> Self {
        Self {
            part: Part { transform, ..*part },
            polyhedron: None,
        }
    }

    /// The grown part, with its new surface if it has one.
    pub fn part(&self) -> Part<'_> {
        Part {
            polyhedron: self.polyhedron.as_ref().unwrap_or(self.part.polyhedron),
            ..self.part
        }
    }
}

/// The most that a corner moves, for each unit by which this face is pushed. It is more than 1
/// where faces meet at a sharp angle.
pub(super) fn leverage(part: &Part, forms: &Forms, face: u32) -> f64 {
    if part.shape().is_joint() || matches!(forms.of(part), Form::Sheet(_)) {
        return 1.;
    }
    // Try a push of one unit, and add up how far that moves the cell's sides along each axis.
    let push = Push {
        part: 0,
        face,
        distance: 1.,
        crowded: false,
    };
    let margins = Margins::new(part, forms.polyhedron(part), &[push]);
    let along =
        |axis: usize| margins.low[axis].max(margins.high[axis]) * part.transform.axis(axis).norm();
    along(0) + along(1) + along(2)
}

/// How a push moves its face, in the scene.
fn displacement(part: &Part, polyhedron: &Polyhedron, push: &Push) -> Vector {
    let normal = polyhedron.normal(&polyhedron.faces[push.face as usize]);
    (part.transform.normal_matrix() * normal).normalize() * push.distance
}

/// The hull of the joint's corners and of the moved corners of its pushed faces.
fn grown_joint(joint: &Part, pushes: &[Push]) -> Option<Hull> {
    let corners: Vec<Point> = joint.corners().collect();
    let mut points = corners.clone();
    for push in pushes {
        let shift = displacement(joint, joint.polyhedron, push);
        let face = &joint.polyhedron.faces[push.face as usize];
        points.extend(
            face.corners
                .iter()
                .map(|&corner| corners[corner as usize] + shift),
        );
    }
    Hull::around(&points)
}

/// How far the cell grows on each of its six sides, in its own units.
#[derive(Default)]
struct Margins {
    /// The growth towards -x, -y and -z. None of it is negative.
    low: Vector,
    /// The growth towards +x, +y and +z.
    high: Vector,
    /// How far the top must rise for the slopes across each axis. The most serves them all.
    rises: Vector,
}

impl Margins {
    /// The margins that move each pushed face of `polyhedron` by its distance in the scene.
    fn new(part: &Part, polyhedron: &Polyhedron, pushes: &[Push]) -> Self {
        let normals = part.transform.normal_matrix();
        let mut margins = Self::default();
        for push in pushes {
            let face = &polyhedron.faces[push.face as usize];
            if face.curved {
                // A curved surface moves as a whole, so the cell grows both ways along each round axis.
                // One unit of the scene is `per_unit` in the cell, along each of the cell's axes.
                let per_unit = Vector::from_fn(|axis, _| normals.column(axis).norm());
                let all_round = per_unit.component_mul(&part.shape().round_axes()) * push.distance;
                margins.low += all_round;
                margins.high += all_round;
                continue;
            }
            let normal = polyhedron.normal(face);
            let normal = normal / normal.amax();
            // The push is a distance in the scene. This converts it to the amount by which `normal · p`
            // must rise, for the face's points `p` in the cell.
            let margin = push.distance * (normals * normal).norm();
            margins.push_flat_face(normal, margin, part.shape());
        }
        margins.high.y += margins.rises.max();
        margins
    }

    /// Raises by `margin` the greatest value of `normal · p` over the shape. The normal's largest
    /// component is 1 or -1.
    fn push_flat_face(&mut self, normal: Vector, margin: f64, shape: Shape) {
        let axis = normal.iamax();
        if normal[axis] < 0. {
            self.low[axis] += margin;
        } else {
            self.high[axis] += margin;
        }
        // A shape that narrows upwards must keep its angles, or another face would move inwards. So
        // pushing a slope also raises its top, and pushing its base also widens it.
        let narrowing_axes: &[usize] = if shape.tapers() {
            &[0, 2]
        } else if shape.has_ridge() {
            &[0]
        } else {
            &[]
        };
        if narrowing_axes.contains(&axis) {
            self.rises[axis] += margin;
        } else if axis == 1 && normal.y < 0. {
            for &across in narrowing_axes {
                self.low[across] += margin / 2.;
                self.high[across] += margin / 2.;
            }
        }
    }

    /// The transform from the cell to the larger cell.
    fn cell(&self) -> Transform {
        let half = Vector::repeat(0.5);
        let corners = [
            CELL_CENTRE - half - self.low,
            CELL_CENTRE + half + self.high,
        ];
        Bounds::around(corners).cell()
    }
}
