//! Pythagoras trees from a turtle script.

mod scene;
pub mod solid;
mod turtle;

pub use scene::{
    Bounds, Colour, MAX_PARTS, Material, ParseColourError, ParseViewError, Part, Scene, SceneError,
    Shape, View,
};
pub use turtle::Turtle;
