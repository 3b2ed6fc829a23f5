//! Barber, Dobkin and Huhdanpaa's Quickhull. The points are snapped to a fine grid, on which every
//! test is exact, so that any number of them may lie in one plane.
//!
//! It starts from a tetrahedron, and gives each other point to one triangle that it lies in front of.
//! Then the farthest point of a triangle replaces all the triangles that it sees. The surface is convex
//! and closed after every step, and is the hull once no triangle has a point left.
//!
//! A point *sees* a triangle that it lies in front of. Its *horizon* is the loop of edges between the
//! triangles that it sees and the rest.

use std::array::from_fn;

use crate::geometry::Point;

/// Grid steps to a unit. A product of three lengths below 2 then fits an `i128`.
const GRID: f64 = (1_u64 << 40) as f64;

type GridVector = [i64; 3];

/// A triangle of a closed surface.
pub struct HullTriangle {
    /// Anticlockwise from outside.
    pub corners: [u32; 3],
    /// The triangle across the side that starts at each corner.
    pub neighbours: [usize; 3],
    /// Outwards, as long as twice the area.
    normal: [i128; 3],
    /// The points that are still to be added, and see this triangle.
    outside: Vec<u32>,
    removed: bool,
}

/// The hull of points that lie within a unit cube, unless they are all in one plane.
pub fn triangles(points: &[Point]) -> Option<Vec<HullTriangle>> {
    let snap = |point: &Point| from_fn(|axis| (point[axis] * GRID) as i64);
    let mut hull = Quickhull {
        points: points.iter().map(snap).collect(),
        triangles: Vec::with_capacity(32),
    };
    hull.start()?;
    // One pass is enough: adding a point removes its triangle, and hands that triangle's other points
    // only to new triangles, which go at the end of the list.
    let mut next = 0;
    while let Some(triangle) = hull.triangles.get(next) {
        let outside = triangle.outside.iter();
        if let Some(&farthest) = outside.max_by_key(|&&point| hull.height(triangle, point)) {
            hull.add(farthest, next);
        }
        next += 1;
    }
    Some(without_removed(hull.triangles))
}

/// Drops the removed triangles, and numbers the neighbours of the rest anew.
fn without_removed(mut triangles: Vec<HullTriangle>) -> Vec<HullTriangle> {
    let mut new_numbers = Vec::with_capacity(triangles.len());
    let mut kept = 0;
    for triangle in &triangles {
        new_numbers.push(kept);
        if !triangle.removed {
            kept += 1;
        }
    }
    triangles.retain(|triangle| !triangle.removed);
    for triangle in &mut triangles {
        triangle.neighbours = triangle.neighbours.map(|neighbour| new_numbers[neighbour]);
    }
    triangles
}

struct Quickhull {
    points: Vec<GridVector>,
    triangles: Vec<HullTriangle>,
}

impl Quickhull {
    /// Makes a tetrahedron of points that lie far apart, and gives the other points to its triangles. It
    /// starts from two triangles back to back, and adds an apex. `None` if all points are in one plane.
    fn start(&mut self) -> Option<()> {
        let count = self.points.len() as u32;
        let all = || 0..count;
        let size = |normal: [i128; 3]| normal.map(i128::abs).iter().sum::<i128>();
        // `a` and `b` are the first and last points in order of x, then y, then z. `c` makes a large
        // triangle with them.
        let a = all().min_by_key(|&point| self.points[point as usize])?;
        let b = all().max_by_key(|&point| self.points[point as usize])?;
        let c = all().max_by_key(|&point| size(self.normal([a, b, point])))?;
        // The numbers of the two triangles. Each is the other's neighbour on all three sides.
        const FRONT: usize = 0;
        const BACK: usize = 1;
        self.push([a, b, c], [BACK; 3]);
        self.push([c, b, a], [FRONT; 3]);
        let height = |point: u32| self.height(&self.triangles[FRONT], point);
        let apex = all().max_by_key(|&point| height(point).abs())?;
        let seen_side = match height(apex) {
            0 => return None,
            1.. => FRONT,
            _ => BACK,
        };
        self.add(apex, seen_side);
        let first_triangle = 0;
        self.assign(all(), first_triangle);
        Some(())
    }

    /// Replaces the triangles that `point` sees, of which `seen` is one, by a cone to their horizon.
    fn add(&mut self, point: u32, seen: usize) {
        let first = self.triangles.len();
        let mut waiting = vec![seen];
        let mut orphans = Vec::new();
        self.triangles[seen].removed = true;
        while let Some(seen) = waiting.pop() {
            orphans.append(&mut self.triangles[seen].outside);
            let corners = self.triangles[seen].corners;
            for (side, neighbour) in self.triangles[seen].neighbours.into_iter().enumerate() {
                if self.triangles[neighbour].removed {
                    continue;
                }
                if self.height(&self.triangles[neighbour], point) > 0 {
                    self.triangles[neighbour].removed = true;
                    waiting.push(neighbour);
                    continue;
                }
                // This side is on the horizon. `stitch_cone` sets the new triangle's other two neighbours.
                let from = corners[side];
                let to = corners[(side + 1) % 3];
                let new = self.triangles.len();
                self.push([from, to, point], [neighbour; 3]);
                // The neighbour runs along the same side the other way, so there it starts at `to`.
                let beyond = &mut self.triangles[neighbour];
                for shared in 0..3 {
                    if beyond.corners[shared] == to {
                        beyond.neighbours[shared] = new;
                    }
                }
            }
        }
        self.stitch_cone(first);
        self.assign(orphans.into_iter(), first);
    }

    /// Makes neighbours of the new triangles, from number `first` on, that follow each other round the
    /// horizon. A new triangle's corners are `[from, to, apex]`. So its side 0 is on the horizon, its
    /// side 1 goes up to the apex, and its side 2 comes back down.
    fn stitch_cone(&mut self, first: usize) {
        for a in first..self.triangles.len() {
            for b in first..self.triangles.len() {
                if self.triangles[a].corners[1] == self.triangles[b].corners[0] {
                    self.triangles[a].neighbours[1] = b;
                    self.triangles[b].neighbours[2] = a;
                }
            }
        }
    }

    /// Gives each point to a triangle that it sees, among those from number `first` on. A point that
    /// sees none of them is inside the hull, and is dropped.
    fn assign(&mut self, points: impl Iterator<Item = u32>, first: usize) {
        for point in points {
            let sees =
                |triangle: &HullTriangle| !triangle.removed && self.height(triangle, point) > 0;
            if let Some(seen) = self.triangles[first..].iter().position(sees) {
                self.triangles[first + seen].outside.push(point);
            }
        }
    }

    fn push(&mut self, corners: [u32; 3], neighbours: [usize; 3]) {
        self.triangles.push(HullTriangle {
            corners,
            neighbours,
            normal: self.normal(corners),
            outside: Vec::new(),
            removed: false,
        });
    }

    /// The vector between two points, in steps of the grid.
    fn step(&self, from: u32, to: u32) -> [i128; 3] {
        from_fn(|i| (self.points[to as usize][i] - self.points[from as usize][i]).into())
    }

    /// The cross product of two sides of a triangle. It points to where the corners run anticlockwise.
    fn normal(&self, [a, b, c]: [u32; 3]) -> [i128; 3] {
        let u = self.step(a, b);
        let v = self.step(a, c);
        from_fn(|i| u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3])
    }

    /// Positive if the point is in front of the triangle, in proportion to how far.
    fn height(&self, triangle: &HullTriangle, point: u32) -> i128 {
        let step = self.step(triangle.corners[0], point);
        (0..3).map(|i| triangle.normal[i] * step[i]).sum()
    }
}
