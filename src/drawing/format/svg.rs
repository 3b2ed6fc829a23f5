//! SVG 1.1. A user unit is a millimetre, and there are no transforms, styles or references, so that
//! the simple readers in cutters and plotters understand it too.

use std::io::{self, Write};

use super::title;
use crate::drawing::Drawing;
use crate::drawing::paths::{Contour, Microns, Paint, Path, Srgb8};

/// SVG recommends lines of at most 255 characters, and a step takes at most 20.
const STEPS_PER_LINE: usize = 10;

pub fn write(drawing: &Drawing, out: &mut impl Write) -> io::Result<()> {
    let [width, height] = drawing.page.size().map(Microns::from_mm);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" stroke-linecap="round" stroke-linejoin="round">"#
    )?;
    if let Some(title) = title(&drawing.options) {
        let text = title
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        writeln!(out, "<title>{text}</title>")?;
    }
    if let Some(background) = drawing.options.background {
        writeln!(
            out,
            r#"<rect width="{width}" height="{height}" fill="{background}"/>"#
        )?;
    }
    for path in &drawing.artwork.paths {
        element(path, height, out)?;
    }
    writeln!(out, "</svg>")
}

fn element(path: &Path, height: Microns, out: &mut impl Write) -> io::Result<()> {
    let colour = hex(path.colour);
    match path.paint {
        Paint::Fill => write!(out, r#"<path fill="{colour}" d=""#)?,
        Paint::Stroke(width) => {
            write!(
                out,
                r#"<path fill="none" stroke="{colour}" stroke-width="{}" d=""#,
                width.mm()
            )?;
        }
    }
    for contour in &path.contours {
        subpath(contour, height, out)?;
    }
    writeln!(out, r#""/>"#)
}

/// SVG's y runs down the page.
fn subpath(contour: &Contour, height: Microns, out: &mut impl Write) -> io::Result<()> {
    let [x, y] = contour.vertices[0];
    write!(out, "\nM{x} {}", height - y)?;
    for (index, [right, up]) in contour.steps().enumerate() {
        let down = Microns(0) - up;
        let command = match index {
            0 => "l",
            _ if index % STEPS_PER_LINE == 0 => "\n",
            _ => gap(right),
        };
        write!(out, "{command}{right}{}{down}", gap(down))?;
    }
    out.write_all(if contour.closed { b"z" } else { b"" })
}

/// A minus sign is separator enough.
fn gap(before: Microns) -> &'static str {
    if before.0 < 0 { "" } else { " " }
}

fn hex([r, g, b]: Srgb8) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}
