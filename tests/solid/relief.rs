//! Plaques.

use boxwood::solid::Base;

use crate::print;
use crate::stl::{Vector, normal};
use crate::trees::{boxes, classic, random};

#[test]
fn nothing_faces_down_above_the_bed() {
    let bases = [Base::Auto, Base::Round, Base::None];
    for (i, scene) in (0..6).map(random).chain([classic(8)]).enumerate() {
        let (mesh, report) = print(&scene, |o| {
            (o.relief, o.base, o.view) = (Some(5.), bases[i % 3], "30,10".parse().ok());
        });
        let backing = if report.base == Base::None { 0. } else { 2. };
        assert_eq!(
            (report.size[1], report.size[2], report.overhang),
            (120., 5. + backing, 0.)
        );
        let on_bed = |corners: &[Vector; 3]| corners.iter().all(|corner| corner.z == 0.);
        assert!(
            mesh.triangles
                .iter()
                .all(|t| normal(t).z >= 0. || on_bed(t)),
            "scene {i}"
        );
    }
}

#[test]
fn the_picture_is_not_mirrored_and_nearer_parts_stand_higher() {
    // A far box at the bottom left, and a near one at the top right.
    let scene = boxes(&[([0.; 3], [1.; 3]), ([3., 3., 3.], [1.; 3])]);
    let (mesh, _) = print(&scene, |o| o.relief = Some(10.));
    let at = |x, y, z| mesh.contains(Vector::new(x, y, z));
    assert!(at(20., 21., 4.) && !at(20., 21., 8.));
    assert!(at(100., 101., 4.) && at(100., 101., 11.9));
    assert!(at(20., 101., 1.9) && !at(20., 101., 2.1));
}
