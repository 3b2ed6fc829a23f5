//! Joints and reliefs of scenes, before anything is united.

use approx::assert_abs_diff_eq;
use boxwood::{Scene, SceneError, Shape, View};

use crate::trees::{classic, cubes};

fn joint_count(scene: &Scene) -> u64 {
    scene.with_joints().unwrap().part_count() - scene.part_count()
}

#[test]
fn each_fork_gets_one_joint_even_where_the_crown_overlaps() {
    assert_eq!(joint_count(&classic(10)), 511);
}

#[test]
fn a_joint_fills_the_triangle_over_its_parent() {
    let scene = classic(2).with_joints().unwrap();
    let joint = scene.parts().nth(1).unwrap();
    assert_eq!((joint.shape(), joint.level()), (Shape::Joint, 0));
    assert_abs_diff_eq!(joint.centre()[..], [0., 1.25, 0.], epsilon = 1e-12);
    assert_abs_diff_eq!(joint.edges()[1][1], 0.5, epsilon = 1e-12);
}

#[test]
fn only_weak_contacts_and_small_gaps_are_filled() {
    let with = |other| joint_count(&cubes(&[[0.; 3], other]));
    assert_eq!(with([0., 1., 0.]), 0, "stacked");
    assert_eq!(with([0.5, 1., 0.]), 0, "stacked like bricks");
    assert_eq!(with([1., 0., 0.]), 0, "side by side");
    assert_eq!(with([1.2, 0., 0.]), 0, "each on the ground");
    assert_eq!(with([0., 3., 0.]), 0, "far above");
    assert_eq!(with([0., 1.3, 0.]), 1, "just above");
    assert_eq!(with([1., 0., 1.]), 1, "along an edge");
    assert_eq!(with([1., 1., 1.]), 1, "at a corner");
}

#[test]
fn a_relief_keeps_the_picture_and_takes_the_depth() {
    let scene = classic(6);
    let relief = scene
        .relief("right".parse().unwrap(), 0.25)
        .unwrap()
        .bounds();
    let [_, height, depth] = scene.bounds().size();
    assert_abs_diff_eq!(relief.size()[..], [depth, height, 0.25], epsilon = 1e-12);
    assert_abs_diff_eq!(relief.min[2], 0., epsilon = 1e-12);
}

#[test]
fn a_relief_needs_a_depth() {
    let error = |depth| classic(1).relief(View::FRONT, depth).unwrap_err();
    assert_eq!(
        [0., -1.].map(error),
        [SceneError::AllZeroSize, SceneError::AllZeroSize]
    );
    assert_eq!(
        [f64::NAN, 1e40].map(error),
        [SceneError::OutOfRange, SceneError::OutOfRange]
    );
}
