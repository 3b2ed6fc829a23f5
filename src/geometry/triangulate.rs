//! Cutting polygons with holes into triangles, without adding or losing a corner.

use nalgebra::Point2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

/// The most corners of a polygon that is cut by clipping ears, which takes cubic time.
const FEW: usize = 16;

/// An ear's diagonal must pass other corners by this fraction of its length. Several may lie in line
/// but for rounding.
const CLEARANCE: f64 = 1e-10;

/// The triangles, anticlockwise, of the region that lies to the left of some closed loops. A loop
/// goes from each of the `corners` to the one that `next` gives for it. `None` if loops touch or
/// cross.
pub(crate) fn triangulate(corners: &[Point2<f64>], next: &[usize]) -> Option<Vec<[usize; 3]>> {
    let is_one_loop = next.iter().position(|&to| to == 0) == Some(corners.len() - 1);
    let is_small = is_one_loop && corners.len() <= FEW;
    (is_small.then(|| clip_ears(corners)).flatten()).or_else(|| delaunay(corners, next))
}

/// Clips the ear with the shortest diagonal, again and again, from corners that are in order.
fn clip_ears(corners: &[Point2<f64>]) -> Option<Vec<[usize; 3]>> {
    let mut left: Vec<_> = (0..corners.len()).collect();
    let mut triangles = Vec::with_capacity(corners.len());
    let side =
        |a: usize, b: usize, p: usize| (corners[b] - corners[a]).perp(&(corners[p] - corners[a]));
    while left.len() > 3 {
        let mut best = (f64::INFINITY, None);
        let [mut a, mut b] = [left[left.len() - 2], left[left.len() - 1]];
        for &c in &left {
            let diagonal = (corners[c] - corners[a]).norm_squared();
            let slack = CLEARANCE * diagonal;
            let blocks = |&p: &usize| {
                ![a, b, c].contains(&p)
                    && side(c, a, p) > -slack
                    && side(a, b, p) > -slack
                    && side(b, c, p) > -slack
            };
            if diagonal < best.0 && side(a, b, c) > slack && !left.iter().any(blocks) {
                best = (diagonal, Some([a, b, c]));
            }
            [a, b] = [b, c];
        }
        let ear = best.1?;
        triangles.push(ear);
        left.retain(|&corner| corner != ear[1]);
    }
    triangles.push(left.try_into().ok()?);
    Some(triangles)
}

/// The constrained Delaunay triangulation, flooded from the left side of every loop.
fn delaunay(corners: &[Point2<f64>], next: &[usize]) -> Option<Vec<[usize; 3]>> {
    // Bulk loading would be faster, but its result depends on the order of a hash set.
    let mut all = ConstrainedDelaunayTriangulation::<spade::Point2<f64>>::new();
    for (number, corner) in corners.iter().enumerate() {
        let position = spade::mitigate_underflow(spade::Point2::new(corner.x, corner.y));
        (all.insert(position).ok()?.index() == number).then_some(())?;
    }
    let mut waiting = Vec::with_capacity(corners.len());
    let sides = || {
        (0..)
            .zip(next)
            .map(|(from, &to)| [from, to].map(FixedVertexHandle::from_index))
    };
    for [from, to] in sides() {
        (all.try_add_constraint(from, to).len() == 1).then_some(())?;
    }
    for [from, to] in sides() {
        waiting.push(all.get_edge_from_neighbors(from, to)?.face());
    }

    let (mut triangles, mut flooded) = (Vec::new(), vec![false; all.num_all_faces()]);
    while let Some(face) = waiting.pop() {
        let triangle = face.as_inner()?;
        if !std::mem::replace(&mut flooded[triangle.fix().index()], true) {
            triangles.push(triangle.vertices().map(|corner| corner.fix().index()));
            let inner = triangle.adjacent_edges().into_iter();
            let inner = inner.filter(|edge| !edge.is_constraint_edge());
            waiting.extend(inner.map(|edge| edge.rev().face()));
        }
    }
    Some(triangles)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The triangles' areas, least first.
    fn areas(loops: &[&[[f64; 2]]]) -> Option<Vec<f64>> {
        let (mut corners, mut next) = (Vec::new(), Vec::new());
        for outline in loops {
            next.extend((1..outline.len()).chain([0]).map(|i| corners.len() + i));
            corners.extend(outline.iter().copied().map(Point2::from));
        }
        let area =
            |[a, b, c]: [usize; 3]| (corners[b] - corners[a]).perp(&(corners[c] - corners[a])) / 2.;
        let mut areas: Vec<_> = triangulate(&corners, &next)?
            .into_iter()
            .map(area)
            .collect();
        areas.sort_by(f64::total_cmp);
        Some(areas)
    }

    const SQUARE: &[[f64; 2]] = &[[0., 0.], [3., 0.], [3., 3.], [0., 3.]];

    #[test]
    fn corners_in_line_give_no_flat_triangle() {
        let notched = [&[
            [1., 3.],
            [1., 1.],
            [2., 1.],
            [2., 3.],
            [3., 3.],
            [3., 0.],
            [0., 0.],
            [0., 3.],
        ][..]];
        let notched: Vec<_> = notched[0].iter().rev().copied().collect();
        let areas = areas(&[&notched]).unwrap();
        assert_eq!((areas.len(), areas.iter().sum()), (6, 7.));
        assert!(areas[0] > 0.);
    }

    #[test]
    fn a_hole_is_left_open_and_loops_may_not_cross() {
        let with_hole = areas(&[SQUARE, &[[1., 1.], [1., 2.], [2., 2.], [2., 1.]]]).unwrap();
        assert_eq!((with_hole.len(), with_hole.iter().sum()), (8, 8.));
        assert_eq!(areas(&[SQUARE, &[[1., 1.], [1., 2.], [5., 2.]]]), None);
    }
}
