//! SVG 1.1. A user unit is a millimetre, and there are no transforms, styles or references, so that
//! the simple readers in cutters and plotters understand it too.

use std::io::{self, Write};

use rayon::prelude::*;

use super::title;
use crate::drawing::Drawing;
use crate::drawing::paths::{Contour, Microns, Paint, Path, Srgb8};

/// SVG recommends lines of at most 255 characters, and a step takes at most 20.
const STEPS_PER_LINE: usize = 10;

/// Paths are put into words on all cores, so many at a time.
const BATCH: usize = 64;

const INKSCAPE: &str = " xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"\n";

pub fn write(drawing: &Drawing, out: &mut impl Write) -> io::Result<()> {
    let [width, height] = drawing.page.size().map(Microns::from_mm);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let paths = &drawing.artwork.paths;
    let is_layered = paths.iter().any(|path| path.layer.is_some());
    let namespace = if is_layered { INKSCAPE } else { "" };
    writeln!(
        out,
        r#"<svg{namespace} xmlns="http://www.w3.org/2000/svg" version="1.1" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" stroke-linecap="round" stroke-linejoin="round">"#
    )?;
    if let Some(title) = title(&drawing.options) {
        let text = title
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        writeln!(out, "<title>{text}</title>")?;
    }
    if let Some(background) = drawing.options.background {
        let rect = format!(r#"<rect width="{width}" height="{height}" fill="{background}"/>"#);
        // Left outside the layers, it would be plotted with the first pen.
        match drawing.layers().map(|(number, _)| number).max() {
            Some(last) => writeln!(out, "{}\n{rect}\n</g>", layer(last + 1, "background"))?,
            None => writeln!(out, "{rect}")?,
        }
    }
    for paths in paths.chunk_by(|a, b| a.layer == b.layer) {
        if let Some(number) = paths[0].layer {
            writeln!(out, "{}", layer(number, &hex(paths[0].colour)))?;
        }
        for batch in paths.chunks(BATCH) {
            let elements: Vec<_> = batch.par_iter().map(|path| element(path, height)).collect();
            out.write_all(elements.concat().as_bytes())?;
        }
        if paths[0].layer.is_some() {
            writeln!(out, "</g>")?;
        }
    }
    writeln!(out, "</svg>")
}

/// Plotters' programs number a layer by the digits that its label begins with.
fn layer(number: usize, label: &str) -> String {
    format!(
        r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{number} {label}">"#
    )
}

fn element(path: &Path, height: Microns) -> String {
    let colour = hex(path.colour);
    let mut text = match path.paint {
        Paint::Fill => format!(r#"<path fill="{colour}" d=""#),
        Paint::Stroke(width) => format!(
            r#"<path fill="none" stroke="{colour}" stroke-width="{}" d=""#,
            width.mm()
        ),
    };
    path.contours
        .iter()
        .for_each(|contour| subpath(contour, height, &mut text));
    text + "\"/>\n"
}

/// SVG's y runs down the page.
fn subpath(contour: &Contour, height: Microns, text: &mut String) {
    let mut push = |before: &str, number: Microns| {
        text.push_str(before);
        number.push_to(text);
    };
    let [x, y] = contour.vertices[0];
    push("\nM", x);
    push(" ", height - y);
    for (index, [right, up]) in contour.steps().enumerate() {
        let down = Microns(0) - up;
        let command = match index {
            0 => "l",
            _ if index % STEPS_PER_LINE == 0 => "\n",
            _ => gap(right),
        };
        push(command, right);
        push(gap(down), down);
    }
    text.push_str(if contour.closed { "z" } else { "" });
}

/// A minus sign is separator enough.
fn gap(before: Microns) -> &'static str {
    if before.0 < 0 { "" } else { " " }
}

fn hex([r, g, b]: Srgb8) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}
