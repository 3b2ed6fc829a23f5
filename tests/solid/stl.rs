//! A reader of binary STL that shares no code with the writer, and tests as a slicer does.

use std::collections::{HashMap, HashSet};

use nalgebra::Vector3;

pub type Vector = Vector3<f64>;

pub struct Mesh {
    pub triangles: Vec<[Vector; 3]>,
}

pub fn normal([a, b, c]: &[Vector; 3]) -> Vector {
    (b - a).cross(&(c - a))
}

impl Mesh {
    pub fn read(bytes: &[u8]) -> Self {
        assert!(!bytes.starts_with(b"solid"));
        let count = u32::from_le_bytes(bytes[80..84].try_into().unwrap());
        assert_eq!(bytes.len(), 84 + 50 * count as usize);
        let triangle = |record: &[u8]| {
            let number = |i: usize| f32::from_le_bytes(record[4 * i..][..4].try_into().unwrap());
            let [stated, corners @ ..] =
                [0, 3, 6, 9].map(|first| Vector::from_fn(|i, _| number(first + i).into()));
            assert!(normal(&corners).norm() > 0., "a triangle has no area");
            assert!((stated - normal(&corners).normalize()).norm() < 1e-6);
            corners
        };
        let triangles = bytes[84..].chunks(50).map(triangle).collect();
        Self { triangles }
    }

    /// Welds identical vertices, checks that each directed edge occurs once and with its opposite,
    /// and counts the components.
    pub fn sound_pieces(&self) -> usize {
        let (mut numbers, mut edges) = (HashMap::new(), HashSet::new());
        for triangle in &self.triangles {
            let [a, b, c] = triangle.map(|corner| {
                let next = numbers.len();
                *numbers.entry(corner.map(f64::to_bits)).or_insert(next)
            });
            for edge in [(a, b), (b, c), (c, a)] {
                assert!(edges.insert(edge), "an edge occurs twice");
            }
        }
        let mut neighbours = vec![Vec::new(); numbers.len()];
        for &(a, b) in &edges {
            assert!(edges.contains(&(b, a)), "an edge is open");
            neighbours[a].push(b);
        }
        let mut pieces = 0;
        for start in 0..neighbours.len() {
            let mut waiting = std::mem::take(&mut neighbours[start]);
            pieces += usize::from(!waiting.is_empty());
            while let Some(vertex) = waiting.pop() {
                waiting.append(&mut neighbours[vertex]);
            }
        }
        pieces
    }

    pub fn bounds(&self) -> [[f64; 3]; 2] {
        let corners = || self.triangles.iter().flatten().copied();
        [
            corners().reduce(|a, b| a.inf(&b)),
            corners().reduce(|a, b| a.sup(&b)),
        ]
        .map(|c| c.unwrap().into())
    }

    pub fn volume(&self) -> f64 {
        self.triangles
            .iter()
            .map(|t| normal(t).dot(&t[0]) / 6.)
            .sum()
    }

    /// Whether a ray up from `point` leaves the solid once more than it enters.
    pub fn contains(&self, point: Vector) -> bool {
        let crossing = |triangle: &[Vector; 3]| {
            let [a, b, c] = triangle.map(|corner| (corner - point).xy());
            let side = normal(triangle).z.signum();
            let within = [a.perp(&b), b.perp(&c), c.perp(&a)]
                .iter()
                .all(|turn| turn * side > 0.);
            let above = normal(triangle).dot(&(triangle[0] - point)) * side > 0.;
            if within && above { side } else { 0. }
        };
        self.triangles.iter().map(crossing).sum::<f64>() == 1.
    }

    /// The area of the section at height `z`.
    pub fn section(&self, z: f64) -> f64 {
        let swept = |&[a, b, c]: &[Vector; 3]| {
            let cut = |(p, q): (Vector, Vector)| p.lerp(&q, (z - p.z) / (q.z - p.z)).xy();
            let sides = [(a, b), (b, c), (c, a)];
            let up = sides.into_iter().find(|(p, q)| p.z < z && z <= q.z)?;
            let down = sides.into_iter().find(|(p, q)| q.z < z && z <= p.z)?;
            Some(cut(down).perp(&cut(up)) / 2.)
        };
        self.triangles.iter().filter_map(swept).sum()
    }
}
