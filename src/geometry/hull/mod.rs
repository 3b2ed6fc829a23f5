//! Convex hulls, as shapes that a part can have.

mod quickhull;

use crate::geometry::{
    Bounds, Face, IndexSet, Point, Polyhedron, Shape, Transform, Vector, triangle_normal,
};
use quickhull::HullTriangle;

/// What is thinner than this fraction of its size is flat.
const FLAT: f64 = 1e-7;

/// Triangles within this distance of one plane, in the cell, are one face.
const COPLANAR: f64 = 1e-9;

/// A convex polyhedron in the cell, and the transform that puts it where its points were.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    pub transform: Transform,
    pub polyhedron: Polyhedron,
}

impl Hull {
    /// The smallest convex shape around `points`, unless they lie in one plane.
    pub fn around(points: &[Point]) -> Option<Self> {
        let bounds = Bounds::around(points.iter().copied());
        let (size, transform) = (Vector::from(bounds.size()), bounds.cell());
        if !(FLAT..).contains(&(size.min() / size.max())) {
            return None;
        }

        let in_cell = |p: &Point| Point::from((p - transform.origin).component_div(&size));
        let points: Vec<_> = points.iter().map(in_cell).collect();
        let triangles = quickhull::triangles(&points)?;
        let unmerged = || triangles.iter().map(|it| it.corners.into()).collect();
        let faces = polygons(&points, &triangles).unwrap_or_else(unmerged);
        let polyhedron = polyhedron(&points, faces);
        (polyhedron.volume() > FLAT).then_some(Self {
            transform,
            polyhedron,
        })
    }
}

/// For each triangle, the largest one that it lies in the plane of and is connected to within it.
fn coplanar_sets(points: &[Point], triangles: &[HullTriangle]) -> Vec<Option<usize>> {
    let corners = |triangle: usize| triangles[triangle].corners.map(|i| points[i as usize]);
    let normals = (0..triangles.len()).map(corners).map(triangle_normal);
    let mut by_size: Vec<_> = normals.enumerate().collect();
    by_size.sort_by(|a, b| b.1.norm_squared().total_cmp(&a.1.norm_squared()));

    let (mut sets, mut waiting) = (vec![None; triangles.len()], Vec::new());
    for (largest, normal) in by_size {
        let (origin, slack) = (corners(largest)[0], COPLANAR * normal.norm());
        let in_plane = |corner: &Point| normal.dot(&(corner - origin)).abs() <= slack;
        waiting.push(largest);
        while let Some(next) = waiting.pop() {
            if sets[next].is_none() && (next == largest || corners(next).iter().all(in_plane)) {
                sets[next] = Some(largest);
                waiting.extend(triangles[next].neighbours);
            }
        }
    }
    sets
}

/// The outline of each set of coplanar triangles, without the vertices that lie along an edge.
/// `None` if some set has no simple outline.
fn polygons(points: &[Point], triangles: &[HullTriangle]) -> Option<Vec<Vec<u32>>> {
    let (sets, mut edges) = (coplanar_sets(points, triangles), Vec::new());
    for (triangle, &set) in triangles.iter().zip(&sets) {
        let (corners, neighbours) = (triangle.corners, triangle.neighbours);
        for side in (0..3).filter(|&side| sets[neighbours[side]] != set) {
            edges.push((set?, corners[side], corners[(side + 1) % 3]));
        }
    }
    edges.sort_unstable();
    let mut faces_at = vec![0; points.len()];
    for &(_, start, _) in &edges {
        faces_at[start as usize] += 1;
    }
    let outline = |edges: &[(usize, u32, u32)]| {
        let first = edges[0].1;
        let next = |&at: &u32| {
            let edge = edges.binary_search_by_key(&at, |edge| edge.1).ok()?;
            Some(edges[edge].2).filter(|&end| end != first)
        };
        let walk = std::iter::successors(Some(first), next);
        let mut outline: Vec<_> = walk.take(edges.len() + 1).collect();
        let simple = outline.len() == edges.len();
        outline.retain(|&vertex| faces_at[vertex as usize] > 2);
        (simple && outline.len() > 2).then_some(outline)
    };
    edges.chunk_by(|a, b| a.0 == b.0).map(outline).collect()
}

/// The faces, with only those of the points that they use.
fn polyhedron(points: &[Point], mut faces: Vec<Vec<u32>>) -> Polyhedron {
    let mut used = IndexSet::default();
    for corner in faces.iter_mut().flatten() {
        *corner = used.insert_full(*corner).0 as u32;
    }
    Polyhedron {
        shape: Shape::Joint,
        vertices: used.iter().map(|&point| points[point as usize]).collect(),
        faces: faces.into_iter().map(Face::flat).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::hash;

    #[test]
    fn points_on_edges_and_faces_leave_no_trace() {
        let grid = (0..27).map(|i| Point::from([i % 3, i / 3 % 3, i / 9].map(f64::from)));
        let hull = Hull::around(&grid.collect::<Vec<_>>()).unwrap();
        assert_eq!(hull.polyhedron.vertices.len(), 8);
        assert_eq!(hull.polyhedron.faces.len(), 6);
        approx::assert_abs_diff_eq!(hull.polyhedron.volume(), 1., epsilon = 1e-12);
    }

    #[test]
    fn the_hull_of_a_turned_lattice_is_closed_and_holds_every_point() {
        for seed in 0..300 {
            let random = |i: u64| hash::fraction(hash::split_mix(seed, i));
            let turn = crate::geometry::Matrix::from_fn(|row, column| {
                random((3 * row + column) as u64) - 0.5
            });
            let lattice =
                |i: u64| Point::from([0, 1, 2].map(|axis| (4. * random(9 + 3 * i + axis)).floor()));
            let points: Vec<_> = (0..12 + seed / 4).map(|i| turn * lattice(i)).collect();
            let Hull {
                transform,
                polyhedron,
            } = Hull::around(&points).unwrap();

            let sides: usize = polyhedron.faces.iter().map(|face| face.corners.len()).sum();
            assert_eq!(
                polyhedron.vertices.len() + polyhedron.faces.len(),
                sides / 2 + 2
            );
            for (normal, offset) in polyhedron.planes() {
                let beyond = |p: &Point| normal.dot(&transform.inverse().point(*p).coords) - offset;
                assert!(normal.norm() > 1e-9, "seed {seed}");
                assert!(points.iter().all(|p| beyond(p) < 1e-12), "seed {seed}");
            }
        }
    }

    #[test]
    fn flat_points_have_no_hull() {
        let tilted = [[0., 0., 0.], [1., 0., 1.], [0., 1., 0.], [1., 1., 1.]].map(Point::from);
        assert!(Hull::around(&tilted).is_none());
        assert!(Hull::around(&tilted[..1]).is_none());
    }
}
