//! PDF 1.4: one page of opaque paths, with no fonts, images or transparency.

use std::io::{self, Write};

use flate2::{Compression, write::ZlibEncoder};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Pdf, Rect, Ref, TextStr};
use rayon::prelude::*;

use super::{CREATOR, DeviceColour, points, title};
use crate::drawing::paths::{Microns, Paint, Path, Srgb8};
use crate::drawing::{Drawing, Options};

/// The most content streams. With the one that comes first, they must fit an array of PDF 1.4, which
/// holds 8,191 items.
const MAX_STREAMS: usize = 4096;

/// A stream has at least this many vertices, but for the last. Streams are compressed on all cores.
const STREAM_VERTICES: usize = 50_000;

pub fn write(drawing: &Drawing, out: &mut impl Write) -> io::Result<()> {
    let options = &drawing.options;
    let content = |paths: &[Path]| {
        let mut content = Content::new();
        for path in paths {
            paint(path, options, &mut content);
        }
        content
    };
    let paths = batches(&drawing.artwork.paths).into_par_iter().map(content);
    let contents = rayon::iter::once(prologue(drawing)).chain(paths);
    let streams: Vec<Vec<u8>> = contents.map(compress).collect::<io::Result<_>>()?;

    let [catalog, pages, page, info] = [1, 2, 3, 4].map(Ref::new);
    let stream_ids = || (info.get() + 1..).map(Ref::new).take(streams.len());
    let inset = |by: f64| {
        let [width, height] = drawing.page.size();
        let [x1, y1, x2, y2] = [by, by, width - by, height - by].map(|mm| points(mm) as f32);
        Rect::new(x1, y1, x2, y2)
    };
    let mut pdf = Pdf::new();
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut entries = pdf.page(page);
    entries.parent(pages).media_box(inset(0.));
    entries.bleed_box(inset(0.));
    entries.trim_box(inset(drawing.page.bleed));
    entries.contents_array(stream_ids());
    entries.resources();
    entries.finish();
    let mut entries = pdf.document_info(info);
    entries.producer(TextStr(CREATOR));
    if let Some(title) = title(options) {
        entries.title(TextStr(&title));
    }
    entries.finish();
    for (id, stream) in stream_ids().zip(&streams) {
        pdf.stream(id, stream).filter(Filter::FlateDecode);
    }
    out.write_all(&pdf.finish())
}

/// The paths of each stream.
fn batches(paths: &[Path]) -> Vec<&[Path]> {
    let total: usize = paths.iter().map(Path::vertex_count).sum();
    let (least, mut count) = (STREAM_VERTICES.max(total / MAX_STREAMS), 0);
    let ends_stream = |path: &Path| {
        count += path.vertex_count();
        count >= least && std::mem::take(&mut count) > 0
    };
    paths.split_inclusive(ends_stream).collect()
}

/// Makes the unit a millimetre, and paints the background.
fn prologue(drawing: &Drawing) -> Content {
    let mut content = Content::new();
    let scale = points(1.) as f32;
    content.transform([scale, 0., 0., scale, 0., 0.]);
    content.set_line_cap(LineCapStyle::RoundCap);
    content.set_line_join(LineJoinStyle::RoundJoin);
    if let Some(background) = drawing.options.background {
        let [width, height] = drawing.page.size().map(|mm| mm as f32);
        let (colour, options) = (background.bytes(), &drawing.options);
        set_colour(colour, Paint::Fill, options, &mut content);
        content.rect(0., 0., width, height).fill_nonzero();
    }
    content
}

/// Coordinates are whole numbers, in the coarsest unit and from the nearest origin that will do. They
/// are shorter that way, and quicker to write.
fn paint(path: &Path, options: &Options, content: &mut Content) {
    let vertices = || path.contours.iter().flat_map(|contour| &contour.vertices);
    let divides = |unit: &i32| vertices().flatten().all(|length| length.0 % unit == 0);
    let unit = [100, 10].into_iter().find(divides).unwrap_or(1);
    // A whole number of millimetres is exact in a reader's single precision.
    let origin =
        [0, 1].map(|axis| vertices().map(|vertex| vertex[axis].0).min().unwrap_or(0) / 1000 * 1000);
    let [scale, x, y] = [unit, origin[0], origin[1]].map(|length| Microns(length).mm() as f32);
    content.save_state().transform([scale, 0., 0., scale, x, y]);
    set_colour(path.colour, path.paint, options, content);
    if let Paint::Stroke(width) = path.paint {
        content.set_line_width(width.0 as f32 / unit as f32);
    }
    for contour in &path.contours {
        for (index, vertex) in contour.vertices.iter().enumerate() {
            let place = [0, 1].map(|axis| (vertex[axis].0 - origin[axis]) / unit);
            content
                .op(if index == 0 { "m" } else { "l" })
                .operands(place);
        }
        // Filling closes every contour.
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

fn set_colour(colour: Srgb8, paint: Paint, options: &Options, content: &mut Content) {
    match (DeviceColour::new(colour, options), paint) {
        (DeviceColour::Rgb([r, g, b]), Paint::Fill) => content.set_fill_rgb(r, g, b),
        (DeviceColour::Rgb([r, g, b]), Paint::Stroke(_)) => content.set_stroke_rgb(r, g, b),
        (DeviceColour::Cmyk([c, m, y, k]), Paint::Fill) => content.set_fill_cmyk(c, m, y, k),
        (DeviceColour::Cmyk([c, m, y, k]), Paint::Stroke(_)) => content.set_stroke_cmyk(c, m, y, k),
    };
}

/// A page's streams are read as one, so each ends with white space.
fn compress(content: Content) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(&content.finish())?;
    encoder.write_all(b"\n")?;
    encoder.finish()
}
