//! What is sized for a printer lies on its bed.

use boxwood::solid::{Options, Size, Split};

use crate::print;
use crate::trees::{classic, random_plane};

#[test]
fn every_way_leaves_7_mm_all_round_and_fills_the_rest() {
    let ways: [fn(&mut Options); 3] = [
        |_| {},
        |o| o.split = Some(Split::Halves),
        |o| o.relief = Some(5.),
    ];
    for scene in [classic(5), random_plane(1), random_plane(2)] {
        for bed in [
            [220., 220., 250.],
            [60., 210., 220.],
            [250., 50., 900.],
            [200., 200., 20.],
        ] {
            for way in ways {
                let (mesh, _) = print(&scene, |o| {
                    o.size = Size::Fit(bed);
                    way(o);
                });
                let [least, most] = mesh.bounds();
                let spare = [least[0] - 7., least[1] - 7., bed[2] - most[2]];
                assert!(
                    spare.iter().all(|&spare| spare >= -1e-9),
                    "{bed:?} {spare:?}"
                );
                assert!(spare.iter().any(|&spare| spare < 0.05), "{bed:?} {spare:?}");
                for axis in 0..2 {
                    approx::assert_abs_diff_eq!(
                        least[axis],
                        bed[axis] - most[axis],
                        epsilon = 1e-3
                    );
                }
            }
        }
    }
}

#[test]
fn the_forbidden_corner_of_a_256_mm_bed_stays_free() {
    let (mesh, _) = print(&classic(5), |o| o.size = Size::Fit([256.; 3]));
    let [[left, ..], [right, ..]] = mesh.bounds();
    assert_eq!([left.round(), right.round()], [25., 249.]);
}
