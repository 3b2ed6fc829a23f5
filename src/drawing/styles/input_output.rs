//! What a style is given, and what it gives back.

use crate::drawing::paths::{Path, Srgb8};
use crate::drawing::route::Route;
use crate::drawing::shadows::Shadows;
use crate::drawing::{Error, Options, Page, Warning};
use crate::progress::Stage;
use crate::scene::Scene;

/// One drawing to be made.
pub struct StyleInput<'a> {
    /// In page coordinates, and in the colours of any `inks`.
    pub scene: &'a Scene,
    pub page: &'a Page,
    pub options: &'a Options,
    /// How the parts that are too small for the page are drawn.
    pub route: Route,
    /// The palette's colours in order, or none. A style of lines has pens instead.
    pub inks: &'a [Srgb8],
    /// Is told now and then what fraction of the drawing is done.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

/// A finished drawing.
#[derive(Clone)]
pub struct Artwork {
    /// In the order of painting.
    pub paths: Vec<Path>,
    /// How many parts were too small to draw one by one.
    pub fine_parts: u64,
    pub warnings: Vec<Warning>,
}

impl Artwork {
    pub fn new(paths: Vec<Path>, fine_parts: u64) -> Self {
        Self {
            paths,
            fine_parts,
            warnings: Vec::new(),
        }
    }

    /// Adds a warning, unless it has been given already.
    pub fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

impl<'a> StyleInput<'a> {
    /// The stage that takes the drawing's progress from 0 to the fraction `end`.
    pub fn stage_until(&self, end: f64) -> Stage<'a> {
        Stage::new(self.progress, [0., end])
    }

    /// Calls `draw` with the scene's shadows, if they are asked for.
    pub fn with_shadows(
        &self,
        draw: impl FnOnce(Option<&Shadows>) -> Result<Artwork, Error>,
    ) -> Result<Artwork, Error> {
        if !self.options.shadows {
            return draw(None);
        }
        Shadows::of(self.scene, self.page, |shadows| {
            let mut artwork = draw(Some(shadows))?;
            for &warning in shadows.warnings() {
                artwork.warn(warning);
            }
            Ok(artwork)
        })
    }
}
