//! What was written.

use super::options::Layout;

/// What was written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The layout used; never [`Layout::Auto`].
    pub layout: Layout,
    /// How many objects have a mesh.
    pub objects: usize,
    /// The width, height and depth of the tree, in millimetres.
    pub size: [f64; 3],
    /// Whether the vertices carry the colours, since there is not a material for each.
    pub vertex_colours: bool,
    /// Whether different kinds of emission, opacity or shine were joined in one material, because
    /// there were too many.
    pub rounded_materials: bool,
    /// Whether an OBJ has one material for a shape of several colours.
    pub mean_colours: bool,
    /// How many parts have no volume in 32-bit coordinates, being too small for their distance from
    /// the origin. It is 0 if they are all twigs, under a thousandth of the widest part's width.
    pub collapsed_parts: u64,
    /// How many bones the wind's skeleton has, if there is one. The first never moves.
    pub bones: usize,
    /// How many limbs sway only with the limb that carries them, since all 256 bones were taken.
    pub limbs_without_bones: usize,
    /// Whether the tree has more than 32 levels, so that neighbouring ones grow together.
    pub levels_grow_together: bool,
    /// How many parts were found with a face that overlaps an earlier part's in one plane. It is 0
    /// with [`exact`](super::Options::exact) or `partly_compared`, which do not look for them.
    pub coplanar_parts: u64,
    /// How many of the coplanar parts lie on more layers than there is room to keep in order, so
    /// that an earlier part may show instead.
    pub crowded_parts: u64,
    /// Whether the tree is too large, or shared, for every part to be compared with every other.
    /// Every part is then thickened by a hair instead.
    pub partly_compared: bool,
    /// Whether [`segments`](super::Options::segments) was given, and there is no round part for it.
    pub unused_segments: bool,
    /// Whether the tree may be lower than [`height`](super::Options::height), since its
    /// [bounds are not tight](crate::Scene::bounds_are_tight).
    pub loose_height: bool,
    /// Whether one of the [`models`](super::Options::models) is for a leaf, and seems to lie on the
    /// floor. Its height is fitted to the shape, so it comes out too large.
    pub squat_model: bool,
    /// Whether there is a [`stand_in`](super::Options::stand_in), and no box for it to replace.
    pub has_no_boxes: bool,
    /// Whether a glTF mesh has more than 256 primitives, which is all that Godot reads. That takes
    /// a very large tree, and [`Layout::Merged`].
    pub too_many_primitives: bool,
}
