//! The upright plane through the middle of a tree, along which it is split into halves.
//!
//! Depth here is distance along the plane's normal. Every `tolerance` is in the units of the parts.

use super::primitive::Primitive;
use crate::geometry::{Hull, Matrix, Point, Transform, Vector};
use crate::scene::{Part, Scene};

/// The range of depth that all parts share must be more than this fraction of the thinnest part's
/// depth. With less they only abut, and no plane runs well inside them all.
const COMMON_DEPTH: f64 = 0.25;

/// The upright plane that a tree's parts lie in, or nearest to.
pub struct MidPlane {
    pub point: Point,
    /// Horizontal, and of unit length.
    normal: Vector,
    /// Whether each part's section by the plane is the part's whole outline, seen square on. Such a
    /// tree is called a plane tree. Its halves do not overhang, since the parts are convex.
    pub is_exact: bool,
}

impl MidPlane {
    /// An [exact](Self::is_exact) plane if one of three likely normals gives one, and otherwise the
    /// plane of least squares through the parts' centres.
    ///
    /// `parts` are on the scene's axes, y up, and there must be at least one. A part's outline may
    /// stray beyond its section by `tolerance`.
    pub fn of(parts: &[Part], tolerance: f64) -> Self {
        let fitted = Self::least_squares(parts);
        // The centres of a single column fit any plane, so the way that the trunk faces is tried too.
        let trunk_front = parts[0].transform.axis(0).cross(&Vector::y());
        let normals = [
            Some(Vector::z()),
            Some(fitted.normal),
            trunk_front.try_normalize(0.),
        ];
        // `trunk_front` gives no normal if the trunk's x is vertical.
        for normal in normals.into_iter().flatten() {
            if let Some(plane) = Self::exact(parts, normal, tolerance) {
                return plane;
            }
        }
        fitted
    }

    /// The upright plane along the principal axis of the parts' centres, as seen from above.
    fn least_squares(parts: &[Part]) -> Self {
        // Centres are measured from the first, so that a scene far from its origin loses no precision.
        let first = Point::from(parts[0].centre());
        let centres = || parts.iter().map(|part| Point::from(part.centre()) - first);
        let mean = centres().sum::<Vector>() / parts.len() as f64;
        let scatter: Matrix = centres()
            .map(|centre| (centre - mean) * (centre - mean).transpose())
            .sum();
        // The angle of the principal axis from x towards z. The matrix's rows and columns are numbered
        // from 1, so `m13` is the sum of the products of x and z.
        let angle = libm::atan2(2. * scatter.m13, scatter.m11 - scatter.m33) / 2.;
        Self {
            point: first + mean,
            normal: Vector::new(-libm::sin(angle), 0., libm::cos(angle)),
            is_exact: false,
        }
    }

    /// The plane with this unit `normal` through the middle of the depth that all parts share, if that
    /// plane is [exact](Self::is_exact).
    fn exact(parts: &[Part], normal: Vector, tolerance: f64) -> Option<Self> {
        let level = middle_of_common_depth(parts, normal)?;
        let first = Point::from(parts[0].centre());
        let plane = Self {
            point: first - normal * (normal.dot(&first.coords) - level),
            normal,
            is_exact: true,
        };
        if parts
            .iter()
            .all(|part| plane.holds_outline(part, tolerance))
        {
            Some(plane)
        } else {
            None
        }
    }

    /// The plane of the same parts, once `similarity` has moved them.
    pub fn transformed(&self, similarity: &Transform) -> Self {
        Self {
            point: similarity.point(self.point),
            normal: similarity.vector(self.normal).normalize(),
            ..*self
        }
    }

    /// Widens a joint to hold its own mirror image in the plane, if it would otherwise overhang in a
    /// half. A joint is a hull that fills the gap between parts, and may be lopsided though the parts
    /// are not.
    pub fn even_out(&self, joint: &mut Primitive, tolerance: f64) {
        if self.holds_outline(&joint.part(), tolerance) {
            return;
        }
        let with_image = |corner: Point| [corner, corner + 2. * self.step_to_plane(corner)];
        let both: Vec<_> = joint.part().corners().flat_map(with_image).collect();
        if let Some(hull) = Hull::around(&both) {
            *joint = Primitive::of_joint(hull, joint.material);
        }
    }

    /// Stretches the part until it reaches `depth` to each side of the plane, which must be square to y.
    /// Returns whether it fell short.
    pub fn deepen(&self, part: &mut Part, depth: f64, tolerance: f64) -> bool {
        let front = self.point.y + part.support(-Vector::y());
        let back = part.support(Vector::y()) - self.point.y;
        if front.min(back) >= depth {
            return false;
        }
        let stretched = |factor: f64, step: f64| {
            let stretch = Transform::scaling_about(self.point, Vector::new(1., factor, 1.));
            let transform = &Transform::translation(Vector::y() * step) * &stretch;
            Part {
                transform: &transform * &part.transform,
                ..*part
            }
        };
        // If the shallow side alone grows, the part's widest section may leave the plane. Then both do.
        let factor = (front.max(depth) + back.max(depth)) / (front + back);
        let one_sided = stretched(factor, back.max(depth) - factor * back);
        *part = if self.holds_outline(&one_sided, tolerance) {
            one_sided
        } else {
            stretched(depth / front.min(back), 0.)
        };
        true
    }

    /// Whether every corner of the part, projected onto the plane, is still within `tolerance` of the
    /// part.
    fn holds_outline(&self, part: &Part, tolerance: f64) -> bool {
        part.corners()
            .all(|corner| part.distance(corner + self.step_to_plane(corner)) <= tolerance)
    }

    /// The shortest step from `point` to the plane.
    fn step_to_plane(&self, point: Point) -> Vector {
        self.normal * self.normal.dot(&(self.point - point))
    }

    /// The turn about the vertical that makes the plane face the scene's front.
    pub fn to_front(&self) -> Transform {
        Transform::aligning([Vector::y().cross(&self.normal), Vector::y(), self.normal])
    }
}

/// A quick look at a scene's first parts. If it says no, the scene is no plane tree.
pub fn may_be_plane(scene: &Scene) -> bool {
    const SAMPLE: usize = 200;
    let parts: Vec<_> = scene.parts().take(SAMPLE).collect();
    let ample_tolerance = 1e-3 * parts.iter().map(Part::width).fold(0., f64::max);
    MidPlane::of(&parts, ample_tolerance).is_exact
}

/// The middle of the range of depth that all parts share, as a distance from the origin along `normal`.
/// `None` if the range is narrower than [`COMMON_DEPTH`] allows.
fn middle_of_common_depth(parts: &[Part], normal: Vector) -> Option<f64> {
    // A part's `support` is how far it reaches in a direction, so it runs from `-own_back` to
    // `own_front`. The shared range runs from `-back` to `front`.
    let mut front = f64::INFINITY;
    let mut back = f64::INFINITY;
    let mut thinnest = f64::INFINITY;
    for part in parts {
        let own_front = part.support(normal);
        let own_back = part.support(-normal);
        front = front.min(own_front);
        back = back.min(own_back);
        thinnest = thinnest.min(own_front + own_back);
    }
    if front + back > COMMON_DEPTH * thinnest {
        Some((front - back) / 2.)
    } else {
        None
    }
}
