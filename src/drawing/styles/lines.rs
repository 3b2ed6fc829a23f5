//! The style `lines`: the edges that show, for a pen plotter.

use super::job::{Artwork, Job};
use super::linework;
use crate::drawing::Error;

pub fn draw(job: &Job) -> Result<Artwork, Error> {
    linework::draw(job, None)
}
