//! Any tree gives one sound piece, with all its material.

use approx::assert_relative_eq;
use boxwood::solid::{Base, Format, Size, Solid, Split};
use boxwood::{Scene, Shape, Turtle};

use crate::stl::Vector;
use crate::trees::{Dice, boxes, classic, cubes, grow_classic, random, scene, to_child};
use crate::{bytes, options, print};

#[test]
fn every_subset_of_a_block_of_cubes_is_one_piece() {
    for subset in 1..=255u8 {
        let cells = (0..8).filter(|cell| subset >> cell & 1 == 1);
        let positions: Vec<_> = cells
            .map(|c| [0, 1, 2].map(|bit| f64::from(c >> bit & 1)))
            .collect();
        let scene = cubes(&positions);
        let (_, report) = print(&scene, |o| o.base = Base::None);
        let cube = (120. / scene.bounds().size()[1]).powi(3);
        assert_relative_eq!(
            report.volume,
            cube * positions.len() as f64,
            max_relative = 0.06
        );
        assert!(
            report.volume > 0.999 * cube * positions.len() as f64,
            "{subset:08b}"
        );
        assert_eq!(print(&scene, |_| {}).1.warnings, [], "{subset:08b}");
    }
}

#[test]
fn random_trees_are_one_piece_that_stands() {
    for seed in 0..40 {
        let height = [40., 120., 500.][seed as usize % 3];
        let (_, report) = print(&random(seed), |o| o.size = Size::Height(height));
        assert_eq!(
            (report.size[2], &report.warnings[..]),
            (height, &[][..]),
            "seed {seed}"
        );
        assert!(report.safe_tilt >= 10., "seed {seed}");
    }
}

#[test]
fn no_material_is_lost() {
    let (mut dice, mut sampled) = (Dice(1), 0);
    for scene in (100..106).map(random).chain([classic(7)]) {
        let (mesh, report) = print(&scene, |o| (o.base, o.min_feature) = (Base::None, 0.));
        let (bounds, scale) = (scene.bounds(), 120. / scene.bounds().size()[1]);
        let middle = (Vector::from(bounds.min) + Vector::from(bounds.max)) / 2.;
        for part in scene.parts().filter(|part| {
            part.edges()
                .iter()
                .all(|&e| Vector::from(e).norm() * scale > 1.)
        }) {
            // Every shape holds the middle quarter of its cell.
            let reach = if part.shape() == Shape::Box {
                0.45
            } else {
                0.12
            };
            sampled += 1;
            let offsets = part
                .edges()
                .map(|edge| Vector::from(edge) * dice.between(-reach, reach));
            let p = (Vector::from(part.centre()) + offsets.iter().sum::<Vector>() - middle) * scale;
            assert!(mesh.contains(Vector::new(p.x, -p.z, p.y) + Vector::from(report.size) / 2.));
        }
    }
    assert!(sampled > 200, "{sampled}");
}

#[test]
fn the_volume_of_a_fork_is_that_of_its_boxes_and_its_joint() {
    let (_, report) = print(&classic(2), |_| {});
    let (side, scale) = (0.5f64.sqrt(), 60f64);
    // The joint is a prismatoid from the parent's top to the children's common edge.
    let joint = 0.5 / 6. * (1. + 4. * 0.5 * (1. + side) / 2.);
    let expected = (1. + 2. * side.powi(3) + joint) * scale.powi(3);
    assert_relative_eq!(report.volume, expected, max_relative = 0.004);
}

#[test]
fn a_void_is_filled_with_all_that_floats_in_it() {
    let mut walls = vec![([0., 4.5, 0.], [1.; 3])];
    for side in [-4.5, 4.5] {
        walls.push(([side, 0., 0.], [1., 10., 10.]));
        walls.push(([0., 0., side], [10., 10., 1.]));
        walls.push(([0., 4.5 + side, 0.], [10., 1., 10.]));
    }
    let (_, report) = print(&boxes(&walls), |o| o.joints = false);
    assert_relative_eq!(report.volume, 120f64.powi(3), max_relative = 0.002);
}

/// However it is written, the tree must get the same joints as the plain one.
fn assert_is_classic(scene: &Scene) {
    let volume = |scene| print(scene, |_| {}).1.volume;
    assert_relative_eq!(volume(scene), volume(&classic(6)), max_relative = 1e-3);
}

#[test]
fn a_box_may_be_placed_after_its_children() {
    fn grow(turtle: &mut Turtle, levels: u32) {
        for side in [1., -1.].into_iter().filter(|_| levels > 1) {
            turtle.branch(|t| grow(to_child(t.forward(1.), side), levels - 1));
        }
        turtle.place(Shape::Box);
    }
    assert_is_classic(&scene(|turtle| grow(turtle, 6)));
}

#[test]
fn a_tree_may_be_made_by_loops_alone() {
    assert_is_classic(&scene(|turtle| {
        for node in 1..64u32 {
            turtle.scope(|t| {
                for bit in (0..node.ilog2()).rev() {
                    to_child(t.forward(1.), if node >> bit & 1 == 0 { 1. } else { -1. });
                }
                t.place(Shape::Box);
            });
        }
    }));
}

#[test]
fn a_crown_may_follow_a_finished_trunk() {
    assert_is_classic(&scene(|turtle| {
        turtle.branch(|t| _ = t.place(Shape::Box)).forward(1.);
        for side in [1., -1.] {
            turtle.branch(|t| grow_classic(to_child(t, side), 5));
        }
    }));
}

#[test]
fn size_and_place_in_the_scene_do_not_matter() {
    for (position, scale) in [(0., 1e-60), (0., 1e25), (1e6, 1.)] {
        assert_is_classic(&scene(|t| {
            grow_classic(t.move_to([position; 3]).scale(scale), 6)
        }));
    }
}

#[test]
fn a_scene_may_have_its_joints_already() {
    assert_is_classic(&classic(6).with_joints().unwrap());
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let scene = classic(9);
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let solid = pool.install(|| Solid::new(&scene, &options(|_| {})).unwrap());
        let halves = options(|o| (o.split, o.palette) = (Some(Split::Halves), "3".parse().ok()));
        let halves = pool.install(|| Solid::new(&scene, &halves).unwrap());
        [
            bytes(&solid, Format::Stl),
            bytes(&solid, Format::ThreeMf),
            bytes(&halves, Format::ThreeMf),
        ]
    };
    assert!(with(1) == with(5));
}

#[test]
fn progress_rises_to_one() {
    let seen = std::sync::Mutex::new(Vec::new());
    Solid::with_progress(&classic(5), &options(|_| {}), &|share| {
        seen.lock().unwrap().push(share)
    })
    .unwrap();
    let seen = seen.into_inner().unwrap();
    assert!(seen.len() > 2 && seen.is_sorted() && seen[0] >= 0.);
    assert_eq!(seen.last(), Some(&1.));
}
