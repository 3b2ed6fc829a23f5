//! The content streams of a page, and the names by which they call on its resources.

use std::io::{self, Write};

use flate2::{Compression, write::ZlibEncoder};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Name};

use crate::drawing::format::inking::{DeviceColour, Inking};
use crate::drawing::format::shared::{SizedRect, points};
use crate::drawing::paths::{Microns, Paint, Path};
use crate::drawing::sheets::Canvas;

pub const PICTURE: Name = Name(b"Picture");
pub const OVERPRINT: Name = Name(b"Overprint");
pub const REGISTRATION: Name = Name(b"Registration");

/// The name of the graphics state that fills with this opacity.
pub fn opacity_name(alpha: u8) -> String {
    format!("Alpha{alpha}")
}

/// A page's paths are in at most about this many content streams. The page lists them in one array,
/// with the streams of the [`prologue`] and the marks, and an array of PDF 1.4 holds at most 8,191
/// items.
const MAX_STREAMS: usize = 4096;

/// A stream has at least this many vertices, but for the last. Streams are compressed on all cores.
const STREAM_VERTICES: usize = 50_000;

/// Divides the paths, in order, into one run for each content stream.
pub fn batches(paths: &[Path]) -> Vec<&[Path]> {
    let total: usize = paths.iter().map(Path::vertex_count).sum();
    let least = STREAM_VERTICES.max(total / MAX_STREAMS);
    let mut batches = Vec::new();
    let mut start = 0;
    let mut vertex_count = 0;
    for (index, path) in paths.iter().enumerate() {
        vertex_count += path.vertex_count();
        if vertex_count >= least || index + 1 == paths.len() {
            batches.push(&paths[start..=index]);
            start = index + 1;
            vertex_count = 0;
        }
    }
    batches
}

/// Makes the unit a millimetre, and paints the picture or the background.
pub fn prologue(canvas: &Canvas, inking: Inking) -> Content {
    let mut content = Content::new();
    let scale = points(1.) as f32;
    content.transform([scale, 0., 0., scale, 0., 0.]);
    content.set_line_cap(LineCapStyle::RoundCap);
    content.set_line_join(LineJoinStyle::RoundJoin);
    let SizedRect {
        left,
        bottom,
        width,
        height,
    } = SizedRect::new(&canvas.printed, |mm| mm as f32);
    if canvas.picture.is_some() {
        content
            .save_state()
            .transform([width, 0., 0., height, left, bottom]);
        content.x_object(PICTURE).restore_state();
    } else if let Some(background) = canvas.background {
        set_colour(inking.of_area(background), Paint::Fill, &mut content);
        content.rect(left, bottom, width, height).fill_nonzero();
    }
    content
}

/// Adds one path. Its coordinates are written as whole numbers, which are shorter and quicker to write.
/// Their unit is the coarsest of 100, 10 and 1 micrometres that loses nothing, and their origin is near
/// the path's bottom left corner.
pub fn paint(path: &Path, colour: DeviceColour, content: &mut Content) {
    let vertices = || path.contours.iter().flat_map(|contour| &*contour.vertices);
    let divides_all = |unit: i32| vertices().flatten().all(|length| length.0 % unit == 0);
    let unit = if divides_all(100) {
        100
    } else if divides_all(10) {
        10
    } else {
        1
    };
    // The origin is rounded to whole millimetres, which are exact in a reader's single precision.
    let origin = [0, 1].map(|axis| {
        let least = vertices().map(|vertex| vertex[axis].0).min().unwrap_or(0);
        least / 1000 * 1000
    });
    let in_mm = |length: i32| Microns(length).mm() as f32;
    let scale = in_mm(unit);
    let [x, y] = origin.map(in_mm);
    content.save_state().transform([scale, 0., 0., scale, x, y]);
    set_colour(colour, path.paint, content);
    if let (DeviceColour::Rgb(_), Some(alpha)) = (colour, path.opacity.alpha()) {
        content.set_parameters(Name(opacity_name(alpha).as_bytes()));
    }
    if let Paint::Stroke(width) = path.paint {
        content.set_line_width(width.0 as f32 / unit as f32);
    }
    for contour in &path.contours {
        for (index, vertex) in contour.vertices.iter().enumerate() {
            let place = [0, 1].map(|axis| (vertex[axis].0 - origin[axis]) / unit);
            // These are PDF's operators to move to a point, and to draw a line to one.
            let operator = if index == 0 { "m" } else { "l" };
            content.op(operator).operands(place);
        }
        // PDF closes every contour when it fills a path, so only a stroke needs closing here.
        if contour.closed && path.paint != Paint::Fill {
            content.close_path();
        }
    }
    match path.paint {
        Paint::Fill => content.fill_nonzero(),
        Paint::Stroke(_) => content.stroke(),
    };
    content.restore_state();
}

fn set_colour(colour: DeviceColour, paint: Paint, content: &mut Content) {
    match (colour, paint) {
        (DeviceColour::Rgb([r, g, b]), Paint::Fill) => content.set_fill_rgb(r, g, b),
        (DeviceColour::Rgb([r, g, b]), Paint::Stroke(_)) => content.set_stroke_rgb(r, g, b),
        (DeviceColour::Cmyk([c, m, y, k]), Paint::Fill) => content.set_fill_cmyk(c, m, y, k),
        (DeviceColour::Cmyk([c, m, y, k]), Paint::Stroke(_)) => content.set_stroke_cmyk(c, m, y, k),
        (DeviceColour::Overprint(black), _) => {
            set_colour(DeviceColour::Cmyk([0., 0., 0., black]), paint, content);
            content.set_parameters(OVERPRINT)
        }
        (DeviceColour::Registration, Paint::Fill) => content
            .set_fill_color_space(REGISTRATION)
            .set_fill_color([1.]),
        (DeviceColour::Registration, Paint::Stroke(_)) => content
            .set_stroke_color_space(REGISTRATION)
            .set_stroke_color([1.]),
    };
}

/// Compresses one content stream. A reader joins a page's streams end to end, so each ends with white
/// space, which parts its last operator from what follows.
pub fn compress(content: Content) -> io::Result<Vec<u8>> {
    // Higher levels take several times as long on these numbers, and save little.
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(&content.finish())?;
    encoder.write_all(b"\n")?;
    encoder.finish()
}
