//! The edges that show, and the lines where parts pierce each other.
//!
//! Lines lie on the very boundary of what another part hides more often than not: along a face that
//! a neighbour shares, or straight behind its outline. One rule settles all such ties. A line
//! belongs to a face, and shows where the face shows right beside it: along a side of one of its
//! *fragments*, the convex pieces that are left of the face when the parts in its way, its
//! *occluders*, have been cut out.

use rstar::Envelope;

use super::fragment::Fragment;
use super::occluder::Occluder;
use super::projected_part::{Facet, ProjectedPart};
use super::smooth_joins::is_seam;
use crate::drawing::convex::{self, Clipping, Portion, Rect, Segment, Side};
use crate::drawing::tolerance::CONTACT;
use crate::geometry::{Plane, Point, extremes};

/// Stretches of a line whose ends are this near each other are joined. Each end may be off by
/// [`CONTACT`], and by more where it is cut at a slant.
const JOINED: f64 = 10. * CONTACT;

/// Adds to `found` the lines along the visible fragments of one face of `part`. There must be at least
/// one fragment.
pub fn add_on_face(
    fragments: &[Fragment],
    part: &ProjectedPart,
    occluders: &[Occluder],
    found: &mut Vec<Segment>,
) {
    let facet = part.facet(fragments[0].face);
    add_edges(&facet, fragments, found);

    let mut rect = fragments[0].rect;
    for fragment in fragments {
        rect = rect.merged(&fragment.rect);
    }
    for occluder in occluders {
        let other = occluder.part;
        if draws_shared_lines(part, occluder)
            && convex::meet(&other.rect, &rect)
            && crosses(other, &facet)
        {
            add_piercing_lines([part, other], &facet, fragments, &rect, found);
        }
    }
}

/// Adds the stretches of a face's own edges that its visible fragments border.
fn add_edges(facet: &Facet, fragments: &[Fragment], found: &mut Vec<Segment>) {
    for edge in facet.edges() {
        // The plane through the edge is square to the face, so that the distance from the plane stays
        // true on a face that is nearly edge-on.
        let outwards = edge.direction().cross(&facet.plane.normal);
        if let Some(normal) = outwards.try_normalize(0.) {
            let plane = Plane::through(edge.start(), normal);
            let side = |fragment| side_in(&plane, fragment, Side::Inside);
            add_stretches(edge, fragments.iter().filter_map(side), found);
        }
    }
}

/// Whether `part` is the one to draw the lines where it and an occluder pierce each other. Both would
/// find such a line, so only the narrower draws it, with its finer stroke. Of two that are equally
/// broad, the earlier does.
fn draws_shared_lines(part: &ProjectedPart, occluder: &Occluder) -> bool {
    let other = occluder.part;
    part.breadth < other.breadth || (part.breadth == other.breadth && occluder.later)
}

/// Adds the visible lines where the front faces of `other` come through a face of `part`.
/// `rect` is around the
/// face's visible fragments.
fn add_piercing_lines(
    [part, other]: [&ProjectedPart; 2],
    facet: &Facet,
    fragments: &[Fragment],
    rect: &Rect,
    found: &mut Vec<Segment>,
) {
    let is_near = |fragment: &&Fragment| convex::meet(&fragment.rect, &other.rect);
    // The line lies in a plane of the other part, and must count as inside that plane.
    let ties_are_inside = |_: &Plane| true;
    for front in other.fronts_over(rect) {
        // Beside a piercing line the face shows only outside the other part, so the line shows along the
        // sides of the fragments that lie there.
        let side = |fragment| side_in(front, fragment, Side::Outside);
        let mut sides = fragments.iter().filter(is_near).filter_map(side).peekable();
        if sides.peek().is_some()
            && let Some(line) = front.section(facet.corners).map(Segment)
            && let Some(portion) = line.portion_inside(other.volume_over(rect), ties_are_inside)
            && !is_seam(line.part(portion).0, &part.part, &other.part)
        {
            add_stretches(line.part(portion), sides, found);
        }
    }
}

/// Whether a part stands out of the plane of a facet, and also reaches it.
fn crosses(part: &ProjectedPart, facet: &Facet) -> bool {
    let [lowest, highest] = extremes(
        part.corners
            .iter()
            .map(|corner| facet.plane.distance(corner)),
    );
    lowest <= CONTACT && highest > CONTACT
}

/// The side of a fragment that lies in a plane. Returns `None` if there is no such side, or if the rest
/// of the fragment is neither on `wanted_side` of the plane nor in the plane.
#[inline]
fn side_in(plane: &Plane, fragment: &Fragment, wanted_side: Side) -> Option<Segment> {
    let touches = |corner: &&Point| plane.distance(corner).abs() <= CONTACT;
    let mut touching = fragment.corners.iter().filter(touches);
    let ends = [*touching.next()?, *touching.next()?];
    if ![wanted_side, Side::On].contains(&plane.side(&fragment.corners)) {
        return None;
    }
    if touching.next().is_none() {
        return Some(Segment(ends));
    }
    // More than two corners touch the plane, and the side runs between the outermost.
    plane.section(&fragment.corners).map(Segment)
}

/// Adds the stretches of `line` that some `sides` lie along, joined where the sides meet.
fn add_stretches(line: Segment, sides: impl Iterator<Item = Segment>, found: &mut Vec<Segment>) {
    // A dot product with `along` gives a fraction of the line, and `slack` is such a fraction too.
    let along = line.direction() / line.direction().norm_squared();
    let slack = JOINED / line.direction().norm();
    let portion_of = |side: Segment| -> Portion {
        let [from, to] = side.0.map(|end| (end - line.start()).dot(&along));
        [from.min(to) - slack, from.max(to) + slack].map(|fraction| fraction.clamp(0., 1.))
    };
    let portions: Vec<_> = sides.map(portion_of).collect();
    match portions[..] {
        [] => {}
        [[start, end]] => {
            if start < end {
                found.push(line.part([start, end]));
            }
        }
        _ => {
            // The line without the gaps between the portions is their union.
            let gaps = convex::gaps(portions, 1.).collect();
            let shortest_kept = 0.;
            found.extend(line.without(gaps, shortest_kept));
        }
    }
}
