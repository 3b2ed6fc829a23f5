//! Pythagoras trees from a turtle script.

pub mod mesh;
mod scene;
pub mod solid;
pub mod script;
mod turtle;

pub use scene::{
    Bounds, Colour, MAX_PARTS, Material, ParseColourError, ParseViewError, Part, Scene, SceneError,
    Shape, View,
};
pub use script::Script;
pub use turtle::Turtle;
