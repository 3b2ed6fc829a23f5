//! Every shape's faces, support, rays and pieces agree with each other, and with the formulas.

use std::collections::HashSet;

use approx::assert_abs_diff_eq;

use super::*;
use crate::geometry::{cycle, hash};

fn every_shape() -> impl Iterator<Item = ShapeId> {
    let with_tops = |shape| [0., 0.05, 0.5, 0.9999].map(|top| ShapeId::new(shape, top).unwrap());
    Shape::PLACEABLE.into_iter().flat_map(with_tops)
}

/// Each coordinate is in -1..1.
fn random_vector(seed: u64) -> Vector {
    Vector::from_fn(|axis, _| 2. * hash::fraction(hash::split_mix(seed, axis as u64)) - 1.)
}

/// How far a point is outside a cone or a pyramid, by its definition.
fn outside(solid: &Polyhedron, point: Point) -> f64 {
    let across = point.coords.xz();
    let reach = if solid.shape.is_round() {
        across.norm()
    } else {
        across.amax()
    };
    let radius = (1. + (solid.top - 1.) * point.y) / 2.;
    (reach - radius).max(-point.y).max(point.y - 1.)
}

#[test]
fn every_shape_is_closed_convex_and_faces_outwards() {
    for solid in every_shape().map(ShapeId::polyhedron) {
        let mut edges = HashSet::new();
        for face in &solid.faces {
            let normal = solid.normal(face);
            assert!(normal.norm() > 1e-6);
            let corner = solid.vertices[face.corners[0] as usize];
            assert!(
                solid
                    .vertices
                    .iter()
                    .all(|p| normal.dot(&(p - corner)) < 1e-12)
            );
            for [a, b] in cycle(&face.corners) {
                assert!(edges.insert((a, b)));
            }
        }
        assert!(edges.iter().all(|&(a, b)| edges.contains(&(b, a))));
    }
}

#[test]
fn a_frustum_has_the_volume_of_its_formula() {
    for top in [0., 0.3, 0.75, 1.] {
        let fraction = (1. + top + top * top) / 3.;
        let volume = |shape| ShapeId::new(shape, top).unwrap().tessellate(256).volume();
        assert_abs_diff_eq!(volume(Shape::Pyramid), fraction, epsilon = 1e-12);
        let quarter_pi = std::f64::consts::FRAC_PI_4;
        assert_abs_diff_eq!(volume(Shape::Cone), quarter_pi * fraction, epsilon = 1e-4);
    }
}

#[test]
fn the_support_is_that_of_finely_cut_faces() {
    for id in every_shape().filter(|id| id.shape().tapers()) {
        let fine = id.tessellate(256);
        for direction in (0..50).map(random_vector) {
            let heights = fine
                .vertices
                .iter()
                .map(|vertex| direction.dot(&vertex.coords));
            let highest = heights.fold(f64::MIN, f64::max);
            assert_abs_diff_eq!(fine.support(direction), highest, epsilon = 1e-4);
        }
    }
}

#[test]
fn a_ray_is_inside_a_tapered_shape_just_where_its_points_are() {
    for solid in every_shape()
        .map(ShapeId::polyhedron)
        .filter(|solid| solid.shape.tapers())
    {
        let implicit = Implicit::new(solid);
        let along_side = Vector::new((solid.top - 1.) / 2., 1., 0.);
        let mut hits = 0;
        for seed in 0..600 {
            let special = [
                Vector::y(),
                -Vector::y(),
                Vector::x(),
                along_side,
                -along_side,
            ];
            let direction = *special
                .get(seed as usize % 12)
                .unwrap_or(&random_vector(seed + 1000));
            let near = CELL_CENTRE + random_vector(seed) * 0.6;
            let far = 1e4;
            let ray = Ray {
                origin: near - direction * far,
                direction,
            };
            let inside = implicit.clip(&ray);
            for step in -40..40 {
                let distance = far + f64::from(step) / 10.;
                let depth = outside(solid, ray.at(distance));
                let is_inside =
                    inside.is_some_and(|each| (each.entry..each.exit).contains(&distance));
                assert!(depth.abs() < 1e-9 || is_inside == (depth < 0.), "{seed}");
            }
            if let Some(Interval { entry, face, .. }) = inside {
                hits += 1;
                let point = ray.at(entry);
                assert_abs_diff_eq!(outside(solid, point), 0., epsilon = 1e-9);
                let normal = implicit.normal(point, face).normalize();
                assert_abs_diff_eq!(
                    solid.support(normal),
                    normal.dot(&point.coords),
                    epsilon = 1e-7
                );
            }
        }
        assert!(hits > 100, "{hits}");
    }
}

#[test]
fn a_ray_down_the_axis_hits_the_tip() {
    for shape in [Shape::Cone, Shape::Pyramid] {
        let implicit = Implicit::new(ShapeId::new(shape, 0.).unwrap().polyhedron());
        let ray = Ray {
            origin: Point::new(0., 3., 0.),
            direction: -Vector::y(),
        };
        let inside = implicit.clip(&ray).unwrap();
        assert_eq!([inside.entry, inside.exit], [2., 3.]);
        assert!(implicit.normal(ray.at(2.), inside.face).y > 0.);
    }
}

#[test]
fn a_piece_of_a_tapered_shape_is_inside_it_and_short() {
    for solid in every_shape()
        .map(ShapeId::polyhedron)
        .filter(|solid| solid.shape.tapers())
    {
        for seed in 0..200 {
            let anchor = solid.nearest(CELL_CENTRE + random_vector(seed));
            let size = random_vector(seed + 1000).abs();
            let piece = solid.piece(anchor, size);
            for &vertex in &piece.polyhedron.vertices {
                assert!(
                    outside(solid, piece.to_cell.point(vertex)) < 1e-12,
                    "{seed}"
                );
            }
            assert!(piece.to_cell.axis(1).y <= size.y + 1e-12);
        }
    }
}
