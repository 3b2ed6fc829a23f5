//! The union, on parts that are as far from general position as can be.

use approx::assert_relative_eq;
use boxwood::solid::{Base, Error, Format, Options, Size, Solid};
use boxwood::{Scene, Shape};

use crate::stl::{Mesh, Vector, normal};
use crate::trees::{Dice, boxes, classic, scene};
use crate::{bytes, options, print};

fn bare(options: &mut Options) {
    (options.base, options.joints, options.min_feature) = (Base::None, false, 0.);
    options.allow_loose = true;
}

#[test]
fn boxes_on_a_lattice_have_the_volume_of_the_cells_that_they_fill() {
    for seed in 0..60 {
        let (mut dice, mut filled) = (Dice(seed), [[0; 6]; 6]);
        // Columns of any height on one floor, so that they enclose no void.
        let columns: Vec<_> = (0..2 + seed / 2)
            .map(|_| {
                let [x, z, width, depth] = [0, 0, 1, 1].map(|least| dice.pick(&[0, 1, 2]) + least);
                let height = dice.pick(&[1, 2, 3, 4]);
                for cell in filled[x..x + width]
                    .iter_mut()
                    .flat_map(|row| &mut row[z..z + depth])
                {
                    *cell = height.max(*cell);
                }
                let [x, z, width, height, depth] = [x, z, width, height, depth].map(|n| n as f64);
                ([x + width / 2., 0., z + depth / 2.], [width, height, depth])
            })
            .collect();
        let scene = boxes(&columns);
        let cell = (120. / scene.bounds().size()[1]).powi(3);
        let expected = cell * filled.as_flattened().iter().sum::<usize>() as f64;
        assert_relative_eq!(print(&scene, bare).1.volume, expected, max_relative = 0.004);
    }
}

#[test]
fn shapes_that_share_axes_and_planes_unite_soundly() {
    for seed in 0..40 {
        let mut dice = Dice(seed);
        let heap = scene(|turtle| {
            for _ in 0..10 {
                turtle.scope(|t| {
                    t.move_by([0; 3].map(|_| dice.pick(&[0., 0., 0.5])));
                    t.turn_y(dice.pick(&[0., 45., 90., 1e-7]))
                        .turn_z(dice.pick(&[0., 45., 90.]));
                    t.stretch([dice.pick(&[1., -1.]), 1., 1.]);
                    match dice.pick(&[
                        Shape::Box,
                        Shape::Wedge,
                        Shape::Cylinder,
                        Shape::Sphere,
                        Shape::Cone,
                        Shape::Pyramid,
                    ]) {
                        Shape::Cone => t.place_cone(dice.pick(&[0., 0.5, 0.9])),
                        Shape::Pyramid => t.place_pyramid(dice.pick(&[0., 0.5, 0.9])),
                        shape => t.place(shape),
                    };
                });
            }
        });
        print(&heap, |o| {
            (o.size, o.allow_loose) = (Size::Height(10.), true)
        });
    }
}

#[test]
fn a_box_is_twelve_triangles_however_many_lie_within_it() {
    let nested: Scene = boxes(&[
        ([0.; 3], [3.; 3]),
        ([0., 1., 0.], [1.; 3]),
        ([0.; 3], [2.; 3]),
    ]);
    assert_eq!(print(&boxes(&[([0.; 3], [1.; 3])]), bare).1.triangles, 12);
    assert_eq!(print(&nested, bare).1.triangles, 12);
}

#[test]
fn the_triangles_can_be_read_as_a_file_holds_them() {
    let solid = Solid::new(&classic(4), &options(|_| {})).unwrap();
    let vertices: Vec<_> = solid
        .vertices()
        .map(|v| Vector::from(v.map(f64::from)))
        .collect();
    let stl = Mesh::read(&bytes(&solid, Format::Stl));
    assert_eq!(solid.triangles().len(), stl.triangles.len());
    for ((corners, material), written) in solid.triangles().zip(stl.triangles) {
        let corners = corners.map(|corner| vertices[corner as usize]);
        assert!((0..3).any(|turn| (0..3).all(|i| corners[(i + turn) % 3] == written[i])));
        assert_eq!(material, Default::default());
    }
}

#[test]
fn a_starburst_and_a_dense_stack_are_refused() {
    let mut dice = Dice(1);
    let starburst = scene(|turtle| {
        for _ in 0..50_000 {
            turtle
                .turn_y(dice.between(0., 360.))
                .turn_z(dice.between(0., 360.));
            turtle.scope(|t| _ = t.stretch([0.1, 1., 0.1]).place(Shape::Box));
        }
    });
    // These lie apart, and overlap only once they are offset.
    let sheets: Vec<_> = (0..2100)
        .map(|i| ([f64::from(i) * 1e-8, 0., 0.], [1e-9, 1., 1.]))
        .collect();
    for scene in [starburst, boxes(&sheets)] {
        assert!(matches!(
            Solid::new(&scene, &options(bare)),
            Err(Error::TooCrowded)
        ));
    }
}

#[test]
fn two_wedges_face_to_face_are_one_block_with_no_crack() {
    for (ridge, height) in [(0., 1.), (1., 1.), (0., 0.02), (1., 20.)] {
        let block = scene(|turtle| {
            turtle.stretch([1., height, 1.]).place_wedge(ridge);
            turtle.forward(1.).turn_z(180.).place_wedge(ridge);
        });
        let (mesh, report) = print(&block, bare);
        let area: f64 = mesh
            .triangles
            .iter()
            .map(|triangle| normal(triangle).norm() / 2.)
            .sum();
        let [x, y, z] = report.size;
        assert_eq!(report.pieces, 1);
        assert_relative_eq!(area, 2. * (x * y + y * z + z * x), max_relative = 0.02);
        assert_relative_eq!(report.volume, x * y * z, max_relative = 0.02);
    }
}

/// Boxes about one axis, at these angles. Every face of each crosses faces of all the others.
fn fan(angles: impl Iterator<Item = f64>) -> Scene {
    scene(|turtle| {
        for angle in angles {
            turtle.scope(|turtle| _ = turtle.turn_y(angle).place(Shape::Box));
        }
    })
}

#[test]
fn a_fan_of_boxes_is_united() {
    let (_, report) = print(&fan((0..200).map(|step| 0.45 * f64::from(step))), bare);
    let cylinder = std::f64::consts::PI / 2. * 120_f64.powi(3);
    assert_relative_eq!(report.volume, cylinder, max_relative = 0.01);
}
