//! A ray caster that shares nothing with the drawing: it meets each shape in its own cell, and
//! round shapes are truly round.

use boxwood::drawing::Drawing;
use boxwood::{Part, Scene, Shape, View};
use nalgebra::{Matrix3, Vector3};

use crate::svg::Spot;

type Vector = Vector3<f64>;

/// Hits nearer each other than this are on coplanar faces.
const TIE: f64 = 1e-9;

/// A part's index, and which of its surfaces.
pub type Surface = (usize, usize);

pub struct Rays<'a> {
    pub parts: Vec<Part<'a>>,
    to_cells: Vec<Matrix3<f64>>,
    right: Vector,
    up: Vector,
    towards: Vector,
    origin: Spot,
    scale: f64,
    /// The y of the ground.
    floor: f64,
}

impl<'a> Rays<'a> {
    pub fn new(scene: &'a Scene, view: View, drawing: &Drawing) -> Self {
        let azimuth = view.azimuth().to_radians();
        let (right, towards) = (
            Vector::new(azimuth.cos(), 0., -azimuth.sin()),
            direction(view),
        );
        let to_cell = |part: Part| Matrix3::from(part.edges()).try_inverse().unwrap();
        Self {
            parts: scene.parts().collect(),
            to_cells: scene.parts().map(to_cell).collect(),
            right,
            up: towards.cross(&right),
            towards,
            origin: drawing.page().project([0.; 3]).into(),
            scale: drawing.page().scale(),
            floor: scene.bounds().min[1],
        }
    }

    /// What is seen at a spot. Of coplanar faces, that is the later part's.
    pub fn cast(&self, spot: Spot) -> Option<Surface> {
        self.hit(self.start(spot)).map(|(_, surface)| surface)
    }

    fn start(&self, spot: Spot) -> Vector {
        let offset = (spot - self.origin) / self.scale;
        self.right * offset.x - self.up * offset.y
    }

    /// Whether what is seen at a spot is in shadow. Nothing is seen of the ground but its shadow.
    pub fn shadow(&self, spot: Spot, sun: View) -> Option<bool> {
        let (start, sun) = (self.start(spot), direction(sun));
        let hit = self.hit(start).map(|(near, _)| near);
        let ground = (self.towards.y > 0.01).then(|| (self.floor - start.y) / self.towards.y);
        let point = start + self.towards * (hit.or(ground)? + 1e-7);
        let blocks = |(part, to_cell): (&Part, &Matrix3<f64>)| {
            let leaves = exit(
                part,
                to_cell * (point - Vector::from(part.centre())),
                to_cell * sun,
            );
            leaves.is_some_and(|(distance, _)| distance > 0.)
        };
        let shaded = self.parts.iter().zip(&self.to_cells).any(blocks);
        (shaded || hit.is_some()).then_some(shaded)
    }

    fn hit(&self, start: Vector) -> Option<(f64, Surface)> {
        let mut best: Option<(f64, Surface)> = None;
        for (index, (part, to_cell)) in self.parts.iter().zip(&self.to_cells).enumerate() {
            let from = to_cell * (start - Vector::from(part.centre()));
            if let Some((near, surface)) = exit(part, from, to_cell * self.towards)
                && best.is_none_or(|(nearest, _)| near > nearest - TIE)
            {
                best = Some((near, (index, surface)));
            }
        }
        best
    }

    /// What is seen at a spot and at points on a circle round it, without repeats.
    pub fn around(&self, spot: Spot, radius: f64) -> Vec<Option<Surface>> {
        let mut seen: Vec<_> = ring(spot, radius)
            .chain([spot])
            .map(|spot| self.cast(spot))
            .collect();
        seen.sort_unstable();
        seen.dedup();
        seen
    }
}

/// Points on a circle.
pub fn ring(spot: Spot, radius: f64) -> impl Iterator<Item = Spot> {
    let angles = (0..12).map(|step| 0.1 + f64::from(step) * std::f64::consts::TAU / 12.);
    angles.map(move |a| Spot::new(spot.x + radius * a.cos(), spot.y + radius * a.sin()))
}

/// Towards a viewer, or the sun.
fn direction(view: View) -> Vector {
    let (azimuth, elevation) = (view.azimuth().to_radians(), view.elevation().to_radians());
    Vector::new(azimuth.sin(), 0., azimuth.cos()) * elevation.cos() + Vector::y() * elevation.sin()
}

/// Where the line `from + t · along` leaves a shape centred on the origin, and by which surface.
fn exit(part: &Part, from: Vector, along: Vector) -> Option<(f64, usize)> {
    let below = |normal: Vector, offset: f64| {
        let (rate, room) = (normal.dot(&along), offset - normal.dot(&from));
        match rate {
            _ if rate.abs() < TIE && room < 0. => [f64::MAX, f64::MIN],
            _ if rate.abs() < TIE => [f64::MIN, f64::MAX],
            0.0.. => [f64::MIN, room / rate],
            _ => [room / rate, f64::MAX],
        }
    };
    let slab = |axis: Vector| vec![below(axis, 0.5), below(-axis, 0.5)];
    let round = |mask: Vector| {
        let (from, along) = (from.component_mul(&mask), along.component_mul(&mask));
        let (a, b, c) = (
            along.norm_squared(),
            from.dot(&along),
            from.norm_squared() - 0.25,
        );
        vec![match b * b - a * c {
            _ if a < TIE * TIE && c < 0. => [f64::MIN, f64::MAX],
            square if square > 0. && a >= TIE * TIE => {
                [-1., 1.].map(|s| (s * square.sqrt() - b) / a)
            }
            _ => [f64::MAX, f64::MIN],
        }]
    };
    let slopes = || {
        [1., -1.]
            .map(|x| below(Vector::new(x, 0.5, 0.), 0.25))
            .to_vec()
    };
    // Half the width of a tapered shape is `waist - lean · y`.
    let waist = (1. + part.top()) / 4.;
    let lean = (1. - part.top()) / 2.;
    let sides = || {
        let outwards = [Vector::x(), -Vector::x(), Vector::z(), -Vector::z()];
        outwards
            .map(|axis| below(axis + Vector::y() * lean, waist))
            .to_vec()
    };
    let cone = || {
        let radius = |t: f64| waist - lean * (from.y + along.y * t);
        let a = along.xz().norm_squared() - (lean * along.y).powi(2);
        let b = from.xz().dot(&along.xz()) + radius(0.) * lean * along.y;
        let c = from.xz().norm_squared() - radius(0.).powi(2);
        let mut span = [f64::MIN, f64::MAX];
        let mut is_met = false;
        for sign in [-1., 1.] {
            let root = (sign * (b * b - a * c).sqrt() - b) / a;
            if radius(root) >= 0. {
                // The quadratic rises through the root where the line leaves.
                span[usize::from(sign > 0.)] = root;
                is_met = true;
            }
        }
        vec![if is_met { span } else { [f64::MAX, f64::MIN] }]
    };
    let spans = match part.shape() {
        Shape::Cone => [cone(), slab(Vector::y())].concat(),
        Shape::Pyramid => [sides(), slab(Vector::y())].concat(),
        Shape::Box => [Vector::x(), Vector::y(), Vector::z()].map(slab).concat(),
        Shape::Wedge => [slopes(), slab(Vector::y()), slab(Vector::z())].concat(),
        Shape::Cylinder => [round(Vector::new(1., 0., 1.)), slab(Vector::y())].concat(),
        Shape::Sphere => round(Vector::repeat(1.)),
        other => panic!("no ray test for {other:?}"),
    };
    let entry = spans.iter().map(|span| span[0]).fold(f64::MIN, f64::max);
    let exits = spans.iter().map(|span| span[1]).zip(0..);
    exits
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|exit| entry < exit.0)
}
