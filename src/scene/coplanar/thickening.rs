//! Parting coplanar faces with no search: each part grows by a height that follows from its number.
//!
//! There is room for only some hundreds of heights. Most are rungs for the widest parts, which climb
//! in the order of placing, so that of two such parts the later shows. Each other part stands a
//! sawtooth above the last rung: it covers the wide parts before it, and its neighbours in the order
//! never have its height.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forms::{Form, Forms, OBLIQUE};
use super::stacking::{FACES_AT_A_CORNER, FARTHEST_MOVE, STEP_IN_WIDTHS};
use crate::geometry::{CELL_CENTRE, Polyhedron, Transform, Vector, greater, lesser};
use crate::scene::{Node, Part, Subtree};

/// With the teeth, these make a step of half a millionth of the tree, which Cycles tells apart.
const RUNGS: usize = 512;

/// A prime, so that it does not keep time with the subtrees of a regular tree.
const TEETH: usize = 127;

/// A part narrower than this fraction of the tree is about a pixel wide, and is given no rung.
const NARROWEST_WITH_RUNG: f64 = 1e-3;

/// The share of a corner's move that goes to scaling the copies of a repeated subtree.
const COPIES_SHARE: f64 = 0.25;

/// The heights of the parts of one mesh.
pub(crate) struct Thickening<'a> {
    forms: &'a Forms,
    /// The numbers of the parts that have a rung, in order. The first is 0.
    wide_parts: Vec<usize>,
    /// The height between teeth, in the units of the parts.
    step: f64,
    /// The height between rungs.
    rise: f64,
}

impl<'a> Thickening<'a> {
    /// `tree_size` is the longest side of the whole tree, in the units of the parts.
    pub fn of_subtree(subtree: Subtree, forms: &'a Forms, tree_size: f64) -> Self {
        let narrowest = Cell::new(NARROWEST_WITH_RUNG * tree_size);
        let may_have_rungs = |inner: &Subtree| 2. * inner.ball().radius > narrowest.get();
        let wide_parts = widest(subtree.walk(may_have_rungs), &narrowest);
        Self::new(wide_parts, forms, tree_size)
    }

    pub fn of_parts(parts: &[Part], forms: &'a Forms, tree_size: f64) -> Self {
        let narrowest = Cell::new(NARROWEST_WITH_RUNG * tree_size);
        let wide_parts = widest(parts.iter().copied().map(Node::Part), &narrowest);
        Self::new(wide_parts, forms, tree_size)
    }

    /// For a subtree that is stored once, and so has the same heights in all its `copies`. To part
    /// those, each is enlarged a little about the middle of its first part, where it is attached.
    pub fn of_repeat(
        subtree: Subtree,
        copies: &mut [Transform],
        forms: &'a Forms,
        tree_size: f64,
    ) -> Self {
        let first = subtree.parts().next().expect("a subtree has a part");
        let centre = first.transform.point(CELL_CENTRE);
        let ball = subtree.ball();
        let reach = (ball.centre - centre).norm() + ball.radius;
        let farthest = COPIES_SHARE * FARTHEST_MOVE * tree_size;
        let teeth = copies.len().min(TEETH);
        let mut largest_scale: f64 = 0.;
        for (number, copy) in copies.iter_mut().enumerate() {
            let room = (farthest / (reach * copy.stretch())).min(STEP_IN_WIDTHS);
            let factor = 1. + room * (number % teeth) as f64 / teeth as f64;
            *copy = &*copy * &Transform::scaling_about(centre, Vector::repeat(factor));
            largest_scale = largest_scale.max(copy.stretch());
        }
        let own_size = (1. - COPIES_SHARE) * tree_size / largest_scale;
        Self::of_subtree(subtree, forms, own_size)
    }

    fn new(wide_parts: Vec<usize>, forms: &'a Forms, tree_size: f64) -> Self {
        let ceiling = FARTHEST_MOVE * tree_size / FACES_AT_A_CORNER;
        let step = ceiling / (RUNGS + TEETH) as f64;
        Self {
            forms,
            step,
            rise: step * (RUNGS / wide_parts.len()) as f64,
            wide_parts,
        }
    }

    /// The transform of the part of this `number`, once it has grown. `rung` spares a search: it
    /// starts at 0, and is passed on from each part to a later one.
    #[inline(always)]
    pub fn transform(&self, part: &Part, number: usize, rung: &mut usize) -> Transform {
        let (form, number) = match (self.forms.of(part), part.section()) {
            (&Form::Attached { after }, Some(section)) => {
                (&self.forms.sections[section - after], number - after)
            }
            (form, _) => (form, number),
        };
        let is_reached = |&wide: &usize| wide <= number;
        while self.wide_parts.get(*rung + 1).is_some_and(is_reached) {
            *rung += 1;
        }
        let mut height = *rung as f64 * self.rise;
        if self.wide_parts[*rung] != number {
            height += (1 + number % TEETH) as f64 * self.step;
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
    let squared = |axis: Vector| axis.x * axis.x + axis.y * axis.y + axis.z * axis.z;
    [
        squared(cell.axis(0)),
        squared(cell.axis(1)),
        squared(cell.axis(2)),
    ]
}

#[inline(always)]
fn middle([a, b, c]: [f64; 3]) -> f64 {
    greater(lesser(a, b), lesser(greater(a, b), c))
}

/// The height, wrapped round to stay a small share of `length`. Clamping it would give all twigs of
/// one size the same height.
#[inline(always)]
fn wrapped(height: f64, length: f64) -> f64 {
    let room = STEP_IN_WIDTHS * length;
    if height < room {
        return height;
    }
    let laps = lesser(height / room, i32::MAX.into());
    room * (laps - f64::from(laps as i32))
}

/// The part's cell, with each side moved outwards by up to `height`.
#[inline(always)]
fn thickened(part: &Part, height: f64) -> Transform {
    let [x, y, z] = squared_sides(&part.transform);
    let sides = [x.sqrt(), y.sqrt(), z.sqrt()];
    let width = middle(sides);
    let for_width = 2. * wrapped(height, width);
    let gain = |side: f64| {
        // The faces of a slab lie farther apart than it is wide, and have more room.
        if side > 2. * width {
            2. * wrapped(height, side) / side
        } else {
            for_width / side
        }
    };
    let mut gains = Vector::new(gain(sides[0]), gain(sides[1]), gain(sides[2]));
    let mut centre = CELL_CENTRE;
    let shape = part.shape();
    if !shape.fills_cell() {
        // Axes that a slanted or curved face couples all take the least of their gains.
        gains = -shape.contained_scaling(-gains);
        if shape.is_joint() {
            // The cell's centre may lie outside it, and its own may be twice as far from a corner.
            centre = part.polyhedron.centroid();
            gains /= 2.;
        }
    }
    let mut grown = part.transform;
    grown.origin -= grown.vector(centre.coords.component_mul(&gains));
    for axis in 0..3 {
        grown.axes.column_mut(axis).scale_mut(1. + gains[axis]);
    }
    grown
}

/// A sheet has no inside, and moves towards the front.
fn lifted(part: &Part, sheet: &Polyhedron, height: f64) -> Transform {
    let normal = part.transform.normal_matrix() * sheet.normal(&sheet.faces[0]);
    let forwards = normal.try_normalize(0.).unwrap_or_default() * normal.dot(&OBLIQUE).signum();
    let shift = Transform::translation(forwards * wrapped(height, part.width()));
    &shift * &part.transform
}
