//! What was written, or why nothing was.

use std::io;

use super::options::{HEIGHTS, LARGEST_COORDINATE, Layout};
use crate::range::{self, OutOfRange};
use crate::scene::SceneError;

/// What was written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The layout used; never [`Layout::Auto`].
    pub layout: Layout,
    /// How many objects have a mesh.
    pub objects: usize,
    /// Whether the vertices carry the colours, since there is not a material for each.
    pub vertex_colours: bool,
    /// Whether different kinds of emission, opacity or shine were joined in one material: because
    /// there were too many, or because one shape has several.
    pub rounded_materials: bool,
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
    /// with [`exact`](super::Options::exact), which does not look for them.
    pub coplanar_parts: u64,
    /// How many of the coplanar parts lie on more layers than there is room to keep in order, so
    /// that an earlier part may show instead.
    pub crowded_parts: u64,
    /// Whether the tree is too large, or shared, for every part to be compared with every other.
    /// If any coplanar parts were found, more are then likely to remain.
    pub partly_compared: bool,
    /// Whether [`segments`](super::Options::segments) was given, and there is no round part for it.
    pub unused_segments: bool,
    /// Whether the tree may be lower than [`height`](super::Options::height), since its
    /// [bounds are not tight](crate::Scene::bounds_are_tight).
    pub loose_height: bool,
    /// Whether one of the [`models`](super::Options::models) is many times as wide as it is high, as
    /// one that lies on the floor is. Its height is fitted to the shape, so it comes out very large.
    pub squat_model: bool,
    /// Whether a glTF mesh has more than 256 primitives, which is all that Godot reads. That takes
    /// a very large tree, and [`Layout::Merged`].
    pub too_many_primitives: bool,
}

/// Why a mesh could not be made or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are too many parts.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// The height is out of range, or makes the tree too wide for 32-bit coordinates.
    #[error(
        "--height must be from {:e} to {:e} mm, and keep the tree within {LARGEST_COORDINATE:e} m",
        HEIGHTS.start(),
        HEIGHTS.end()
    )]
    Height,
    /// An option is out of range, or not a number.
    #[error("{0}")]
    #[non_exhaustive]
    OutOfRange(String),
    /// An option cannot apply to the format, or with the other options.
    #[error("{0}")]
    #[non_exhaustive]
    Inapplicable(&'static str),
    /// There are more parts than can be animated.
    #[error("at most {0} parts can be animated; lower --depth")]
    #[non_exhaustive]
    TooManyToAnimate(u64),
    /// A model was given for a name that no part has.
    #[error("no part was placed by a shape called `{name}`; this tree's shapes are {}", shapes.join(", "))]
    #[non_exhaustive]
    UnknownShape {
        /// The name that was given.
        name: String,
        /// The [names that there are](crate::Scene::shape_names).
        shapes: Vec<String>,
    },
    /// Two models were given for this shape, under different spellings of its name.
    #[error("two models were given for the shape `{0}`")]
    #[non_exhaustive]
    TwoModels(String),
    /// The model for this shape has no height, so it cannot be made as long as the shape.
    #[error(
        "the model for `{0}` lies flat; stand it up, so that it points along y, which is z in Blender"
    )]
    #[non_exhaustive]
    FlatModel(String),
    /// With [`Materials::Shapes`](super::Materials::Shapes), there would be more materials than this.
    #[error(
        "the tree's shapes would take more than the limit of {0} materials; use --materials colours"
    )]
    #[non_exhaustive]
    TooManyMaterials(usize),
    /// OBJ was asked for with [`Layout::Shared`].
    #[error("OBJ cannot share meshes; write .glb or .gltf, or use --layout merged")]
    SharedObj,
    /// There are too many parts for OBJ or for the layout, but not for [`Layout::Shared`].
    #[error("{0}; or write .glb with --layout shared, which stores repeated subtrees once")]
    #[non_exhaustive]
    Unshared(SceneError),
    /// A GLB would be larger than the format allows.
    #[error(
        "the file would pass GLB's limit of 4 GiB; lower --depth, use --layout shared, or write .gltf"
    )]
    TooLarge,
    /// The companion's name is empty or holds a control character.
    #[error(
        "the file's name cannot be written into it; choose one without line breaks or control characters"
    )]
    CompanionName,
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl From<OutOfRange> for Error {
    fn from(OutOfRange(option, value, allowed, unit): OutOfRange) -> Self {
        Self::OutOfRange(range::describe(option, value, allowed, unit))
    }
}

impl crate::Trouble for Error {}
