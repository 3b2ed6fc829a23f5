//! The mark that tells a piece from the others: digits or dots, sunk into a face.
//!
//! A mark is a picture of square pixels. The outline of those that are set becomes the walls of a pocket,
//! which is added to the face exactly, with no union.

use crate::geometry::{IndexMap, Point, Transform, Vector, cycle, triangle_normal};
use crate::solid::union::boundary::{Boundary, BoundaryEdge, BoundaryFace};

/// In millimetres: three usual layers, so that a spreading first layer does not close the mark.
pub const DEPTH: f64 = 0.6;

/// Each digit's five rows from the top, three pixels to a row. No two pixels meet only at a corner, where
/// the pocket would touch itself.
const DIGITS: [[u8; 5]; 10] = [
    [0b111, 0b101, 0b101, 0b101, 0b111],
    [0b110, 0b010, 0b010, 0b010, 0b111],
    [0b111, 0b001, 0b111, 0b100, 0b111],
    [0b111, 0b001, 0b111, 0b001, 0b111],
    [0b101, 0b101, 0b111, 0b001, 0b001],
    [0b111, 0b100, 0b111, 0b001, 0b111],
    [0b111, 0b100, 0b111, 0b101, 0b111],
    [0b111, 0b001, 0b001, 0b001, 0b001],
    [0b111, 0b101, 0b111, 0b101, 0b111],
    [0b111, 0b101, 0b111, 0b001, 0b111],
];

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Number(usize),
    /// A row of so many.
    Dots(usize),
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub sign: Sign,
    /// The origin is the middle of the mark, on the face. As the mark is read, x runs right and y up, so
    /// z points out of the piece.
    pub frame: Transform,
    /// The side of a pixel, in millimetres, and so the width of a stroke.
    pub pixel: f64,
}

/// The column and row of a pixel, or of its bottom left corner, counted from the bottom left.
type Cell = [i32; 2];

impl Sign {
    /// The pixels that are sunk.
    fn pixels(self) -> Vec<Cell> {
        let number = match self {
            Self::Dots(count) => return (0..count as i32).map(|dot| [2 * dot, 0]).collect(),
            Self::Number(number) => number.to_string(),
        };
        let mut pixels = Vec::new();
        for (digit, left) in number.bytes().zip((0..).step_by(4)) {
            for (row, bits) in (0..5).rev().zip(DIGITS[usize::from(digit - b'0')]) {
                let columns = (0..3).filter(|column| bits >> (2 - column) & 1 == 1);
                pixels.extend(columns.map(|column| [left + column, row]));
            }
        }
        if is_another_upside_down(&number) {
            pixels.push([4 * number.len() as i32, 0]);
        }
        pixels
    }

    /// Its width and height, in pixels.
    pub fn size(self) -> [f64; 2] {
        let pixels = self.pixels();
        [0, 1].map(|axis| f64::from(pixels.iter().map(|cell| cell[axis] + 1).fold(0, i32::max)))
    }
}

/// Whether the digits read as a different number when they are turned round, as 6 does. Such a number
/// ends in a full stop, as on a billiard ball.
fn is_another_upside_down(digits: &str) -> bool {
    let turned = |digit| match digit {
        '6' => Some('9'),
        '9' => Some('6'),
        '0' | '2' | '5' | '8' => Some(digit),
        _ => None,
    };
    let read: Option<String> = digits.chars().rev().map(turned).collect();
    read.is_some_and(|read| read != digits && !read.starts_with('0'))
}

impl Mark {
    /// Its width and height, in millimetres.
    pub fn size(&self) -> [f64; 2] {
        self.sign.size().map(|pixels| pixels * self.pixel)
    }

    /// The mark after a rigid motion.
    pub fn moved(&self, rigid: &Transform) -> Self {
        Self {
            frame: rigid * &self.frame,
            ..*self
        }
    }

    /// The corners of the rectangle around it, on the face.
    pub fn corners(&self) -> [Point; 4] {
        let [right, top] = self.size().map(|side| side / 2.);
        [[-right, -top], [right, -top], [right, top], [-right, top]]
            .map(|[x, y]| self.frame.point(Point::new(x, y, 0.)))
    }

    /// Whether the point belongs to the pocket.
    pub fn holds(&self, point: Point) -> bool {
        const SLACK: f64 = 0.1;
        let [width, height] = self.size();
        let local = self.frame.inverse().point(point);
        local.x.abs() < width / 2. + SLACK
            && local.y.abs() < height / 2. + SLACK
            && local.z.abs() < DEPTH + SLACK
    }

    /// Sinks the mark into face number `host`, in whose plane it must lie. The pocket has the material
    /// of primitive number `primitive`.
    pub fn sink_into(&self, boundary: &mut Boundary, host: u32, primitive: u32) {
        let outline = outline(&self.sign.pixels());
        let [width, height] = self.size();
        let place = |[column, row]: Cell, z: f64| {
            let x = f64::from(column) * self.pixel - width / 2.;
            let y = f64::from(row) * self.pixel - height / 2.;
            self.frame.point(Point::new(x, y, z))
        };
        let face = |normal: Vector| BoundaryFace {
            normal,
            primitive: Some(primitive),
        };
        let floor = boundary.faces.len() as u32;
        boundary.faces.push(face(self.frame.axis(2)));

        // Each corner of the outline adds a vertex on the face, one on the floor, and the wall after it.
        let first_vertex = boundary.vertices.len() as u32;
        let rim = |corner: usize| first_vertex + 2 * corner as u32;
        let wall = |corner: usize| floor + 1 + corner as u32;
        for (corner, (&from, to)) in outline.iter().enumerate() {
            let next = outline.get_index_of(to).expect("an outline is closed");
            let [on_face, on_floor] = [0., -DEPTH].map(|z| place(from, z));
            boundary.vertices.extend([on_face, on_floor]);
            (boundary.faces).push(face(triangle_normal([on_face, place(*to, 0.), on_floor])));
            let edges = [
                ([rim(corner), rim(next)], [wall(corner), host]),
                ([rim(corner) + 1, rim(next) + 1], [floor, wall(corner)]),
                ([rim(next), rim(next) + 1], [wall(corner), wall(next)]),
            ];
            (boundary.edges).extend(edges.map(|(ends, faces)| BoundaryEdge { ends, faces }));
        }
    }
}

/// Each corner of the outline of the pixels, and the corner that follows it with the pixels on the left.
fn outline(pixels: &[Cell]) -> IndexMap<Cell, Cell> {
    let mut next = IndexMap::default();
    for &[x, y] in pixels {
        let corners = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]];
        let neighbours = [[x, y - 1], [x + 1, y], [x, y + 1], [x - 1, y]];
        for [from, to] in cycle(&corners) {
            let side = corners.iter().position(|&corner| corner == from);
            if side.is_some_and(|side| !pixels.contains(&neighbours[side])) {
                next.insert(from, to);
            }
        }
    }
    let heading = |from: Cell| [0, 1].map(|axis| next[&from][axis] - from[axis]);
    let next_corner = |from: Cell| {
        let mut at = next[&from];
        while heading(at) == heading(from) {
            at = next[&at];
        }
        at
    };
    let corners = next.keys().map(|&from| next_corner(from));
    corners
        .map(|corner| (corner, next_corner(corner)))
        .collect()
}
