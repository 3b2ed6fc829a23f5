//! Dividing limbs at every place where they might be cut.

use rayon::prelude::*;

use crate::geometry::{Point, Transform, Vector};
use crate::scene::Part;
use crate::solid::Options;
use crate::solid::kit::convex::{self, Levels};
use crate::solid::kit::peg::Peg;
use crate::solid::prepare::{Assembly, Primitive};

/// A part that is shorter than this many of its widths is a slab, and is cut only at its faces.
const SLAB: f64 = 0.75;

/// A part that is more than this many times as long as it is wide or tall is a beam.
const BEAM: f64 = 2.;

/// A limb is divided into lengths of about its width, but into no more than this many, unless the bed
/// calls for more. Each portion adds to the planner's work, and with eight, every point of a limb is
/// already within a sixteenth of its length of a portion's end. More would move a cut by no more than that.
const MOST_PORTIONS_PER_LIMB: f64 = 8.;

/// Even a short limb is divided into quarters, so that a cut can avoid its side branches.
const FEWEST_PORTIONS_PER_LIMB: f64 = 4.;

/// No portion is longer than this fraction of the bed's shortest side, so that a few fit on it together.
const FRACTION_OF_BED: f64 = 1. / 3.;

/// A length of a limb, or the whole of a primitive.
pub struct Portion<'a> {
    pub primitive: Primitive<'a>,
    /// The number of the primitive that it is from.
    pub source: usize,
    /// Its z runs along the limb.
    pub frame: Transform,
    /// Where the portion starts and ends along that z. The ends of the limb itself are at infinity.
    pub levels: Levels,
}

/// The portions of each primitive in turn, in order along it.
pub fn all<'a>(assembly: &Assembly<'a>, options: &Options) -> Vec<Portion<'a>> {
    let of_primitive = |source: usize| {
        let whole = Portion {
            primitive: assembly.primitives[source].clone(),
            source,
            frame: Transform::IDENTITY,
            levels: Levels::UNBOUNDED,
        };
        divide(assembly, source, options).unwrap_or_else(|| vec![whole])
    };
    let sources = (0..assembly.primitives.len()).into_par_iter();
    sources.flat_map_iter(of_primitive).collect()
}

/// Two or more portions, if the primitive is a limb that is thick enough for a peg and is no slab.
fn divide<'a>(
    assembly: &Assembly<'a>,
    source: usize,
    options: &Options,
) -> Option<Vec<Portion<'a>>> {
    let primitive = &assembly.primitives[source];
    let part = primitive.part();
    if !assembly.is_part(source) || part.thickness() < Peg::narrowest_limb(options) {
        return None;
    }
    let parent = assembly.parents[source].map(|parent| assembly.primitives[parent].part());
    let axis = limb_axis(&part, parent);
    // The cuts are parallel to the limb's end faces, so in a sheared limb this differs from the axis.
    let along = part.transform.normal_matrix().column(axis).normalize();
    let length = extent(&part, along);
    let [width, depth] = [1, 2].map(|other| part.transform.axis((axis + other) % 3).norm());
    let in_widths = length / width.min(depth);
    if in_widths < SLAB {
        return None;
    }

    let count = portion_count(length, in_widths, options.kit_bed().map(|bed| bed.room));
    // The places where portions meet are measured from the middle of the limb.
    let mut boundaries = vec![f64::NEG_INFINITY];
    boundaries.extend((1..count).map(|cut| length * (cut as f64 / count as f64 - 0.5)));
    boundaries.push(f64::INFINITY);

    let frame = convex::frame(Point::from(part.centre()), along, &part.transform);
    let portion = |ends: &[f64]| {
        let levels = Levels {
            start: ends[0],
            end: ends[1],
        };
        Some(Portion {
            primitive: convex::slice(primitive, &frame, levels)?,
            source,
            frame,
            levels,
        })
    };
    boundaries.windows(2).map(portion).collect()
}

/// How many portions a limb gets, given its `length` in millimetres and in its own widths. The number
/// is even, so that a cut can go halfway.
fn portion_count(length: f64, in_widths: f64, bed: Option<[f64; 3]>) -> usize {
    let for_shape = in_widths.min(MOST_PORTIONS_PER_LIMB);
    let pairs_for_shape = (for_shape / 2.).round().max(FEWEST_PORTIONS_PER_LIMB / 2.);
    let shortest_side = |bed: [f64; 3]| bed[0].min(bed[1]).min(bed[2]);
    let for_bed = bed.map_or(0., |bed| length / (FRACTION_OF_BED * shortest_side(bed)));
    // The bed may call for more portions, but not for any much shorter than the limb is wide.
    let pairs_for_bed = (for_bed.min(in_widths) / 2.).ceil();
    2 * pairs_for_shape.max(pairs_for_bed) as usize
}

/// The axis of its cell along which a part grows: 0 for x, 1 for y or 2 for z. It is y, the way that the
/// turtle goes, unless the part is a beam that sticks out sideways from its parent. The parts of an
/// extruded tree are long, but do not stick out.
fn limb_axis(part: &Part, parent: Option<Part>) -> usize {
    let [_, middle, longest] = part.sides();
    for axis in [0, 2] {
        let edge = part.transform.axis(axis);
        let is_beam = edge.norm() == longest && longest > BEAM * middle;
        let sticks_out = |parent| longest > BEAM * extent(&parent, edge.normalize());
        if is_beam && parent.is_none_or(sticks_out) {
            return axis;
        }
    }
    1
}

/// The extent of the part along a unit `direction`.
fn extent(part: &Part, direction: Vector) -> f64 {
    part.support(direction) + part.support(-direction)
}
