//! Parting coplanar faces with no search: each part grows by a height that follows from its number.
//!
//! There is room for only some hundreds of heights. Most are rungs for the widest parts, which climb
//! in the order of placing, so that of two such parts the later shows. Each other part stands a
//! sawtooth above the last rung: it covers the wide parts before it, and its neighbours in the order
//! never have its height.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use nalgebra::ArrayStorage;
use wide::f32x4;

use super::forms::{Form, Forms, OBLIQUE};
use super::stacking::{FACES_AT_A_CORNER, FARTHEST_MOVE, STEP_IN_WIDTHS};
use crate::geometry::{
    CELL_CENTRE, Matrix, Point, Polyhedron, Transform, extremes, greater, lesser,
};
use crate::scene::{Node, Part, Subtree};

/// With the teeth, these make a step of half a millionth of the tree, which Cycles tells apart.
const RUNGS: usize = 512;

/// A prime, so that it does not keep time with the subtrees of a regular tree.
const TEETH: usize = 127;

/// A part narrower than this fraction of the tree is about a pixel wide, and is given no rung.
const NARROWEST_WITH_RUNG: f64 = 1e-3;

/// The share of a face's move that goes to parting the copies of a repeated subtree.
const COPIES_SHARE: f64 = 0.3;

/// The heights of the parts of one mesh.
pub(crate) struct Thickening<'a> {
    forms: &'a Forms,
    /// The numbers of the parts that have a rung, in order. The first is 0.
    wide_parts: Vec<usize>,
    /// The height between teeth, in the units of the parts.
    step: f64,
    /// The height between rungs.
    rise: f64,
    /// The height of the first rung.
    lowest: f64,
}

impl<'a> Thickening<'a> {
    /// `tree_size` is the longest side of the whole tree, in the units of the parts.
    pub fn of_subtree(subtree: Subtree, forms: &'a Forms, tree_size: f64) -> Self {
        let narrowest = Cell::new(NARROWEST_WITH_RUNG * tree_size);
        // With no repeats, finding a subtree's ball would take longer than visiting its parts.
        let may_have_rungs =
            |inner: &Subtree| !inner.may_repeat() || 2. * inner.ball().radius > narrowest.get();
        let wide_parts = widest(subtree.walk(may_have_rungs), &narrowest);
        Self::new(wide_parts, forms, tree_size)
    }

    pub fn of_parts(parts: &[Part], forms: &'a Forms, tree_size: f64) -> Self {
        let narrowest = Cell::new(NARROWEST_WITH_RUNG * tree_size);
        let wide_parts = widest(parts.iter().copied().map(Node::Part), &narrowest);
        Self::new(wide_parts, forms, tree_size)
    }

    /// For a subtree that is stored once, and so has the same heights in all its `copies`. To part
    /// those, each is shifted a little. Every height starts from the longest shift, so no gap opens.
    pub fn of_repeat(
        subtree: Subtree,
        copies: &mut [Transform],
        forms: &'a Forms,
        tree_size: f64,
    ) -> Self {
        let [_, largest_scale] = extremes(copies.iter().map(Transform::stretch));
        let own_size = tree_size / largest_scale;
        // A corner moves by the shift as well as with its faces.
        let room = COPIES_SHARE * FARTHEST_MOVE * own_size / (FACES_AT_A_CORNER + 1.);
        let attached = subtree.parts().next().expect("a subtree has a part");
        let longest_shift = room.min(STEP_IN_WIDTHS * attached.width() / 2.);
        let teeth = copies.len().min(TEETH);
        for (number, copy) in copies.iter_mut().enumerate() {
            let share = 2. * (number % teeth) as f64 / teeth as f64 - 1.;
            copy.origin += OBLIQUE * (share * longest_shift * copy.stretch());
        }
        Self {
            lowest: longest_shift,
            ..Self::of_subtree(subtree, forms, (1. - COPIES_SHARE) * own_size)
        }
    }

    fn new(wide_parts: Vec<usize>, forms: &'a Forms, tree_size: f64) -> Self {
        let ceiling = FARTHEST_MOVE * tree_size / FACES_AT_A_CORNER;
        let step = ceiling / (RUNGS + TEETH) as f64;
        Self {
            forms,
            step,
            lowest: 0.,
            rise: step * (RUNGS / wide_parts.len()) as f64,
            wide_parts,
        }
    }

    /// Grows consecutive parts, the first of which has the number `first`.
    pub fn grow<'p, 's: 'p>(&self, first: usize, parts: impl Iterator<Item = &'p mut Part<'s>>) {
        let mut rung = self
            .wide_parts
            .partition_point(|&wide| wide < first)
            .saturating_sub(1);
        for (part, number) in parts.zip(first..) {
            part.transform = self.transform(part, number, &mut rung);
        }
    }

    /// Moves `rung` to the last one that the part has reached.
    #[inline(always)]
    fn transform(&self, part: &Part, number: usize, rung: &mut usize) -> Transform {
        let (form, number) = match (self.forms.of(part), part.section()) {
            (&Form::Attached { after }, Some(section)) => {
                (&self.forms.sections[section - after], number - after)
            }
            (form, _) => (form, number),
        };
        // A model's first section may have come before the parts in hand.
        while self.wide_parts[*rung] > number {
            *rung -= 1;
        }
        let is_reached = |&wide: &usize| wide <= number;
        while self.wide_parts.get(*rung + 1).is_some_and(is_reached) {
            *rung += 1;
        }
        let mut height = self.lowest + *rung as f64 * self.rise;
        if self.wide_parts[*rung] != number {
            height += (1 + number % TEETH) as f64 * self.step;
        }
        if height == 0. {
            return part.transform;
        }
        match form {
            Form::Sheet(sheet) => lifted(part, sheet, height),
            Form::Shape | Form::Sides(_) | Form::Attached { .. } => thickened(part, height),
        }
    }
}

/// The numbers of the first part and of the widest others, in order. `narrowest` is the width that a
/// part must pass, and rises once all rungs are taken.
fn widest<'a>(nodes: impl Iterator<Item = Node<'a>>, narrowest: &Cell<f64>) -> Vec<usize> {
    // Positive numbers sort as their bits do.
    let mut found = BinaryHeap::new();
    let mut number = 0;
    for node in nodes {
        if let Node::Part(part) = node
            && number > 0
            && let width_squared = middle(squared_sides(&part.transform))
            && width_squared > narrowest.get() * narrowest.get()
        {
            found.push(Reverse((width_squared.to_bits(), number)));
            if found.len() == RUNGS
                && let Some(Reverse((bits, _))) = found.pop()
            {
                narrowest.set(f64::from_bits(bits).sqrt());
            }
        }
        number += node.part_count() as usize;
    }
    let mut numbers = vec![0];
    numbers.extend(found.into_iter().map(|Reverse((_, number))| number));
    numbers.sort_unstable();
    numbers
}

#[inline(always)]
fn squared_sides(cell: &Transform) -> [f64; 3] {
    let squared = |[x, y, z]: [f64; 3]| x * x + y * y + z * z;
    let [x, y, z] = cell.axes.data.0;
    [squared(x), squared(y), squared(z)]
}

#[inline(always)]
fn middle([a, b, c]: [f64; 3]) -> f64 {
    greater(lesser(a, b), lesser(greater(a, b), c))
}

/// For each axis of a cell, the share of its length that it gains if both its sides move by `height`.
///
/// A side moves by less than a small share of the part's width, or of its own length if that is more.
/// Beyond that the height wraps round, since clamping would give all twigs of one size the same.
///
/// Every part of a large tree comes here twice, so the axes share one vector of single precision.
/// Lengths are counted in heights, which keeps them within its range.
#[inline(always)]
fn gains(cell: &Transform, height: f64) -> [f64; 3] {
    const SHARE: f32 = STEP_IN_WIDTHS as f32;
    /// Keeps the laps within an `i32`.
    const SHORTEST_SQUARED: f32 = 1e-12;

    let per_squared_height = 1. / (height * height);
    let [x, y, z] = squared_sides(cell);
    let in_heights = |squared: f64| (squared * per_squared_height) as f32;
    let squares = f32x4::from_array([in_heights(x), in_heights(y), in_heights(z), 1.]);
    let squares = squares.fast_max(f32x4::splat(SHORTEST_SQUARED));
    let width_squared = f32x4::splat(in_heights(middle([x, y, z])));
    let rooms = squares.fast_max(width_squared).sqrt() * SHARE;
    let laps = f32x4::ONE / rooms;
    let moves = rooms * (laps - f32x4::from_i32x4(laps.fast_trunc_int()));
    let [x, y, z, _] = (moves * (f32x4::splat(2.) / squares.sqrt())).to_array();
    [x.into(), y.into(), z.into()]
}

/// The part's cell, with each side moved outwards by up to `height`.
#[inline(always)]
fn thickened(part: &Part, height: f64) -> Transform {
    let [x, mut y, z] = gains(&part.transform, height);
    let shape = part.shape();
    if shape.is_joint() {
        // The cell's centre may lie outside it, and its own may be twice as far from a corner.
        let gain = x.min(y).min(z) / 2.;
        return stretched(&part.transform, part.polyhedron.centroid(), [gain; 3]);
    }
    // A shape that narrows upwards would no longer hold its old base, if it gained more in height.
    if shape.has_ridge() {
        y = y.min(x);
    } else if shape.tapers() {
        y = y.min(x).min(z);
    }
    stretched(&part.transform, CELL_CENTRE, [x, y, z])
}

/// The cell, with each axis longer by its gain, and the point `fixed` of the cell where it was.
#[inline(always)]
fn stretched(cell: &Transform, fixed: Point, gains: [f64; 3]) -> Transform {
    let mut axes = cell.axes.data.0;
    let mut origin: [f64; 3] = cell.origin.coords.data.0[0];
    let fixed = fixed.coords.data.0[0];
    for axis in 0..3 {
        for row in 0..3 {
            let more = axes[axis][row] * gains[axis];
            axes[axis][row] += more;
            if fixed[axis] != 0. {
                origin[row] -= more * fixed[axis];
            }
        }
    }
    Transform {
        axes: Matrix::from_data(ArrayStorage(axes)),
        origin: Point::new(origin[0], origin[1], origin[2]),
    }
}

/// A sheet has no inside, and moves towards the front.
#[inline(never)]
fn lifted(part: &Part, sheet: &Polyhedron, height: f64) -> Transform {
    let normal = part.transform.normal_matrix() * sheet.normal(&sheet.faces[0]);
    let forwards = normal.try_normalize(0.).unwrap_or_default() * normal.dot(&OBLIQUE).signum();
    let shift = Transform::translation(forwards * (height % (STEP_IN_WIDTHS * part.width())));
    &shift * &part.transform
}
