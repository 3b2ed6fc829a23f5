//! What each style makes of the bodies on a page.

use rayon::prelude::*;

use super::body::Body;
use super::convex::rect_around;
use super::detail::{self, Detail};
use super::fills::{self, Piece};
use super::hidden::{Crowd, Sight};
use super::layer::{Layer, Microns, Paint};
use super::light::Light;
use super::mosaic::{Grid, Mosaic};
use super::strokes::{self, Line, Pens};
use super::{Options, Page, Style, jigsaw, silhouette};
use crate::geometry::Point;
use crate::progress::Stage;
use crate::scene::{Scene, SceneError};

/// A trap is this share of the page's longer side: over a pixel when the page fills a screen.
const TRAP_SHARE: f64 = 1. / 600.;

/// A trap is also at least this many pixels.
const TRAP_PIXELS: f64 = 1.5;

/// A part that is fewer traps broad than this is small: it lies on an undercoat.
const SMALL_TRAPS: f64 = 3.;

/// So does one up to this broad, if edges are drawn over all its seams.
const SMALL_EDGED_TRAPS: f64 = 16.;

/// A silhouette of dust has no island or hole of fewer grains than this, which no cutter could cut.
const SPECK_GRAINS: f64 = 1.5;

/// The settings of one drawing, resolved for its page.
pub struct Artist<'a> {
    page: &'a Page,
    options: &'a Options,
    light: Light,
    pens: Option<Pens>,
    grain: f64,
    trap: f64,
    report: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Artist<'a> {
    pub fn new(page: &'a Page, options: &'a Options, report: &'a (dyn Fn(f64) + Sync)) -> Self {
        let [width, height] = page.size();
        Self {
            page,
            options,
            light: Light::of(options),
            pens: page.stroke.map(|widest| Pens::new(widest, options)),
            grain: detail::grain(page),
            trap: (TRAP_SHARE * width.max(height)).max(TRAP_PIXELS * page.pixel()),
            report,
        }
    }

    /// The layers that show a scene given in page coordinates, and how many of its parts were too
    /// small to draw one by one.
    pub fn draw(&self, scene: &Scene) -> Result<(Vec<Layer>, u64), SceneError> {
        let detail = self.detail(scene)?;
        let fine = scene.part_count() - detail.parts.len() as u64;
        let grid = Grid::new(self.page, self.grain);
        let mosaic = Mosaic::new(&detail, grid, self.light, &self.stage(0., 0.3));
        let bodies = bodies(detail, &mosaic);
        let layers = match self.options.style {
            Style::Silhouette => self.silhouette(&bodies, &mosaic.pieces()),
            Style::Shaded | Style::Flat | Style::Lines | Style::Lit => {
                let (pieces, lines) = self.visible(bodies, &mosaic);
                let grain = (fine > 0).then_some(self.grain);
                let fills = || fills::layers(pieces, self.trap, grain);
                let edges = || {
                    strokes::layers(
                        lines,
                        self.options.ink.bytes(),
                        self.options.style != Style::Lines,
                    )
                };
                let dust = || fills::layers(mosaic.pieces(), self.trap, grain);
                let (fills, (edges, dust)) = rayon::join(fills, || rayon::join(edges, dust));
                [fills, edges, dust].into_iter().flatten().collect()
            }
        };
        Ok((layers, fine))
    }

    /// A line drawing has no way to show dust, so it is of the tree without it.
    fn detail<'s>(&self, scene: &'s Scene) -> Result<Detail<'s>, SceneError> {
        let dust_size = detail::dust_size(scene, self.grain);
        let Some(pens) = self.pens.filter(|_| self.options.style == Style::Lines) else {
            return Detail::new(scene, dust_size);
        };
        let mut detail = Detail::new(scene, dust_size.max(pens.smallest_outline()))?;
        detail.dust = Vec::new();
        Ok(detail)
    }

    /// What shows of the bodies' faces and edges, in the order of the bodies.
    fn visible(&self, bodies: Vec<Body>, mosaic: &Mosaic) -> (Vec<Piece>, Vec<Line>) {
        let crowd = Crowd::new(&bodies);
        let stage = self.stage(0.3, 0.7);
        let seen = bodies.par_iter().enumerate().map(|(index, body)| {
            let mut sight = crowd.sight(index);
            let mut pieces = self.pieces(body, &mut sight);
            pieces.retain(|piece| !mosaic.covers(&rect_around(&piece.corners, 0.)));
            stage.step(bodies.len());
            (pieces, self.lines(body, &sight))
        });
        let (pieces, lines): (Vec<_>, Vec<_>) = seen.unzip();
        (pieces.into_iter().flatten().collect(), lines.concat())
    }

    fn stroke(&self, body: &Body) -> Option<Microns> {
        self.pens?.width(body.breadth)
    }

    fn lines(&self, body: &Body, sight: &Sight) -> Vec<Line> {
        let Some(width) = self.stroke(body) else {
            return Vec::new();
        };
        let lines = sight.lines().into_iter();
        lines.map(|segment| Line { segment, width }).collect()
    }

    fn pieces(&self, body: &Body, sight: &mut Sight) -> Vec<Piece> {
        if self.options.style == Style::Lines {
            return Vec::new();
        }
        let traps = body.breadth / self.trap;
        let edged = self.stroke(body).is_some() && !body.is_round();
        let small = traps
            < if edged {
                SMALL_EDGED_TRAPS
            } else {
                SMALL_TRAPS
            };
        let small = small.then(|| self.light.blur(body.material));
        let pieces = sight.faces().iter().flat_map(|face| {
            let colour = self
                .light
                .face(body.material, &face.facet.plane.normal, traps);
            face.polygons.iter().map(move |corners| Piece {
                corners: corners.clone(),
                colour,
                small,
            })
        });
        pieces.collect()
    }

    fn silhouette(&self, bodies: &[Body], dust: &[Piece]) -> Vec<Layer> {
        let outlines: Vec<_> = bodies.par_iter().filter_map(Body::outline).collect();
        let dust: Vec<&[Point]> = dust.iter().map(|piece| &piece.corners[..]).collect();
        let speck = if dust.is_empty() {
            0.
        } else {
            SPECK_GRAINS * self.grain.powi(2)
        };
        let outlined = self.page.stroke.map(Microns::from_mm).map(Paint::Stroke);
        let paint = outlined.unwrap_or(Paint::Fill);
        let shapes = silhouette::shapes(&outlines, jigsaw::join(&dust), speck);
        Layer::batch(self.options.ink.bytes(), paint, shapes)
    }

    fn stage(&self, start: f64, end: f64) -> Stage<'a> {
        Stage::new(self.report, [start, end])
    }
}

/// The parts that are not buried in dust.
fn bodies<'a>(detail: Detail<'a>, mosaic: &Mosaic) -> Vec<Body<'a>> {
    drop(detail.dust);
    let parts = detail.parts.par_iter();
    let unburied = parts.filter(|part| !mosaic.covers(&detail::footprint(part)));
    unburied.filter_map(Body::new).collect()
}
