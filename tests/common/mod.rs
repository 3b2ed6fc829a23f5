//! Helpers for tests that run scripts and look at parts.

#![allow(dead_code, reason = "each test crate uses some of these")]

use boxwood::script::{Diagnostic, Options};
use boxwood::{Part, Scene, Script};

pub type Vector = nalgebra::Vector3<f64>;

pub fn options(depth: Option<u32>, seed: u64) -> Options {
    let mut options = Options::default();
    (options.depth, options.seed) = (depth, seed);
    options
}

pub fn try_run(text: impl AsRef<[u8]>) -> Result<Scene, Diagnostic> {
    Script::parse("test.woo", text)?.run(&Options::default())
}

pub fn run(text: impl AsRef<[u8]>) -> Scene {
    try_run(text).unwrap()
}

/// A built-in scene at its own depth.
pub fn scene(name: &str) -> Scene {
    scene_with(name, &[], &Options::default())
}

pub fn scene_with(name: &str, settings: &[(&str, f64)], options: &Options) -> Scene {
    let mut script = Script::builtin(name).unwrap();
    for &(name, value) in settings {
        script.set(name, value).unwrap();
    }
    script.run(options).unwrap()
}

/// A point of the part's cell, with x and z in -0.5..0.5 and y in 0..1.
pub fn point(part: &Part, [x, y, z]: [f64; 3]) -> Vector {
    let [ex, ey, ez] = part.edges().map(Vector::from);
    Vector::from(part.centre()) + ex * x + ey * (y - 0.5) + ez * z
}

/// The centre, the three edges and the colour.
pub fn numbers(part: &Part) -> Vec<f64> {
    let [x, y, z] = part.edges();
    [part.centre(), x, y, z, part.material().colour.srgb()].concat()
}

#[track_caller]
pub fn assert_same_parts(a: &Scene, b: &Scene) {
    assert_eq!(a.part_count(), b.part_count());
    for (a, b) in a.parts().zip(b.parts()) {
        assert_eq!((a.shape(), a.top()), (b.shape(), b.top()));
        approx::assert_abs_diff_eq!(numbers(&a)[..], numbers(&b)[..], epsilon = 1e-9);
    }
}
