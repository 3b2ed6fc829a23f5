//! Encapsulated PostScript, after Adobe's EPSF 3.0 and Document Structuring Conventions.

use std::io::{self, Write};

use super::image::{Image, PNG_PREDICTOR};
use super::inking::{DeviceColour, Inking};
use super::shared::{CREATOR, SizedRect, points, title};
use crate::drawing::paths::{Microns, Paint, Path};
use crate::drawing::press::PictureInks;
use crate::drawing::sheets::Excerpt;
use crate::drawing::{Canvas, Options};

/// A line may have 255 characters, and a step from one vertex to the next takes at most 20.
const STEPS_PER_LINE: usize = 10;

/// An escaped title goes on in a new line once it is longer than this. One more character takes at most
/// 16 bytes, as four octal escapes, so the line stays within the 255 that are allowed.
const TITLE_LINE_LENGTH: usize = 200;

/// Data goes in hexadecimal, with this many bytes to a line.
const BYTES_PER_LINE: usize = 64;

/// The black plate alone, and every plate. Overprinting spares only the plates that a colour space does
/// not name, so black in DeviceCMYK would still knock the others out.
const BLACK_PLATE: &str = "[/Separation /Black /DeviceCMYK {0 0 0 4 -1 roll}]";
const ALL_PLATES: &str = "[/Separation /All /DeviceCMYK {dup dup dup}]";

/// PostScript that defines one-letter names for the path operators. They go in a dictionary that has
/// no name, so that nothing stays behind in a document that includes this file.
const NAMES: &str = "3 dict begin /m /moveto load def /r /rlineto load def /z /closepath load def";

/// Writes the canvas as a file of one page. Of the `options`, only the name and the press apply.
pub fn write(canvas: &Canvas, options: &Options, out: &mut impl Write) -> io::Result<()> {
    header(canvas, options, out)?;
    writeln!(out, "%%BeginProlog\n%%EndProlog")?;
    if options.press().is_none() {
        writeln!(out, "%%BeginSetup\n%%BeginICCProfile: (sRGB) -1 Hex")?;
        hexadecimal(typst_assets::icc::S_RGB_V4, "% ", out)?;
        writeln!(out, "%%EndICCProfile\n%%EndSetup")?;
    }
    writeln!(out, "%%Page: 1 1\nsave {NAMES}")?;
    // The unit becomes a micrometre, so that every coordinate is a whole number.
    writeln!(out, "{} dup scale", points(Microns(1).mm()))?;
    writeln!(out, "1 setlinecap 1 setlinejoin newpath")?;
    let inking = Inking::new(canvas, options);
    let SizedRect {
        left,
        bottom,
        width,
        height,
    } = SizedRect::new(&canvas.printed, |mm| Microns::from_mm(mm).0);
    if let Some(picture) = &canvas.picture {
        writeln!(
            out,
            "gsave {left} {bottom} translate {width} {height} scale"
        )?;
        image(picture, options, out)?;
        writeln!(out, "grestore")?;
    } else if let Some(background) = canvas.background {
        set_colour(inking.of_area(background), out)?;
        writeln!(out, "{left} {bottom} {width} {height} rectfill")?;
    }
    for path in canvas.paths.iter() {
        paint(path, inking.of_path(path), out)?;
    }
    for mark in &canvas.marks {
        paint(mark, inking.of_mark(mark), out)?;
    }
    writeln!(out, "end restore showpage\n%%Trailer\n%%EOF")
}

/// Writes the comments that open the file. Their sizes are in points.
fn header(canvas: &Canvas, options: &Options, out: &mut impl Write) -> io::Result<()> {
    let rounded = |mm| (points(mm) * 1e4).round() / 1e4;
    let [width, height] = canvas.size.map(rounded);
    writeln!(out, "%!PS-Adobe-3.0 EPSF-3.0")?;
    writeln!(out, "%%BoundingBox: 0 0 {} {}", width.ceil(), height.ceil())?;
    writeln!(out, "%%HiResBoundingBox: 0 0 {width:.4} {height:.4}")?;
    writeln!(out, "%%Creator: {CREATOR}")?;
    if let Some(title) = title(options) {
        // `%%+` continues the comment of the line before.
        let continued = escaped_lines(&title).join(")\n%%+ (");
        writeln!(out, "%%Title: ({continued})")?;
    }
    // Deflated data came with level 3.
    let level = if canvas.picture.is_some() { 3 } else { 2 };
    writeln!(out, "%%LanguageLevel: {level}\n%%DocumentData: Clean7Bit")?;
    writeln!(out, "%%Pages: 1\n%%EndComments")
}

/// The text as the insides of PostScript strings, in printable ASCII, each short enough for a line.
/// The text must have no control characters, which [`title`] removes.
fn escaped_lines(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut escaped = String::new();
    for character in text.chars() {
        if escaped.len() > TITLE_LINE_LENGTH {
            lines.push(std::mem::take(&mut escaped));
        }
        if character.is_ascii() && !r"()\".contains(character) {
            escaped.push(character);
        } else {
            let octal = |byte| format!("\\{byte:03o}");
            escaped.extend(character.to_string().bytes().map(octal));
        }
    }
    lines.push(escaped);
    lines
}

/// Writes one path, in micrometres. Each contour is its first vertex and then relative steps.
fn paint(path: &Path, colour: DeviceColour, out: &mut impl Write) -> io::Result<()> {
    match (colour, path.opacity.alpha()) {
        // Only a shadow on bare paper comes here with an opacity.
        (DeviceColour::Rgb(_), Some(alpha)) => {
            writeln!(
                out,
                "{0:.3} {0:.3} {0:.3} setrgbcolor",
                1. - f64::from(alpha) / 255.
            )?;
        }
        _ => set_colour(colour, out)?,
    }
    for contour in &path.contours {
        let [Microns(x), Microns(y)] = contour.vertices[0];
        write!(out, "{x} {y} m")?;
        for (index, [Microns(right), Microns(up)]) in (1..).zip(contour.steps()) {
            let ends_line = index % STEPS_PER_LINE == 0;
            let space = if ends_line { '\n' } else { ' ' };
            write!(out, "{space}{right} {up} r")?;
        }
        out.write_all(if contour.closed { b" z\n" } else { b"\n" })?;
    }
    match path.paint {
        Paint::Fill => writeln!(out, "fill"),
        Paint::Stroke(Microns(width)) => writeln!(out, "{width} setlinewidth stroke"),
    }
}

fn set_colour(colour: DeviceColour, out: &mut impl Write) -> io::Result<()> {
    match colour {
        DeviceColour::Rgb([r, g, b]) => writeln!(out, "{r} {g} {b} setrgbcolor"),
        DeviceColour::Cmyk([c, m, y, k]) => {
            writeln!(out, "false setoverprint {c} {m} {y} {k} setcmykcolor")
        }
        DeviceColour::Overprint(black) => {
            writeln!(
                out,
                "true setoverprint {BLACK_PLATE} setcolorspace {black} setcolor"
            )
        }
        DeviceColour::Registration => writeln!(out, "{ALL_PLATES} setcolorspace 1 setcolor"),
    }
}

/// Paints a picture over the unit square.
fn image(picture: &Excerpt, options: &Options, out: &mut impl Write) -> io::Result<()> {
    let inks = options.press().map(PictureInks::new);
    let Image {
        size: [width, height],
        channels,
        deflated,
    } = Image::opaque(picture, inks.as_ref())?;
    let space = if inks.is_some() { "CMYK" } else { "RGB" };
    let ranges = "0 1 ".repeat(channels);
    // The procedure is read whole before it runs, so the data starts right after `exec`. Flushing reads
    // on to the data's end, which the image itself may stop short of.
    writeln!(
        out,
        "/Device{space} setcolorspace {{ currentfile /ASCIIHexDecode filter dup\n\
         << /Predictor {PNG_PREDICTOR} /Colors {channels} /Columns {width} >> /FlateDecode filter\n\
         << /ImageType 1 /Width {width} /Height {height} /BitsPerComponent 8 /Decode [{ranges}]\n\
         /ImageMatrix [{width} 0 0 -{height} 0 {height}] >>\n\
         dup /DataSource 4 -1 roll put image flushfile }} exec"
    )?;
    hexadecimal(&deflated, "", out)?;
    writeln!(out, ">")
}

fn hexadecimal(bytes: &[u8], line_start: &str, out: &mut impl Write) -> io::Result<()> {
    for line in bytes.chunks(BYTES_PER_LINE) {
        write!(out, "{line_start}")?;
        for byte in line {
            write!(out, "{byte:02X}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}
