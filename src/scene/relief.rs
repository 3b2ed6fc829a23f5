//! Squashing a scene along a line of sight.

use super::{Scene, SceneError, View};
use crate::geometry::{Point, Transform, Vector};

impl Scene {
    /// The parts turned so that `view` becomes the front, and squashed to lie between z = 0 and
    /// z = `depth`, in scene units. The picture keeps its size. Nothing is copied.
    ///
    /// # Errors
    ///
    /// If `depth` leaves the parts no size, or is not finite, or is too great for any file format.
    pub fn relief(&self, view: View, depth: f64) -> Result<Scene, SceneError> {
        super::builder::check_length(depth)?;
        let turned = self.transformed(&view.transform());
        let bounds = turned.bounds();
        let factor = depth / bounds.size()[2];
        if !factor.is_normal() {
            return Err(SceneError::OutOfRange);
        }
        let squash = Transform::scaling_about(Point::origin(), Vector::new(1., 1., factor));
        let to_wall = Transform::translation(Vector::z() * -bounds.min[2]);
        Ok(Scene {
            view: View::FRONT,
            ..turned.transformed(&(&squash * &to_wall))
        })
    }
}
