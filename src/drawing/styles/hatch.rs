//! The style `hatch`: visible edges, and tone made of lines, as in an engraving.
//!
//! The lines on a face are where it meets a set of parallel planes. Lighter tones use every second
//! or fourth plane, so a line runs on unbroken into a shadow, and round the side of a round part.

use rayon::prelude::*;

use super::input_output::{Artwork, StyleInput};
use super::pen::{self, Course, Pens, Ruling, Toner};
use crate::drawing::Error;
use crate::drawing::backdrop::Backdrop;
use crate::drawing::convex::Segment;
use crate::drawing::shadows::{Illumination, Shadows};
use crate::drawing::visibility::{Facet, Fragment, OccluderIndex, ProjectedPart};
use crate::geometry::Vector;
use crate::scene::Material;

/// No two lines of one set are fewer pen widths apart than this.
const CLOSEST: f64 = 2.2;

/// Lines that are finer than this, in millimetres, are spaced as if they were this wide. Otherwise a
/// very fine pen would make a vast number of them.
const FINEST_PEN: f64 = 0.05;

/// How a set of lines closes up as a face darkens. Spacings are in pen widths.
struct LineSet {
    course: Course,
    /// The darkness at which the lines begin.
    lightest: f64,
    /// The spacing at `lightest`.
    widest_spacing: f64,
    /// The darkness at which the lines are densest.
    darkest: f64,
    /// The spacing at `darkest` and beyond.
    closest_spacing: f64,
}

/// The first set of lines, and the set that crosses it on the darkest faces. Darkness runs from 0, bare
/// paper, to 1.
const SETS: [LineSet; 2] = [
    LineSet {
        course: Course::Main,
        lightest: 0.16,
        widest_spacing: 11.,
        darkest: 0.72,
        closest_spacing: 2.8,
    },
    LineSet {
        course: Course::Crossing,
        lightest: 0.66,
        widest_spacing: 6.,
        darkest: 1.,
        closest_spacing: 2.8,
    },
];

/// A face is in full light if the cosine of the angle between its normal and the sun is at least this.
const FULL_LIGHT: f64 = 0.85;

/// The darkness of a white face that the light grazes.
const GRAZED: f64 = 0.6;

/// The darkness of a white face that is turned right away from the light.
const TURNED_AWAY: f64 = 0.95;

/// The darkness of a white face in a cast shadow.
const CAST_SHADOW: f64 = 0.7;

/// The darkness of a black face in full light.
const BLACK_PAINT: f64 = 0.62;

/// The spacing of the lines of the shadow on the ground, in pen widths.
const GROUND_SPACING: f64 = 3.6;

pub fn draw(input: &StyleInput) -> Result<Artwork, Error> {
    let pens = Pens::new(input);
    input.with_shadows(|shadows| {
        let hatcher = Hatcher {
            sun: input.page.sun,
            shadows,
            pens: &pens,
            backdrop: input.options.backdrop(),
            inverted: input.options.is_inverted(),
        };
        pen::draw(input, &pens, Some(&hatcher))
    })
}

struct Hatcher<'a> {
    /// The unit vector towards the sun.
    sun: Vector,
    shadows: Option<&'a Shadows<'a>>,
    pens: &'a Pens,
    backdrop: Backdrop,
    /// Whether the ink is lighter than the paper, so that lines stand for light.
    inverted: bool,
}

/// How dark one face is, from 0 for bare paper to 1.
struct Darkness {
    /// The darkness of the piece that is being hatched, which may be in a shadow.
    here: f64,
    /// The darkness that the face has where no shadow falls on it.
    in_light: f64,
}

impl Toner for Hatcher<'_> {
    fn on_part(&self, part: &ProjectedPart, fragments: Vec<Fragment>, width: f64) -> Vec<Segment> {
        let pen_width = width.max(FINEST_PEN);
        let paint = self.paint(part.part.material);
        let mut lines = Vec::new();
        Shadows::by_face(
            self.shadows,
            part,
            fragments,
            |facet, illumination, of_face| {
                let normal = &facet.plane.normal;
                let darkness = Darkness {
                    here: self.darkness(normal, paint, illumination),
                    in_light: self.darkness(normal, paint, Illumination::Lit),
                };
                for set in &SETS {
                    if let Some(ruling) = set.ruling(part, &facet, &darkness, pen_width) {
                        lines.extend(ruling.on(of_face));
                    }
                }
            },
        );
        lines
    }

    fn on_ground(&self, tree: &OccluderIndex, width: f64) -> Vec<Segment> {
        let ruling = Ruling::level(GROUND_SPACING * width.max(FINEST_PEN));
        let mut groups = self.shadows.map_or(Vec::new(), Shadows::on_ground);
        groups.retain(|group| !group.is_empty());
        let lines = |group| ruling.on(&tree.unoccluded(group));
        groups.into_par_iter().flat_map_iter(lines).collect()
    }
}

impl Hatcher<'_> {
    /// The darkness of a part's own colour. A pen of that very colour hatches it as black ink does a
    /// black part, however light the pen is.
    fn paint(&self, material: &Material) -> f64 {
        let Some(pen) = self.pens.standing_for(material) else {
            return BLACK_PAINT * (1. - material.colour.oklab().x);
        };
        let density = BLACK_PAINT * self.backdrop.share_of(pen, material.colour.bytes());
        if self.inverted { 1. - density } else { density }
    }

    /// How densely a face with this unit normal is hatched, from 0 to 1. `paint` is the darkness of the
    /// face's own colour.
    fn darkness(&self, normal: &Vector, paint: f64, illumination: Illumination) -> f64 {
        let light = (1. - self.shade(normal, illumination)) * (1. - paint);
        if self.inverted { light } else { 1. - light }
    }

    /// The darkness of a white face with this unit normal, from 0 to 1.
    fn shade(&self, normal: &Vector, illumination: Illumination) -> f64 {
        let light = normal.dot(&self.sun);
        // Darkness rises evenly from 0 in full light to `GRAZED`, and from there to `TURNED_AWAY`.
        let own = if light >= 0. {
            GRAZED * (1. - light / FULL_LIGHT).max(0.)
        } else {
            GRAZED - light * (TURNED_AWAY - GRAZED)
        };
        match illumination {
            Illumination::Lit => own,
            Illumination::Shaded => own.max(CAST_SHADOW),
        }
    }
}

impl LineSet {
    /// The planes that make this set's lines on a face. Returns `None` if the face is too light for
    /// any.
    fn ruling(
        &self,
        part: &ProjectedPart,
        facet: &Facet,
        darkness: &Darkness,
        pen_width: f64,
    ) -> Option<Ruling> {
        let wanted = pen_width * self.spacing(darkness.here)?;
        let closest = CLOSEST * pen_width;
        let finest = if facet.curved {
            Ruling::round(part, self.course, self.closest_spacing * pen_width)
        } else {
            // The planes are set by the face's tone in the light, so that its lit and shaded pieces
            // share them.
            let in_light = self
                .spacing(darkness.in_light)
                .map_or(wanted, |widths| pen_width * widths);
            Ruling::along_edge(facet, self.course, in_light, closest)
        };
        Some(finest.spaced(facet.plane, wanted, closest))
    }

    /// How many pen widths apart the lines are at this darkness, if there are any.
    fn spacing(&self, darkness: f64) -> Option<f64> {
        if darkness < self.lightest {
            return None;
        }
        let along = ((darkness - self.lightest) / (self.darkest - self.lightest)).min(1.);
        // Darkness is in proportion to the number of lines in a given width, so it is that density
        // which is interpolated, and not the spacing.
        let density = (1. - along) / self.widest_spacing + along / self.closest_spacing;
        Some(density.recip())
    }
}
