//! Each `conformance/NAME.parts` lists what Wooscripter's own interpreter placed for `NAME.woo`, in
//! scene coordinates. `function-style` ran on its version 0.97, and the others on the last one.

use std::fs;

use boxwood::Shape;

use crate::common::{Vector, numbers, run};

#[test]
fn scripts_place_what_the_original_interpreter_placed() {
    let folder = fs::read_dir(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/script/conformance"
    ))
    .unwrap();
    let scripts: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "woo")
        .collect();
    assert_eq!(scripts.len(), 13);
    for path in scripts {
        let scene = run(fs::read(&path).unwrap());
        let listing = fs::read_to_string(path.with_extension("parts")).unwrap();
        let lines: Vec<_> = listing
            .lines()
            .filter(|line| !line.starts_with('#'))
            .collect();
        assert_eq!(scene.part_count(), lines.len() as u64, "{path:?}");
        for (part, line) in scene.parts().zip(lines) {
            let mut words = line.split([' ', '|']).filter(|word| !word.is_empty());
            let shape = words.next().unwrap();
            let mut expected: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
            if shape == "circle" {
                // The original's disc has no thickness; ours has 1% of its smaller diameter.
                let [x, y, z] = [3, 6, 9].map(|at| Vector::from_row_slice(&expected[at..at + 3]));
                expected[6..9]
                    .copy_from_slice((y.normalize() * x.norm().min(z.norm()) / 100.).as_slice());
            }
            let shape = match shape {
                "box" => Shape::Box,
                "sphere" => Shape::Sphere,
                _ => Shape::Cylinder,
            };
            assert_eq!(part.shape(), shape, "{path:?}");
            let found = numbers(&part);
            assert!(
                approx::abs_diff_eq!(found[..], expected[..], epsilon = 1e-3),
                "{path:?}: {found:?} for {line}"
            );
        }
    }
}
