//! The room that a piece takes on the bed.
//!
//! A `bed` is the width, depth and height of the room that a printer has.

use nalgebra::Point2;

use crate::geometry::{Matrix, Point, Transform, extremes, outline, sin_cos_degrees};

/// The convex outline of some points as seen from above, and the height of the highest.
#[derive(Clone, Default)]
pub struct Footprint {
    outline: Vec<Point2<f64>>,
    height: f64,
}

impl Footprint {
    /// The footprint with `points` added.
    pub fn with(&self, points: impl Iterator<Item = Point>) -> Self {
        // The old outline is put at the old height, so that its corners carry both into the result.
        let known = (self.outline.iter()).map(|corner| Point::new(corner.x, corner.y, self.height));
        let points: Vec<_> = known.chain(points).collect();
        Self {
            outline: outline(&points),
            height: points.iter().map(|point| point.z).fold(0., f64::max),
        }
    }

    /// Whether it fits a printer's width, depth and height, when turned by some whole degrees.
    pub fn fits(&self, bed: [f64; 3]) -> bool {
        let [_, _, bed_height] = bed;
        self.height <= bed_height && turns().any(|turn| self.overshoot(&turn, bed) == 0.)
    }

    /// The factor by which it could be scaled and still fit.
    pub fn greatest_scale(&self, bed: [f64; 3]) -> f64 {
        let [bed_width, bed_depth, bed_height] = bed;
        let scale = |turn: Transform| {
            let [width, depth] = self.size(&turn);
            (bed_width / width).min(bed_depth / depth)
        };
        turns()
            .map(scale)
            .fold(0., f64::max)
            .min(bed_height / self.height)
    }

    /// The longest side of the smallest upright box around it.
    pub fn length(&self) -> f64 {
        let [width, depth] = self.size(&self.best_turn([f64::INFINITY; 3]));
        width.max(depth).max(self.height)
    }

    /// Of the turns about the vertical under which it fits the bed, or else comes nearest to fitting,
    /// the one that gives the smallest rectangle around it.
    pub fn best_turn(&self, bed: [f64; 3]) -> Transform {
        let mut best = Transform::IDENTITY;
        let mut least = TurnCost {
            overshoot: f64::INFINITY,
            area: f64::INFINITY,
        };
        for turn in turns() {
            let [width, depth] = self.size(&turn);
            let cost = TurnCost {
                overshoot: self.overshoot(&turn, bed),
                area: (width * depth).round(),
            };
            if cost < least {
                least = cost;
                best = turn;
            }
        }
        best
    }

    /// The millimetres by which the turned outline is too wide or too deep for the bed; 0 if it fits.
    fn overshoot(&self, turn: &Transform, bed: [f64; 3]) -> f64 {
        let [width, depth] = self.size(turn);
        let [bed_width, bed_depth, _] = bed;
        (width - bed_width).max(depth - bed_depth).max(0.)
    }

    /// The width and depth of the rectangle around the turned outline.
    fn size(&self, turn: &Transform) -> [f64; 2] {
        [0, 1].map(|axis| {
            let along = |corner: &Point2<f64>| turn.point(Point::new(corner.x, corner.y, 0.))[axis];
            let [least, most] = extremes(self.outline.iter().map(along));
            most - least
        })
    }
}

/// How badly a turn suits the bed. Costs are compared by `overshoot` first.
#[derive(PartialEq, PartialOrd)]
struct TurnCost {
    overshoot: f64,
    /// The area of the rectangle around the outline, in whole square millimetres, so that the first of
    /// several equal turns wins.
    area: f64,
}

/// Half a turn about the vertical, degree by degree. The other half would give the same rectangles.
fn turns() -> impl Iterator<Item = Transform> {
    (0..180).map(|degrees| {
        let (sin, cos) = sin_cos_degrees(f64::from(degrees));
        Transform::linear(Matrix::new(cos, -sin, 0., sin, cos, 0., 0., 0., 1.))
    })
}
