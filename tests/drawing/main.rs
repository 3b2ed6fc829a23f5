//! Drawings, read back from their files and held against a ray cast.

#[cfg(feature = "cli")]
mod command;
mod contrast;
mod cuts;
mod depth;
mod files;
mod glass;
mod golden;
mod hatch;
mod limits;
mod lines;
mod lit;
mod pages;
mod palettes;
mod pens;
mod posters;
mod shadows;
mod surfaces;
mod tone;

#[path = "../common/mod.rs"]
mod common;
mod rays;
mod scenes;
mod svg;

use boxwood::drawing::{Drawing, Format, Lighting, Options, Page, Render, Style};
use boxwood::{Scene, View};

fn options(style: Style, view: View) -> Options {
    let mut options = Options::default();
    (options.style, options.view) = (style, Some(view));
    options
}

fn draw(scene: &Scene, style: Style, view: View) -> Drawing {
    Drawing::new(scene, &options(style, view)).unwrap()
}

fn bytes(drawing: &Drawing, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    drawing.write(format, &mut bytes).unwrap();
    bytes
}

/// The width of a drawing's PNG, and its pixels.
fn pixels(drawing: &Drawing) -> (usize, Vec<[u8; 4]>) {
    decode(bytes(drawing, Format::Png))
}

fn decode(png: Vec<u8>) -> (usize, Vec<[u8; 4]>) {
    let file = std::io::Cursor::new(png);
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut data = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut data).unwrap();
    let pixel = |bytes: &[u8]| std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(255));
    let pixels = data.chunks(frame.color_type.samples()).map(pixel);
    (frame.width as usize, pixels.collect())
}

/// The PNG of a scene in any style, and its page.
struct Print {
    page: Page,
    dpi: f64,
    width: usize,
    pixels: Vec<[u8; 4]>,
}

impl Print {
    fn new(scene: &Scene, options: &Options) -> Self {
        let mut png = Vec::new();
        let page = if options.style == Style::Lit {
            let mut lighting = Lighting::default();
            lighting.samples = 2;
            let render = Render::new(scene, options, &lighting).unwrap();
            render.write(&mut png).unwrap();
            *render.page()
        } else {
            let drawing = Drawing::new(scene, options).unwrap();
            drawing.write(Format::Png, &mut png).unwrap();
            *drawing.page()
        };
        let (width, pixels) = decode(png);
        Self {
            page,
            dpi: options.dpi,
            width,
            pixels,
        }
    }

    /// Where a point of the scene is, in pixels.
    fn place(&self, point: [f64; 3]) -> [f64; 2] {
        self.page.project(point).map(|mm| mm / 25.4 * self.dpi)
    }

    fn pixel_at(&self, point: [f64; 3]) -> [u8; 4] {
        let [x, y] = self.place(point).map(|it| it as usize);
        self.pixels[y * self.width + x]
    }

    /// The colour at a point of the scene, on white paper.
    fn at(&self, point: [f64; 3]) -> [i32; 3] {
        on_white(self.pixel_at(point))
    }
}

fn on_white(pixel: [u8; 4]) -> [i32; 3] {
    let [r, g, b, alpha] = pixel.map(i32::from);
    [r, g, b].map(|channel| 255 - (255 - channel) * alpha / 255)
}

/// The mean colour, over white paper, of each square of `side` pixels.
fn squint(drawing: &Drawing, side: usize) -> Vec<[f64; 3]> {
    let (width, pixels) = pixels(drawing);
    let mut squares = vec![[0.; 3]; width / side * (pixels.len() / width / side)];
    for (index, pixel) in pixels.iter().enumerate() {
        let (row, column) = (index / width / side, index % width / side);
        if let Some(sum) = squares.get_mut(row * (width / side) + column) {
            let [r, g, b, alpha] = pixel.map(|channel| f64::from(channel) / 255.);
            for (sum, channel) in sum.iter_mut().zip([r, g, b]) {
                *sum += (channel * alpha + 1. - alpha) / (side * side) as f64;
            }
        }
    }
    squares
}
