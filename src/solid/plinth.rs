//! The plinth: whether a tree needs one, and how large it must be.

use super::model::UPRIGHT;
use super::piece::{self, Piece};
use super::{Base, Options, Report, stance, tolerance};
use crate::geometry::{Bounds, Matrix, Point, Transform, Vector};
use crate::scene::{Material, Part};

/// A plinth reaches this share of the height of the centre of mass to every side of it, which is
/// good for a tilt of 20° even if the plinth weighed nothing.
const REACH: f64 = 0.364;

/// Its thickness is this share of the tree's height, but at least [`THINNEST`] millimetres unless
/// that is more than [`THICKEST`] of the height.
const THICKNESS: f64 = 0.03;
const THINNEST: f64 = 2.;
const THICKEST: f64 = 0.1;

/// It shows by this many of its thicknesses around the feet.
const RIM: f64 = 1.5;

/// A tree with no flat sole sinks in by this share of the thickness.
const SINK: f64 = 0.5;

/// Feet that spread this many times farther one way than the other get a rectangle.
const ROW: f64 = 2.;

/// A trunk is lengthened to reach the plinth by at most this share of the tree's height,
const DROOP: f64 = 0.3;
/// and only if the cosine of its lean is more than this.
const UPRIGHT_TRUNK: f64 = 0.9999;

/// A tree as the ground feels it, judged before the union.
pub struct Load<'t, 'a> {
    pieces: &'t [Piece<'a>],
    bounds: Bounds,
    centre: Point,
    /// What lies below this height touches the ground.
    sole: f64,
}

impl<'t, 'a> Load<'t, 'a> {
    /// Unless the centre of mass is `known`, it is estimated as if no pieces overlapped.
    pub fn new(pieces: &'t [Piece<'a>], known: Option<Point>, growth: f64) -> Self {
        let (mut mass, mut moment, mut bounds) = (0., Vector::zeros(), Bounds::EMPTY);
        for piece in pieces {
            let volume = piece.polyhedron.volume() * piece.transform.axes.determinant().abs();
            mass += volume;
            moment += piece.transform.point(piece.polyhedron.centroid()).coords * volume;
            bounds = piece.part().corners().fold(bounds, Bounds::with);
        }
        Self {
            pieces,
            bounds,
            centre: known.unwrap_or((moment / mass).into()),
            sole: bounds.min[2] + tolerance::GROUND * growth,
        }
    }

    /// Whether the tree would tip, or stands in several pieces. `connected` gives each of the first
    /// pieces, which are the parts, a number that it shares with all it is connected to.
    pub fn is_unsteady(&self, connected: &[u32]) -> bool {
        let mut standing = (self.pieces.iter().zip(connected))
            .filter(|(piece, _)| below(piece, self.sole).next().is_some())
            .map(|(_, number)| number);
        let first = standing.next();
        standing.any(|number| Some(number) != first)
            || stance::tilt(&self.feet(self.sole), self.centre, self.bounds.min[2])
                < tolerance::SAFE_TILT
    }

    /// If branches droop below an upright trunk: its number, and a transform that reaches the ground.
    pub fn grounded_trunk(
        &self,
        parts: &[Part],
        parents: &[Option<usize>],
    ) -> Option<(usize, Transform)> {
        let roots = (0..parts.len()).filter(|&part| parents[part].is_none());
        let foot = |&part: &usize| parts[part].transform.origin.z;
        let trunk = roots.min_by(|a, b| foot(a).total_cmp(&foot(b)))?;
        let (Part { transform, .. }, gap) = (parts[trunk], foot(&trunk) - self.bounds.min[2]);
        let prism = parts[trunk].shape().is_upright_prism();
        let upright = transform.axis(1).normalize().z > UPRIGHT_TRUNK;
        let hangs = foot(&trunk) > self.sole && gap < DROOP * self.bounds.size()[2];
        let stretch = Vector::new(1., 1. + gap / transform.axis(1).z, 1.);
        let longer = &transform * &Transform::scaling_about(Point::new(0., 1., 0.), stretch);
        (prism && upright && hangs).then_some((trunk, longer))
    }

    /// The plinth, and which kind it is.
    pub fn plinth(&self, options: &Options, growth: f64) -> (Part<'a>, Base) {
        let (ground, height) = (self.bounds.min[2], self.bounds.size()[2]);
        let thickness = (THICKNESS * height).max(THINNEST.min(THICKEST * height));
        let thickness = thickness.max(options.min_feature);
        let level = ground + tolerance::LEVEL * growth;
        let flat = (self.pieces.iter().filter(|piece| !piece.filling)).all(|piece| {
            below(piece, self.sole).next().is_none() || below(piece, level).count() > 2
        });
        let top = if flat {
            ground
        } else {
            ground + SINK * thickness
        };

        // The plinth holds a circle around each foot, and one around the centre of mass.
        let feet = self.feet(self.sole.max(top));
        let reach = REACH * (self.centre.z - top + thickness);
        let circles =
            (feet.iter().map(|&foot| (foot, RIM * thickness))).chain([(self.centre, reach)]);
        let extremes =
            |(centre, radius): (Point, f64)| [-radius, radius].map(|r| centre + Vector::repeat(r));
        let area = Bounds::around(circles.clone().flat_map(extremes));
        let ([width, depth, _], middle) = (area.size(), area.centre());
        let is_row = width.max(depth) > ROW * width.min(depth);

        let (base, width, depth) = match (options.base, is_row) {
            (Base::Round, _) | (Base::Auto, false) => {
                let radii = circles.map(|(centre, radius)| (centre - middle).xy().norm() + radius);
                let diameter = 2. * radii.fold(0., f64::max);
                (Base::Round, diameter, diameter)
            }
            (_, true) => (Base::Square, width, depth),
            (_, false) => (Base::Square, width.max(depth), width.max(depth)),
        };
        let transform = Transform {
            axes: UPRIGHT.axes * Matrix::from_diagonal(&Vector::new(width, thickness, depth)),
            origin: Point::new(middle.x, middle.y, top - thickness),
        };
        (
            piece::slab(base == Base::Round, transform, self.material(), growth),
            base,
        )
    }

    fn feet(&self, height: f64) -> Vec<Point> {
        self.pieces
            .iter()
            .flat_map(|piece| below(piece, height))
            .collect()
    }

    /// That of the first piece on the ground.
    fn material(&self) -> &'a Material {
        let stands = |piece: &&Piece| below(piece, self.sole).next().is_some();
        self.pieces
            .iter()
            .find(stands)
            .unwrap_or(&self.pieces[0])
            .material
    }
}

fn below(piece: &Piece, height: f64) -> impl Iterator<Item = Point> {
    let corners = piece
        .polyhedron
        .vertices
        .iter()
        .map(|&p| piece.transform.point(p));
    corners.filter(move |corner| corner.z <= height)
}

/// Whether a tree that may have a plinth turned out, once united, to need one, or a wider one.
pub fn was_misjudged(report: &Report, options: &Options) -> bool {
    options.base != Base::None
        && options.relief.is_none()
        && report.safe_tilt < tolerance::SAFE_TILT
}
