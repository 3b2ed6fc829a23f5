//! What each style makes of a scene on a page. A style is one file, with a function `draw`.

// What styles share: their input and result, filled faces, and lines.
mod job;
mod linework;
mod ruling;
mod surfaces;

// The styles.
mod flat;
mod hatch;
mod lines;
mod shaded;
mod silhouette;

pub use job::{Artwork, Job};

use super::{Error, Style};

pub fn draw(job: &Job) -> Result<Artwork, Error> {
    match job.options.style {
        Style::Shaded => shaded::draw(job),
        Style::Flat => flat::draw(job),
        Style::Lines => lines::draw(job),
        Style::Hatch => hatch::draw(job),
        Style::Silhouette => silhouette::draw(job),
        Style::Lit => Err(Error::NotVector),
    }
}
