//! The faces that a part will have in the file, which are not always those that the scene holds.

use crate::geometry::{CELL_CENTRE, Face, Plane, Point, Polyhedron, Vector};
use crate::scene::Part;

/// An arbitrary direction, mostly towards the front. It lies along no axis or diagonal that a script
/// would choose, so faces are seldom edge-on to it, and it can tell one side of a face from the other.
pub(super) const OBLIQUE: Vector = Vector::new(0.282_094_791_7, 0.367_879_441_2, 0.886_226_925_5);

/// The width of the strip that stands for a curved surface, in the cell: about that of a facet.
const STRIP_WIDTH: f64 = 0.1;

/// What is written in a part's cell.
#[derive(Default)]
pub(crate) enum Form {
    /// The part's own shape.
    #[default]
    Shape,
    /// A model that is stretched to the cell. The polyhedron has those faces of the cell in which
    /// the model has a face.
    Sides(Polyhedron),
    /// A model that lies in one plane, and is seen from both sides. The polyhedron is an outline
    /// around it, with a face for each side.
    Sheet(Polyhedron),
    /// A further section of a model, which comes so many parts `after` the first. It has no faces of
    /// its own to compare, and moves with the first.
    Attached { after: usize },
}

/// The form of each part. By default, every part has its own shape.
#[derive(Default)]
pub(crate) struct Forms {
    /// The form of every box that is no section of a substitute.
    pub boxes: Form,
    /// The form of each [section](Part::section).
    pub sections: Vec<Form>,
}

impl Forms {
    /// What is written in the cell of `part`.
    #[inline]
    pub(super) fn of(&self, part: &Part) -> &Form {
        match part.section() {
            Some(section) => &self.sections[section],
            None if part.shape().fills_cell() => &self.boxes,
            None => &Form::Shape,
        }
    }

    /// The polyhedron whose faces the numbers from [`faces`](Self::faces) refer to.
    pub(super) fn polyhedron<'a>(&'a self, part: &Part<'a>) -> &'a Polyhedron {
        match self.of(part) {
            Form::Sides(polyhedron) | Form::Sheet(polyhedron) => polyhedron,
            Form::Shape | Form::Attached { .. } => part.polyhedron,
        }
    }

    /// The numbers of the faces that are compared with other parts' faces. A curved surface moves as
    /// a whole, so its first facet stands for it. A sheet has one face, on the side towards the front.
    pub(super) fn faces(&self, part: &Part) -> Vec<u32> {
        let polyhedron = self.polyhedron(part);
        match self.of(part) {
            Form::Attached { .. } => Vec::new(),
            Form::Sheet(_) => {
                let in_cell = polyhedron.normal(&polyhedron.faces[0]);
                let normal = part.transform.normal_matrix() * in_cell;
                // Face 1 is the back of face 0.
                let looks_away = normal.dot(&OBLIQUE) < 0.;
                let front_face = if looks_away { 1 } else { 0 };
                vec![front_face]
            }
            Form::Shape | Form::Sides(_) => {
                let is_curved = |&number: &u32| polyhedron.faces[number as usize].curved;
                let numbers = 0..polyhedron.faces.len() as u32;
                let first_facet = numbers.clone().find(is_curved);
                numbers
                    .filter(|number| !is_curved(number))
                    .chain(first_facet)
                    .collect()
            }
        }
    }

    /// The plane of a face, in the cell. For a curved surface, it is the tangent plane on the side
    /// towards [`OBLIQUE`]. Two surfaces that coincide have the same one, however their facets are
    /// turned.
    pub(super) fn plane(&self, part: &Part, face: u32) -> Plane {
        let polyhedron = self.polyhedron(part);
        let face = &polyhedron.faces[face as usize];
        if !face.curved {
            let corner = polyhedron.vertices[face.corners[0] as usize];
            return Plane::through(corner, polyhedron.normal(face));
        }
        // The shape's normal in the cell, where it reaches farthest towards `OBLIQUE` in the scene. A
        // cylinder's has no component along its axis. In the cell, every round shape has radius 1/2.
        let direction = part.transform.axes.tr_mul(&OBLIQUE);
        let normal = direction
            .component_mul(&part.shape().round_axes())
            .normalize();
        Plane::through(CELL_CENTRE + normal / 2., normal)
    }

    /// The corners in the cell, anticlockwise from outside. For a curved surface, they are those of
    /// a narrow strip of its [plane](Self::plane), as long as the cell.
    pub(super) fn outline(&self, part: &Part, face: u32) -> Vec<Point> {
        let polyhedron = self.polyhedron(part);
        let Face { corners, curved } = &polyhedron.faces[face as usize];
        if !curved {
            return corners
                .iter()
                .map(|&corner| polyhedron.vertices[corner as usize])
                .collect();
        }
        let normal = self.plane(part, face).normal;
        let point = CELL_CENTRE + normal / 2.;
        let right = Vector::y().cross(&normal).normalize();
        let up = normal.cross(&right);
        let corner = |[x, y]: [f64; 2]| point + (right * x * STRIP_WIDTH + up * y) / 2.;
        [[-1., -1.], [1., -1.], [1., 1.], [-1., 1.]]
            .map(corner)
            .into()
    }
}
