//! The tolerances and limits that several stages of the solid share. Lengths are in millimetres.
//!
//! Many are counted in offsets. An offset is the small distance by which parts grow before they are
//! united: see `offset`.

use std::ops::RangeInclusive;

/// The sizes that can be asked for: from a tenth of a millimetre to a hundred metres.
pub const SIZES: RangeInclusive<f64> = 0.1..=100_000.;

/// The most triangles that go into a union, for each part that the scene's limit allows. At the
/// default limit that makes 2.5 million.
pub const TRIANGLES_PER_PART: f64 = 0.25;

/// The most batches. The union sorts the primitives into batches so that no two in a batch overlap, so
/// this is about how many may overlap in one place.
pub const MOST_BATCHES: u32 = 2000;

/// The most pairs of primitives that overlap. The union's time and memory grow with their number.
pub const MOST_OVERLAPS: usize = 20_000_000;

/// The most times that the union may clip an edge by a neighbour, if so many `pairs` of primitives
/// overlap. Trees need a few clips a pair. Where hundreds of faces all cross, the clips grow as the cube
/// of their number, and this keeps the time to the square.
pub fn most_clips(pairs: usize) -> u64 {
    /// A few seconds of work.
    const ALWAYS: u64 = 100_000_000;
    const PER_PAIR: u64 = 100;
    ALWAYS + PER_PAIR * pairs as u64
}

/// The search for the scale ends when the object is within this fraction of the size asked for. The
/// union is then scaled to the exact size, which changes its thinnest features by about as little.
pub const FIT: f64 = 2e-3;

/// The most rounds of the search for the scale, after which it fails with `Error::DoesNotFit`.
pub const FIT_ROUNDS: usize = 40;

/// How far the facets of a round shape may lie from its true surface, in offsets. At the usual offset
/// that is 0.05 mm. Less gives the union more faces to work on, and more makes the facets show.
pub const SAG: f64 = 2.5;

/// What is within this many offsets of the lowest point stands on the ground. At the usual offset that
/// is 0.1 mm, or half a `LAYER`.
pub const GROUND: f64 = 5.;

/// However low `min_feature` is, parts are made this many offsets thick, so that the union can compute
/// with them.
pub const THINNEST: f64 = 0.1;

/// When a tree is split, each half is cut this many offsets to its own side of the plane of the tree,
/// so that the cut meets no vertex and leaves no lip. A thin slice is lost between the halves, like the
/// kerf that a saw takes.
pub const KERF: f64 = 0.125;

/// A face is level if its corners' heights differ by less than this many offsets.
pub const LEVEL: f64 = 1e-3;

/// A point is in a part if its distance from the part is within this fraction of a thickness:
/// `min_feature`, or that of the part which the point belongs to.
pub const INSIDE: f64 = 1e-6;

/// An object that falls at a tilt of fewer degrees than this needs a plinth.
pub const SAFE_TILT: f64 = 10.;

/// An object that falls at a tilt of fewer degrees than this gets the warning that it tips.
pub const LEAST_TILT: f64 = 2.;

/// The degrees from the vertical past which a wall overhangs. The little extra spares a wall that
/// is at 45° but for rounding.
pub const OVERHANG: f64 = 45.1;

/// The degrees from the vertical up to which rounding to `f32` may tilt a wall of a half that should
/// need no support. It is safely short of `OVERHANG`.
pub const NO_SUPPORT: f64 = 40.;

/// The height of a printed layer, as is usual on filament printers, for finding what starts in mid-air.
pub const LAYER: f64 = 0.2;

/// The depth of a relief that a fix offers.
pub const USUAL_RELIEF: f64 = 8.;

/// How often a union is tried, each time with other offsets, before it is given up as unsound. Each
/// attempt takes about as long as the first, so more would delay the error for a scene that cannot
/// succeed.
pub const ATTEMPTS: u64 = 4;

/// The most passes that move vertices after rounding. `round::round` says whether they were enough.
pub const REPAIR_PASSES: u32 = 64;

/// The least distance by which each face of a part moves out, for an object whose longest side is
/// `extent`. No point moves more than twice as far along any of the part's axes.
///
/// The offset makes parts that touch overlap, and leaves no two faces in one plane, which the union
/// relies on. It is 0.02 mm for an extent from 200 mm to a metre, far below what a printer resolves.
/// Outside this range it is in proportion to the extent, so it is always over 160 steps of `f32`.
pub fn offset(extent: f64) -> f64 {
    0.02f64.clamp(2e-5 * extent, 1e-4 * extent)
}

/// The unit in the last place: the spacing of `f32` numbers, at most, among coordinates up to `extent`.
pub fn ulp(extent: f64) -> f64 {
    extent * f64::from(f32::EPSILON)
}
