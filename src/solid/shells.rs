//! The connected shells of a surface, and which of them are the outside of something.

use super::skin::{Skin, cone_volume};
use crate::geometry::{Bounds, DisjointSets, Point};

/// One closed surface.
pub struct Shell {
    /// The numbers of its triangles.
    triangles: Vec<usize>,
    /// Negative around a void.
    pub volume: f64,
}

/// The skin's shells, in the order of their first triangles.
pub fn of(skin: &Skin) -> Vec<Shell> {
    let connected = DisjointSets::new(skin.vertices.len() as u32);
    for &[a, b, c] in &skin.triangles {
        connected.unite(a, b);
        connected.unite(a, c);
    }
    let (mut shells, mut shell_of) = (Vec::new(), vec![None; skin.vertices.len()]);
    for (number, &triangle) in skin.triangles.iter().enumerate() {
        let root = connected.find(triangle[0]) as usize;
        let shell = *shell_of[root].get_or_insert_with(|| {
            shells.push(Shell {
                triangles: Vec::new(),
                volume: 0.,
            });
            shells.len() - 1
        });
        shells[shell].triangles.push(number);
        shells[shell].volume += cone_volume(skin.vertices[root], skin.corners(triangle));
    }
    shells
}

/// Fills every void, with whatever floats in it, and returns what remains and its number of pieces.
///
/// No piece has less volume than a cube of side `growth`; a shell that does is dust of arithmetic.
pub fn outermost(skin: Skin, growth: f64) -> (Skin, usize) {
    let speck = growth.powi(3);
    let (mut bodies, mut voids): (Vec<_>, Vec<_>) = of(&skin)
        .into_iter()
        .partition(|shell| shell.volume > speck);
    let smallest = bodies
        .iter()
        .map(|body| body.volume)
        .fold(f64::INFINITY, f64::min);
    voids.retain(|void| -void.volume > smallest);
    let voids: Vec<_> = voids
        .iter()
        .map(|void| (void, void.bounds(&skin)))
        .collect();
    bodies.retain(|body| {
        let point = skin.corners(skin.triangles[body.triangles[0]])[0];
        let around = |(void, bounds): &(&Shell, Bounds)| {
            bounds.with(point) == *bounds && void.encloses(point, &skin)
        };
        !voids.iter().any(around)
    });

    let kept = || bodies.iter().flat_map(|body| &body.triangles);
    let (mut vertices, mut numbers) = (Vec::new(), vec![None; skin.vertices.len()]);
    let mut renumber = |vertex: u32| {
        *numbers[vertex as usize].get_or_insert_with(|| {
            vertices.push(skin.vertices[vertex as usize]);
            vertices.len() as u32 - 1
        })
    };
    let triangles = kept()
        .map(|&t| skin.triangles[t].map(&mut renumber))
        .collect();
    let materials = kept().map(|&t| skin.palette[skin.materials[t] as usize]);
    (Skin::new(vertices, triangles, materials), bodies.len())
}

impl Shell {
    fn corners(&self, skin: &Skin) -> impl Iterator<Item = [Point; 3]> {
        self.triangles
            .iter()
            .map(|&t| skin.corners(skin.triangles[t]))
    }

    fn bounds(&self, skin: &Skin) -> Bounds {
        Bounds::around(self.corners(skin).flatten())
    }

    /// Whether the shell fills the whole sky of `point`. The solid angles are by the formula of Van
    /// Oosterom and Strackee.
    fn encloses(&self, point: Point, skin: &Skin) -> bool {
        let half_angle = |corners: [Point; 3]| {
            let [a, b, c] = corners.map(|corner| (corner - point).normalize());
            libm::atan2(a.dot(&b.cross(&c)), 1. + a.dot(&b) + b.dot(&c) + c.dot(&a))
        };
        self.corners(skin).map(half_angle).sum::<f64>().abs() > std::f64::consts::PI
    }
}

/// The middle of each shell that does not come within `contact` of the bed, from the skin's least
/// corner.
pub fn floating(skin: &Skin, contact: f64) -> Vec<[f64; 3]> {
    let least = Point::from(skin.bounds().min);
    let bounds = of(skin).into_iter().map(|shell| shell.bounds(skin));
    let aloft = bounds.filter(|bounds| bounds.min[2] - least.z > contact);
    aloft
        .map(|bounds| (bounds.centre() - least).into())
        .collect()
}
