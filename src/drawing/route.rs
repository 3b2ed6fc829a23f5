//! Choosing how the parts of a scene are drawn: all exactly, or the finest by something cheaper.
//!
//! A tree may have billions of parts, and a page can show only millions. So in a large scene the
//! parts below the page's resolution are *fine*, and something whose cost depends only on the page
//! stands in for them: a raster for a style of fills, or points for a style of lines. Sizes are
//! measured in *samples*, whose side is given by [`level_of_detail::sample_size`].

use rstar::Envelope;

use super::paths::strokes::LineWeights;
use super::visibility::LevelOfDetail;
use super::visibility::level_of_detail::{self, Division, footprint};
use super::{Options, Page};
use crate::scene::{Scene, SceneError};

/// A scene of no more parts than this is drawn exactly however small they are, in a second or two.
/// A fuzzer gets fewer, or its small scenes would never reach the other routes.
const FEW_PARTS: u64 = if cfg!(fuzzing) { 6 } else { 100_000 };

/// Parts that span fewer samples than this go into the raster. Their outlines would take more room
/// in a file than their samples do.
const RASTER_SAMPLES: f64 = 4.;

/// Parts that span fewer samples than this become points, however fine the pen. In print that is
/// about the size below which the finest line draws a part as a dot anyway, so the tone is the same.
const POINT_SAMPLES: f64 = 2.75;

/// Many parts are piled up if their rectangles could cover the page this many times. Most are then
/// hidden, which a raster finds far sooner than clipping does, above all if they lie in one plane.
const PILED_LAYERS: f64 = 2.;

/// But a raster visits every sample of every rectangle, and more than this many would take minutes.
/// Clipping then culls such a pile, or refuses it at once.
const MOST_PILED_SAMPLES: f64 = 1e10;

/// How a scene is drawn. On every route, the parts that are not fine are clipped exactly.
#[derive(Clone, Copy)]
pub enum Route {
    /// No part is fine.
    Exact,
    /// Fine parts are sampled into a raster, a tile at a time. A raster keeps how dark they look
    /// together, which is what a style of fills needs.
    Tiled(LevelOfDetail),
    /// Fine parts become points. A thin twig may pass between a raster's samples, but it always gets
    /// a point, which is what a pen or a widened silhouette needs.
    Points(LevelOfDetail),
}

impl Route {
    /// The route for a scene in page coordinates.
    pub fn for_style(scene: &Scene, page: &Page, options: &Options) -> Result<Self, SceneError> {
        // A style that draws small parts as dots has no use for the shape of anything under this size.
        // It is `None` for a style that needs fills.
        let dot_size = match page.stroke {
            Some(width) if options.style.is_linework() => {
                Some(LineWeights::new(width, options).slim_breadth())
            }
            _ => options.min_feature.map(|width| width / 2.),
        };
        Self::choose(scene, page, dot_size)
    }

    /// The route for the shadows of a scene that is turned to face the sun. They are always fills.
    pub fn for_shadows(scene: &Scene, page: &Page) -> Result<Self, SceneError> {
        Self::choose(scene, page, None)
    }

    /// `dot_size` is the size in millimetres below which the style draws a part as a dot. It is `None`
    /// for a style that needs fills.
    fn choose(scene: &Scene, page: &Page, dot_size: Option<f64>) -> Result<Self, SceneError> {
        if scene.part_count() <= FEW_PARTS {
            // Every part will be handled one by one, and `--max-parts` may be lower than `FEW_PARTS`.
            scene.check_limit(scene.part_count())?;
            return Ok(Self::Exact);
        }
        let sample = level_of_detail::sample_size(page);
        let coarsest = RASTER_SAMPLES * sample;
        let detail = match dot_size {
            None => LevelOfDetail::new(scene, coarsest)?,
            // The first try fails if too many parts are too large to be points. The second lets larger
            // parts be points, which leaves fewer to be drawn one by one.
            Some(size) => LevelOfDetail::new(scene, size.max(POINT_SAMPLES * sample))
                .or_else(|_| LevelOfDetail::new(scene, size.max(coarsest)))?,
        };
        if detail.fine_parts == 0 && (dot_size.is_some() || !is_piled_up(scene, page)) {
            Ok(Self::Exact)
        } else if dot_size.is_some() {
            Ok(Self::Points(detail))
        } else {
            Ok(Self::Tiled(detail))
        }
    }

    /// Which parts are fine.
    pub fn detail(self) -> LevelOfDetail {
        match self {
            Self::Exact => LevelOfDetail::FULL,
            Self::Tiled(detail) | Self::Points(detail) => detail,
        }
    }

    /// Divides the whole scene at once into the parts that are fine and the parts that are not.
    pub fn divide(self, scene: &Scene) -> Division<'_> {
        self.detail().divide_scene(scene)
    }
}

/// It visits every part, so none may be fine.
fn is_piled_up(scene: &Scene, page: &Page) -> bool {
    let covered: f64 = scene.parts().map(|part| footprint(&part).area()).sum();
    let samples = covered / level_of_detail::sample_size(page).powi(2);
    covered > PILED_LAYERS * page.rect().area() && samples < MOST_PILED_SAMPLES
}
