//! The relief: a tree squashed onto a backing, with nothing that overhangs.
//!
//! The tree lies on its back, with z towards the viewer, and the top of the backing is at z = 0. Each
//! primitive is squashed along z and replaced by a column: the convex hull of the squashed primitive and
//! its footprint in the backing.

use rayon::prelude::*;

use super::primitive::{Primitive, Slab};
use crate::geometry::{Bounds, Hull, Point};
use crate::scene::{Colour, Material};
use crate::solid::{Base, Error, Options};

/// The backing shows around the tree by this fraction of a length: the tree's longer side, or twice its
/// shorter side if that is less.
const MARGIN: f64 = 0.04;

/// The back of the tree stands this fraction of the depth above the backing, so that every twig shows.
const LIFT: f64 = 0.15;

/// Walls spread by this fraction of their height, about 1°, so that rounding cannot make them overhang.
const DRAFT: f64 = 0.0175;

/// A grey that both pale and dark trees show against.
pub fn backing_grey() -> Colour {
    Colour::new(0.55, 0.55, 0.55)
}

/// Makes the columns of a relief that stands `depth` above its backing, and adds the backing last unless the
/// options ask for none. Returns the primitives, and which kind of backing they have.
pub fn lay_down<'a>(
    tree: &[Primitive<'a>],
    depth: f64,
    palette: &[Colour],
    options: &Options,
    offset: f64,
) -> Result<(Vec<Primitive<'a>>, Base), Error> {
    let bounds = Bounds::around(
        tree.iter()
            .flat_map(|primitive| grown_corners(primitive, offset)),
    );
    let relief = Relief {
        bounds,
        depth,
        backing_thickness: options.backing_thickness(),
        offset,
    };
    let columns: Option<Vec<_>> = tree
        .par_iter()
        .map(|primitive| relief.column(primitive))
        .collect();
    let mut primitives: Vec<Primitive<'a>> = columns.ok_or_else(Error::does_not_fit)?;
    if options.base == Base::None {
        return Ok((primitives, Base::None));
    }

    let backing = relief.backing(tree, options.base);
    let material = Material {
        colour: backing_colour(&primitives, palette),
        ..Material::default()
    };
    primitives.push(backing.primitive(material, offset));
    Ok((primitives, backing.base))
}

/// The measurements that the columns and the backing share.
struct Relief {
    /// The box around the tree before it is squashed.
    bounds: Bounds,
    /// The height of the squashed tree's front above the backing.
    depth: f64,
    /// 0 if there is no backing.
    backing_thickness: f64,
    offset: f64,
}

impl Relief {
    /// The primitive, squashed and filled down to the backing. `None` if the column has no hull, which
    /// happens only if it is millions of times as wide as it is deep.
    fn column<'a>(&self, primitive: &Primitive) -> Option<Primitive<'a>> {
        let mut corners = grown_corners(primitive, self.offset);
        for corner in &mut corners {
            corner.z = self.squashed(corner.z);
        }
        // The column reaches a quarter of the way into the backing, so that the two overlap.
        let floor = -self.backing_thickness / 4.;
        let hull = Hull::around(&with_footprint(corners, floor))?;
        // A column counts as a part, even if it was made from a joint.
        let is_joint = false;
        Some(Primitive::of_hull(hull, primitive.material, is_joint))
    }

    /// The height above the backing of what lies at `z` in the tree. The tree's back goes to [`LIFT`] of
    /// the depth, and its front to the whole depth.
    fn squashed(&self, z: f64) -> f64 {
        let back = self.bounds.min[2];
        let [_, _, tree_depth] = self.bounds.size();
        self.depth * (LIFT + (1. - LIFT) * (z - back) / tree_depth)
    }

    /// The backing under the tree: a disc if that is `wanted`, and otherwise a rectangle.
    fn backing(&self, tree: &[Primitive], wanted: Base) -> Slab {
        // The tree lies on its back, so its height runs along y, which is a slab's depth.
        let [width, height, _] = self.bounds.size();
        let middle = self.bounds.centre();
        let margin = self.margin();
        let mut backing = Slab {
            base: Base::Square,
            origin: Point::new(middle.x, middle.y, -self.backing_thickness),
            width: width + 2. * margin,
            depth: height + 2. * margin,
            thickness: self.backing_thickness,
        };
        if wanted == Base::Round {
            let corners = tree
                .iter()
                .flat_map(|primitive| grown_corners(primitive, self.offset));
            let radii = corners.map(|corner| (corner - middle).xy().norm());
            let diameter = 2. * radii.fold(0., f64::max) + 2. * margin;
            backing.base = Base::Round;
            backing.width = diameter;
            backing.depth = diameter;
        }
        backing
    }

    /// How far the backing shows around the tree.
    fn margin(&self) -> f64 {
        let [width, height, _] = self.bounds.size();
        let longer = width.max(height);
        let shorter = width.min(height);
        let usual = MARGIN * longer.min(2. * shorter);
        // However small the tree, the backing must reach past the sloping feet of the columns.
        let spread = 2. * DRAFT * (self.depth + self.backing_thickness);
        usual.max(spread + 4. * self.offset)
    }
}

/// The corners of a joint, or of a part that has grown by `offset`. Parts grow before they are squashed,
/// so that their columns overlap the columns of their joints all the way up.
fn grown_corners(primitive: &Primitive, offset: f64) -> Vec<Point> {
    let distance = if primitive.is_joint { 0. } else { offset };
    primitive.offset(distance).corners().collect()
}

/// The colour of the palette that the tree uses least, so that the tree shows against the backing. With
/// no palette it is grey.
fn backing_colour(columns: &[Primitive], palette: &[Colour]) -> Colour {
    // A column's transform is its bounding box, so the x and y sides give about the area that it covers
    // of the backing.
    let rough_area = |colour: &Colour| -> f64 {
        columns
            .iter()
            .filter(|column| column.material.colour == *colour)
            .map(|column| column.transform.axis(0).norm() * column.transform.axis(1).norm())
            .sum()
    };
    // A tie must go to the palette's last colour, which may be the grey that was added for the backing.
    // `min_by` takes the first of equals, so the palette is read backwards.
    let last_first = palette.iter().rev();
    let least = last_first.min_by(|a, b| rough_area(a).total_cmp(&rough_area(b)));
    least.copied().unwrap_or_else(backing_grey)
}

/// The points, followed by the corners of a small square under each at the height `floor`. The squares
/// give the hull of all the points walls that spread by [`DRAFT`] on their way down.
fn with_footprint(mut points: Vec<Point>, floor: f64) -> Vec<Point> {
    let top = points.iter().map(|point| point.z).fold(floor, f64::max);
    let spread = DRAFT * (top - floor);
    let square = [[-1., -1.], [1., -1.], [1., 1.], [-1., 1.]];
    for number in 0..points.len() {
        let above = points[number];
        points.extend(
            square.map(|[dx, dy]| Point::new(above.x + dx * spread, above.y + dy * spread, floor)),
        );
    }
    points
}
