//! Drawings of some of a kit's pieces, and their places on a page.

use crate::drawing::{self, Canvas, Drawing, Orientation, Paper, Sheet, Stroke, Style};
use crate::geometry::{Bounds, Point, ShapeId, Transform};
use crate::scene::{Builder, Colour, Material, Scene, View};
use crate::solid::kit::make::Design;
use crate::solid::prepare::Z_UP;

/// Why a scene cannot be built or drawn.
pub type Error = Box<dyn std::error::Error + Send + Sync>;

/// The width of edges, in millimetres: about the finest that an office printer keeps unbroken.
const EDGE: f64 = 0.15;

/// The resolution of a shaded figure, in dots per inch. Finer twigs are merged, since their own edges
/// would hide them anyway.
const DPI: f64 = 200.;

/// The shortest side that `drawing` allows a page, in millimetres.
const SMALLEST: f64 = 2.;

/// A4, in millimetres. With the margins of `BODY` it prints on Letter too.
pub const PAGE: [f64; 2] = [210., 297.];

/// The part of a page that is inside the margins.
pub const BODY: Frame = Frame {
    corner: [12., 14.],
    size: [186., 262.],
};

/// A rectangle of the page, in millimetres from its top left corner.
#[derive(Clone, Copy)]
pub struct Frame {
    pub corner: [f64; 2],
    pub size: [f64; 2],
}

impl Frame {
    /// Cell `number` of a grid of so many columns and rows, counted from 0, row by row.
    pub fn cell(&self, [columns, rows]: [usize; 2], number: usize) -> Self {
        let [width, height] = self.size;
        let cell_width = width / columns as f64;
        let cell_height = height / rows as f64;
        let column = (number % columns) as f64;
        let row = (number / columns) as f64;
        Self {
            corner: self.at([column * cell_width, row * cell_height]),
            size: [cell_width, cell_height],
        }
    }

    /// The frame with each side moved in by `margin`.
    pub fn inset(&self, margin: f64) -> Self {
        Self {
            corner: self.at([margin; 2]),
            size: self.size.map(|side| side - 2. * margin),
        }
    }

    /// The point that is so far to the right of the corner, and so far below it.
    pub fn at(&self, [right, down]: [f64; 2]) -> [f64; 2] {
        [self.corner[0] + right, self.corner[1] + down]
    }
}

/// Pieces, collected to be drawn together. Their coordinates are the kit's, with z up.
pub struct Group(Builder);

impl Group {
    pub fn new() -> Self {
        let max_parts = u64::MAX;
        Self(Builder::new(max_parts))
    }

    /// Adds the parts of a printed shape, moved by `place`, all in one colour.
    pub fn add(&mut self, design: &Design, place: &Transform, colour: Colour) -> Result<(), Error> {
        let material = matt(colour);
        for mut part in design.scene.parts() {
            part.transform = place * &part.transform;
            part.material = &material;
            self.0.copy(&part)?;
        }
        Ok(())
    }

    pub fn add_box(&mut self, bounds: Bounds, colour: Colour) -> Result<(), Error> {
        Ok(self.0.place(ShapeId::BOX, bounds.cell(), &matt(colour))?)
    }

    /// The group as a scene, which has y up.
    pub fn finish(self) -> Result<Scene, Error> {
        Ok(self.0.finish()?.transformed(&Z_UP.inverse()))
    }
}

fn matt(colour: Colour) -> Material {
    Material {
        colour,
        ..Material::default()
    }
}

/// A drawing, and the frame that it fills.
pub struct Figure {
    drawing: Drawing,
    frame: Frame,
}

impl Figure {
    /// The scene drawn shaded, with its edges.
    pub fn shaded(scene: &Scene, view: View, frame: Frame) -> Result<Self, Error> {
        let options = drawing::Options {
            stroke: Stroke::Width(EDGE),
            dpi: DPI,
            ..options(view, frame)
        };
        let drawing = Drawing::new(scene, &options)?;
        Ok(Self { drawing, frame })
    }

    /// The scene drawn in one flat colour.
    pub fn silhouette(scene: &Scene, view: View, frame: Frame, ink: Colour) -> Result<Self, Error> {
        let options = drawing::Options {
            style: Style::Silhouette,
            ink,
            ..options(view, frame)
        };
        let drawing = Drawing::new(scene, &options)?;
        Ok(Self { drawing, frame })
    }

    /// The frame that `scene` would fill at this figure's scale and place. `view` must be the one that
    /// the figure was drawn from.
    pub fn frame_of(&self, scene: &Scene, view: View) -> Frame {
        let to_viewer = view.transform();
        let bounds = scene.transformed(&to_viewer).bounds();
        let centre_in_scene = to_viewer.inverse().point(bounds.centre());
        // `project` takes the kit's coordinates, which have z up.
        let centre = self.project(Z_UP.point(centre_in_scene));
        let on_page = |axis: usize| bounds.size()[axis] * self.drawing.page().scale();
        let size = [0, 1].map(|axis| on_page(axis).max(SMALLEST));
        Frame {
            corner: [0, 1].map(|axis| centre[axis] - size[axis] / 2.),
            size,
        }
    }

    /// Where a point of the kit is on the page.
    pub fn project(&self, point: Point) -> [f64; 2] {
        let in_scene = Z_UP.inverse().point(point);
        self.frame.at(self.drawing.page().project(in_scene.into()))
    }

    pub fn draw_on(&self, page: &mut Canvas) {
        page.place(&self.drawing, self.frame.corner);
    }
}

/// Options for a drawing whose paper is exactly the size of `frame`.
fn options(view: View, frame: Frame) -> drawing::Options {
    let [width, height] = frame.size;
    let orientation = if width > height {
        Orientation::Landscape
    } else {
        Orientation::Portrait
    };
    drawing::Options {
        view: Some(view),
        sheet: Sheet::Paper(Paper::new(width, height), orientation),
        margin: Some(0.),
        ..Default::default()
    }
}
