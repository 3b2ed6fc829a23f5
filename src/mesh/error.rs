//! Why a mesh could not be made, and what to do about it.

use std::io;

use super::options::{HEIGHTS, LARGEST_COORDINATE};
use crate::scene::SceneError;
use crate::{Fix, Remedies, Trouble};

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
    OutOfRange(String, Remedies),
    /// An option cannot apply to the format, or with the other options.
    #[error("{0}")]
    #[non_exhaustive]
    Inapplicable(&'static str, Remedies),
    /// There are more parts than can be animated.
    #[error("at most {0} parts can be animated")]
    #[non_exhaustive]
    TooManyToAnimate(u64, Remedies),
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
    /// The model for this shape, which is a leaf, has no height, so it cannot be made as long as the shape.
    #[error("the model for `{0}` lies flat")]
    #[non_exhaustive]
    FlatModel(String),
    /// With [`Materials::Shapes`](super::Materials::Shapes), there would be more materials than this.
    #[error("the tree's shapes would take more than the limit of {0} materials")]
    #[non_exhaustive]
    TooManyMaterials(usize),
    /// OBJ was asked for with [`Layout::Shared`](super::Layout::Shared).
    #[error("OBJ cannot share meshes")]
    SharedObj,
    /// There are too many parts for OBJ or for the layout, but not for [`Layout::Shared`](super::Layout::Shared).
    #[error("{0}")]
    #[non_exhaustive]
    Unshared(SceneError, Remedies),
    /// A GLB would be larger than the format allows. See [`Mesh::most_parts_in_glb`](super::Mesh::most_parts_in_glb).
    #[error("the file would pass its format's limit of 4 GiB")]
    TooLarge,
    /// The companion's name is empty or holds a control character.
    #[error("the file's name cannot be written into it")]
    CompanionName,
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Trouble for Error {
    fn remedies(&self) -> Remedies {
        let hint = |text: &str| Remedies::default().with_hint(text);
        match self {
            Self::Scene(error) => error.remedies(),
            Self::OutOfRange(_, remedies)
            | Self::Inapplicable(_, remedies)
            | Self::TooManyToAnimate(_, remedies)
            | Self::Unshared(_, remedies) => remedies.clone(),
            Self::Height => Fix::new("keep the script's own size")
                .unset("height")
                .into(),
            Self::UnknownShape { .. } => hint("give the model the name of one of those shapes"),
            Self::TwoModels(_) => hint("letter case does not tell names apart, so leave one out"),
            Self::FlatModel(_) => hint(STAND_IT_UP),
            Self::TooManyMaterials(_) => Fix::new("make a material for each colour")
                .set("materials", "colours")
                .into(),
            Self::SharedObj => hint("a glTF file can share them")
                .with_fix(Fix::new("merge the parts into one object").set("layout", "merged")),
            Self::TooLarge => hint("a .gltf file, with its geometry beside it, has no such limit"),
            Self::CompanionName => hint("choose a name with no line breaks or control characters"),
            Self::Io(_) => Remedies::default(),
        }
    }
}

pub(super) const STAND_IT_UP: &str =
    "stand it up on its stalk, so that it points along y, which is z in Blender";
