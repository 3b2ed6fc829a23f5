//! Solids, judged by the bytes that are written.

mod advice;
mod base;
mod bed;
#[cfg(feature = "cli")]
mod command;
mod features;
mod filaments;
mod halves;
mod joints;
mod kit;
mod options;
mod relief;
mod scripts;
mod soundness;
mod stl;
mod trees;
mod union;

use boxwood::Scene;
use boxwood::solid::{Format, Options, Report, Size, Solid};

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn bytes(solid: &Solid, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    solid.write(format, &mut bytes).unwrap();
    bytes
}

/// Makes the solid, and checks that its STL is sound and as the report says.
#[track_caller]
fn print(scene: &Scene, change: impl FnOnce(&mut Options)) -> (stl::Mesh, Report) {
    let options = options(change);
    let solid = Solid::new(scene, &options).unwrap();
    let (mesh, report) = (stl::Mesh::read(&bytes(&solid, Format::Stl)), solid.report());
    assert_eq!(mesh.sound_pieces(), report.pieces);
    let far = [0, 1, 2].map(|axis| report.corner[axis] + report.size[axis]);
    assert_eq!(mesh.bounds(), [report.corner, far]);
    if matches!(options.size, Size::Height(_)) {
        assert_eq!(report.corner, [0.; 3]);
    }
    approx::assert_relative_eq!(mesh.volume(), report.volume, max_relative = 1e-9);
    (mesh, report.clone())
}
