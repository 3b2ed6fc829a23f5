//! SVG 1.1, whose colours are sRGB by definition. A user unit is a millimetre, and there are no transforms, styles or references, so that
//! the simple readers in cutters and plotters understand it too.

use std::io::{self, Write};

use rayon::prelude::*;

use super::shared::{SizedRect, title};
use crate::drawing::paths::{Contour, Microns, Paint, Path, Srgb8};
use crate::drawing::{Canvas, Options};

/// SVG recommends lines of at most 255 characters, and a step takes at most 20.
const STEPS_PER_LINE: usize = 10;

/// Paths are formatted on all cores, this many at a time, so that little text is held in memory.
const BATCH: usize = 64;

/// The AxiDraw plotter never plots a layer whose label starts with this.
const UNPLOTTED: &str = "%";

/// A layer that is to be plotted has no prefix, so its label starts with its number.
const PLOTTED: &str = "";

/// Declares the namespace of the attributes that make a group a layer.
const INKSCAPE: &str = " xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\"\n";

/// Writes the canvas: its background, its paths and then its marks. The background and the marks each
/// have a layer that is not plotted. Of the `options`, only the name applies.
pub fn write(canvas: &Canvas, options: &Options, out: &mut impl Write) -> io::Result<()> {
    header(canvas, options, out)?;
    let page_height = Microns::from_mm(canvas.size[1]);
    // The next layer number that no pen or ink has.
    let mut spare_layer = canvas.spare_layer;
    if let Some(background) = canvas.background {
        let SizedRect {
            left,
            bottom,
            width,
            height,
        } = SizedRect::new(&canvas.printed, Microns::from_mm);
        let top = page_height - bottom - height;
        open_layer(spare_layer, UNPLOTTED, "background", out)?;
        writeln!(
            out,
            r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="{background}"/>"#
        )?;
        writeln!(out, "</g>")?;
        spare_layer += 1;
    }
    for paths in canvas.paths.chunk_by(|a, b| a.layer == b.layer) {
        if let Some(number) = paths[0].layer {
            open_layer(number, PLOTTED, &hex(paths[0].colour), out)?;
            elements(paths, page_height, out)?;
            writeln!(out, "</g>")?;
        } else {
            elements(paths, page_height, out)?;
        }
    }
    if !canvas.marks.is_empty() {
        open_layer(spare_layer, UNPLOTTED, "marks", out)?;
        elements(&canvas.marks, page_height, out)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

/// Opens the `svg` element, and writes any title.
fn header(canvas: &Canvas, options: &Options, out: &mut impl Write) -> io::Result<()> {
    let [width, height] = canvas.size.map(Microns::from_mm);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let has_layers = canvas.background.is_some()
        || !canvas.marks.is_empty()
        || canvas.paths.iter().any(|path| path.layer.is_some());
    let namespace = if has_layers { INKSCAPE } else { "" };
    writeln!(
        out,
        r#"<svg{namespace} xmlns="http://www.w3.org/2000/svg" version="1.1" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" stroke-linecap="round" stroke-linejoin="round">"#
    )?;
    if let Some(title) = title(options) {
        let text = title
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        writeln!(out, "<title>{text}</title>")?;
    }
    Ok(())
}

/// Opens a group that is a layer. Plotters' programs number a layer by the first digits in its label.
fn open_layer(number: usize, prefix: &str, name: &str, out: &mut impl Write) -> io::Result<()> {
    writeln!(
        out,
        r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{prefix}{number} {name}">"#
    )
}

/// Writes a `path` element for each path, in order.
fn elements(paths: &[Path], page_height: Microns, out: &mut impl Write) -> io::Result<()> {
    for batch in paths.chunks(BATCH) {
        let elements: Vec<_> = batch
            .par_iter()
            .map(|path| element(path, page_height))
            .collect();
        out.write_all(elements.concat().as_bytes())?;
    }
    Ok(())
}

fn element(path: &Path, page_height: Microns) -> String {
    let colour = hex(path.colour);
    let mut text = match path.paint {
        Paint::Fill => match path.opacity.alpha() {
            Some(alpha) => {
                let opacity = f64::from(alpha) / 255.;
                format!(r#"<path fill="{colour}" fill-opacity="{opacity:.3}" d=""#)
            }
            None => format!(r#"<path fill="{colour}" d=""#),
        },
        Paint::Stroke(width) => format!(
            r#"<path fill="none" stroke="{colour}" stroke-width="{}" d=""#,
            width.mm()
        ),
    };
    for contour in &path.contours {
        subpath(contour, page_height, &mut text);
    }
    text + "\"/>\n"
}

/// Appends a contour, as its first vertex and then relative steps. SVG's y runs down the page, so y is
/// flipped.
fn subpath(contour: &Contour, page_height: Microns, text: &mut String) {
    let mut push = |before: &str, number: Microns| {
        text.push_str(before);
        number.push_to(text);
    };
    let [x, y] = contour.vertices[0];
    push("\nM", x);
    push(" ", page_height - y);
    for (index, [right, up]) in contour.steps().enumerate() {
        let down = Microns(0) - up;
        // One `l`, the command for a relative line, serves for all the steps that follow it.
        let before_step = if index == 0 {
            "l"
        } else if index % STEPS_PER_LINE == 0 {
            "\n"
        } else {
            gap(right)
        };
        push(before_step, right);
        push(gap(down), down);
    }
    if contour.closed {
        text.push('z');
    }
}

/// The separator to write before a number. A negative one needs none, since its minus sign serves.
fn gap(number: Microns) -> &'static str {
    if number.0 < 0 { "" } else { " " }
}

fn hex([r, g, b]: Srgb8) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}
