//! A picture of pixels. It is kept as a PNG, and is read again row by row for each sheet, so it is never
//! whole in memory.

use std::borrow::Cow;
use std::io::Cursor;
use std::ops::Range;

#[derive(Clone)]
pub struct Picture {
    png: Vec<u8>,
    size: [u32; 2],
}

/// A block of a picture's pixels, of at least one.
pub struct Excerpt<'a> {
    picture: Cow<'a, Picture>,
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Picture {
    /// `png` must be one of our own, of this width and height.
    pub fn new(png: Vec<u8>, size: [u32; 2]) -> Self {
        Self { png, size }
    }
}

impl<'a> Excerpt<'a> {
    /// The whole pixels nearest to a rectangle, which is given in pixels from the top left corner.
    pub fn new(picture: Cow<'a, Picture>, start: [f64; 2], size: [f64; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| {
            let count = picture.size[axis] as usize;
            let first = (start[axis].round() as usize).min(count - 1);
            let end = (start[axis] + size[axis]).round() as usize;
            first..end.clamp(first + 1, count)
        });
        Self {
            picture,
            columns,
            rows,
        }
    }

    pub fn size(&self) -> [usize; 2] {
        [self.columns.len(), self.rows.len()]
    }

    /// The picture's own file, if the excerpt is all of it.
    pub fn whole_png(&self) -> Option<&[u8]> {
        let is_whole = self.size() == self.picture.size.map(|side| side as usize);
        is_whole.then_some(&self.picture.png)
    }

    /// From the top down, as sRGB with straight alpha.
    pub fn rows(&self) -> impl Iterator<Item = Vec<[u8; 4]>> {
        const OURS: &str = "the PNG is one of our own";
        let decoder = png::Decoder::new(Cursor::new(&self.picture.png));
        let mut reader = decoder.read_info().expect(OURS);
        let channels = reader.info().color_type.samples();
        let pixel = |bytes: &[u8]| {
            [
                bytes[0],
                bytes[1],
                bytes[2],
                *bytes.get(3).unwrap_or(&u8::MAX),
            ]
        };
        (0..self.rows.end).filter_map(move |number| {
            let row = reader.next_row().expect(OURS)?;
            let pixels = row.data().chunks(channels).skip(self.columns.start);
            let is_wanted = self.rows.contains(&number);
            is_wanted.then(|| pixels.take(self.columns.len()).map(pixel).collect())
        })
    }
}
