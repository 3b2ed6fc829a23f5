//! A finished page, of paths or of pixels, on its way to a file.

use std::borrow::Cow;
use std::io::{self, Write};

use super::format::{self, Format, png, rasteriser};
use super::paths::{Opacity, Path};
use super::sheets::{self, Canvas, Picture};
use super::{Error, Options, Page, PosterSheet};

#[derive(Clone)]
pub struct Printout {
    pub page: Page,
    pub options: Options,
    /// There are none unless the page is a poster.
    pub sheets: Vec<PosterSheet>,
    content: Content,
}

#[derive(Clone)]
pub enum Content {
    /// In the order of painting.
    Paths(Vec<Path>),
    /// The [unmarked](Page::unmarked) page, with its background.
    Picture(Picture),
}

impl Printout {
    pub fn new(page: Page, options: Options, content: Content) -> Self {
        let sheets = page.poster().into_iter().flat_map(|poster| poster.sheets());
        Self {
            sheets: sheets.collect(),
            page,
            options,
            content,
        }
    }

    pub fn paths(&self) -> &[Path] {
        match &self.content {
            Content::Paths(paths) => paths,
            Content::Picture(_) => &[],
        }
    }

    pub fn needs_flattening(&self, format: Format) -> bool {
        let is_glass = |path: &Path| matches!(path.opacity, Opacity::Glass(_));
        !format.has_transparency(&self.options) && self.paths().iter().any(is_glass)
    }

    /// Writes the whole page, or every sheet of a poster.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), Error> {
        let Some(poster) = self.page.poster() else {
            let canvas = self.filled(sheets::for_page(&self.page), None, format)?;
            return format.write(canvas, &self.page, &self.options, out);
        };
        if format != Format::Pdf {
            let reason = "only a PDF holds all the sheets of a poster; write a file for each";
            return Err(Error::inapplicable(reason));
        }
        if self.needs_flattening(format) {
            self.page.pixels()?;
        }
        let canvases = self.sheets.iter().map(|&sheet| {
            let start = Some(poster.window_start(sheet));
            let canvas = self.filled(sheets::for_sheet(poster, sheet), start, format);
            canvas.expect("a sheet's pixels were counted above, and memory takes any bytes")
        });
        format::write_pdf(canvases, &self.options, &mut out)?;
        Ok(out.flush()?)
    }

    pub fn write_sheet(
        &self,
        sheet: PosterSheet,
        format: Format,
        out: impl Write,
    ) -> Result<(), Error> {
        let poster = self.page.poster_with(sheet)?;
        let start = Some(poster.window_start(sheet));
        let canvas = self.filled(sheets::for_sheet(poster, sheet), start, format)?;
        format.write(canvas, &self.page, &self.options, out)
    }

    /// A canvas of marks, with the page in its printed area. For a sheet of a poster, `window_start` says
    /// which piece of the page.
    fn filled<'a>(
        &'a self,
        mut canvas: Canvas<'a>,
        window_start: Option<[f64; 2]>,
        format: Format,
    ) -> Result<Canvas<'a>, Error> {
        canvas.background = self.options.background;
        let paths = match &self.content {
            Content::Paths(paths) => paths,
            Content::Picture(picture) => {
                let start = window_start.unwrap_or_default();
                canvas.show(Cow::Borrowed(picture), start, self.page.pixel());
                return Ok(canvas);
            }
        };
        // With no layers, the one pen counts as layer 1.
        let last_layer = paths.iter().filter_map(|path| path.layer).max();
        canvas.spare_layer = last_layer.unwrap_or(1) + 1;
        match window_start {
            None => canvas.paths = Cow::Borrowed(paths),
            Some(start) => {
                let top_left = [0, 1].map(|axis| canvas.printed_start()[axis] - start[axis]);
                canvas.place_paths(paths, &self.page, top_left);
            }
        }
        if self.needs_flattening(format) {
            self.flatten(&mut canvas, self.page.pixels()?)?;
        }
        Ok(canvas)
    }

    /// Replaces the paths by a picture of them, as a shop's own flattener would. Cutting every path by
    /// all the glass in front of it would take pieces without limit.
    fn flatten(&self, canvas: &mut Canvas, size: [u32; 2]) -> io::Result<()> {
        let mut bytes = Vec::new();
        let rows = rasteriser::rows(canvas, size, self.page.pixel());
        png::write(size, &self.options, rows, &mut bytes)?;
        canvas.paths = Cow::Borrowed(&[]);
        let picture = Cow::Owned(Picture::new(bytes, size));
        canvas.show(picture, canvas.printed_start(), self.page.pixel());
        Ok(())
    }
}
