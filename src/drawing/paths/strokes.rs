//! Turning visible lines into strokes: as fine as their parts, and none drawn twice.

use std::{cmp::Reverse, collections::BTreeMap};

use rayon::prelude::*;

use super::path::{Contour, Microns, Paint, Path, Srgb8};
use super::pen_order;
use super::ring::snap;
use crate::drawing::convex::{self, Segment, Span};
use crate::drawing::page::MM_PER_POINT;
use crate::drawing::tolerance::SAME_LINE;
use crate::drawing::{Options, Stroke, Style};
use crate::geometry::{Index, Point};

/// The finest line that a press holds.
const HAIRLINE: f64 = 0.25 * MM_PER_POINT;

/// Each width is this fraction of the one before, as in a set of technical pens.
const PEN_STEP: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// A part is at least this many times as broad as its stroke, down to the hairline.
const BREADTH_PER_WIDTH: f64 = 30.;

/// Over a fill, a part of fewer hairlines' breadth than this has no edges, lest they blacken it.
const EDGED: f64 = 15.;

/// With no fill, a part that is fewer hairlines long than this would be a blot.
const BLOT: f64 = 6.5;

/// A visible line, and how wide to draw it.
#[derive(Clone, Copy)]
pub struct Line {
    pub segment: Segment,
    pub width: Microns,
}

impl Line {
    pub fn all(segments: Vec<Segment>, width: Microns) -> Vec<Self> {
        segments
            .into_iter()
            .map(|segment| Self { segment, width })
            .collect()
    }
}

/// The widths that lines may have.
#[derive(Clone, Copy)]
pub struct LineWeights {
    widest: f64,
    finest: f64,
    /// Whether a part shows without its lines.
    filled: bool,
}

impl LineWeights {
    pub fn new(widest: f64, options: &Options) -> Self {
        let one_pen = matches!(options.stroke, Stroke::Pen(_));
        Self {
            widest,
            finest: if one_pen {
                widest
            } else {
                widest.min(HAIRLINE)
            },
            filled: options.style != Style::Lines,
        }
    }

    /// The extent of the smallest part whose outline alone can be told from a blot.
    pub fn smallest_outline(self) -> f64 {
        BLOT * self.finest
    }

    /// The width for a part of this breadth, if it has lines at all.
    pub fn width(self, breadth: f64) -> Option<Microns> {
        if self.filled && breadth < EDGED * self.finest {
            return None;
        }
        let mut width = self.widest;
        while width > self.finest && width * BREADTH_PER_WIDTH > breadth {
            width *= PEN_STEP;
        }
        Some(Microns::from_mm(width.max(self.finest)))
    }
}

/// The paths that draw the lines, widest first. Over `fills`, a line no longer than it is wide is
/// seen through a gap, and is left out: it would be a mere black dot.
pub fn paths(lines: Vec<Line>, ink: Srgb8, fills: bool) -> Vec<Path> {
    let mut by_width: BTreeMap<_, Vec<Segment>> = BTreeMap::new();
    for Line { segment, width } in distinct(lines) {
        by_width.entry(Reverse(width)).or_default().push(segment);
    }
    let draw = |(Reverse(width), mut segments): (Reverse<Microns>, Vec<Segment>)| {
        let length = |contour: &Contour| {
            contour
                .steps()
                .map(|[x, y]| libm::hypot(x.mm(), y.mm()))
                .sum::<f64>()
        };
        let shows = |contour: &Contour| !fills || length(contour) > width.mm();
        let contours = pen_order::through(&mut segments)
            .into_iter()
            .filter(shows)
            .map(Some);
        Path::batch(ink, Paint::Stroke(width), contours)
    };
    by_width.into_par_iter().flat_map_iter(draw).collect()
}

/// Flattens lines onto the page, and where several run together keeps only the widest and longest.
fn distinct(mut lines: Vec<Line>) -> Vec<Line> {
    for Line { segment, .. } in &mut lines {
        segment.0 = segment.0.map(|p| Point::new(p.x, p.y, 0.));
        segment.0.sort_by_key(snap);
    }
    // Most repeats are a whole edge, seen from both its faces. Sorting finds those cheaply.
    lines.par_sort_by_cached_key(|line| (line.segment.0.each_ref().map(snap), Reverse(line.width)));
    lines.dedup_by_key(|line| line.segment.0.each_ref().map(snap));

    let rect = |line: &Line| convex::rect_around(line.segment.0, SAME_LINE / 2.);
    let index = Index::new(lines.iter().map(rect));
    let lengths: Vec<f64> = lines
        .iter()
        .map(|line| line.segment.direction().norm())
        .collect();
    let rank = |i: usize| (lines[i].width, lengths[i], i);
    let remainder = |(i, line): (usize, &Line)| {
        let Line { segment, width } = *line;
        let rivals = index.all_meeting(rect(line), |rival| rank(rival) > rank(i));
        let drawn = rivals
            .into_iter()
            .filter_map(|rival| shared(&segment, &lines[rival].segment));
        let rest = segment.without(drawn.collect(), SAME_LINE);
        rest.map(move |segment| Line { segment, width })
    };
    lines
        .par_iter()
        .enumerate()
        .flat_map_iter(remainder)
        .collect()
}

/// The stretch of `segment` that lies alongside `other`, if all of that stretch is on it.
fn shared(segment: &Segment, other: &Segment) -> Option<Span> {
    let (along, its) = (segment.direction().xy(), other.direction().xy());
    let [a, b] = other
        .0
        .map(|p| (p - segment.0[0]).xy().dot(&along) / along.norm_squared());
    let span = [a.min(b).max(0.), a.max(b).min(1.)];
    let aside = |p: &Point| (p - other.0[0]).xy().perp(&its).powi(2);
    let on = |p: &Point| aside(p) <= SAME_LINE.powi(2) * its.norm_squared();
    (span[0] < span[1] && segment.part(span).0.iter().all(on)).then_some(span)
}
