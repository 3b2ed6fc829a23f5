//! Each built-in scene keeps its parameters, and the tree that a seed gave.

use boxwood::script::Options;
use boxwood::{Part, Script, Shape};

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
