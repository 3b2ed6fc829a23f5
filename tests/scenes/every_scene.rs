//! What holds for all scenes, and for all the random ones.

use super::*;

#[test]
fn random_scenes_follow_their_seed_and_keep_their_branches() {
    let mut random = Vec::new();
    for name in Script::builtin_names() {
        let grow = |depth, seed| scene_with(name, &[], &options(Some(depth), seed));
        let wood = |scene: Scene| {
            let boxes = scene
                .parts()
                .filter(|part| part.shape() == Shape::Box && part.level() <= 4);
            boxes
                .flat_map(|part| numbers(&part).into_iter().take(12))
                .collect::<Vec<_>>()
        };
        assert_same_parts(&grow(5, 1), &grow(5, 1));
        if !grow(5, 1)
            .parts()
            .map(|part| numbers(&part))
            .eq(grow(5, 2).parts().map(|part| numbers(&part)))
        {
            assert_abs_diff_eq!(wood(grow(4, 1))[..], wood(grow(6, 1))[..], epsilon = 1e-12);
            random.push(name);
        }
    }
    assert_eq!(
        random,
        [
            "apex-dust",
            "apple",
            "leafy",
            "mondrian",
            "random",
            "sierpinski-dust",
            "spline",
            "stem"
        ]
    );
}

/// Users store seeds. If this fails, their trees have changed. `tests/release` compares `apple` and
/// `spline` with their released scripts.
#[test]
fn random_scenes_keep_their_trees() {
    let expected = [
        ("apex-dust", 34434.275),
        ("leafy", 2679.073),
        ("mondrian", 5631.325),
        ("random", 6171.215),
        ("sierpinski-dust", 14931.472),
        ("stem", 6037.654),
    ];
    let checksum = |name| {
        scene_with(name, &[], &options(None, 7))
            .parts()
            .flat_map(|part| numbers(&part))
            .sum::<f64>()
    };
    assert_eq!(
        expected.map(|(name, _)| (name, (checksum(name) * 1e3).round() / 1e3)),
        expected
    );
}

#[test]
fn every_parameter_has_help_and_works_at_both_ends_of_its_range() {
    for name in Script::builtin_names() {
        let script = Script::builtin(name).unwrap();
        for parameter in script.parameters() {
            assert!(!parameter.help.is_empty(), "{name} {}", parameter.name);
            let range = parameter.range.clone().unwrap();
            for end in [*range.start(), range.end().min(300.)] {
                let scene = scene_with(name, &[(&parameter.name, end)], &options(Some(4), 0));
                assert_eq!(scene.skipped_count(), 0, "{name} {}={end}", parameter.name);
            }
        }
    }
}
