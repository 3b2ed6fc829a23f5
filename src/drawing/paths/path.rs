//! The finished artwork, which every format writes alike.

use std::fmt;
use std::ops::{Add, Sub};

use super::vertices::{Polygons, Vertices};
use crate::drawing::convex::Rect;
use crate::geometry::{Point, cycle};

/// An sRGB colour in 8 bits a channel.
pub type Srgb8 = [u8; 3];

/// The most vertices in a path, which is the most that Illustrator takes. Only a closed outline for
/// a cutter may have more.
pub const MAX_VERTICES: usize = 32_000;

/// A length on the page in whole micrometres. It displays as millimetres, in as few digits as it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Microns(pub i32);

impl Microns {
    pub const PER_MM: f64 = 1000.;

    pub fn from_mm(mm: f64) -> Self {
        Self(nearest_integer(mm * Self::PER_MM))
    }

    pub fn mm(self) -> f64 {
        f64::from(self.0) / Self::PER_MM
    }

    /// Writes the length as it displays.
    pub fn push_to(self, text: &mut String) {
        let size = self.0.unsigned_abs();
        let whole = size / 1000;
        let fraction = size % 1000;
        let mut digits = itoa::Buffer::new();
        if self.0 < 0 {
            text.push('-');
        }
        if whole > 0 || fraction == 0 {
            text.push_str(digits.format(whole));
        }
        if fraction > 0 {
            text.push('.');
            // The added thousand keeps the fraction's leading zeros.
            text.push_str(digits.format(1000 + fraction)[1..].trim_end_matches('0'));
        }
    }
}

impl Add for Microns {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Microns {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl fmt::Display for Microns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.push_to(&mut text);
        f.write_str(&text)
    }
}

/// The nearest whole number, with halves rounded away from zero. It avoids `round`, which on most
/// processors is a slow call into the C library.
#[inline]
pub fn nearest_integer(value: f64) -> i32 {
    (value + 0.5_f64.copysign(value)) as i32
}

/// A point of the artwork: right of and above the bottom left corner.
pub type Vertex = [Microns; 2];

/// A point of the page, in millimetres, rounded to a vertex.
pub fn vertex(point: &Point) -> Vertex {
    [point.x, point.y].map(Microns::from_mm)
}

/// A vertex as a point of the page, in millimetres and with a z of 0.
pub fn point([x, y]: &Vertex) -> Point {
    Point::new(x.mm(), y.mm(), 0.)
}

/// A line through at least two vertices.
#[derive(Clone, Debug)]
pub struct Contour {
    pub vertices: Vertices,
    /// Whether the last vertex is joined to the first.
    pub closed: bool,
}

impl Contour {
    /// The step to give [`closed`](Self::closed()) for corners that may move by `slack` millimetres.
    /// It is the greatest power of ten, in micrometres, that is no more than `slack`, and at least 1.
    /// Multiples of a power of ten take fewer digits in a file.
    pub fn step_within(slack: f64) -> Microns {
        let Microns(most) = Microns::from_mm(slack);
        Microns(10_i32.pow(most.max(1).ilog10()))
    }

    /// A polygon with its corners rounded to multiples of `step`. It is `None` if rounding merges so
    /// many corners that fewer than three are left.
    pub fn closed(corners: &[Point], step: Microns) -> Option<Self> {
        let mut polygons = Polygons::default();
        polygons.add(corners, step);
        polygons.contours().pop()
    }

    /// The two ends of each straight stretch.
    pub fn sides(&self) -> impl Iterator<Item = [Vertex; 2]> {
        let mut count = self.vertices.len();
        if !self.closed {
            count -= 1;
        }
        cycle(&self.vertices).take(count)
    }

    /// The length of all the sides, in millimetres.
    pub fn length(&self) -> f64 {
        let length = |[a, b]: [Vertex; 2]| (point(&b) - point(&a)).norm();
        self.sides().map(length).sum()
    }

    /// The rectangle round the vertices, in millimetres.
    pub fn rect(&self) -> Rect {
        let mut lower = self.vertices[0];
        let mut upper = lower;
        for [x, y] in self.vertices.iter() {
            lower = [lower[0].min(*x), lower[1].min(*y)];
            upper = [upper[0].max(*x), upper[1].max(*y)];
        }
        Rect::from_bounds(lower.map(Microns::mm), upper.map(Microns::mm))
    }

    /// The step from each vertex to the next. The step that closes a contour is left out.
    pub fn steps(&self) -> impl Iterator<Item = Vertex> {
        let step = |pair: &[Vertex]| [0, 1].map(|axis| pair[1][axis] - pair[0][axis]);
        self.vertices.windows(2).map(step)
    }
}

/// How a path is painted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    /// Filled by the non-zero winding rule.
    Fill,
    /// Stroked this wide, with round caps and joins.
    Stroke(Microns),
}

/// How much of what lies under a path it covers, in 255ths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Opacity {
    Opaque,
    /// Black that lies on no other path, so that bare paper is all there is to blend it with.
    Shadow(u8),
    Glass(u8),
}

impl Opacity {
    /// It is `None` if the path is opaque.
    pub fn alpha(self) -> Option<u8> {
        match self {
            Self::Opaque => None,
            Self::Shadow(alpha) | Self::Glass(alpha) => Some(alpha),
        }
    }
}

/// One path, painted over the paths before it. It is never empty.
#[derive(Clone, Debug)]
pub struct Path {
    pub colour: Srgb8,
    pub paint: Paint,
    pub opacity: Opacity,
    /// The number of the path's pen or ink, if each pen or ink has a layer of its own.
    pub layer: Option<usize>,
    pub contours: Vec<Contour>,
}

impl Path {
    /// As few paths as hold all the contours, in order.
    pub fn batch(
        colour: Srgb8,
        paint: Paint,
        contours: impl IntoIterator<Item = Contour>,
    ) -> Vec<Self> {
        let path = |contour| Self {
            colour,
            paint,
            opacity: Opacity::Opaque,
            layer: None,
            contours: vec![contour],
        };
        let mut paths = Self::concatenate(contours.into_iter().map(path));
        for path in &mut paths {
            Vertices::share(&mut path.contours);
        }
        paths
    }

    /// Merges paths of one colour. Their order must not matter, and all must have the same paint,
    /// opacity and layer.
    pub fn coalesce(mut paths: Vec<Self>) -> Vec<Self> {
        paths.sort_by_key(|path| path.colour);
        Self::concatenate(paths.into_iter())
    }

    /// Merges successive paths of one colour, up to `MAX_VERTICES`. Nothing else is compared.
    fn concatenate(paths: impl Iterator<Item = Self>) -> Vec<Self> {
        let mut joined: Vec<Self> = Vec::new();
        let mut last_count = 0;
        for path in paths {
            let count = path.vertex_count();
            if let Some(last) = joined.last_mut()
                && last.colour == path.colour
                && last_count + count <= MAX_VERTICES
            {
                last.contours.extend(path.contours);
                last_count += count;
            } else {
                joined.push(path);
                last_count = count;
            }
        }
        // A poster has millions of contours, and a list that has grown has up to half its room to spare.
        for path in &mut joined {
            path.contours.shrink_to_fit();
        }
        joined
    }

    /// How many vertices the path has. A closed contour's first vertex is counted twice, as some readers
    /// count it.
    pub fn vertex_count(&self) -> usize {
        let mut count = 0;
        for contour in &self.contours {
            count += contour.vertices.len();
            if contour.closed {
                count += 1;
            }
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::Microns;

    #[test]
    fn microns_display_as_millimetres() {
        let shown = [0, 5, -50, 1000, -12_340].map(|n| Microns(n).to_string());
        assert_eq!(shown, ["0", ".005", "-.05", "1", "-12.34"]);
    }
}
