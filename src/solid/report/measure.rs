//! Volumes and areas of a closed mesh, in millimetres with z up.

use super::Filament;
use crate::geometry::{Point, Vector, sin_cos_degrees, triangle_normal};
use crate::scene::Colour;
use crate::solid::tolerance;
use crate::solid::triangle_mesh::{TriangleMesh, signed_volume};

/// The volume and the centre of mass, summed over the signed tetrahedra from the origin to each
/// triangle.
pub fn volume_and_centre(mesh: &TriangleMesh) -> (f64, Point) {
    let mut volume = 0.;
    let mut moment = Vector::zeros();
    for corners in mesh.faces() {
        let [a, b, c] = corners;
        let tetrahedron = signed_volume(Point::origin(), corners);
        volume += tetrahedron;
        // A tetrahedron's centre is the mean of its four corners, and one of them is the origin.
        moment += (a.coords + b.coords + c.coords) * tetrahedron / 4.;
    }
    (volume, Point::from(moment / volume))
}

/// The cubic millimetres of filament in a print of the mesh, which encloses `volume`. Its walls are
/// solid, and what they leave inside is sparse.
pub fn filament(mesh: &TriangleMesh, volume: f64) -> f64 {
    /// In millimetres. It is fitted to PrusaSlicer's three perimeters and its solid layers.
    const WALL: f64 = 1.5;
    const INFILL: f64 = 0.15;
    let area: f64 = mesh.faces().map(|it| triangle_normal(it).norm() / 2.).sum();
    // This is the area times the wall for a stout object, and the whole volume for a slender one.
    let walls = volume * (1. - libm::exp(-WALL * area / volume));
    walls + INFILL * (volume - walls)
}

/// The fraction of the surface that overhangs. What lies below the height `ground` is on the bed.
pub fn overhang(mesh: &TriangleMesh, ground: f64) -> f64 {
    let (sine, _) = sin_cos_degrees(tolerance::OVERHANG);
    let area = |corners| triangle_normal(corners).norm() / 2.;
    // `sum` would give -0 when nothing overhangs.
    let overhanging = overhanging_areas(mesh, sine, ground).fold(0., |sum, area| sum + area);
    overhanging / mesh.faces().map(area).sum::<f64>()
}

/// The area of each triangle that reaches above `ground`, and leans out from the vertical by more than
/// the angle with this `sine`.
pub fn overhanging_areas(mesh: &TriangleMesh, sine: f64, ground: f64) -> impl Iterator<Item = f64> {
    let off_the_bed = move |corners: &[Point; 3]| corners.iter().any(|corner| corner.z > ground);
    let normals = mesh.faces().filter(off_the_bed).map(triangle_normal);
    let overhanging = normals.filter(move |normal| -normal.z > sine * normal.norm());
    overhanging.map(|normal| normal.norm() / 2.)
}

/// The share of the surface that has each colour of the palette. The areas are all doubled, as the
/// lengths of the normals give them, which makes no difference to the shares.
///
/// The palette must be empty, or hold the colour of every material.
pub fn filaments(mesh: &TriangleMesh, palette: &[Colour]) -> Vec<Filament> {
    let mut areas = vec![0.; palette.len()];
    if let Some(slots) = mesh.slots(palette) {
        for (corners, &material) in mesh.faces().zip(&mesh.triangle_materials) {
            areas[slots[material as usize]] += triangle_normal(corners).norm();
        }
    }
    let total: f64 = areas.iter().sum();
    let filament = |(&colour, area): (&Colour, f64)| Filament {
        colour,
        fraction: area / total,
    };
    palette.iter().zip(areas).map(filament).collect()
}
