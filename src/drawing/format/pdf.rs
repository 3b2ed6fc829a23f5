//! PDF 1.4: one page of opaque paths, with no fonts, images or transparency.

use std::io::{self, Write};

use flate2::{Compression, write::ZlibEncoder};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Pdf, Rect, Ref, TextStr};
use rayon::prelude::*;

use super::{CREATOR, DeviceColour, points, title};
use crate::drawing::paths::{Paint, Path, Srgb8};
use crate::drawing::{Drawing, Options};

/// Paths in one content stream. Streams are compressed on all cores.
const STREAM_PATHS: usize = 16;

pub fn write(drawing: &Drawing, out: &mut impl Write) -> io::Result<()> {
    let options = &drawing.options;
    let paths = drawing.artwork.paths.par_chunks(STREAM_PATHS).map(|paths| {
        let mut content = Content::new();
        paths
            .iter()
            .for_each(|path| paint(path, options, &mut content));
        content
    });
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
    entries
        .parent(pages)
        .media_box(inset(0.))
        .bleed_box(inset(0.));
    entries
        .trim_box(inset(drawing.page.bleed))
        .contents_array(stream_ids());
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

/// Makes the unit a millimetre, and paints the background.
fn prologue(drawing: &Drawing) -> Content {
    let mut content = Content::new();
    let scale = points(1.) as f32;
    content.transform([scale, 0., 0., scale, 0., 0.]);
    content.set_line_cap(LineCapStyle::RoundCap);
    content.set_line_join(LineJoinStyle::RoundJoin);
    if let Some(background) = drawing.options.background {
        let [width, height] = drawing.page.size().map(|mm| mm as f32);
        set_colour(
            background.bytes(),
            Paint::Fill,
            &drawing.options,
            &mut content,
        );
        content.rect(0., 0., width, height).fill_nonzero();
    }
    content
}

fn paint(path: &Path, options: &Options, content: &mut Content) {
    set_colour(path.colour, path.paint, options, content);
    if let Paint::Stroke(width) = path.paint {
        content.set_line_width(width.mm() as f32);
    }
    for contour in &path.contours {
        for (index, vertex) in contour.vertices.iter().enumerate() {
            let [x, y] = vertex.map(|length| length.mm() as f32);
            match index {
                0 => content.move_to(x, y),
                _ => content.line_to(x, y),
            };
        }
        if contour.closed {
            content.close_path();
        }
    }
    match path.paint {
        Paint::Fill => content.fill_nonzero(),
        Paint::Stroke(_) => content.stroke(),
    };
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
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(&content.finish())?;
    encoder.write_all(b"\n")?;
    encoder.finish()
}
