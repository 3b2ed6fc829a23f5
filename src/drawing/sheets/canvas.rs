//! One side of a piece of paper, with all that is printed on it.

use std::borrow::Cow;

use super::lettering;
use super::picture::{Excerpt, Picture};
use crate::Colour;
use crate::drawing::Page;
use crate::drawing::convex::Rect;
use crate::drawing::paths::{Contour, Microns, Opacity, Paint, Path, Vertex};

/// What a format writes as one page or one file.
///
/// Its methods take millimetres right of and below the top left corner, as
/// [`Page::project`](crate::drawing::Page::project) gives them, and each paints over what is there.
/// Its fields are in page coordinates: millimetres right of and above the bottom left corner.
pub(crate) struct Canvas<'a> {
    /// The width and height of the paper.
    pub(in crate::drawing) size: [f64; 2],
    /// The background fills this, and drawings are cut off at its edge.
    pub(in crate::drawing) printed: Rect,
    /// What is left when the paper has been trimmed.
    pub(in crate::drawing) trimmed: Rect,
    pub(in crate::drawing) background: Option<Colour>,
    /// If there is one, it fills the printed area in place of the background and the paths.
    pub(in crate::drawing) picture: Option<Excerpt<'a>>,
    /// In the order of painting.
    pub(in crate::drawing) paths: Cow<'a, [Path]>,
    /// Marks to cut and align by, which are painted last and which a plotter skips.
    pub(in crate::drawing) marks: Vec<Path>,
    /// The number after the last layer of any pen or ink. In an SVG, the background and then the marks
    /// each take a layer, numbered from this.
    pub(in crate::drawing) spare_layer: usize,
}

impl<'a> Canvas<'a> {
    /// Bare paper of this width and height.
    pub fn blank(size: [f64; 2]) -> Self {
        let paper = Rect::from_corners([0.; 2], size);
        Self {
            size,
            printed: paper,
            trimmed: paper,
            background: None,
            picture: None,
            paths: Cow::Owned(Vec::new()),
            marks: Vec::new(),
            // Plotters' programs put the paths that have no layer in layer 1, so 2 is the first free.
            spare_layer: 2,
        }
    }

    /// How far the printed area starts right of and below the top left corner.
    pub(in crate::drawing) fn printed_start(&self) -> [f64; 2] {
        [
            self.printed.lower()[0],
            self.size[1] - self.printed.upper()[1],
        ]
    }

    /// Fills the printed area with a picture, from `start` right of and below the picture's own corner.
    /// `pixel` is the side of its pixels.
    pub(in crate::drawing) fn show(
        &mut self,
        picture: Cow<'a, Picture>,
        start: [f64; 2],
        pixel: f64,
    ) {
        let size =
            [0, 1].map(|axis| (self.printed.upper()[axis] - self.printed.lower()[axis]) / pixel);
        self.picture = Some(Excerpt::new(picture, start.map(|mm| mm / pixel), size));
    }

    /// Adds the paths of a page, with its top left corner at `top_left`.
    pub(in crate::drawing) fn place_paths(
        &mut self,
        paths: &[Path],
        page: &Page,
        top_left: [f64; 2],
    ) {
        let [left, top] = top_left;
        let [_, height] = page.size();
        // Where the drawing's origin goes, which is the bottom left corner of its page.
        let shift = self.vertex([left, top + height]);
        // The printed area, in the drawing's own coordinates.
        let unshifted = |corner: [f64; 2]| {
            [0, 1].map(|axis| (Microns::from_mm(corner[axis]) - shift[axis]).mm())
        };
        let lower = unshifted(self.printed.lower());
        let upper = unshifted(self.printed.upper());
        let window = Rect::from_corners(lower, upper);
        let mut paths = Path::all_within(paths, &window, page.trap());
        for path in &mut paths {
            path.translate(shift);
        }
        self.paths.to_mut().extend(paths);
    }

    /// Adds a line through two or more points, with round ends and corners.
    pub fn stroke(&mut self, points: &[[f64; 2]], width: f64, colour: Colour) {
        self.add(points, Paint::Stroke(Microns::from_mm(width)), colour);
    }

    /// Adds a filled polygon.
    pub fn fill(&mut self, corners: &[[f64; 2]], colour: Colour) {
        self.add(corners, Paint::Fill, colour);
    }

    /// Adds one line of capitals and figures, `height` high, centred on a point.
    pub fn label(&mut self, text: &str, centre: [f64; 2], height: f64, colour: Colour) {
        let left = centre[0] - Self::label_width(text, height) / 2.;
        let baseline = centre[1] + height / 2.;
        for stroke in lettering::strokes(text) {
            let placed = |&[x, y]: &[f64; 2]| [left + x * height, baseline - y * height];
            let points: Vec<_> = stroke.iter().map(placed).collect();
            self.stroke(&points, lettering::WEIGHT * height, colour);
        }
    }

    /// How wide a [`label`](Self::label) is.
    pub fn label_width(text: &str, height: f64) -> f64 {
        lettering::width(text) * height
    }

    /// Takes as marks whatever `draw` puts on bare paper of this size.
    pub(super) fn add_marks(&mut self, draw: impl FnOnce(&mut Canvas)) {
        let mut overlay = Canvas::blank(self.size);
        draw(&mut overlay);
        self.marks.extend(overlay.paths.into_owned());
    }

    /// Adds a path of one contour, which is closed if it is filled. Fewer than two points add nothing.
    fn add(&mut self, points: &[[f64; 2]], paint: Paint, colour: Colour) {
        if points.len() < 2 {
            return;
        }
        let vertices: Vec<_> = points.iter().map(|&point| self.vertex(point)).collect();
        let contour = Contour {
            vertices: vertices.into(),
            closed: paint == Paint::Fill,
        };
        self.paths.to_mut().push(Path {
            colour: colour.bytes(),
            paint,
            opacity: Opacity::Opaque,
            layer: None,
            contours: vec![contour],
        });
    }

    /// Converts a point that is measured from the top left corner to page coordinates.
    fn vertex(&self, [right, down]: [f64; 2]) -> Vertex {
        [right, self.size[1] - down].map(Microns::from_mm)
    }
}
