//! `assembly.pdf`, the guide to a kit: the finished tree and what to do, the list of pieces, each plate,
//! and the steps of assembly.

// The pages, in order.
mod cover;

mod list;

mod plates;

mod steps;

// What the pages are drawn with.
mod figure;
mod signs;
mod words;

use std::io;

use super::contents::Contents;
use crate::drawing::{self, Canvas};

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
    pages.extend(list::pages(kit)?);
    pages.extend(plates::pages(kit)?);
    pages.extend(steps::pages(kit)?);
    Ok(pages)
}
