//! Convex hulls, as shapes that a part can have.
//!
//! [Quickhull](quickhull) gives triangles. Those that lie in one plane are then merged, so that a hull
//! of a cube's corners has six faces and eight vertices, whatever other points lay on it.
//!
//! The cell is the unit box that every shape fills: x and z in -0.5..0.5, and y in 0..1.
//! The points are scaled to fill the cell before their hull is found.

mod quickhull;

use crate::geometry::{
    Bounds, Face, IndexSet, Point, Polyhedron, Shape, Transform, Vector, triangle_normal,
};
use quickhull::HullTriangle;

/// What is thinner than this fraction of its size is flat: no file could hold its thickness.
const FLAT: f64 = 1e-7;

/// Triangles within this distance of one plane, in the cell, are one face. It is a thousand steps of
/// Quickhull's grid, and far below anything that shows.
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
        let size = Vector::from(bounds.size());
        let thinness = size.min() / size.max();
        if thinness < FLAT || thinness.is_nan() {
            return None;
        }
        let transform = bounds.cell();

        let in_cell = |point: &Point| Point::from((point - transform.origin).component_div(&size));
        let cell_points: Vec<_> = points.iter().map(in_cell).collect();
        let triangles = quickhull::triangles(&cell_points)?;
        let faces = match polygons(&cell_points, &triangles) {
            Some(merged) => merged,
            // The triangles could not be merged, so each is a face of its own.
            None => triangles
                .iter()
                .map(|triangle| triangle.corners.into())
                .collect(),
        };
        let polyhedron = polyhedron(&cell_points, faces);
        if polyhedron.volume() > FLAT {
            Some(Self {
                transform,
                polyhedron,
            })
        } else {
            None
        }
    }
}

/// Groups the triangles into connected sets that lie in one plane, and gives each triangle's set. A set
/// is grown by a flood fill from its largest triangle, and is known by that triangle's number. `None`
/// marks a triangle that the fill has not reached, and no such triangle is left at the end.
fn coplanar_sets(points: &[Point], triangles: &[HullTriangle]) -> Vec<Option<usize>> {
    let corners = |triangle: usize| triangles[triangle].corners.map(|i| points[i as usize]);
    let normals = (0..triangles.len()).map(corners).map(triangle_normal);
    let mut by_size: Vec<_> = normals.enumerate().collect();
    by_size.sort_by(|(_, a), (_, b)| b.norm_squared().total_cmp(&a.norm_squared()));

    let mut sets = vec![None; triangles.len()];
    let mut waiting = Vec::new();
    for (largest, normal) in by_size {
        let origin = corners(largest)[0];
        let slack = COPLANAR * normal.norm();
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

/// A side of a triangle on the rim of its set of coplanar triangles.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RimEdge {
    set: usize,
    from: u32,
    to: u32,
}

/// The outline of each set of coplanar triangles, without the vertices that lie along an edge.
/// `None` if some set has no simple outline.
fn polygons(points: &[Point], triangles: &[HullTriangle]) -> Option<Vec<Vec<u32>>> {
    let sets = coplanar_sets(points, triangles);
    let mut edges = Vec::new();
    // How many faces meet at each point. Each face has one rim edge that starts there.
    let mut faces_at = vec![0; points.len()];
    for (triangle, &set) in triangles.iter().zip(&sets) {
        for side in 0..3 {
            if sets[triangle.neighbours[side]] != set {
                let from = triangle.corners[side];
                let to = triangle.corners[(side + 1) % 3];
                edges.push(RimEdge {
                    set: set?,
                    from,
                    to,
                });
                faces_at[from as usize] += 1;
            }
        }
    }
    edges.sort_unstable();

    let mut polygons = Vec::new();
    for rim in edges.chunk_by(|a, b| a.set == b.set) {
        let mut polygon = outline(rim)?;
        // Where only two faces meet, a vertex lies along their edge.
        polygon.retain(|&vertex| faces_at[vertex as usize] > 2);
        if polygon.len() < 3 {
            return None;
        }
        polygons.push(polygon);
    }
    Some(polygons)
}

/// The vertices in order round a `rim`, whose edges must be sorted by the vertex that they start from.
/// `None` unless the edges form one loop.
fn outline(rim: &[RimEdge]) -> Option<Vec<u32>> {
    let first = rim[0].from;
    let mut vertices = Vec::with_capacity(rim.len());
    let mut at = first;
    while vertices.len() < rim.len() {
        vertices.push(at);
        let onward = rim.binary_search_by_key(&at, |edge| edge.from).ok()?;
        at = rim[onward].to;
        if at == first {
            break;
        }
    }
    let is_one_loop = at == first && vertices.len() == rim.len();
    if is_one_loop { Some(vertices) } else { None }
}

/// The polyhedron with these faces. Points that no face uses are dropped, and the rest are renumbered.
fn polyhedron(points: &[Point], mut faces: Vec<Vec<u32>>) -> Polyhedron {
    let mut used = IndexSet::default();
    for corner in faces.iter_mut().flatten() {
        let (new_number, _) = used.insert_full(*corner);
        *corner = new_number as u32;
    }
    Polyhedron {
        // Every hull is a `Joint`, in a fork or not, since that is the one shape with no fixed form.
        shape: Shape::Joint,
        top: 1.,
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
            for crate::geometry::Plane { normal, offset } in polyhedron.planes() {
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
