//! Where one round part carries on into another of the same material, the two are one limb, and no
//! line is drawn across it.

use crate::geometry::{Bounds, Index, Point, Transform, Vector};
use crate::scene::Part;

/// Two curved surfaces meet with no crease if the cosine between their normals is above this, which
/// is 32°. A limb bends by less, and a branch leaves its trunk by more.
const SMOOTH: f64 = 0.85;

/// A line lies on a part's side if it is within this fraction of the part's radius from it. That
/// allows for facets, and for the overlap that closes a bend.
const FLUSH: f64 = 0.1;

/// How far beyond another part's end a rim may lie and still be on it, as a fraction of its length.
const ROUNDING: f64 = 1e-4;

/// The most ends that one end is compared with. More meet only in a heap, where no limb can be followed.
const MOST_AT_ONE_END: usize = 16;

/// Whether a line that two parts have in common is only a seam in one smooth limb.
pub fn is_seam(line: [Point; 2], first: &Part, second: &Part) -> bool {
    if !first.shape().is_tube() || !second.shape().is_tube() {
        return false;
    }
    let [first, second] = [*first, *second].map(Tube::new);
    line.iter()
        .all(|&point| first.carries_on_into(&second, point))
}

/// The cylinders and cones among some parts, found by their ends.
pub struct Joins<'a> {
    tubes: Vec<Tube<'a>>,
    /// Two for each tube.
    ends: Index<3>,
}

impl<'a> Joins<'a> {
    pub fn among(parts: impl Iterator<Item = Part<'a>>) -> Self {
        let tubes: Vec<_> = parts
            .filter(|part| part.shape().is_tube())
            .map(Tube::new)
            .collect();
        let ends = Index::new(tubes.iter().flat_map(Tube::ends));
        Self { tubes, ends }
    }

    /// A test of whether a side of a face of `part` is on a rim that lies smoothly on the next part.
    /// It is `None` if no side can be.
    pub fn of(&self, part: &Part<'a>) -> Option<impl Fn([Point; 2]) -> bool + use<'_, 'a>> {
        if !part.shape().is_tube() {
            return None;
        }
        let tube = Tube::new(*part);
        let [at_base, at_top] = tube.ends().map(|end| {
            let near = self.ends.meeting(end).map(|end| &self.tubes[end / 2]);
            let others = near.filter(|other| other.part.transform != part.transform);
            others.take(MOST_AT_ONE_END).collect::<Vec<_>>()
        });
        Some(move |side: [Point; 2]| {
            [(0., &at_base), (1., &at_top)]
                .iter()
                .any(|(height, others)| {
                    // At a fork, the two ends of a side may lie on different parts.
                    side.iter().all(|&point| {
                        tube.is_at_height(&point, *height)
                            && others
                                .iter()
                                .any(|other| tube.carries_on_into(other, point))
                    })
                })
        })
    }
}

/// A cylinder or a cone.
struct Tube<'a> {
    part: Part<'a>,
    to_cell: Transform,
}

impl<'a> Tube<'a> {
    fn new(part: Part<'a>) -> Self {
        let to_cell = part.transform.inverse();
        Self { part, to_cell }
    }

    /// A small box round the middle of the base, and one round that of the top.
    fn ends(&self) -> [Bounds; 2] {
        [0., 1.].map(|height| {
            let middle = self.part.transform.point(Point::new(0., height, 0.));
            let width = self.part.transform.axis(0).norm() * self.part.polyhedron.width_at(height);
            Bounds {
                min: middle.coords.add_scalar(-width / 4.).into(),
                max: middle.coords.add_scalar(width / 4.).into(),
            }
        })
    }

    fn is_at_height(&self, point: &Point, height: f64) -> bool {
        (self.to_cell.point(*point).y - height).abs() < ROUNDING
    }

    /// Whether a point lies on the curved surfaces of both tubes, and they have no crease there.
    fn carries_on_into(&self, other: &Self, point: Point) -> bool {
        match (self.normal_near(point), other.normal_near(point)) {
            (Some(own), Some(others)) => {
                self.part.material == other.part.material && own.dot(&others) > SMOOTH
            }
            _ => false,
        }
    }

    /// The unit normal of the curved surface, if the point is flush with it.
    fn normal_near(&self, point: Point) -> Option<Vector> {
        let in_cell = self.to_cell.point(point);
        let radius = self.part.polyhedron.width_at(in_cell.y) / 2.;
        let is_flush = (-ROUNDING..1. + ROUNDING).contains(&in_cell.y)
            && (in_cell.coords.xz().norm() - radius).abs() < FLUSH * radius;
        if !is_flush {
            return None;
        }
        let normal = self.part.polyhedron.round_normal(in_cell);
        self.to_cell.axes.tr_mul(&normal).try_normalize(0.)
    }
}
