//! The apple tree.

use super::*;

fn apple(values: &[(&str, f64)], depth: u32) -> Scene {
    scene_with("apple", values, &options(Some(depth), 0))
}

fn count(scene: &Scene, shape: Shape) -> usize {
    scene.parts().filter(|part| part.shape() == shape).count()
}

#[test]
fn apples_hang_straight_down_from_as_many_twigs_as_the_crop_says() {
    let scene = apple(&[], 4);
    for fruit in scene.parts().filter(|part| part.shape() == Shape::Sphere) {
        assert_abs_diff_eq!(heading(&fruit).normalize().y, -1., epsilon = 1e-9);
    }
    let twigs = count(&apple(&[("crop", 1.)], 4), Shape::Sphere);
    let share = count(&scene, Shape::Sphere) as f64 / twigs as f64;
    assert_abs_diff_eq!(share, 0.3, epsilon = 0.08);
}

#[test]
fn a_deeper_tree_keeps_its_limbs() {
    let limbs = |depth| {
        let bare = apple(&[("leaves", 0.), ("crop", 0.)], depth);
        assert_eq!(count(&bare, Shape::Cone) as u64, bare.part_count());
        let inner = bare.parts().filter(|part| part.level() <= 3);
        inner.flat_map(|part| numbers(&part)).collect::<Vec<_>>()
    };
    assert_eq!(limbs(3), limbs(5));
}
