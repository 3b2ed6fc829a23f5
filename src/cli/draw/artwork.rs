//! What `boxwood draw` makes: paths, or in the style `lit` a picture of pixels.

use std::io::Write;

use boxwood::Scene;
use boxwood::drawing::{
    Drawing, Error, Format, Lighting, Options, Page, PosterSheet, Render, Warning,
};

use crate::cli::console::Console;

pub enum Artwork {
    Drawn(Drawing),
    Rendered(Render),
}

impl Artwork {
    /// Renders the scene if there is `lighting`, and otherwise draws it.
    pub fn new(
        scene: &Scene,
        options: &Options,
        lighting: Option<&Lighting>,
        console: Console,
    ) -> Result<Self, Error> {
        match lighting {
            Some(lighting) => {
                let progress = console.progress("rendering");
                Render::with_progress(scene, options, lighting, &progress).map(Self::Rendered)
            }
            None => Drawing::with_progress(scene, options, &console.progress("drawing"))
                .map(Self::Drawn),
        }
    }

    pub fn page(&self) -> &Page {
        match self {
            Self::Drawn(drawing) => drawing.page(),
            Self::Rendered(render) => render.page(),
        }
    }

    pub fn warnings(&self) -> &[Warning] {
        match self {
            Self::Drawn(drawing) => drawing.warnings(),
            Self::Rendered(render) => render.warnings(),
        }
    }

    /// Writes one sheet of a poster, or else everything.
    pub fn write(
        &self,
        sheet: Option<PosterSheet>,
        format: Format,
        out: impl Write,
    ) -> Result<(), Error> {
        match (self, sheet) {
            (Self::Drawn(drawing), None) => drawing.write(format, out),
            (Self::Drawn(drawing), Some(sheet)) => drawing.write_sheet(sheet, format, out),
            (Self::Rendered(render), None) => render.write_as(format, out),
            (Self::Rendered(render), Some(sheet)) => render.write_sheet_as(sheet, format, out),
        }
    }
}
