//! What can be asked of a mesh.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::stand_in::StandIn;
use crate::keyword::keywords;
use crate::scene::Palette;

/// The heights, in millimetres, that 32-bit coordinates hold with room to spare.
pub(super) const HEIGHTS: RangeInclusive<f64> = 1e-6..=1e12;

/// The greatest coordinate that a scaled mesh may have, in metres. The greatest `f32` is 3.4e38.
pub(super) const LARGEST_COORDINATE: f64 = 1e37;

/// How to turn a scene into a mesh.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What the objects and materials are named after.
    pub name: String,
    /// How the parts are divided among objects.
    pub layout: Layout,
    /// Scales the tree to this height, in millimetres. Otherwise one unit is a metre.
    pub height: Option<f64>,
    /// Gives flat faces normals, which triples their vertices. A scene with round parts always
    /// has them.
    pub normals: bool,
    /// Gives faces texture coordinates, which repeat four times around a part and are never
    /// stretched. A [`StandIn`] that has its own always keeps them.
    pub uv: bool,
    /// The sides of a round part, from 3 to 256; otherwise 32. A sphere has at least 4.
    pub segments: Option<u32>,
    /// A model to place instead of every box. It is stretched to fill the box, and takes its
    /// material.
    pub stand_in: Option<StandIn>,
    /// For some of the scene's [shapes](crate::Scene::shape_names), a model to place instead of all
    /// the parts of each call. If other parts grow from that shape, the model is stretched to fill
    /// what the call placed. Otherwise it keeps its proportions: its lowest point stands where those
    /// parts began, its y points as the first of them does, and it is as long as they were.
    pub models: BTreeMap<String, StandIn>,
    /// What there is a material for.
    pub materials: Materials,
    /// Repaints the tree in a few colours.
    pub palette: Option<Palette>,
    /// The clips that a glTF is given. A viewer that plays none shows the finished tree.
    pub animations: Vec<Animation>,
    /// The length of each clip, from 0.1 to 600 seconds; otherwise 4.
    pub duration: Option<f64>,
    /// How the wind blows. Giving it adds [`Animation::Wind`].
    pub wind: Option<Wind>,
    /// Picks the phase of the wind, so that trees side by side do not sway in step.
    pub seed: u64,
    /// Leaves faces that overlap in one plane where they are, though renderers show them black.
    /// Otherwise they are [moved apart](crate::Scene::with_faces_apart).
    pub exact: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            name: "tree".into(),
            layout: Layout::Auto,
            height: None,
            normals: false,
            uv: false,
            segments: None,
            stand_in: None,
            models: BTreeMap::new(),
            materials: Materials::Colours,
            palette: None,
            animations: Vec::new(),
            duration: None,
            wind: None,
            seed: 0,
            exact: false,
        }
    }
}

impl Options {
    pub(super) fn is_animated(&self) -> bool {
        !self.animations.is_empty() || self.wind.is_some()
    }
}

/// How hard the wind blows, and which way.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wind {
    /// From 0 to 5, where 1 is a breeze. Above 1, the tree leans downwind.
    pub strength: f64,
    /// The way that it blows, in degrees anticlockwise from above: 0 to the right, and 90 to the back.
    pub azimuth: f64,
}

impl Default for Wind {
    fn default() -> Self {
        Self {
            strength: 1.,
            azimuth: 0.,
        }
    }
}

keywords! {
    /// How the parts are divided among objects.
    pub enum Layout {
        /// It stays merged if the format or the tree does not allow sharing.
        Auto = "auto": "Merged up to 250,000 parts, shared beyond that",
        Merged = "merged": "One object",
        /// See [`Part::level`](crate::Part::level).
        Levels = "levels": "One object a level",
        /// It is merged if nothing repeats.
        Shared = "shared": "Objects that reuse the meshes of repeated subtrees; glTF only",
    }
}

keywords! {
    /// What there is a material for.
    pub enum Materials {
        /// Beyond 256, colours move to the vertices.
        Colours = "colours": "One for each colour",
        /// A model of several materials gets one for each, such as `leaf/stalk`. So do parts that
        /// differ in emission or shine, such as `box_2`.
        Shapes = "shapes": "One for each shape, with its name; the colours are on the vertices",
    }
}

keywords! {
    /// A clip of glTF animation, which has this name in the file.
    pub enum Animation {
        /// It is made of morph targets.
        Grow = "grow": "From nothing to the whole tree, each level out of the one before",
        Wind = "wind": "A seamless loop, on a skeleton of at most 256 bones",
    }
}

keywords! {
    /// A mesh file format.
    pub enum Format {
        Glb = "glb": "Binary glTF 2.0",
        Gltf = "gltf": "glTF 2.0 as JSON, with its geometry in a companion file",
        Obj = "obj": "Wavefront OBJ, with its materials in a companion file",
    }
}

impl Format {
    /// The usual extension of a file's name, without the dot. A format parses from it.
    pub fn extension(self) -> &'static str {
        crate::Keyword::name(self)
    }

    /// The extension of the second file that goes with it, if there is one.
    pub fn companion_extension(self) -> Option<&'static str> {
        match self {
            Self::Glb => None,
            Self::Gltf => Some("bin"),
            Self::Obj => Some("mtl"),
        }
    }
}
