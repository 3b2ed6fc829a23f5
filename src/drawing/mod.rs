//! Exact orthographic drawings for print, as SVG, PDF, EPS and PNG.
//!
//! ```
//! use boxwood::drawing::{Drawing, Format, Options, Orientation, Paper, Sheet};
//! use boxwood::{Shape, Turtle, View};
//!
//! let mut turtle = Turtle::new();
//! turtle.place(Shape::Box).forward(0.5).turn_z(30.0).place(Shape::Cylinder);
//!
//! let mut options = Options::default();
//! options.view = Some(View::new(30.0, 15.0));
//! options.sheet = Sheet::Paper(Paper::named("a4").unwrap(), Orientation::Portrait);
//! let drawing = Drawing::new(&turtle.finish()?, &options)?;
//! assert_eq!(drawing.page().size(), [210.0, 297.0]);
//!
//! let mut pdf = Vec::new();
//! drawing.write(Format::Pdf, &mut pdf)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// What the caller chooses, and is told.
mod conflicts;
mod error;
mod lighting;
mod limits;
mod options;
mod page_fixes;
mod paper;
mod proposal;
mod warning;

// The geometry and the colour of the page.
mod backdrop;
mod convex;
mod tolerance;

// The scene's place on the page.
mod crop_marks;
mod fit;
mod ground;
mod page;
mod poster;
mod subject;

// A `Drawing`: how finely it is drawn, what can be seen, what a style makes of it, and its paths.
mod paths;
mod route;
mod shadows;
mod styles;
mod vector;
mod visibility;

// A `Render`, which is a path-traced picture of pixels.
mod lit;

// Either on its way out: the paper that it goes on, the inks, and the file.
mod format;
mod press;
mod printout;
mod sheets;

pub use error::Error;
pub use format::Format;
pub use lighting::{Light, Lighting};
pub use limits::{MAX_PAGE_MM, MAX_PIXELS, MAX_PNG_SIDE};
pub use lit::Render;
pub use options::{Options, Stroke, Style};
pub use page::Page;
pub use paper::{Orientation, Paper, Sheet};
pub use poster::{Poster, PosterSheet};
pub use press::{Profile, ProfileError};
pub use vector::Drawing;
pub use warning::Warning;

// For documents of several drawings.
pub(crate) use format::write_pdf;
pub(crate) use sheets::Canvas;
