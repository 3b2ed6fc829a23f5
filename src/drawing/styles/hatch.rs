//! The style `hatch`: visible edges, and tone made of lines, as in an engraving.
//!
//! The lines on a face are where it meets a set of parallel planes. Lighter tones use every second
//! or fourth of them, so a line runs on unbroken into a shadow, and round the side of a round part.

use rayon::prelude::*;

use super::job::{Artwork, Job};
use super::linework::{self, Toner};
use crate::drawing::Error;
use crate::drawing::convex::{Plane, Segment, cycle};
use crate::drawing::visibility::{Facet, Fragment, OccluderIndex, ProjectedPart, Shadows};
use crate::geometry::{CELL_CENTRE, Point, Vector};

/// No two lines of one set are fewer pen widths apart than this.
const CLOSEST: f64 = 2.2;

/// For the first set of lines, and for the set that crosses it: the darkness at which it begins and
/// the spacing there, in pen widths, and then the same where it is densest.
const SETS: [[(f64, f64); 2]; 2] = [[(0.16, 11.), (0.72, 2.8)], [(0.66, 6.), (1., 2.8)]];

/// A face that leans this much towards the sun, as a cosine, is in full light.
const FULL_LIGHT: f64 = 0.85;

/// The darkness of a white face that the light grazes, and of one that is turned right away from it.
const GRAZED: f64 = 0.6;
const TURNED_AWAY: f64 = 0.95;

/// The darkness of a white face in a cast shadow.
const CAST_SHADOW: f64 = 0.7;

/// The darkness of a black face in full light.
const BLACK_PAINT: f64 = 0.5;

/// The spacing of the lines of the shadow on the ground, in pen widths.
const GROUND_SPACING: f64 = 3.6;

/// Lines cross at an angle with at least this sine.
const LEAST_CROSSING: f64 = 0.4;

pub fn draw(job: &Job) -> Result<Artwork, Error> {
    job.with_shadows(|shadows| {
        linework::draw(
            job,
            Some(&Hatcher {
                sun: job.page.sun,
                shadows,
            }),
        )
    })
}

struct Hatcher<'a> {
    sun: Vector,
    shadows: Option<&'a Shadows<'a>>,
}

impl Toner for Hatcher<'_> {
    fn on_part(&self, part: &ProjectedPart, fragments: Vec<Fragment>, width: f64) -> Vec<Segment> {
        let lit_and_shaded = match self.shadows {
            Some(shadows) => shadows.on_part(part, fragments),
            None => [fragments, Vec::new()],
        };
        let paint = BLACK_PAINT * (1. - part.part.material.colour.oklab().x);
        let mut lines = Vec::new();
        for (mut fragments, shaded) in lit_and_shaded.into_iter().zip([false, true]) {
            fragments.sort_by_key(|fragment| fragment.face);
            for face in fragments.chunk_by(|a, b| a.face == b.face) {
                let facet = part.facet(face[0].face);
                let darkness =
                    |shaded| 1. - (1. - self.shade(&facet.plane.normal, shaded)) * (1. - paint);
                for set in 0..SETS.len() {
                    let spacing = |shaded| Some(width * spacing(set, darkness(shaded))?);
                    let Some(wanted) = spacing(shaded) else {
                        continue;
                    };
                    let ruling = match facet.curved {
                        true => Ruling::round(part, set, SETS[set][1].1 * width),
                        false => Ruling::along_edge(
                            &facet,
                            set,
                            spacing(false).unwrap_or(wanted),
                            CLOSEST * width,
                        ),
                    };
                    let ruling = ruling.spaced(facet.plane, wanted, CLOSEST * width);
                    face.iter()
                        .for_each(|fragment| ruling.cut(&fragment.corners, &mut lines));
                }
            }
        }
        lines
    }

    fn on_ground(&self, tree: &OccluderIndex, width: f64) -> Vec<Segment> {
        let ruling = Ruling {
            origin: Point::origin(),
            gradient: Vector::y() / (GROUND_SPACING * width),
        };
        let groups = self.shadows.map_or(Vec::new(), Shadows::on_ground);
        let lines = groups
            .into_par_iter()
            .filter(|group| !group.is_empty())
            .flat_map_iter(|group| {
                let mut lines = Vec::new();
                tree.unoccluded(group)
                    .iter()
                    .for_each(|fragment| ruling.cut(&fragment.corners, &mut lines));
                lines
            });
        lines.collect()
    }
}

impl Hatcher<'_> {
    /// The darkness of a white face with this unit normal, from 0 to 1.
    fn shade(&self, normal: &Vector, shaded: bool) -> f64 {
        let light = normal.dot(&self.sun);
        let own = match light {
            0.0.. => GRAZED * (1. - light / FULL_LIGHT).max(0.),
            _ => GRAZED - light * (TURNED_AWAY - GRAZED),
        };
        if shaded { own.max(CAST_SHADOW) } else { own }
    }
}

/// How many pen widths apart the lines of a set are at this darkness, if it has any.
fn spacing(set: usize, darkness: f64) -> Option<f64> {
    let [(lightest, widest), (darkest, closest)] = SETS[set];
    let along = ((darkness - lightest) / (darkest - lightest)).min(1.);
    // Tone goes as the number of lines, not as their spacing.
    (along >= 0.).then(|| ((1. - along) / widest + along / closest).recip())
}

/// Evenly spaced parallel planes: those where `(p - origin) · gradient` is a whole number.
struct Ruling {
    origin: Point,
    gradient: Vector,
}

impl Ruling {
    /// Follows the longest edge of a flat face, or for the second set the longest that crosses that.
    /// It divides the face evenly into about `spacing`, and each of those in halves down to `closest`.
    fn along_edge(facet: &Facet, set: usize, spacing: f64, closest: f64) -> Self {
        let longest = |keep: &dyn Fn(&Vector) -> bool| {
            let edges = cycle(facet.corners)
                .map(|ends| Segment(ends).flattened().direction())
                .filter(keep);
            // Of edges as long as each other, rounding must not choose.
            edges.reduce(|best, edge| {
                if edge.norm() > 1.001 * best.norm() {
                    edge
                } else {
                    best
                }
            })
        };
        let mut along = longest(&|_| true).unwrap_or(Vector::x()).normalize();
        if set > 0 {
            let crosses = |edge: &Vector| edge.cross(&along).norm() > LEAST_CROSSING * edge.norm();
            along = longest(&crosses).map_or(Vector::z().cross(&along), |edge| edge.normalize());
        }
        let across = Vector::z().cross(&along);
        let places = || {
            facet
                .corners
                .iter()
                .map(|corner| across.dot(&corner.coords))
        };
        let (low, high) = (
            places().fold(f64::MAX, f64::min),
            places().fold(f64::MIN, f64::max),
        );
        let mut step = ((high - low) / ((high - low) / spacing).round().max(1.)).max(closest);
        while step >= 2. * closest {
            step /= 2.;
        }
        Self {
            origin: Point::from(across * low),
            gradient: across / step,
        }
    }

    /// Runs along a tube and then round it; or on a ball round the sun, and then across that.
    fn round(part: &ProjectedPart, set: usize, step: f64) -> Self {
        let transform = &part.part.transform;
        let square_to = |axis: usize| transform.cofactors().axis(axis).normalize();
        let lengthwise = Vector::z()
            .cross(&transform.axis(1))
            .try_normalize(0.)
            .unwrap_or(Vector::x());
        let normal = match (part.part.shape().is_ball(), set) {
            (false, 0) => lengthwise,
            (true, 0) | (false, _) => square_to(1),
            (true, _) => square_to(0),
        };
        Self {
            origin: transform.point(CELL_CENTRE),
            gradient: normal / step,
        }
    }

    /// Every second plane, or fourth, and so on: those whose lines on a face in `plane` lie nearest to
    /// `wanted` apart on the page, but no less than `closest`.
    fn spaced(self, plane: &Plane, wanted: f64, closest: f64) -> Self {
        let on_page = self.gradient.xy() - plane.normal.xy() * (self.gradient.z / plane.normal.z);
        let (step, mut stride) = (on_page.norm().recip(), 1.);
        while step * stride < (wanted / std::f64::consts::SQRT_2).max(0.999 * closest)
            && stride < 1e9
        {
            stride *= 2.;
        }
        Self {
            gradient: self.gradient / stride,
            ..self
        }
    }

    /// Adds the lines in which the planes cut a convex polygon.
    fn cut(&self, polygon: &[Point], lines: &mut Vec<Segment>) {
        // A little off the whole numbers, where a line would lie along a side of the polygon.
        let level = |point: &Point| (point - self.origin).dot(&self.gradient) + 1e-4;
        let levels = || polygon.iter().map(level);
        let (low, high) = (
            levels().fold(f64::MAX, f64::min),
            levels().fold(f64::MIN, f64::max),
        );
        for number in low.ceil() as i64..=high.floor() as i64 {
            let mut crossings = cycle(polygon).filter_map(|[a, b]| {
                let [from, to] = [a, b].map(|end| level(&end) - number as f64);
                ((from < 0.) != (to < 0.)).then(|| a + (b - a) * (from / (from - to)))
            });
            lines.extend(
                crossings
                    .next()
                    .zip(crossings.next())
                    .map(|(a, b)| Segment([a, b])),
            );
        }
    }
}
