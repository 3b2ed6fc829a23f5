//! Counts and bounds from the sources, and the trees of cubes.

use super::*;

#[track_caller]
fn assert_bounds(min: Vector, max: Vector, expected: &[f64]) {
    let found: Vec<f64> = (0..expected.len() / 2)
        .flat_map(|axis| [min[axis], max[axis]])
        .collect();
    assert_abs_diff_eq!(found[..], expected[..], epsilon = 0.002);
}

#[test]
fn counts_and_bounds() {
    let check = |scene: Scene, parts, bounds: &[f64]| {
        assert_eq!(scene.part_count(), parts);
        assert_bounds(scene.bounds().min.into(), scene.bounds().max.into(), bounds);
    };
    let with = |name, setting| scene_with(name, &[setting], &options(None, 0));
    check(
        scene("classic"),
        1023,
        &[-2.875, 2.875, 0., 3.875, -0.5, 0.5],
    );
    check(scene("345"), 1023, &[-2.522, 3.542, 0., 4.176, -0.5, 0.5]);
    check(
        scene("twisted"),
        2046,
        &[-2.284, 2.518, 0., 4.158, -3.146, 1.752],
    );
    check(
        with("345", ("sink", 0.025)),
        1023,
        &[-2.478, 3.525, 0., 4.144],
    );
    check(
        with("twisted", ("sink", 0.025)),
        2046,
        &[-2.255, 2.497, 0., 4.131, -3.135, 1.719],
    );
    check(scene("row"), 8178, &[]);
    check(scene("oblique"), 1023, &[-2.131, 4.152, 0., 4.258]);
    check(scene("mondrian"), 1023 + 511, &[-2.131, 4.152, 0., 4.258]);
    check(scene("christmas"), 1023, &[-3.518, 3.518, 0., 6.660]);
    check(scene("apex"), 1023, &[-1.979, 2.602, 0., 3.443]);
    check(
        with("logo", ("count", 0.)),
        1023,
        &[-3.458, 2.587, 0., 4.156],
    );
    check(scene("sierpinski"), 243, &[]);
    check(scene("random"), 2047, &[]);
    check(
        scene_with("oblique", &[("angle", 45.)], &options(Some(60), 0)),
        (1 << 60) - 1,
        &[-3., 3., 0., 4.],
    );
}

#[test]
fn centre_lines() {
    let ends = |scene: &Scene| {
        scene
            .parts()
            .flat_map(|part| [base(&part), tip(&part)])
            .collect::<Vec<_>>()
    };
    for (name, parts, bounds) in [
        ("line", 1023, [-1.906, 1.906, 0., 2.906]),
        ("h-fractal", 1023, [-1.370, 1.370, 0., 1.938]),
        ("trinary", 1092, [-1.631, 1.631, -0.941, 1.883]),
    ] {
        let ends = ends(&scene(name));
        assert_eq!(ends.len(), 2 * parts);
        let (min, max) = ends.iter().fold((ends[0], ends[0]), |(min, max), end| {
            (min.inf(end), max.sup(end))
        });
        assert_bounds(min, max, &bounds);
    }
    let ends = ends(&scene("aono-kunii"));
    assert_eq!(ends.len(), 2 * 1023);
    assert_abs_diff_eq!(
        ends.iter().map(|end| end.y).fold(0., f64::max),
        6.165,
        epsilon = 0.002
    );
    assert_abs_diff_eq!(
        ends.iter().map(|end| end.xz().norm()).fold(0., f64::max),
        3.424,
        epsilon = 0.002
    );
}

#[test]
fn cubes_fade_to_red_and_stand_apart_in_a_row() {
    let classic = scene("classic");
    for (parent, children) in forks(classic.parts()) {
        let ([r, g, b], child) = (
            parent.material().colour.srgb(),
            children[0].material().colour.srgb(),
        );
        assert_abs_diff_eq!(child[..], [r, g * 0.88, b * 0.88][..], epsilon = 1e-6);
    }
    let row = scene("row");
    let parts: Vec<_> = row.parts().collect();
    let trees: Vec<_> = parts.chunk_by(|_, next| next.level() > 1).collect();
    assert!(
        trees
            .iter()
            .map(|tree| tree.len())
            .eq((1..=12).map(|depth| (1 << depth) - 1))
    );
    let xs = |tree: &[Part]| {
        tree.iter()
            .flat_map(|p| {
                [(-0.5, 0.), (0.5, 0.), (-0.5, 1.), (0.5, 1.)].map(|(x, y)| seen(p, x, y).re)
            })
            .collect::<Vec<_>>()
    };
    for pair in trees.windows(2) {
        assert!(
            xs(pair[0]).into_iter().fold(f64::MIN, f64::max)
                < xs(pair[1]).into_iter().fold(f64::MAX, f64::min)
        );
    }
}
