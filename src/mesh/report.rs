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
    /// Whether there were too many colours for a material each, so that vertices carry them.
    pub vertex_colours: bool,
    /// Whether there were too many kinds of emission, opacity and shine, so that they were rounded.
    pub rounded_materials: bool,
    /// How many parts have no volume in 32-bit coordinates, being too small for their distance from
    /// the origin. It is 0 if they are all twigs, under a thousandth of the trunk's width.
    pub collapsed_parts: u64,
    /// How many bones the wind's skeleton has, if there is one. The first never moves.
    pub bones: usize,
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
