//! Pythagoras trees from a turtle script.

pub mod drawing;
pub mod mesh;
mod scene;
pub mod script;
pub mod solid;
mod turtle;

pub use scene::{
    Bounds, Colour, MAX_PARTS, Material, ParseColourError, ParseViewError, Part, Scene, SceneError,
    Shape, View,
};
pub use script::Script;
pub use turtle::Turtle;
