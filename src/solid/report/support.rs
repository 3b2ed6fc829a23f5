//! An estimate of the filament that a slicer spends on supports.
//!
//! Vertical lines on a fine grid pierce the object. An underside is held if a neighbouring line has
//! matter a little lower; any other needs a support, down to whatever lies beneath. A slicer gathers
//! its supports on a coarser grid, so even the thinnest twig gets a tower.

use rayon::prelude::*;

use crate::geometry::{Bounds, Point, triangle_normal};
use crate::solid::prepare::Primitive;
use crate::solid::tolerance::LAYER;
use crate::solid::triangle_mesh::TriangleMesh;

/// The millimetres between lines, which is less than the thinnest usual twig. Over a large object they
/// are spread out, so that there are at most `MOST_LINES` along a side.
const SPACING: f64 = 0.5;
const MOST_LINES: f64 = 300.;

/// Where the first line lies, in spacings from the object's corner. No symmetry then puts it on an edge.
const FIRST_LINE: [f64; 2] = [0.4817, 0.5263];

/// The least slope of an underside that holds itself. It is tan 35°, less an allowance for a slope
/// that runs between the directions of two neighbours.
const SLOPE: f64 = 0.6;

/// The side of a tower, in millimetres: PrusaSlicer's spacing of supports, and the width of a strand.
const TOWER: f64 = 3.;

/// The fraction of a tower that is filament, and the millimetres of wall around the towers. Both are
/// fitted to PrusaSlicer 2.5 at a threshold of 35°, and `benches/support.py` holds them to it.
const FILL: f64 = 0.2;
const WALL: f64 = 0.47;

/// The heights at which a line enters matter, and leaves it.
type Heights = [f64; 2];

/// The cubic millimetres of support for a mesh that stands on z = 0.
pub fn of_mesh(mesh: &TriangleMesh) -> f64 {
    Grid::new(mesh.faces(), mesh.bounds()).support()
}

/// The same for the union of some primitives, which need not be made.
pub fn of_primitives(primitives: &[Primitive]) -> f64 {
    let bounds = Bounds::around(primitives.iter().flat_map(Primitive::corners));
    Grid::new(primitives.iter().flat_map(Primitive::triangles), bounds).support()
}

struct Grid {
    spacing: f64,
    /// The lines along x and along y.
    size: [usize; 2],
    /// The spans of each line, row by row, from the lowest up. Heights are above the object's bottom.
    lines: Vec<Vec<Heights>>,
}

impl Grid {
    /// Pierces closed surfaces, which may overlap.
    fn new(triangles: impl Iterator<Item = [Point; 3]>, bounds: Bounds) -> Self {
        let [width, depth, height] = bounds.size();
        let spacing = SPACING.max(width.max(depth).max(height) / MOST_LINES);
        let size = [width, depth].map(|side| (side / spacing) as usize + 1);
        let on_grid = |point: Point| {
            let along = |axis: usize| (point[axis] - bounds.min[axis]) / spacing - FIRST_LINE[axis];
            Point::new(along(0), along(1), point.z - bounds.min[2])
        };
        let mut crossings = vec![Vec::new(); size[0] * size[1]];
        for corners in triangles {
            pierce(corners.map(on_grid), |x, y, crossing| {
                crossings[y * size[0] + x].push(crossing);
            });
        }
        Self {
            spacing,
            size,
            lines: crossings.into_par_iter().map(spans).collect(),
        }
    }

    fn support(&self) -> f64 {
        let lines_per_side = (TOWER / self.spacing).round().max(1.) as usize;
        let [columns, rows] = self.size.map(|lines| lines.div_ceil(lines_per_side));
        let side = lines_per_side as f64 * self.spacing;
        let storey = 2. * self.spacing;

        // For each tower, which of its storeys hold support.
        let mut towers = vec![Vec::new(); columns * rows];
        for (line, spans) in self.lines.iter().enumerate() {
            let [x, y] = [line % self.size[0], line / self.size[0]];
            let tower = &mut towers[y / lines_per_side * columns + x / lines_per_side];
            let mut floor = 0.;
            for &[bottom, top] in spans {
                if bottom - floor > 1.5 * LAYER && !self.is_held(x, y, bottom) {
                    let [from, to] = [floor, bottom].map(|z| (z / storey).round() as usize);
                    tower.resize(tower.len().max(to), false);
                    tower[from..to].fill(true);
                }
                floor = top;
            }
        }

        let is_filled = |column: usize, row: usize, level: usize| {
            column < columns
                && row < rows
                && towers[row * columns + column].get(level) == Some(&true)
        };
        let mut volume = 0.;
        for (number, tower) in towers.iter().enumerate() {
            let [column, row] = [number % columns, number / columns];
            for level in (0..tower.len()).filter(|&level| tower[level]) {
                let is_open = |&[right, back]: &[isize; 2]| {
                    let column = column.wrapping_add_signed(right);
                    !is_filled(column, row.wrapping_add_signed(back), level)
                };
                let open_sides = [[1, 0], [0, 1], [-1, 0], [0, -1]]
                    .into_iter()
                    .filter(is_open);
                volume += storey * side * (FILL * side + WALL * open_sides.count() as f64);
            }
        }
        volume
    }

    /// Whether an underside at height `z` of a line rests on the matter of a neighbouring line.
    fn is_held(&self, x: usize, y: usize, z: f64) -> bool {
        let around = |at: usize, lines: usize| at.saturating_sub(1)..lines.min(at + 2);
        around(y, self.size[1]).any(|other_y| {
            around(x, self.size[0]).any(|other_x| {
                let steps = ((x.abs_diff(other_x) + y.abs_diff(other_y)) as f64).sqrt();
                let holds = |&[bottom, top]: &Heights| {
                    bottom <= z - SLOPE * steps * self.spacing && top >= z - self.spacing
                };
                steps > 0.
                    && self.lines[other_y * self.size[0] + other_x]
                        .iter()
                        .any(holds)
            })
        })
    }
}

/// Where a line passes through a surface.
#[derive(Clone, Copy)]
struct Crossing {
    z: f64,
    /// On the way up.
    enters: bool,
}

/// Tells `found` of each whole x and y at which a vertical line meets the triangle.
fn pierce(corners: [Point; 3], mut found: impl FnMut(usize, usize, Crossing)) {
    let [a, b, c] = corners;
    let twice_area = triangle_normal(corners).z;
    let bounds = Bounds::around(corners);
    let within = |axis: usize| bounds.min[axis].ceil() as usize..(bounds.max[axis] + 1.) as usize;
    for y in within(1) {
        for x in within(0) {
            let line = Point::new(x as f64, y as f64, 0.);
            let weights = [[b, c], [c, a], [a, b]]
                .map(|[from, to]| (to - from).xy().perp(&(line - from).xy()) / twice_area);
            if weights.iter().all(|weight| (0.0..=1.).contains(weight)) {
                let z = weights[0] * a.z + weights[1] * b.z + weights[2] * c.z;
                let enters = twice_area < 0.;
                found(x, y, Crossing { z, enters });
            }
        }
    }
}

/// The spans in which a line is within any of the surfaces that it crosses.
fn spans(mut crossings: Vec<Crossing>) -> Vec<Heights> {
    crossings.sort_by(|a, b| a.z.total_cmp(&b.z));
    let mut spans = Vec::new();
    let mut depth = 0;
    let mut bottom = 0.;
    for Crossing { z, enters } in crossings {
        depth += if enters { 1 } else { -1 };
        if enters && depth == 1 {
            bottom = z;
        } else if !enters && depth == 0 {
            spans.push([bottom, z]);
        }
    }
    spans
}
