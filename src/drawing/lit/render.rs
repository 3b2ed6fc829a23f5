//! A lit picture, from its options to its file.

use std::io::Write;

use super::film::Film;
use super::irradiance::Cache;
use super::pipeline;
use super::sky::Sky;
use super::tracer::Tracer;
use super::visibility::Camera;
use crate::drawing::format::png;
use crate::drawing::printout::{Content, Printout};
use crate::drawing::sheets::Picture;
use crate::drawing::{
    Error, Format, Lighting, Options, Page, PosterSheet, Stroke, Style, Warning, subject,
};
use crate::progress::Stage;
use crate::{Fix, Scene, range};

/// A scene with soft shadows, bounced light and glowing parts, as a picture of pixels.
///
/// The page makes room for the shadow on the ground. With no background, that shadow is translucent,
/// always less than half opaque.
#[derive(Clone)]
pub struct Render {
    printout: Printout,
}

impl Render {
    /// Renders `scene` on all cores. Of the `options`, the style, stroke and ink do not apply.
    ///
    /// # Errors
    ///
    /// If the options make no [`Page`], or there are too many pixels, parts or samples.
    pub fn new(scene: &Scene, options: &Options, lighting: &Lighting) -> Result<Self, Error> {
        Self::with_progress(scene, options, lighting, &|_| {})
    }

    /// Like [`new`](Self::new), and tells `progress` now and then what fraction is done.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_progress(
        scene: &Scene,
        options: &Options,
        lighting: &Lighting,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        let allowed = 1.0..=Lighting::MAX_SAMPLES.into();
        if let Err(error) = range::check(
            "--samples",
            lighting.samples.into(),
            allowed,
            "rays a pixel",
        ) {
            let fix = Fix::new("use the usual number").unset("samples");
            return Err(Error::from(error).with_fixes(vec![fix]));
        }
        let view = options.view.unwrap_or(scene.view());
        let sun = options.sun.unwrap_or(lighting.light.usual_sun(view));
        let mut sky = Sky::new(lighting.light, view, sun);
        let options = Options {
            style: Style::Lit,
            stroke: Stroke::Auto,
            sun: Some(sun),
            background: options.background.or(sky.backdrop),
            ..options.clone()
        };
        let visible = subject::visible(scene)?;
        let scene = &*visible.in_palette(options.palette.as_ref());
        sky.suit(scene);
        let paper = Page::new(scene, &options)?;
        let page = paper.unmarked();
        let size = page.pixels()?;

        let on_page = scene.transformed(&page.transform());
        let tracer = Tracer::new(&on_page, sky)?;
        let camera = Camera::new(&tracer, &page, lighting.samples);
        let cache = Cache::new(&tracer, lighting.samples);
        let film = Film::new(&page, options.background, &tracer.sky)?;
        let stage = Stage::new(progress, [0., 1.]);
        let mut png = Vec::new();
        let bands = pipeline::bands(&camera, &cache, &film, &stage);
        png::write(size, &options, bands, &mut png)?;
        let picture = Content::Picture(Picture::new(png, size));
        Ok(Self {
            printout: Printout::new(paper, options, picture),
        })
    }

    /// The page, and where the scene lies on it.
    pub fn page(&self) -> &Page {
        &self.printout.page
    }

    /// The sheets of a [`Poster`](crate::drawing::Poster), row by row. There are
    /// none unless [`Options::tile`] is given.
    pub fn sheets(&self) -> &[PosterSheet] {
        &self.printout.sheets
    }

    /// Why the picture may not serve as it is.
    pub fn warnings(&self) -> &[Warning] {
        self.printout.page.warnings()
    }

    /// Writes the PNG.
    ///
    /// # Errors
    ///
    /// If `out` fails, or for a poster, which needs [`write_sheet`](Self::write_sheet).
    pub fn write(&self, out: impl Write) -> Result<(), Error> {
        self.write_as(Format::Png, out)
    }

    /// Writes the PNG of one sheet of a poster.
    ///
    /// # Errors
    ///
    /// If `out` fails, or the picture has no such sheet.
    pub fn write_sheet(&self, sheet: PosterSheet, out: impl Write) -> Result<(), Error> {
        self.write_sheet_as(sheet, Format::Png, out)
    }

    /// Writes a PNG, a PDF or an EPS. A poster's PDF has a page for each sheet.
    ///
    /// # Errors
    ///
    /// If `out` fails, for an SVG, or for a poster in any format but PDF.
    pub fn write_as(&self, format: Format, out: impl Write) -> Result<(), Error> {
        self.printout.write(format, out)
    }

    /// Writes one sheet of a poster as a PNG, a PDF or an EPS.
    ///
    /// # Errors
    ///
    /// If `out` fails, for an SVG, or if the picture has no such sheet.
    pub fn write_sheet_as(
        &self,
        sheet: PosterSheet,
        format: Format,
        out: impl Write,
    ) -> Result<(), Error> {
        self.printout.write_sheet(sheet, format, out)
    }
}

impl std::fmt::Debug for Render {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Render")
            .field("page", &self.printout.page)
            .finish_non_exhaustive()
    }
}
