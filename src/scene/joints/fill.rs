//! The shapes of joints. Each is the hull of portions of the parts that it joins.

use super::contact::{Contact, INNER_RADIUS, Touch, thickness, touch, with_radius};
use super::parents::TOP;
use super::{Attachment, Tolerance};
use crate::geometry::{Hull, Point, Vector};
use crate::scene::Part;

/// A child is in its parent's fork if its base lies within this many of the parent's widths from the
/// centre of the top. From any farther, the hull would be a web and no fork.
const FORK_RANGE: f64 = 2.;

/// A child whose base is more than this many of the parent's widths below the parent's top grows from
/// the parent's side, and is not in its fork.
const FORK_SINK: f64 = 0.25;

/// The cosine of the greatest angle, about 1°, at which a child goes straight on and leaves no notch.
const STRAIGHT: f64 = 0.9998;

/// A fork holds a child if it is this fraction of the thinner part's thickness across. A thinner one is
/// only a sheet.
const FORK_NECK: f64 = 0.3;

/// How thick a strut is, as a fraction of the thinner part's thickness: enough to carry it, and slim
/// enough to read as a joint.
const STRUT: f64 = 0.6;

/// How thick a gusset is, as a fraction of the thinner part's thickness. It runs along a whole edge, so
/// it can be thinner than a strut.
const GUSSET: f64 = 0.2;

/// Passes in the search for the nearest points of two parts. A strut ends inside both parts wherever the
/// search stops, so more passes would only make it a little shorter.
const PASSES: usize = 4;

/// The height of a part's base in its [cell](crate::scene).
const BASE_Y: f64 = 0.;

/// The height of a part's top in its cell.
const TOP_Y: f64 = 1.;

/// The filling between a parent's top and its children's bases.
pub(super) struct Fork {
    pub parent: usize,
    pub hull: Option<Hull>,
    /// The children that are held already, by strong contact or by the hull, and so need no strut.
    pub held_children: Vec<usize>,
}

/// The hull of a parent's top and the bases of the children in its fork. A child that goes straight on
/// in strong contact is left out. `attachments` must all have the same parent.
pub(super) fn fork(parts: &[Part], attachments: &[Attachment], tolerance: Tolerance) -> Fork {
    let parent_number = attachments[0].parent;
    let parent = &parts[parent_number];
    let mut corners = Vec::new();
    let mut held = Vec::new();
    let mut held_by_hull = Vec::new();
    for attachment in attachments {
        let child = &parts[attachment.child];
        let is_straight = up(parent).dot(&up(child)) > STRAIGHT;
        let in_fork = is_in_fork(parent, child);
        if (is_straight || !in_fork) && matches!(touch(parent, child, tolerance), Touch::Strong) {
            held.push(attachment.child);
        } else if in_fork {
            corners.extend(end_corners(child, BASE_Y));
            let needed = (FORK_NECK * thickness(parent, child)).max(tolerance.neck);
            if neck(parent, child) >= needed {
                held_by_hull.push(attachment.child);
            }
        }
    }
    let mut hull = None;
    if !corners.is_empty() {
        corners.extend(end_corners(parent, TOP_Y));
        hull = Hull::around(&corners);
    }
    if hull.is_some() {
        held.extend(held_by_hull);
    }
    Fork {
        parent: parent_number,
        hull,
        held_children: held,
    }
}

/// Whether the child's base is near enough to the parent's flat top for a hull to join the two.
fn is_in_fork(parent: &Part, child: &Part) -> bool {
    let step = (child.transform.origin - parent.transform.point(TOP)) / parent.width();
    parent.shape().is_column()
        && parent.top() > 0.
        && !child.shape().is_ball()
        && step.norm() <= FORK_RANGE
        && step.dot(&up(parent)) >= -FORK_SINK
}

/// The unit normal of the part's ends, from base to top.
fn up(part: &Part) -> Vector {
    part.transform.normal_matrix().column(1).normalize()
}

/// The corners of the part's base or top, in the scene. `y` is [`BASE_Y`] or [`TOP_Y`].
fn end_corners<'a>(part: &'a Part, y: f64) -> impl Iterator<Item = Point> + 'a {
    let corners = part
        .polyhedron
        .vertices
        .iter()
        .filter(move |vertex| vertex.y == y);
    corners.map(|&vertex| part.transform.point(vertex))
}

/// A lower bound on the thickness of the hull of the parent's top and the child's base. It is the width
/// of the narrower of those two faces, as seen along the line between their centres.
fn neck(parent: &Part, child: &Part) -> f64 {
    let step = child.transform.origin - parent.transform.point(TOP);
    let negligible_step = (1. - STRAIGHT) * thickness(parent, child);
    let Some(line) = step.try_normalize(negligible_step) else {
        // The centres all but coincide, so there is no line. The faces cross, as in a mitre joint, which
        // is as thick as the thinner part. Dividing by `STRAIGHT` gives it the same allowance as `seen`.
        return thickness(parent, child) / STRAIGHT;
    };
    // The width of a part's end as seen along the line: its area over its longer side. It is negative
    // if the line runs backwards through that end. Dividing by `STRAIGHT` lets an end that is tilted by
    // up to 1° count in full.
    let seen = |part: &Part| {
        let x = part.transform.axis(0).cross(&line);
        let z = part.transform.axis(2).cross(&line);
        let area = x.cross(&z).norm() * up(part).dot(&line).signum();
        area / x.norm().max(z.norm()) / STRAIGHT
    };
    (seen(parent) * parent.top()).min(seen(child))
}

/// Where `child` comes nearest to `parent`, starting the search at its base.
fn nearest_point(parent: &Part, child: &Part) -> Point {
    // Projecting onto two convex shapes by turns converges on their nearest points.
    let mut near = child.transform.origin;
    for _ in 0..PASSES {
        near = child.project(parent.project(near));
    }
    near
}

/// An upper bound on the distance between two parts.
pub(super) fn gap(parent: &Part, child: &Part) -> f64 {
    parent.distance(nearest_point(parent, child))
}

/// A bar from `parent` to where `child` comes nearest to it.
pub(super) fn strut(parent: &Part, child: &Part, tolerance: Tolerance) -> Option<Hull> {
    let near = nearest_point(parent, child);
    let size = (STRUT * thickness(parent, child)).max(tolerance.neck);
    let copies = [parent, child].map(|part| inner_copy(part, near, size));
    Hull::around(&copies.concat())
}

/// The filling along a weak contact.
pub(super) fn gusset(
    first: &Part,
    second: &Part,
    contact: Contact,
    tolerance: Tolerance,
) -> Option<Hull> {
    let size = (GUSSET * thickness(first, second)).max(tolerance.neck);
    let copies = contact
        .ends
        .map(|end| [inner_copy(first, end, size), inner_copy(second, end, size)].concat());
    Hull::around(&copies.concat())
}

/// The corners of a small copy of the part that lies within it, close to `point`, and holds a ball
/// of diameter `size` if the part does. So the hull of two such copies is nowhere thinner than that.
fn inner_copy(part: &Part, point: Point, size: f64) -> Vec<Point> {
    let shape = part.shape();
    let width = size * shape.width_for_unit_ball();
    let normals = part.transform.normal_matrix();
    // Along each axis, the factor that shrinks the cell to `width` across. The cell never grows. The
    // length of a column of `normals` is one over the cell's size along that axis.
    let factors = Vector::from_fn(|axis, _| (width * normals.column(axis).norm()).min(1.));
    // On a round part, `INNER_RADIUS` keeps the anchor within the facets.
    let anchor = with_radius(part, INNER_RADIUS).point(part.nearest(point));
    let piece = part.polyhedron.piece(anchor, factors);
    let transform = &part.transform * &piece.to_cell;
    let vertices = piece.polyhedron.vertices.iter();
    vertices.map(|&vertex| transform.point(vertex)).collect()
}
