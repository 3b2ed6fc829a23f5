//! `assembly.pdf`, the guide to a kit. It shows the finished tree, then each plate (the pieces that are
//! printed together) with its pieces numbered, and then the steps of assembly from the trunk outwards.
//! It has numbers and pictures, and no words.

// The pages, in order. The blank lines between them only keep rustfmt from sorting them.
mod cover;

mod plates;

mod steps;

// What the pages are drawn with.
mod figure;
mod marks;

use std::io;

use crate::drawing::{self, Canvas};
use crate::solid::kit::Contents;
use figure::Frame;

/// A4, in millimetres. With these margins it prints on Letter too.
const PAGE: [f64; 2] = [210., 297.];
/// The part of a page that is inside the margins.
const BODY: Frame = Frame {
    corner: [12., 14.],
    size: [186., 262.],
};

pub fn pdf(kit: &Contents) -> io::Result<Vec<u8>> {
    let pages = pages(kit).map_err(io::Error::other)?;
    let options = drawing::Options {
        name: kit.options.name.clone(),
        ..Default::default()
    };
    let mut bytes = Vec::new();
    drawing::write_pdf(pages, &options, &mut bytes)?;
    Ok(bytes)
}

fn pages(kit: &Contents) -> Result<Vec<Canvas<'static>>, figure::Error> {
    let mut pages = vec![cover::page(kit)?];
    pages.extend(plates::pages(kit)?);
    pages.extend(steps::pages(kit)?);
    Ok(pages)
}
