//! A drawing made of paths.

use std::fmt;
use std::io::Write;

use super::paper::MM_PER_INCH;
use super::paths::{Contour, Paint, Path};
use super::printout::{Content, Printout};
use super::route::Route;
use super::sheets::Canvas;
use super::styles::{self, StyleInput};
use super::visibility::level_of_detail;
use super::{Error, Format, Options, Page, PosterSheet, Stroke, Style, Warning, subject};
use crate::{Colour, Scene};

/// A scene projected onto a page, with all that is hidden removed, ready to write in any [`Format`].
#[derive(Clone)]
pub struct Drawing {
    printout: Printout,
    fine_parts: u64,
    warnings: Vec<Warning>,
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
        let mut scene = subject::simplified(&subject::visible(scene)?, options);
        let mut inks = Vec::new();
        // A style of lines chooses its own pens, and needs the parts' own colours for their tone.
        if let Some(palette) = &options.palette
            && !options.style.is_linework()
        {
            let colours = palette.colours(&scene);
            inks.extend(colours.iter().map(|ink| ink.bytes()));
            scene = scene.repainted(&colours);
        }
        let on_page = scene.transformed(&page.transform());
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
        artwork
            .warnings
            .extend(lost_in_background(&artwork.paths, options));
        progress(1.);
        Ok(Self {
            printout: Printout::new(page, options.clone(), Content::Paths(artwork.paths)),
            fine_parts: artwork.fine_parts,
            warnings: artwork.warnings,
        })
    }

    /// The page, and where the scene lies on it.
    pub fn page(&self) -> &Page {
        &self.printout.page
    }

    /// How many parts were too small to draw one by one. They are merged at the drawing's
    /// resolution, or in a style of lines drawn as single strokes.
    pub fn fine_part_count(&self) -> u64 {
        self.fine_parts
    }

    /// The resolution to which [fine parts](Self::fine_part_count) are kept, in pixels an inch. It is
    /// [`Options::dpi`], unless the page would then have more than [`MAX_PIXELS`](super::MAX_PIXELS).
    pub fn detail_dpi(&self) -> f64 {
        let sample = level_of_detail::sample_size(&self.printout.page);
        if sample > self.printout.page.pixel() {
            MM_PER_INCH / sample
        } else {
            self.printout.page.dpi
        }
    }

    /// The length of all the lines, in millimetres: how far a pen or a cutter moves at work.
    pub fn line_length(&self) -> f64 {
        let paths = self.printout.paths().iter();
        let stroked = paths.filter(|path| path.paint != Paint::Fill);
        let contours = stroked.flat_map(|path| &path.contours);
        contours.map(Contour::length).sum()
    }

    /// The number and colour of each pen or ink that has a layer of its own. A colour of the palette
    /// that nothing took has none.
    pub fn layers(&self) -> impl Iterator<Item = (usize, Colour)> {
        let layers = self.printout.paths().chunk_by(|a, b| a.layer == b.layer);
        layers.filter_map(|paths| {
            let first = &paths[0];
            let number = first.layer?;
            let [r, g, b] = first.colour.map(|channel| f64::from(channel) / 255.);
            Some((number, Colour::new(r, g, b)))
        })
    }

    /// Why the drawing may not serve as it is.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The sheets of a [`Poster`](super::Poster), row by row. There are none unless
    /// [`Options::tile`] is given.
    pub fn sheets(&self) -> &[PosterSheet] {
        &self.printout.sheets
    }

    /// Writes the drawing, buffered. A poster's PDF has a page for each of its [sheets](Self::sheets).
    ///
    /// # Errors
    ///
    /// If `out` fails. Before anything is written, if a PNG would pass [`MAX_PIXELS`](super::MAX_PIXELS), or for a poster
    /// in any format but PDF, which needs [`write_sheet`](Self::write_sheet).
    pub fn write(&self, format: Format, out: impl Write) -> Result<(), Error> {
        self.printout.write(format, out)
    }

    /// Writes one sheet of a poster, buffered.
    ///
    /// # Errors
    ///
    /// If `out` fails. Before anything is written, if a PNG would pass [`MAX_PIXELS`](super::MAX_PIXELS), or the
    /// drawing has no such sheet.
    pub fn write_sheet(
        &self,
        sheet: PosterSheet,
        format: Format,
        out: impl Write,
    ) -> Result<(), Error> {
        self.printout.write_sheet(sheet, format, out)
    }

    /// Whether a file of this format is a picture of [`Options::dpi`], in place of paths. That is so if
    /// parts can be seen through, and the format has no transparency.
    pub fn is_flattened_in(&self, format: Format) -> bool {
        self.printout.needs_flattening(format)
    }
}

impl Canvas<'_> {
    /// Adds a drawing, without its background, with the top left corner of its page at `top_left`.
    pub fn place(&mut self, drawing: &Drawing, top_left: [f64; 2]) {
        self.place_paths(drawing.printout.paths(), drawing.page(), top_left);
    }
}

/// A warning if colours that the caller chose cannot be told from the background.
fn lost_in_background(paths: &[Path], options: &Options) -> Option<Warning> {
    options.background?;
    let backdrop = options.backdrop();
    let mut lost = paths.iter().filter(|path| backdrop.hides_fill(path.colour));
    if !options.style.is_linework() && options.style != Style::Silhouette {
        if lost.count() < paths.len() {
            return None;
        }
        return match options.stroke {
            Stroke::None => Some(Warning::PartsLikePaper),
            _ => options.chosen_ink().map(|_| Warning::InkLikePaper),
        };
    }
    let colour = lost.next()?.colour;
    match &options.palette {
        Some(palette) if options.chosen_ink().map(Colour::bytes) != Some(colour) => {
            Some(Warning::PenLikePaper {
                pens: palette.max_colours(),
            })
        }
        _ => Some(Warning::InkLikePaper),
    }
}

impl fmt::Debug for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Drawing")
            .field("page", &self.printout.page)
            .field("options", &self.printout.options)
            .finish_non_exhaustive()
    }
}
