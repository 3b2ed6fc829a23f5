//! The plinth: whether a tree needs one, and how large it must be.
//!
//! The tree's feet are the corners of its primitives that touch the ground.

use super::primitive::{Primitive, Slab};
use crate::geometry::{Bounds, Point, Transform, Vector};
use crate::scene::{Material, Part};
use crate::solid::bed::Bed;
use crate::solid::{Base, Options, stability, tolerance};

/// A plinth reaches such a fraction of the height of the centre of mass to every side of that centre.
/// The first is tan 20°, so the tree survives a tilt of 20° even if the plinth weighs nothing. The others,
/// down to tan 12°, serve only to fit a kit's bed.
const REACHES: [f64; 5] = [0.364, 0.325, 0.287, 0.249, 0.213];

/// A plinth may take this fraction of a bed's room, since it has yet to be grown and scaled a little.
const OF_ROOM: f64 = 0.99;

/// A plinth's thickness is this fraction of the tree's height, but at least [`THINNEST`] millimetres
/// unless that is more than [`THICKEST`] of the height.
const THICKNESS: f64 = 0.03;
const THINNEST: f64 = 2.;
const THICKEST: f64 = 0.1;

/// A plinth shows around the feet by this many of its own thicknesses.
const RIM: f64 = 1.5;

/// A tree with a foot that is not flat sinks into the plinth by this fraction of the plinth's
/// thickness, so that it is held by more than an edge or a corner.
const SINK: f64 = 0.5;

/// If the area to cover is more than this many times as long as it is wide, the plinth is a rectangle,
/// unless a round one was asked for.
const ROW: f64 = 2.;

/// If branches droop below the trunk's base, the trunk is lengthened to reach the plinth, but by at
/// most this fraction of the tree's height. A greater gap is left, since filling it would reshape the
/// tree.
const DROOP: f64 = 0.3;
/// A trunk is lengthened only if the cosine of its lean is more than this, which allows about 0.8°.
const UPRIGHT_TRUNK: f64 = 0.9999;

/// How a tree meets the ground, judged before the union.
pub struct Footing<'t, 'a> {
    primitives: &'t [Primitive<'a>],
    bounds: Bounds,
    /// The centre of mass.
    centre: Point,
    /// What lies at or below this height touches the ground.
    contact_height: f64,
}

/// A circle, seen from above, that the plinth must cover.
#[derive(Clone, Copy)]
struct Circle {
    centre: Point,
    radius: f64,
}

/// A trunk that is lengthened to reach the ground.
pub struct GroundedTrunk {
    /// The trunk's place among the parts.
    pub number: usize,
    /// The trunk's new transform.
    pub transform: Transform,
}

impl<'t, 'a> Footing<'t, 'a> {
    /// Unless the centre of mass is `known`, it is estimated as if no primitives overlapped.
    pub fn new(primitives: &'t [Primitive<'a>], known: Option<Point>, offset: f64) -> Self {
        let mut mass = 0.;
        let mut moment = Vector::zeros();
        let mut bounds = Bounds::EMPTY;
        for primitive in primitives {
            let part = primitive.part();
            let shape = &primitive.polyhedron;
            let volume = shape.volume() * part.transform.axes.determinant().abs();
            mass += volume;
            moment += part.transform.point(shape.centroid()).coords * volume;
            bounds = part.corners().fold(bounds, Bounds::with);
        }
        Self {
            primitives,
            bounds,
            centre: known.unwrap_or((moment / mass).into()),
            contact_height: bounds.min[2] + tolerance::GROUND * offset,
        }
    }

    /// Whether the tree would tip, or stands in several pieces.
    ///
    /// `piece_of_part` gives the number of the connected piece that each part is in. The parts are the
    /// first of the primitives.
    pub fn is_unstable(&self, piece_of_part: &[usize]) -> bool {
        if self.stands_in_several_pieces(piece_of_part) {
            return true;
        }
        let feet = self.feet(self.contact_height);
        stability::tilt(&feet, self.centre, self.ground()) < tolerance::SAFE_TILT
    }

    fn stands_in_several_pieces(&self, piece_of_part: &[usize]) -> bool {
        let mut standing_piece = None;
        for (primitive, &piece) in self.primitives.iter().zip(piece_of_part) {
            if !self.touches_ground(primitive) {
                continue;
            }
            if standing_piece.is_some_and(|other| other != piece) {
                return true;
            }
            standing_piece = Some(piece);
        }
        false
    }

    /// The trunk, lengthened to reach the ground, if branches droop below it. The trunk is the lowest
    /// part that has no parent. `None` unless it is an upright prism, and hangs by less than [`DROOP`].
    pub fn grounded_trunk(
        &self,
        parts: &[Part],
        parents: &[Option<usize>],
    ) -> Option<GroundedTrunk> {
        let roots = (0..parts.len()).filter(|&part| parents[part].is_none());
        // A part's origin is the middle of its base, and its own y, the spine, runs to its top.
        let base_height = |part: usize| parts[part].transform.origin.z;
        let number = roots.min_by(|&a, &b| base_height(a).total_cmp(&base_height(b)))?;
        let trunk = &parts[number];
        let spine = trunk.transform.axis(1);
        let gap = base_height(number) - self.ground();

        let is_upright = trunk.shape().is_column() && spine.normalize().z > UPRIGHT_TRUNK;
        let hangs = base_height(number) > self.contact_height && gap < DROOP * self.height();
        if !is_upright || !hangs {
            return None;
        }
        // The trunk is stretched along its own y from its top, so only its base moves.
        let top_of_cell = Point::new(0., 1., 0.);
        let stretch = Vector::new(1., 1. + gap / spine.z, 1.);
        Some(GroundedTrunk {
            number,
            transform: &trunk.transform * &Transform::scaling_about(top_of_cell, stretch),
        })
    }

    /// The plinth, and whether it is round or square.
    pub fn plinth(&self, options: &Options, offset: f64) -> (Primitive<'static>, Base) {
        let thinnest = THINNEST.min(THICKEST * self.height());
        let thickness = (THICKNESS * self.height())
            .max(thinnest)
            .max(options.min_feature);
        let sunk = if self.stands_on_faces(offset) {
            0.
        } else {
            SINK * thickness
        };
        let top = self.ground() + sunk;

        // The plinth holds a circle around each foot, and one around the centre of mass. Any corner
        // that has sunk into the plinth counts as a foot.
        let mut circles = Vec::new();
        for foot in self.feet(self.contact_height.max(top)) {
            circles.push(Circle {
                centre: foot,
                radius: RIM * thickness,
            });
        }
        let height_above_underside = self.centre.z - top + thickness;
        let slab = |reach: f64, shape: Base| {
            let around_centre = Circle {
                centre: self.centre,
                radius: reach * height_above_underside,
            };
            slab_under(
                &[&circles[..], &[around_centre]].concat(),
                shape,
                top,
                thickness,
            )
        };
        let slab = match options.bed {
            Some(bed) => first_that_fits(slab, options.base, Bed::new(bed)),
            None => slab(REACHES[0], options.base),
        };
        (slab.primitive(self.material(), offset), slab.base)
    }

    /// Whether every part that touches the ground does so with a level face: three corners or more.
    fn stands_on_faces(&self, offset: f64) -> bool {
        let level = self.ground() + tolerance::LEVEL * offset;
        self.primitives
            .iter()
            .filter(|primitive| !primitive.is_joint && self.touches_ground(primitive))
            .all(|part| below(part, level).count() >= 3)
    }

    /// The z of the tree's lowest corner.
    fn ground(&self) -> f64 {
        self.bounds.min[2]
    }

    fn height(&self) -> f64 {
        self.bounds.size()[2]
    }

    fn touches_ground(&self, primitive: &Primitive) -> bool {
        below(primitive, self.contact_height).next().is_some()
    }

    /// The corners of all primitives that lie at or below `height`.
    fn feet(&self, height: f64) -> Vec<Point> {
        self.primitives
            .iter()
            .flat_map(|primitive| below(primitive, height))
            .collect()
    }

    /// The plinth takes the material of the first primitive on the ground.
    fn material(&self) -> Material {
        let first = self
            .primitives
            .iter()
            .find(|primitive| self.touches_ground(primitive));
        first.unwrap_or(&self.primitives[0]).material
    }
}

/// The steadiest slab that fits the bed, or else the smallest. `slab` makes one of a given reach and
/// shape. A square takes less of a bed than a disc that covers the same feet.
fn first_that_fits(slab: impl Fn(f64, Base) -> Slab, wanted: Base, bed: Bed) -> Slab {
    let [width, depth, _] = bed.room.map(|side| OF_ROOM * side);
    let fits = |slab: &Slab| {
        slab.width.max(slab.depth) <= width.max(depth)
            && slab.width.min(slab.depth) <= width.min(depth)
    };
    let compact = match wanted {
        Base::Auto => Base::Square,
        shape => shape,
    };
    let [.., least_reach] = REACHES;
    REACHES
        .iter()
        .flat_map(|&reach| [slab(reach, wanted), slab(reach, compact)])
        .find(fits)
        .unwrap_or_else(|| slab(least_reach, compact))
}

/// A slab that covers the circles, with its upper face at the height `top`. It is round or square as
/// `wanted`, and [`Base::Auto`] makes it round unless the circles lie in a [row](ROW).
fn slab_under(circles: &[Circle], wanted: Base, top: f64, thickness: f64) -> Slab {
    let area = Bounds::around(circles.iter().flat_map(|circle| {
        let diagonal = Vector::repeat(circle.radius);
        [circle.centre - diagonal, circle.centre + diagonal]
    }));
    let [width, depth, _] = area.size();
    let middle = area.centre();
    let is_row = width.max(depth) > ROW * width.min(depth);

    let mut slab = Slab {
        base: Base::Square,
        origin: Point::new(middle.x, middle.y, top - thickness),
        width,
        depth,
        thickness,
    };
    if wanted == Base::Round || (wanted == Base::Auto && !is_row) {
        let reaches = circles
            .iter()
            .map(|circle| (circle.centre - middle).xy().norm() + circle.radius);
        let diameter = 2. * reaches.fold(0., f64::max);
        slab.base = Base::Round;
        slab.width = diameter;
        slab.depth = diameter;
    } else if !is_row {
        slab.width = width.max(depth);
        slab.depth = width.max(depth);
    }
    slab
}

/// The primitive's corners that lie at or below `height`.
fn below(primitive: &Primitive, height: f64) -> impl Iterator<Item = Point> {
    let corners = primitive.part().corners();
    corners.filter(move |corner| corner.z <= height)
}
