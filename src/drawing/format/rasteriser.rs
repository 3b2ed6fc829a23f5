//! Painting the paths into pixels, a band of rows at a time.
//!
//! tiny-skia paints each band as *samples*, of which a pixel has one or four. The samples of each
//! pixel are then averaged.

use std::ops::Range;

use rayon::prelude::*;
use tiny_skia::{Color, FillRule, LineCap, LineJoin, PathBuilder, Pixmap, Stroke, Transform};

use crate::drawing::convex::{self, Rect};
use crate::drawing::paths::{Contour, Microns, Opacity, Paint, Path, Srgb8, Vertex};
use crate::drawing::sheets::Canvas;
use crate::geometry::extremes;

/// About how many samples a band holds. That is 8 MB for each thread.
const BAND_SAMPLES: u32 = 1 << 21;

/// A picture of fewer pixels than this is likely to be looked at pixel by pixel, on a screen. It is
/// painted at twice the size and reduced, for smoother edges.
const SCREEN_PIXELS: u32 = 16_000_000;

/// How much tiny-skia should expect an outlined stroke to be enlarged. Paths are in samples already.
const RESOLUTION_SCALE: f32 = 1.;

/// The picture from the top down, in bands of whole rows, with straight alpha. Only a band for
/// each thread is in memory at once. `pixel` is the side of a pixel in millimetres.
pub fn rows(
    canvas: &Canvas,
    [width, height]: [u32; 2],
    pixel: f64,
) -> impl Iterator<Item = Vec<[u8; 4]>> {
    let raster = Rasteriser::new(canvas, [width, height], pixel);
    let band_height = (BAND_SAMPLES / (width * raster.zoom.pow(2))).max(1);
    let tops = (0..height).step_by(band_height as usize);
    let mut bands = tops.map(move |top| top..height.min(top + band_height));
    let batches = std::iter::from_fn(move || {
        let batch: Vec<_> = bands.by_ref().take(rayon::current_num_threads()).collect();
        if batch.is_empty() {
            return None;
        }
        let paint = |rows| raster.band(rows);
        let painted: Vec<_> = batch.into_par_iter().map(paint).collect();
        Some(painted)
    });
    batches.flatten()
}

/// The rows of samples that a contour may touch, counted down from the top of the page.
struct Reach {
    top: f32,
    bottom: f32,
}

/// Paints any band of one canvas.
struct Rasteriser<'a> {
    canvas: &'a Canvas<'a>,
    /// In pixels.
    width: u32,
    /// Samples along the side of a pixel.
    zoom: u32,
    samples_per_mm: f64,
    /// The reach of each contour of each path, and then of each mark. A band skips the contours that
    /// do not reach it.
    reaches: Vec<Vec<Reach>>,
}

impl<'a> Rasteriser<'a> {
    fn new(canvas: &'a Canvas, [width, height]: [u32; 2], pixel: f64) -> Self {
        let zoom = if width * height < SCREEN_PIXELS { 2 } else { 1 };
        let mut raster = Self {
            canvas,
            width,
            zoom,
            samples_per_mm: f64::from(zoom) / pixel,
            reaches: Vec::new(),
        };
        let reaches = |path: &Path| {
            // Ink reaches half a stroke's width past a vertex, and one more sample is allowed.
            let slack = 1. + raster.stroke(path).map_or(0., |stroke| stroke.width / 2.);
            let reach = |contour: &Contour| {
                let row = |vertex: &Vertex| {
                    let [_, down] = raster.sample(vertex, 0);
                    f64::from(down)
                };
                let [top, bottom] = extremes(contour.vertices.iter().map(row));
                Reach {
                    top: top as f32 - slack,
                    bottom: bottom as f32 + slack,
                }
            };
            path.contours.iter().map(reach).collect()
        };
        let paths = canvas.paths.par_iter().chain(&canvas.marks);
        raster.reaches = paths.map(reaches).collect();
        raster
    }

    /// A vertex's place in samples, right of the page's edge and below the row of samples `top`.
    fn sample(&self, [x, y]: &Vertex, top: u32) -> [f32; 2] {
        let down = (self.canvas.size[1] - y.mm()) * self.samples_per_mm;
        let right = x.mm() * self.samples_per_mm;
        [right as f32, (down - f64::from(top)) as f32]
    }

    /// How a path is stroked, in samples. It is `None` for a fill.
    fn stroke(&self, path: &Path) -> Option<Stroke> {
        let Paint::Stroke(width) = path.paint else {
            return None;
        };
        Some(Stroke {
            width: (width.mm() * self.samples_per_mm) as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        })
    }

    /// Paints these rows of pixels.
    fn band(&self, rows: Range<u32>) -> Vec<[u8; 4]> {
        let top = rows.start * self.zoom;
        let bottom = rows.end * self.zoom;
        let mut pixmap = Pixmap::new(self.width * self.zoom, bottom - top)
            .expect("a band is neither empty nor wider than the largest page");
        self.paint_background(top, &mut pixmap);
        let paths = self.canvas.paths.iter().chain(&self.canvas.marks);
        for (path, reaches) in paths.zip(&self.reaches) {
            let contours = path.contours.iter().zip(reaches);
            let near = contours
                .filter(|(_, reach)| reach.top < bottom as f32 && reach.bottom > top as f32);
            self.paint(path, near.map(|(contour, _)| contour), top, &mut pixmap);
        }
        self.reduce(&pixmap)
    }

    /// Paints any background on the band that starts at the row of samples `top`. A picture with a
    /// background is opaque, so any paper round the background is white.
    fn paint_background(&self, top: u32, pixmap: &mut Pixmap) {
        let Some(background) = self.canvas.background else {
            return;
        };
        if self.canvas.printed == Rect::from_corners([0.; 2], self.canvas.size) {
            pixmap.fill(colour(background.bytes(), Opacity::Opaque));
            return;
        }
        pixmap.fill(Color::WHITE);
        let outline = Contour::closed(&convex::corners(&self.canvas.printed), Microns(1));
        let path = Path {
            colour: background.bytes(),
            paint: Paint::Fill,
            opacity: Opacity::Opaque,
            layer: None,
            contours: Vec::from_iter(outline),
        };
        self.paint(&path, path.contours.iter(), top, pixmap);
    }

    /// Paints some of a path's contours on the band that starts at the row of samples `top`.
    fn paint<'c>(
        &self,
        path: &Path,
        contours: impl Iterator<Item = &'c Contour>,
        top: u32,
        pixmap: &mut Pixmap,
    ) {
        let mut builder = PathBuilder::new();
        for contour in contours {
            for (index, vertex) in contour.vertices.iter().enumerate() {
                let [x, y] = self.sample(vertex, top);
                if index == 0 {
                    builder.move_to(x, y);
                } else {
                    builder.line_to(x, y);
                }
            }
            if contour.closed {
                builder.close();
            }
        }
        let Some(built) = builder.finish() else {
            return;
        };
        // A stroke is turned into its outline, which is then filled. If tiny-skia stroked a thin line
        // itself, it would draw an approximation that has too little ink.
        let outline = match self.stroke(path) {
            Some(stroke) => built.stroke(&stroke, RESOLUTION_SCALE),
            None => Some(built),
        };
        let Some(outline) = outline else { return };
        let mut paint = tiny_skia::Paint::default();
        paint.set_color(colour(path.colour, path.opacity));
        let identity = Transform::identity();
        pixmap.fill_path(&outline, &paint, FillRule::Winding, identity, None);
    }

    /// Averages the premultiplied samples of each pixel.
    fn reduce(&self, pixmap: &Pixmap) -> Vec<[u8; 4]> {
        let zoom = self.zoom as usize;
        let stride = pixmap.width() as usize;
        let (samples, _) = pixmap.data().as_chunks::<4>();
        let mut pixels = Vec::with_capacity(samples.len() / (zoom * zoom));
        for rows in samples.chunks(zoom * stride) {
            pixels.extend((0..stride).step_by(zoom).map(|left| {
                let mut sum = [0; 4];
                for row in 0..zoom {
                    for sample in &rows[row * stride + left..][..zoom] {
                        sum = std::array::from_fn(|channel| {
                            sum[channel] + u32::from(sample[channel])
                        });
                    }
                }
                straight(sum, self.zoom.pow(2))
            }));
        }
        pixels
    }
}

/// The straight-alpha mean of `count` premultiplied samples, given the sum of each channel.
fn straight([r, g, b, alpha]: [u32; 4], count: u32) -> [u8; 4] {
    if alpha == 0 {
        return [0; 4];
    }
    let [r, g, b] = [r, g, b].map(|channel| ((channel * 255 + alpha / 2) / alpha).min(255));
    [r, g, b, (alpha + count / 2) / count].map(|channel| channel as u8)
}

fn colour([r, g, b]: Srgb8, opacity: Opacity) -> Color {
    Color::from_rgba8(r, g, b, opacity.alpha().unwrap_or(u8::MAX))
}
