//! The finished artwork, which every format writes alike.

use std::{fmt, ops::Sub};

use crate::geometry::Point;

/// An sRGB colour in 8 bits a channel.
pub type Srgb8 = [u8; 3];

/// A path with more points than this is continued in another, because readers limit their length.
const PATH_POINTS: usize = 20_000;

/// A length on the page in whole micrometres. It displays as millimetres, in as few digits as it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Microns(pub i32);

impl Microns {
    pub const PER_MM: f64 = 1000.;

    pub fn from_mm(mm: f64) -> Self {
        Self((mm * Self::PER_MM).round() as i32)
    }

    pub fn mm(self) -> f64 {
        f64::from(self.0) / Self::PER_MM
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
        let size = self.0.unsigned_abs();
        let (whole, fraction) = (size / 1000, size % 1000);
        let mut digits = itoa::Buffer::new();
        if self.0 < 0 {
            f.write_str("-")?;
        }
        if whole > 0 || fraction == 0 {
            f.write_str(digits.format(whole))?;
        }
        if fraction > 0 {
            f.write_str(".")?;
            f.write_str(digits.format(1000 + fraction)[1..].trim_end_matches('0'))?;
        }
        Ok(())
    }
}

/// A point of the artwork: right of and above the bottom left corner.
pub type Vertex = [Microns; 2];

pub fn vertex(point: &Point) -> Vertex {
    [point.x, point.y].map(Microns::from_mm)
}

/// A line through at least two vertices.
#[derive(Clone, Debug)]
pub struct Contour {
    pub vertices: Vec<Vertex>,
    /// Whether the last vertex is joined to the first.
    pub closed: bool,
}

impl Contour {
    /// The step from each vertex to the next.
    pub fn steps(&self) -> impl Iterator<Item = Vertex> {
        let step = |pair: &[Vertex]| [0, 1].map(|axis| pair[1][axis] - pair[0][axis]);
        self.vertices.windows(2).map(step)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paint {
    /// By the non-zero rule.
    Fill,
    /// This wide, with round caps and joins.
    Stroke(Microns),
}

/// One path, painted over the paths before it. It is never empty.
#[derive(Clone, Debug)]
pub struct Path {
    pub colour: Srgb8,
    pub paint: Paint,
    pub contours: Vec<Contour>,
}

impl Path {
    /// As few paths as hold all the shapes. The contours of one shape stay together.
    pub fn batch(
        colour: Srgb8,
        paint: Paint,
        shapes: impl IntoIterator<Item = impl IntoIterator<Item = Contour>>,
    ) -> Vec<Self> {
        let mut paths: Vec<Vec<Contour>> = Vec::new();
        let (mut path, mut points) = (Vec::new(), 0);
        for shape in shapes {
            path.extend(shape.into_iter().inspect(|c| points += c.vertices.len()));
            if points > PATH_POINTS {
                paths.push(std::mem::take(&mut path));
                points = 0;
            }
        }
        paths.extend(Some(path).filter(|path| !path.is_empty()));
        let path = |contours| Self {
            colour,
            paint,
            contours,
        };
        paths.into_iter().map(path).collect()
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
