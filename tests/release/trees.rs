//! Each built-in scene keeps its parameters, and the tree that a seed gave.

use boxwood::script::Options;
use boxwood::{Part, Scene, Script, Shape};
use nalgebra::Vector3;

/// Each line is a scene, a seed, the count of parts, their [`checksum`] and the parameters' names.
const RELEASED: &str = include_str!("stored/trees.txt");

/// The scenes that have been rewritten since, as a user would have saved them with `show`.
const SAVED: [(&str, &str); 2] = [
    ("apple", include_str!("stored/apple.woo")),
    ("spline", include_str!("stored/spline.woo")),
];

fn released_script(name: &str) -> Script {
    match SAVED.iter().find(|(saved, _)| *saved == name) {
        Some((_, text)) => Script::parse(name, text).unwrap(),
        None => Script::builtin(name).unwrap(),
    }
}

/// Everything that can be read of a part.
fn numbers(part: Part) -> Vec<f64> {
    let shapes = [Shape::Box, Shape::Sphere, Shape::Cylinder, Shape::Wedge];
    let shape = shapes.iter().position(|&shape| shape == part.shape());
    let (material, [x, y, z]) = (part.material(), part.edges());
    let finish = [material.opacity, material.roughness, material.metallic].map(f64::from);
    let colours = [material.colour.srgb(), material.emission.srgb()];
    let mut numbers = [part.centre(), x, y, z, colours[0], colours[1], finish].concat();
    numbers.extend([shape.unwrap() as f64, part.level().into()]);
    numbers
}

/// A sum in which every number has a weight of its own, so that it changes with any of them and
/// with their order, but not with their last bits.
fn checksum<'a>(parts: impl Iterator<Item = Part<'a>>) -> f64 {
    let weight = |place: u32| f64::from(place.wrapping_mul(place) % 1009) / 1009. - 0.45;
    let numbers = parts.flat_map(numbers).zip(1..);
    numbers.map(|(number, place)| number * weight(place)).sum()
}

#[test]
fn every_scene_places_the_same_parts_for_two_seeds() {
    assert_eq!(RELEASED.lines().count(), 50);
    for line in RELEASED.lines() {
        let mut words = line.split_whitespace();
        let [name, seed, count, sum] = std::array::from_fn(|_| words.next().unwrap());
        let (script, mut options) = (released_script(name), Options::default());
        options.seed = seed.parse().unwrap();
        let scene = script.run(&options).unwrap();
        assert_eq!(scene.part_count().to_string(), count, "{line}");
        let (found, sum) = (checksum(scene.parts()), sum.parse::<f64>().unwrap());
        assert!((found - sum).abs() < 1e-7, "{line}: {found}");
        for parameter in words {
            let built_in = Script::builtin(name).unwrap();
            let mut names = built_in.parameters().iter().map(|known| &known.name);
            assert!(names.any(|known| known == parameter), "{line}");
        }
    }
}

/// The released script's tree and today's, for one seed.
fn old_and_new(name: &str, seed: u64) -> [Scene; 2] {
    let mut options = Options::default();
    options.seed = seed;
    [released_script(name), Script::builtin(name).unwrap()]
        .map(|script| script.run(&options).unwrap())
}

/// Asserts that two limbs lie along one line, and differ at each end by less than half their width.
#[track_caller]
fn assert_same_limb(old: &Part, new: &Part) {
    let ends = |part: &Part| {
        let [centre, along] = [part.centre(), part.edges()[1]].map(Vector3::from);
        [centre - along / 2., centre + along / 2.]
    };
    let along = Vector3::from(old.edges()[1]).normalize();
    let width = Vector3::from(old.edges()[0]).norm();
    for (old, new) in ends(old).into_iter().zip(ends(new)) {
        assert!((new - old).cross(&along).norm() < 1e-9);
        assert!((new - old).norm() < width / 2.);
    }
}

#[test]
fn rewritten_scenes_keep_each_seeds_branches_leaves_and_fruit() {
    for (name, _) in SAVED {
        for seed in [0, 7, 123] {
            let [old, new] = old_and_new(name, seed);
            let is_limb = |part: &Part| ["limb", "curve"].contains(&part.shape_name());
            let rest = |scene: &Scene| -> Vec<_> {
                scene
                    .parts()
                    .filter(|part| !is_limb(part))
                    .flat_map(numbers)
                    .collect()
            };
            assert_eq!(rest(&old), rest(&new));

            // A thick limb of the old apple tree was a core, followed by six ribs that leant on it.
            let is_rib = |part: &Part, core: &Part| {
                let width = |part: &Part| Vector3::from(part.edges()[0]).norm();
                name == "apple" && (width(part) / width(core) - 0.72).abs() < 1e-9
            };
            let mut cores: Vec<Part> = Vec::new();
            for part in old.parts().filter(is_limb) {
                if !cores.last().is_some_and(|core| is_rib(&part, core)) {
                    cores.push(part);
                }
            }
            let limbs: Vec<_> = new.parts().filter(is_limb).collect();
            assert_eq!(cores.len(), limbs.len());
            for (old, new) in cores.iter().zip(&limbs) {
                assert_same_limb(old, new);
            }
        }
    }
}
