//! Whether an object stands: it does if its centre of mass is over the convex hull of its feet. Here z
//! is up.

use nalgebra::Point2;

use crate::geometry::{Point, cycle, outline};

/// The degrees by which an object can be tilted, in its worst direction, before it falls. It is
/// 0 or less if the object falls by itself.
///
/// `feet` are the points that touch the ground, which is at height `ground`.
pub fn tilt(feet: &[Point], centre_of_mass: Point, ground: f64) -> f64 {
    let outline = outline(feet);
    let centre = centre_of_mass.xy();
    let margin = distance_inside(&outline, centre);
    libm::atan2(margin, centre_of_mass.z - ground).to_degrees()
}

/// How far `point` lies inside the nearest side of an anticlockwise convex outline. It is negative
/// outside, and at most 0 if the outline has fewer than three corners.
fn distance_inside(outline: &[Point2<f64>], point: Point2<f64>) -> f64 {
    if outline.len() < 2 {
        return -outline
            .first()
            .map_or(0., |only_foot| (point - only_foot).norm());
    }
    let mut least = f64::INFINITY;
    for [from, to] in cycle(outline) {
        if let Some(direction) = (to - from).try_normalize(0.) {
            let distance_to_left = direction.perp(&(point - from));
            least = least.min(distance_to_left);
        }
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_abs_diff_eq;

    #[test]
    fn the_nearest_side_decides() {
        let feet = [[-1., -2.], [1., -2.], [0., 0.], [1., 2.], [-1., 2.]]
            .map(|[x, y]| Point::new(x, y, 0.));
        assert_abs_diff_eq!(
            tilt(&feet, Point::new(0., 0., 1.), 0.),
            45.,
            epsilon = 1e-12
        );
        assert_abs_diff_eq!(
            tilt(&feet, Point::new(2., 0., 1.), 0.),
            -45.,
            epsilon = 1e-12
        );
        assert!(tilt(&feet[..2], Point::new(0., -2., 1.), 0.) <= 0.);
        assert!(tilt(&feet[..1], Point::new(-1., -2., 1.), 0.) <= 0.);
    }
}
