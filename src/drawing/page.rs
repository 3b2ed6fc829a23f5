//! Fitting a scene to a page.
//!
//! Past this point everything is in page coordinates: millimetres from the bottom left corner of
//! the file, x right, y up and z towards the viewer.
//!
//! The *bleed* is the border by which the background runs on past the trimmed page. The *slug* is the
//! border outside the bleed, which holds the crop marks.

use std::ops::RangeInclusive;

use super::convex::Rect;
use super::fit::{Fit, checked_length};
use super::ground::Ground;
use super::limits::{MAX_PAGE_MM, MAX_PIXELS, MAX_PNG_SIDE};
use super::options::Sunlight;
use super::paper::MM_PER_INCH;
use super::poster::{Poster, PosterSheet};
use super::{
    Error, Light, Options, Warning, conflicts, crop_marks, page_fixes, subject, tolerance,
};
use crate::geometry::{Bounds, Plane, Point, Transform, Vector};
use crate::scene::Scene;
use crate::{Fix, range};

/// Towards the light, which comes over the viewer's left shoulder, as is the custom in drawings.
pub(super) const DEFAULT_SUN: Vector = Vector::new(-0.36, 0.48, 0.8);

/// The ground has a shadow only if the sun and the viewer are both above it by an angle with more than
/// this sine. A lower sun would cast a shadow over a hundred times as long as the tree is tall.
const LEAST_ELEVATION: f64 = 0.01;

/// A trap is the strip by which a fill runs on under its neighbour. Its width is this fraction of the
/// page's longer side, which makes it wider than a screen's pixel when the page fills the screen.
const TRAP_FRACTION: f64 = 1. / 600.;

/// A trap is also at least this many pixels.
const TRAP_PIXELS: f64 = 1.5;

/// The values that `--dpi` may have.
const DPI_RANGE: RangeInclusive<f64> = 1.0..=10_000.;

/// Where a scene lies on its page. It costs next to nothing, so it also serves to check
/// [`Options`] before the work of drawing.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    /// Turns and scales the scene, and takes the middle of its picture to the origin.
    centring: Transform,
    /// Width and height, without the bleed and the slug.
    trimmed: [f64; 2],
    /// Millimetres on the page for each unit of the scene.
    scale: f64,
    pub(super) bleed: f64,
    /// The width of the border outside the bleed that holds the crop marks, or 0.
    pub(super) slug: f64,
    poster: Option<Poster>,
    /// Whether the scene's exact bounds were found, so that it is sure to reach the margins.
    is_tight: bool,
    pub(super) dpi: f64,
    /// The width of the widest line, if there are lines.
    pub(super) stroke: Option<f64>,
    /// The width of the widest edge round a part that its paper hides, unless lines were turned off.
    pub(super) outline: Option<f64>,
    /// The unit vector towards the sun.
    pub(super) sun: Vector,
    /// The plane under the tree, if a shadow is seen on it.
    pub(super) ground: Option<Plane>,
}

impl Page {
    /// Fits `scene`, strokes and all, inside the margins.
    ///
    /// # Errors
    ///
    /// If an option is out of range or does not apply to the style, or the page is too small or too
    /// large.
    pub fn new(scene: &Scene, options: &Options) -> Result<Self, Error> {
        let viewed = ViewedScene::new(&subject::visible(scene)?, options);
        Self::lay_out(&viewed, options).map_err(|error| {
            let trial = |options: &Options| Self::lay_out(&viewed, options)?.pixels().map(drop);
            let fixes = page_fixes::find(&error, options, &trial);
            error.with_fixes(fixes)
        })
    }

    fn lay_out(viewed: &ViewedScene, options: &Options) -> Result<Self, Error> {
        if let Some(conflict) = conflicts::first(options) {
            return Err(Error::inapplicable(conflict.reason));
        }
        let [width, height, _] = viewed.bounds.size();
        let dpi = range::check("--dpi", options.dpi, DPI_RANGE, "pixels an inch")?;
        let bleed = checked_length("--bleed", options.bleed, 0.)?;
        let slug = if options.crop_marks {
            crop_marks::slug(bleed)
        } else {
            0.
        };
        let fit = Fit::new([width, height], bleed + slug, options)?;
        check_precision(&viewed.bounds, fit.scale)?;

        let size = fit.trimmed.map(|side| side + 2. * (bleed + slug));
        if size.iter().any(|&side| side > MAX_PAGE_MM) {
            let fixes = Vec::new();
            return Err(Error::PageTooLarge { size, fixes });
        }
        let poster = match fit.tilings {
            Some(tilings) => Some(Poster::new(size, tilings)?),
            None => None,
        };
        let mut page = Self {
            centring: Transform {
                axes: viewed.view.axes * fit.scale,
                origin: (-viewed.bounds.centre().coords * fit.scale).into(),
            },
            trimmed: fit.trimmed,
            scale: fit.scale,
            bleed,
            slug,
            poster,
            is_tight: viewed.turned.bounds_are_tight(),
            dpi,
            stroke: fit.stroke,
            outline: fit.outline,
            sun: viewed.sun,
            ground: None,
        };
        if let Some(ground) = &viewed.ground {
            let under_origin = page.transform().point(Point::new(0., ground.height, 0.));
            page.ground = Some(Plane::through(under_origin, ground.up));
        }
        Ok(page)
    }

    /// Takes the scene to page coordinates.
    pub(super) fn transform(&self) -> Transform {
        let [width, height] = self.size();
        Transform {
            origin: self.centring.origin + Vector::new(width, height, 0.) / 2.,
            ..self.centring
        }
    }

    /// The same page and bleed, whole and with no marks. It has no `ground`, which would have moved.
    pub(super) fn unmarked(&self) -> Self {
        Self {
            slug: 0.,
            poster: None,
            ground: None,
            ..*self
        }
    }

    /// Width and height in millimetres, with the bleed and any crop marks.
    pub fn size(&self) -> [f64; 2] {
        self.trimmed
            .map(|side| side + 2. * (self.bleed + self.slug))
    }

    /// Width and height in millimetres once the page is trimmed. That is the middle of its
    /// [`size`](Self::size).
    pub fn trimmed_size(&self) -> [f64; 2] {
        self.trimmed
    }

    /// How the page is divided among sheets, if [`Options::tile`] asks for that.
    pub fn poster(&self) -> Option<&Poster> {
        self.poster.as_ref()
    }

    /// Millimetres on the page for each unit of the scene.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Where a point of the scene is drawn, in millimetres right of and below the top left corner.
    pub fn project(&self, point: [f64; 3]) -> [f64; 2] {
        let on_page = self.transform().point(Point::from(point));
        [on_page.x, self.size()[1] - on_page.y]
    }

    /// The width and height of a PNG of this page, or of one sheet of a poster.
    ///
    /// # Errors
    ///
    /// If that is more than [`MAX_PIXELS`], or a side is more than [`MAX_PNG_SIDE`].
    pub fn pixels(&self) -> Result<[u32; 2], Error> {
        let size = self
            .poster
            .map_or(self.size(), |poster| poster.sheet_size());
        let count = |side: f64| (side / self.pixel()).round().max(1.) as u32;
        let pixels = size.map(count);
        let fixes = || {
            let [width, height] = size.map(|side| side / MM_PER_INCH);
            // One less allows for rounding each side up to whole pixels.
            let finest = (MAX_PIXELS as f64 / (width * height)).sqrt().floor() - 1.;
            let dpi = finest.min(Options::default().dpi);
            vec![Fix::new(format!("use {dpi} pixels an inch")).set("dpi", dpi)]
        };
        if u64::from(pixels[0]) * u64::from(pixels[1]) > MAX_PIXELS {
            return Err(Error::TooManyPixels {
                pixels,
                fixes: fixes(),
            });
        }
        if pixels.iter().any(|&side| side > MAX_PNG_SIDE) {
            return Err(Error::SideTooLong {
                pixels,
                fixes: fixes(),
            });
        }
        Ok(pixels)
    }

    /// What a caller should know about how the scene fits the page.
    pub(super) fn warnings(&self) -> &'static [Warning] {
        if self.is_tight {
            &[]
        } else {
            &[Warning::LooseFit]
        }
    }

    /// The page's poster, if it has one with this sheet.
    pub(super) fn poster_with(&self, sheet: PosterSheet) -> Result<&Poster, Error> {
        if let Some(poster) = self.poster()
            && poster.sheets().any(|own| own == sheet)
        {
            return Ok(poster);
        }
        Err(Error::inapplicable("that sheet belongs to another poster"))
    }

    /// The page with its bleed and slug.
    pub(super) fn rect(&self) -> Rect {
        Rect::from_corners([0.; 2], self.size())
    }

    /// How far a fill runs on under its neighbour, so that no paper shows between them.
    pub(super) fn trap(&self) -> f64 {
        (TRAP_FRACTION * self.size()[0].max(self.size()[1])).max(TRAP_PIXELS * self.pixel())
    }

    /// The side of a pixel, in millimetres. Pixels are counted from the top left corner.
    pub(super) fn pixel(&self) -> f64 {
        MM_PER_INCH / self.dpi
    }
}

/// A scene and its light, turned to face the viewer but still in scene units.
struct ViewedScene {
    /// Turns the scene to face the viewer.
    view: Transform,
    turned: Scene,
    /// The unit vector towards the sun.
    sun: Vector,
    /// The plane under the scene, if a shadow is seen on it.
    ground: Option<Ground>,
    /// The box round the turned scene and any shadow on the ground.
    bounds: Bounds,
}

impl ViewedScene {
    fn new(scene: &Scene, options: &Options) -> Self {
        let standpoint = options.view.unwrap_or(scene.view());
        let view = standpoint.transform();
        let is_soft = options.style.sunlight() == Sunlight::Soft;
        let sun = match options.sun {
            Some(sun) => view.vector(sun.direction()),
            None if is_soft => view.vector(Light::Day.usual_sun(standpoint).direction()),
            None => DEFAULT_SUN,
        };
        let up = view.axis(1);
        let turned = scene.transformed(&view);
        let mut bounds = turned.bounds();
        let mut ground = None;
        // These are the sines of the angles above the ground. The viewer lies along z.
        let viewer_elevation = up.z;
        let sun_elevation = up.dot(&sun);
        if options.shows_ground_shadow() && viewer_elevation.min(sun_elevation) > LEAST_ELEVATION {
            let height = scene.bounds().min[1];
            let plane = Ground { up, height };
            let shadow = if is_soft {
                plane.soft_shadow(scene, &view, sun)
            } else {
                plane.sharp_shadow(scene, &view, sun)
            };
            bounds = bounds.union(shadow);
            ground = Some(plane);
        }
        Self {
            view,
            turned,
            sun,
            ground,
            bounds,
        }
    }
}

/// Refuses a box that, at `scale` millimetres a unit, reaches so far from the origin that rounding
/// would spoil the drawing.
fn check_precision(bounds: &Bounds, scale: f64) -> Result<(), Error> {
    let coordinates = bounds.min.into_iter().chain(bounds.max);
    let farthest = scale * coordinates.map(f64::abs).fold(0., f64::max);
    // This refuses a NaN too.
    if !(0. ..tolerance::FARTHEST).contains(&farthest) {
        return Err(Error::Imprecise);
    }
    Ok(())
}
