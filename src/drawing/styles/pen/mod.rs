//! Drawing with a pen: the edges of parts, the centre lines of slim ones, and any tone over them.
//!
//! A part's *breadth* is its least width on the page, and decides how it is drawn. A broad part is
//! *outlined* by its edges. A *slim* part has no room for an outline, and is one centre line. A *fine*
//! part spans less than the [cutoff](crate::drawing::visibility::LevelOfDetail::cutoff), and is a dot.
//! *Tone* is shading by lines. A [`Line`] with no place serves as a pen, for its width and colour.

mod pens;
mod ruling;

use rayon::prelude::*;

pub use pens::Pens;
pub use ruling::{Course, Ruling};

use super::input_output::{Artwork, StyleInput};
use crate::drawing::convex::{Segment, everywhere};
use crate::drawing::paths::strokes::{self, Line, LineWeights};
use crate::drawing::visibility::level_of_detail::Division;
use crate::drawing::visibility::{
    Dot, Fragment, NO_PART, OccluderIndex, PointCloud, ProjectedPart, VisiblePart, crossings,
};
use crate::drawing::{Error, Warning};
use crate::geometry::Vector;

/// The points that stand for fine parts are this fraction of the cutoff apart: about a pen's width.
const POINT_SPACING: f64 = 0.45;

/// Takes the place of the usual [`LineWeights::breadth_per_width`] where there are lines of tone. It is
/// lower, so that edges are bolder and stand out among the lines of tone.
const BREADTH_PER_BOLD_EDGE: f64 = 13.;

/// Lines of tone are this many times finer than edges, unless there is only one pen.
const TONE_FINENESS: f64 = 2.;

/// The fraction of the drawing's progress that is done once the outlined parts have been clipped.
const PROGRESS_AFTER_CLIPPING: f64 = 0.7;

/// No stroke is left out for being short, since a very short stroke is how a dot is drawn.
const SHORTEST_STROKE_WIDTHS: f64 = 0.;

/// How a style gives tone with lines.
pub trait Toner: Sync {
    /// The lines on what shows of a part, in this width of pen.
    fn on_part(&self, part: &ProjectedPart, fragments: Vec<Fragment>, width: f64) -> Vec<Segment>;

    /// The lines on what the tree does not hide of the ground.
    fn on_ground(&self, tree: &OccluderIndex, width: f64) -> Vec<Segment>;
}

/// Finds the lines that show of each part, leaves out those that there is no room for, and orders the
/// rest for the pen. A `toner` adds lines of tone.
pub fn draw(input: &StyleInput, pens: &Pens, toner: Option<&dyn Toner>) -> Result<Artwork, Error> {
    let widest = input.page.stroke.ok_or(Error::NoStroke)?;
    let mut weights = LineWeights::new(widest, input.options);
    if toner.is_some() {
        weights.breadth_per_width = BREADTH_PER_BOLD_EDGE;
    }
    let detail = input.route.detail();
    let Division { large, fine } = input.route.divide(input.scene);
    let cloud = PointCloud::new(&fine, POINT_SPACING * detail.cutoff);
    drop(fine);
    let parts = ProjectedPart::all(&large, &input.page.sun);
    drop(large);
    let index = OccluderIndex::new(&parts);
    crossings::check_sample(&index)?;
    let draughtsman = Draughtsman {
        input,
        pens,
        toner,
        weights,
        index: &index,
        cloud: &cloud,
    };

    let slim: Vec<_> = (0..parts.len())
        .filter(|&number| draughtsman.is_slim(number))
        .collect();
    let lines = draughtsman.all_lines(&slim)?;
    let mut paths = strokes::paths(lines, SHORTEST_STROKE_WIDTHS);
    for path in &mut paths {
        path.layer = pens.layer(path.colour);
    }
    paths.sort_by_key(|path| path.layer);
    let mut artwork = Artwork::new(paths, detail.fine_parts + slim.len() as u64);
    if cloud.is_crowded {
        artwork.warn(Warning::Crowded);
    }
    Ok(artwork)
}

/// Finds the lines that show of each part, and chooses their pens.
struct Draughtsman<'a> {
    input: &'a StyleInput<'a>,
    pens: &'a Pens,
    toner: Option<&'a dyn Toner>,
    weights: LineWeights,
    index: &'a OccluderIndex<'a>,
    cloud: &'a PointCloud<'a>,
}

/// What shows of one outlined part.
struct PartLines {
    edges: Vec<Line>,
    tone: Vec<Line>,
}

impl Draughtsman<'_> {
    fn is_slim(&self, number: usize) -> bool {
        self.index.parts[number].breadth < self.weights.slim_breadth()
    }

    /// All the lines that there is room for, given the numbers of the slim parts.
    fn all_lines(&self, slim: &[usize]) -> Result<Vec<Line>, Error> {
        let stage = self.input.stage_until(PROGRESS_AFTER_CLIPPING);
        let outlined = self.index.filter_map(|number| {
            stage.step(self.index.window_count());
            self.edges_and_tone(number)
        });
        let (edges, mut tone): (Vec<_>, Vec<_>) = outlined
            .into_iter()
            .map(|lines| (lines.edges, lines.tone))
            .unzip();
        self.index.crossings.check()?;
        tone.push(self.ground_tone());

        let centre_lines = self.centre_lines(slim);
        let page = self.input.page.rect();
        Ok(strokes::thinned(
            edges.concat(),
            centre_lines,
            &tone.concat(),
            self.weights,
            &page,
        ))
    }

    /// What shows of the slim parts of these numbers, and then of the dots.
    fn centre_lines(&self, slim: &[usize]) -> Vec<Line> {
        let of_parts = slim
            .par_iter()
            .flat_map_iter(|&number| self.centre_line(&self.index.parts[number]));
        let of_dots = self
            .cloud
            .dots()
            .par_iter()
            .flat_map_iter(|dot| self.dot(dot));
        of_parts.chain(of_dots).collect()
    }

    /// The edges and the lines of tone of the part of this number, unless it is slim or hidden.
    fn edges_and_tone(&self, number: usize) -> Option<PartLines> {
        if self.is_slim(number) {
            return None;
        }
        let part = &self.index.parts[number];
        let visible = VisiblePart::new(self.index, number, &everywhere())?;
        let material = part.part.material;
        let ink = self.pens.for_edges(material);
        let edges = self.past_dots(self.weights.pen(part.breadth, ink), visible.lines());
        let Some(toner) = self.toner else {
            return Some(PartLines {
                edges,
                tone: Vec::new(),
            });
        };
        let pen = self
            .tone_weights()
            .pen(part.breadth / TONE_FINENESS, self.pens.for_tone(material));
        let tone = toner.on_part(part, visible.fragments(), pen.width.mm());
        Some(PartLines {
            edges,
            tone: self.past_dots(pen, tone),
        })
    }

    /// The lines of the shadow on the ground, in the boldest pen.
    fn ground_tone(&self) -> Vec<Line> {
        let Some(toner) = self.toner else {
            return Vec::new();
        };
        // The ground is broader than any part, so it takes the widest pen.
        let ground_breadth = f64::MAX;
        let pen = self.tone_weights().pen(ground_breadth, self.pens.boldest);
        self.past_dots(pen, toner.on_ground(self.index, pen.width.mm()))
    }

    fn centre_line(&self, part: &ProjectedPart) -> Vec<Line> {
        let pen = self
            .weights
            .pen(part.breadth, self.pens.for_tone(part.part.material));
        // The line may stop short of the part's ends by the width of the finest line.
        let slack = self.weights.finest;
        self.past_outlined_parts(pen, part.centre_line(slack), part.order)
    }

    /// What shows of a dot. One that stands for a single slender part is a short stroke along the part,
    /// as it would be if the part were slim.
    fn dot(&self, dot: &Dot) -> Vec<Line> {
        let mut breadth = self.weights.slim_breadth() / 2.;
        // From the dot's centre to one end of its stroke.
        let mut half = Vector::zeros();
        if let Some(twig) = dot.twig {
            breadth = breadth.min(twig.breadth.into());
            let [x, y] = twig.half_length.map(f64::from);
            half = Vector::new(x, y, 0.);
        }
        let pen = self.weights.pen(breadth, self.pens.for_tone(dot.material));
        let stroke = Segment([dot.centre - half, dot.centre + half]);
        self.past_outlined_parts(pen, stroke, NO_PART)
    }

    /// The stretches of some segments that no fine part hides, as lines in this pen.
    fn past_dots(&self, pen: Line, segments: Vec<Segment>) -> Vec<Line> {
        let visible = self.cloud.unoccluded(segments);
        visible
            .into_iter()
            .map(|segment| pen.along(segment))
            .collect()
    }

    /// The stretches of a segment that no outlined part hides, as lines in this pen. The segment
    /// belongs to the part that has `order` parts placed before it.
    ///
    /// Slim parts do not hide each other's lines, which would only break them where they cross.
    fn past_outlined_parts(&self, pen: Line, segment: Segment, order: u64) -> Vec<Line> {
        let visible = self
            .index
            .unoccluded_line(segment, order, self.weights.slim_breadth());
        visible
            .into_iter()
            .map(|segment| pen.along(segment))
            .collect()
    }

    /// The widths that lines of tone may have.
    fn tone_weights(&self) -> LineWeights {
        LineWeights {
            widest: (self.weights.widest / TONE_FINENESS).max(self.weights.finest),
            ..self.weights
        }
    }
}
