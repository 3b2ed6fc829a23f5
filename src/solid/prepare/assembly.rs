//! The primitives to unite, and what is known of them.

use super::primitive::Primitive;
use crate::geometry::{Bounds, Point, Transform, Vector};
use crate::scene::Colour;
use crate::solid::{Base, Options};

/// Everything that goes into the union.
#[derive(Clone)]
pub struct Assembly<'a> {
    /// The parts, the base if there is one, and the joints. A relief's base comes last.
    pub primitives: Vec<Primitive<'a>>,
    /// For each primitive, the part that it grew from. A joint, which is a hull that fills a fork or
    /// strengthens a contact, has the part that it belongs to, its owner. In a relief all are `None`.
    pub parents: Vec<Option<usize>>,
    /// Takes the scene's coordinates to the primitives' coordinates. It leaves out a relief's squashing.
    pub(super) placement: Transform,
    /// The box around the primitives, padded by `offset`.
    pub(super) bounds: Bounds,
    /// The y of the plane of the tree, which is turned to face the front if it is to be split.
    pub mid_plane: f64,
    /// Whether the halves would have no overhang: see
    /// [`MidPlane::is_exact`](super::mid_plane::MidPlane::is_exact).
    pub is_plane_tree: bool,
    /// The colours of the palette. Every material has one of them, unless the list is empty.
    pub palette: &'a [Colour],
    /// A small distance. Parts grow by one to two offsets before they are united: see
    /// [`tolerance::offset`](crate::solid::tolerance::offset).
    pub offset: f64,
    /// What was put under the tree; never [`Base::Auto`].
    pub base: Base,
    /// How many parts of the scene are in the solid, counting any that lie hidden in a thickened one.
    pub kept: u64,
    /// How many parts of the scene were left out.
    pub pruned: u64,
    /// How many of the kept parts were too thin.
    pub thickened: u64,
    /// How many pieces are held only by an edge or a corner.
    pub weak: usize,
    /// How many separate bodies the primitives seem to make. Only the union knows: it fills voids, with
    /// whatever floats in them.
    pub pieces: usize,
}

impl<'a> Assembly<'a> {
    /// Primitives that are in millimetres already, and come from no scene of their own.
    pub fn of_primitives(primitives: Vec<Primitive<'a>>, offset: f64) -> Self {
        Self {
            bounds: bounds(&primitives, offset),
            parents: vec![None; primitives.len()],
            kept: primitives.len() as u64,
            primitives,
            placement: Transform::IDENTITY,
            mid_plane: 0.,
            is_plane_tree: false,
            palette: &[],
            offset,
            base: Base::None,
            pruned: 0,
            thickened: 0,
            weak: 0,
            pieces: 1,
        }
    }

    /// The assembly at the size and place that its union will have, to within an offset, which itself
    /// stays as it is.
    pub fn into_printed(mut self, options: &Options) -> Self {
        let fit = &self.exact_fit(self.bounds.padded(self.offset), options);
        for primitive in &mut self.primitives {
            primitive.transform = fit * &primitive.transform;
        }
        self.bounds = bounds(&self.primitives, self.offset);
        self.placement = fit * &self.placement;
        self.mid_plane = fit.point(Point::new(0., self.mid_plane, 0.)).y;
        self
    }

    /// Whether primitive `number` is a part of the scene, and neither the base nor a joint.
    pub fn is_part(&self, number: usize) -> bool {
        let is_joint_or_absent = |number: usize| {
            self.primitives
                .get(number)
                .is_none_or(|primitive| primitive.is_joint)
        };
        // The base is the last primitive before the joints, or before the end of the list.
        let is_base = self.base != Base::None && is_joint_or_absent(number + 1);
        !is_joint_or_absent(number) && !is_base
    }

    /// The factor that takes something with these `bounds` to the size asked for.
    pub(super) fn ratio(&self, bounds: Bounds, options: &Options) -> f64 {
        let mut size = bounds.size();
        // The deeper half must fit the printer, so the depth, along y, counts as twice that half's.
        if options.is_halved() {
            let front_depth = self.mid_plane - bounds.min[1];
            let back_depth = bounds.max[1] - self.mid_plane;
            size[1] = 2. * front_depth.max(back_depth);
        }
        options.ratio(size)
    }

    /// The transform that takes a union with these `bounds` to exactly the size asked for, with its
    /// least corner at the origin, or in its place on the bed that it is sized for. A relief's depth is asked for separately, so it has its own factor.
    pub fn exact_fit(&self, bounds: Bounds, options: &Options) -> Transform {
        let mut factors = Vector::repeat(self.ratio(bounds, options));
        if let Some(depth) = options.relief {
            factors.z = (depth + options.backing_thickness()) / bounds.size()[2];
        }
        let mut fit = &Transform::scaling_about(Point::origin(), factors)
            * &Transform::translation(-Vector::from(bounds.min));
        // Halves find their place once they are cut.
        if let Some(bed) = options.fitted_bed()
            && !options.is_halved()
        {
            let fitted = [bounds.min, bounds.max].map(|corner| fit.point(corner.into()));
            fit.origin += bed.step_to_middle(Bounds::around(fitted));
        }
        fit
    }

    pub fn height(&self) -> f64 {
        self.bounds.size()[2]
    }

    /// The height of the lowest corner of any primitive, before it is offset.
    pub fn ground(&self) -> f64 {
        self.bounds.min[2] + self.offset
    }

    /// The height at which the union is cut level. It is as low as growing can take a sole, which is
    /// a face that rests on the ground.
    pub fn bed(&self) -> f64 {
        self.ground() - 2. * self.offset
    }

    /// The point of the scene that lies at `point` of the assembly.
    pub fn to_scene(&self, point: Point) -> Point {
        self.placement.inverse().point(point)
    }
}

/// The box around the primitives, and the offset beyond.
pub(super) fn bounds(primitives: &[Primitive], offset: f64) -> Bounds {
    Bounds::around(primitives.iter().flat_map(Primitive::corners)).padded(offset)
}
