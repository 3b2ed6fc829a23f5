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

// The stages: the scene's place on the page, what can be seen, what a style makes of it, its paths,
// and their file.
mod page;

mod visibility;

mod styles;

mod paths;

mod format;

// Or else a path-traced picture.
mod lit;

use std::{fmt, io::Write};

pub use error::Error;
pub use format::Format;
pub use limits::{MAX_PAGE_MM, MAX_PIXELS, MAX_PNG_SIDE};
pub use lit::{Light, Lighting, Render};
pub use options::{Options, Stroke, Style};
pub use page::Page;
pub use paper::{Orientation, Paper, Sheet};
pub use warning::Warning;

use crate::{Colour, Scene};
use paths::{Contour, Paint};
use styles::{Artwork, StyleInput};

/// A scene projected onto a page, with all that is hidden removed, ready to write in any [`Format`].
#[derive(Clone)]
pub struct Drawing {
    page: Page,
    options: Options,
    artwork: Artwork,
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
        let colours = options.palette.as_ref().map(|it| it.colours(scene));
        let inks: Vec<_> = colours.iter().flatten().map(|it| it.bytes()).collect();
        let scene = colours.map_or(scene.clone(), |colours| scene.repainted(&colours));
        let scene = &scene.transformed(&page.transform);
        let artwork = styles::draw(&StyleInput {
            scene,
            page: &page,
            options,
            inks: &inks,
            progress,
        })?;
        if artwork.paths.is_empty() {
            return Err(Error::Blank);
        }
        progress(1.);
        Ok(Self {
            page,
            options: options.clone(),
            artwork,
        })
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
            let [r, g, b] = paths[0].colour.map(|channel| f64::from(channel) / 255.);
            Some((paths[0].layer?, Colour::new(r, g, b)))
        })
    }

    /// Why the drawing may not serve as it is.
    pub fn warnings(&self) -> &[Warning] {
        &self.artwork.warnings
    }

    /// Writes the drawing, buffered.
    ///
    /// # Errors
    ///
    /// If `out` fails, or, before anything is written, if a PNG would pass [`MAX_PIXELS`].
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), Error> {
        format.write(self, out)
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
