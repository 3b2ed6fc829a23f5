//! Making a silhouette wide enough everywhere to be cut out, and finding where it is not.
//!
//! A *neck* is a place where the region is too narrow across. Each is bridged, and the search is
//! repeated until none is left. Nothing is taken away, so every other corner stays sharp. The *least
//! width* is the value of `--min-feature`.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use super::ring::Ring;
use super::union;
use crate::drawing::convex::{self, Polygon, Segment};
use crate::drawing::tolerance::SAME_LINE;
use crate::geometry::{Index, Point, Vector, cycle};

/// The sides of the polygon that stands for a disc. Its corners stand out by 2% of the radius.
const DISC_SIDES: u32 = 16;

/// A bridge reaches this many least widths from the middle of its neck: in the first round, the second,
/// and so on. The first is enough where two square corners touch.
const BRIDGE_REACHES: [f64; 4] = [0.8, 1., 1.2, 1.5];

/// A neck that no bridge has mended is widened by a disc, whose diameter is this many times the least width. The excess lets one
/// disc serve for necks that lie close together. Much more would show as a bead on the outline.
const NECK_DISC: f64 = 1.2;

/// A neck of this fraction of the least width is wide enough. Without some slack, rounding would make a
/// neck of every [`capsule`].
const WIDE_ENOUGH: f64 = 0.98;

/// Necks count as one if their middles are in one square of a grid that has this many squares across the
/// least width. A square's diagonal is then 0.09 of that width, and the radius of a [`NECK_DISC`] has 0.1
/// to spare, so one disc widens every neck in its square.
const SQUARES_PER_WIDTH: f64 = 16.;

/// A convex polygon round all that lies within half of `width` of a line, or of a point.
pub fn capsule(line: Segment, width: f64) -> Polygon {
    let Segment([from, to]) = line.flattened();
    let along = (to - from).try_normalize(0.).unwrap_or(Vector::x());
    let half_step = PI / f64::from(DISC_SIDES);
    let corner = |index: u32| {
        let (sin, cos) = libm::sincos(half_step + TAU * f64::from(index) / f64::from(DISC_SIDES));
        let outwards = along * cos + Vector::new(-along.y, along.x, 0.) * sin;
        // Dividing by the cosine puts the polygon's sides, and not its corners, on the circle.
        let to_corner = outwards * width / 2. / libm::cos(half_step);
        let centre = if cos > 0. { to } else { from };
        centre + to_corner
    };
    (0..DISC_SIDES).map(corner).collect()
}

/// The region with every neck at least `width` wide, and every hole closed that would not hold a
/// disc of that width. Each outline that was united into `rings` must be that wide already, since only
/// the places where outlines meet are searched for necks.
///
/// A round may leave a new neck at the rim of a disc. But the region only grows, so no neck can have its
/// middle near the centre of an earlier disc, and the rounds must end. Most trees take a few.
pub fn widened(mut rings: Vec<Ring>, width: f64) -> Vec<Ring> {
    // A hole holds a disc if anything is left of it when it is shrunk by the disc's radius.
    let holds_disc = |hole: &Ring| !union::inset(&[hole.reversed()], width / 2.).is_empty();
    let can_be_cut = |ring: &Ring| !ring.is_hole() || holds_disc(ring);
    let disc = |&middle: &Point| capsule(Segment([middle; 2]), NECK_DISC * width);
    let mut round = 0;
    loop {
        rings = rings.into_par_iter().filter(can_be_cut).collect();
        let sides = Sides::of(&rings);
        let necks = necks(&rings, &sides, width * WIDE_ENOUGH);
        // The first round always goes on to the union, even with no necks. A hole that was just closed
        // may have had an island in it, and the union removes the island's ring.
        if necks.is_empty() && round > 0 {
            return rings;
        }
        let widen = |middle: &Point| {
            let reach = BRIDGE_REACHES.get(round);
            let bridge = reach.and_then(|reach| sides.bridge(middle, reach * width));
            bridge.unwrap_or_else(|| disc(middle))
        };
        let additions: Vec<Polygon> = necks.par_iter().map(widen).collect();
        rings = union::united(&additions, rings);
        round += 1;
    }
}

/// The sides of all the rings of a region.
struct Sides {
    all: Vec<Segment>,
    index: Index<2>,
}

impl Sides {
    fn of(rings: &[Ring]) -> Self {
        let all: Vec<_> = rings
            .iter()
            .flat_map(|ring| cycle(&ring.0))
            .map(Segment)
            .collect();
        let index = Index::new(all.iter().map(|side| convex::rect_around(side.0, 0.)));
        Self { all, index }
    }

    fn near(&self, point: &Point, reach: f64) -> impl Iterator<Item = Segment> {
        let numbers = self.index.meeting(convex::rect_around([point], reach));
        numbers.map(|number| self.all[number])
    }

    /// The polygon whose corners are where the sides cross a circle. It spans each gap beside a neck
    /// with one straight edge, and lies within the region elsewhere.
    fn bridge(&self, centre: &Point, radius: f64) -> Option<Polygon> {
        let mut corners = Vec::new();
        for side in self.near(centre, radius) {
            let along = side.direction().normalize();
            let foot = (centre - side.start()).dot(&along);
            let squared_distance = (centre - side.start()).norm_squared() - foot * foot;
            if squared_distance < radius * radius {
                let half_chord = (radius * radius - squared_distance).sqrt();
                let crossings = [foot - half_chord, foot + half_chord].into_iter();
                let on_side = crossings.filter(|distance| (0. ..side.length()).contains(distance));
                corners.extend(on_side.map(|distance| side.start() + along * distance));
            }
        }
        let angle = |corner: &Point| libm::atan2(corner.y - centre.y, corner.x - centre.x);
        corners.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        // The two edges of a neck each come into the circle and leave it.
        (corners.len() >= 4).then_some(corners)
    }
}

/// The middle of each place where the region is less than `width` across. A neck has a reflex corner
/// on one side at least. It is narrowest within the corner's *normal cone*: the directions between the
/// inward normals of the corner's two sides.
fn necks(rings: &[Ring], sides: &Sides, width: f64) -> Vec<Point> {
    let neck = |[before, after]: [Segment; 2]| {
        let corner = after.start();
        let arriving = before.direction().normalize();
        let leaving = after.direction().normalize();
        let is_reflex = arriving.xy().perp(&leaving.xy()) < 0.;
        if !is_reflex {
            return None;
        }
        // At a reflex corner, this bisects the angle inside the region.
        let inwards = arriving - leaving;
        // The region lies to the left of each side. So a side is across the region from the corner only
        // if `inwards` points to the side's right.
        let faces_corner = |side: &Segment| {
            !side.0.contains(&corner) && side.direction().xy().perp(&inwards.xy()) < 0.
        };
        // The cone lies past the end of the arriving side, and short of the start of the leaving side.
        let is_in_cone =
            |span: &Vector| span.dot(&arriving) > -SAME_LINE && span.dot(&leaving) < SAME_LINE;
        let narrowest = sides
            .near(&corner, width)
            .filter(faces_corner)
            .map(|side| side.nearest(&corner) - corner)
            .filter(is_in_cone)
            .min_by(|a, b| a.norm().total_cmp(&b.norm()))?;
        if narrowest.norm() < width {
            Some(corner + narrowest / 2.)
        } else {
            None
        }
    };
    let of_ring = |ring: &Ring| {
        let own_sides: Vec<_> = cycle(&ring.0).map(Segment).collect();
        cycle(&own_sides).filter_map(neck).collect::<Vec<_>>()
    };
    let mut middles: Vec<_> = rings.par_iter().flat_map_iter(of_ring).collect();
    // Most necks are found from both their sides, so repeats are dropped.
    let place =
        |middle: &Point| [middle.x, middle.y].map(|mm| (SQUARES_PER_WIDTH * mm / width) as i64);
    middles.sort_by_key(place);
    middles.dedup_by_key(|middle| place(middle));
    middles
}
