//! PDF: pages of paths or of one picture, with no fonts.

mod catalog;
mod content;
mod pages;

use std::io::{self, Write};

use pdf_writer::Ref;

use crate::drawing::Options;
use crate::drawing::sheets::Canvas;
use pages::Pages;

/// Writes a page for each canvas. Of the `options`, only the name, the press, and whether there are crop
/// marks or tiles apply.
pub fn write<'a>(
    canvases: impl IntoIterator<Item = Canvas<'a>>,
    options: &Options,
    out: &mut impl Write,
) -> io::Result<()> {
    let tree_id = Ref::new(1);
    let mut pages = Pages::new(tree_id, options);
    for canvas in canvases {
        pages.add(&canvas)?;
    }
    let (mut pdf, next_id) = pages.finish();
    catalog::add(&mut pdf, tree_id, next_id, options)?;
    out.write_all(&pdf.finish())
}
