//! Exact orthographic drawings for print, as SVG, PDF, EPS and PNG.
//!
//! ```
//! use boxwood::drawing::{Drawing, Format, Options, Orientation, Paper, Sheet};
//! use boxwood::{Shape, Turtle, View};
//!
//! let mut turtle = Turtle::new();
//! turtle.place(Shape::Box).forward(0.5).turn_z(30.0).place(Shape::Cylinder);
//!
//! let mut options = Options::default();
//! options.view = Some(View::new(30.0, 15.0));
//! options.sheet = Sheet::Paper(Paper::named("a4").unwrap(), Orientation::Portrait);
//! let drawing = Drawing::new(&turtle.finish()?, &options)?;
//! assert_eq!(drawing.page().size(), [210.0, 297.0]);
//!
//! let mut pdf = Vec::new();
//! drawing.write(Format::Pdf, &mut pdf)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// What the caller chooses, and is told.
mod error;
mod limits;
mod options;
mod paper;
mod warning;

// The geometry of the page.
mod convex;
mod tolerance;

// The stages: the scene's place on the page, how finely it is drawn, what can be seen, what a style
// makes of it, its paths, the paper that they go on, and the file.
mod fit;
mod ground;
mod page;

mod route;

mod visibility;

mod shadows;

mod styles;

mod paths;

mod sheets;

mod format;

// The style `lit`, which makes a path-traced picture of pixels in place of paths.
mod lit;

use std::fmt;
use std::io::Write;

pub use error::Error;
pub use format::Format;
pub use limits::{MAX_PAGE_MM, MAX_PIXELS, MAX_PNG_SIDE};
pub use lit::{Light, Lighting, Render};
pub use options::{Options, Stroke, Style};
pub use page::Page;
pub use paper::{Orientation, Paper, Sheet};
pub use sheets::{Poster, PosterSheet};
pub use warning::Warning;

// For documents of several drawings.
pub(crate) use format::write_pdf;
pub(crate) use sheets::Canvas;

use crate::{Colour, Scene};
use paths::{Contour, Paint};
use route::Route;
use styles::{Artwork, StyleInput};

/// A scene projected onto a page, with all that is hidden removed, ready to write in any [`Format`].
#[derive(Clone)]
pub struct Drawing {
    page: Page,
    options: Options,
    artwork: Artwork,
    /// The sheets of a poster that have something on them.
    sheets: Vec<PosterSheet>,
}

impl Drawing {
    /// Draws `scene`, on all cores.
    ///
    /// # Errors
    ///
    /// If the options make no [`Page`], or too many parts or none are large enough to draw.
    pub fn new(scene: &Scene, options: &Options) -> Result<Self, Error> {
        Self::with_progress(scene, options, &|_| {})
    }

    /// Like [`new`](Self::new), and tells `progress` now and then what fraction is done.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_progress(
        scene: &Scene,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        let page = Page::new(scene, options)?;
        let mut inks = Vec::new();
        let painted = if let Some(palette) = &options.palette {
            let colours = palette.colours(scene);
            inks.extend(colours.iter().map(|ink| ink.bytes()));
            scene.repainted(&colours)
        } else {
            scene.clone()
        };
        let on_page = painted.transformed(&page.transform);
        let mut artwork = styles::draw(&StyleInput {
            scene: &on_page,
            page: &page,
            options,
            route: Route::for_style(&on_page, &page, options)?,
            inks: &inks,
            progress,
        })?;
        artwork.warnings.extend(page.warnings());
        if artwork.paths.is_empty() {
            return Err(Error::Blank);
        }
        let mut drawing = Self {
            page,
            options: options.clone(),
            artwork,
            sheets: Vec::new(),
        };
        if let Some(poster) = page.poster() {
            let is_used = |&sheet: &PosterSheet| !poster.is_blank(sheet, &drawing);
            drawing.sheets = poster.sheets().filter(is_used).collect();
        }
        progress(1.);
        Ok(drawing)
    }

    /// The page, and where the scene lies on it.
    pub fn page(&self) -> &Page {
        &self.page
    }

    /// How many parts were too small to draw one by one. They are merged at the drawing's
    /// resolution, or in a style of lines drawn as single strokes.
    pub fn fine_part_count(&self) -> u64 {
        self.artwork.fine_parts
    }

    /// The resolution to which [fine parts](Self::fine_part_count) are kept, in pixels an inch. It is
    /// [`Options::dpi`], unless the page would then have more than [`MAX_PIXELS`].
    pub fn detail_dpi(&self) -> f64 {
        let sample = visibility::level_of_detail::sample_size(&self.page);
        if sample > self.page.pixel() {
            page::MM_PER_INCH / sample
        } else {
            self.page.dpi
        }
    }

    /// The length of all the lines, in millimetres: how far a pen or a cutter moves at work.
    pub fn line_length(&self) -> f64 {
        let paths = self.artwork.paths.iter();
        let stroked = paths.filter(|path| path.paint != Paint::Fill);
        let contours = stroked.flat_map(|path| &path.contours);
        contours.map(Contour::length).sum()
    }

    /// The number and colour of each pen or ink that has a layer of its own. A colour of the palette
    /// that nothing took has none.
    pub fn layers(&self) -> impl Iterator<Item = (usize, Colour)> {
        let layers = self.artwork.paths.chunk_by(|a, b| a.layer == b.layer);
        layers.filter_map(|paths| {
            // All the paths of a layer have one colour, so the first speaks for them all.
            let first = &paths[0];
            let number = first.layer?;
            let [r, g, b] = first.colour.map(|channel| f64::from(channel) / 255.);
            Some((number, Colour::new(r, g, b)))
        })
    }

    /// Why the drawing may not serve as it is.
    pub fn warnings(&self) -> &[Warning] {
        &self.artwork.warnings
    }

    /// The sheets of a [`Poster`] that have something on them, row by row. There are none unless
    /// [`Options::tile`] is given.
    pub fn sheets(&self) -> &[PosterSheet] {
        &self.sheets
    }

    /// Writes the drawing, buffered. A poster's PDF has a page for each of its [sheets](Self::sheets).
    ///
    /// # Errors
    ///
    /// If `out` fails. Before anything is written, if a PNG would pass [`MAX_PIXELS`], or for a poster
    /// in any format but PDF, which needs [`write_sheet`](Self::write_sheet).
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), Error> {
        let Some(poster) = self.page.poster() else {
            return format.write(Canvas::of(self), self, out);
        };
        if format != Format::Pdf {
            let reason = "only a PDF holds all the sheets of a poster; write a file for each";
            return Err(Error::Inapplicable { reason });
        }
        let canvases = self.sheets.iter().map(|&sheet| poster.canvas(sheet, self));
        write_pdf(canvases, &self.options, &mut out)?;
        Ok(out.flush()?)
    }

    /// Writes one sheet of a poster, buffered.
    ///
    /// # Errors
    ///
    /// If `out` fails. Before anything is written, if a PNG would pass [`MAX_PIXELS`], or the
    /// drawing has no such sheet.
    pub fn write_sheet(
        &self,
        sheet: PosterSheet,
        format: Format,
        out: impl Write,
    ) -> Result<(), Error> {
        let poster = self.page.poster_with(sheet)?;
        format.write(poster.canvas(sheet, self), self, out)
    }

    /// The first layer number that is free for the background or the marks: the one after the last
    /// layer of any pen or ink. In a drawing without layers, the one pen counts as layer 1.
    fn spare_layer(&self) -> usize {
        let last = self.layers().map(|(number, _)| number).max();
        last.unwrap_or(1) + 1
    }
}

impl fmt::Debug for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Drawing")
            .field("page", &self.page)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
