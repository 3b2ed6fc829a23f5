//! Standing up, and in one piece.

use approx::assert_abs_diff_eq;
use boxwood::Shape;
use boxwood::solid::{Base, Error, Solid, Warning};

use crate::trees::{boxes, classic, cubes, scene};
use crate::{options, print};

fn gallows() -> boxwood::Scene {
    boxes(&[([0.; 3], [1., 4., 1.]), ([2., 4., 0.], [5., 1., 1.])])
}

#[test]
fn a_steady_tree_gets_no_plinth_and_lies_flat_on_the_bed() {
    let (mesh, report) = print(&cubes(&[[0.; 3], [1., 0., 0.]]), |_| {});
    assert_eq!((report.base, report.overhang), (Base::None, 0.));
    assert_abs_diff_eq!(report.safe_tilt, 45., epsilon = 0.1);
    assert_abs_diff_eq!(mesh.section(1e-6), 120. * 240., epsilon = 30.);
    assert_abs_diff_eq!(report.grams_of_pla(), 2. * 1728. * 1.24, epsilon = 5.);
    assert_eq!(print(&classic(6), |_| {}).1.base, Base::None);
}

#[test]
fn a_tree_that_would_tip_gets_a_plinth_or_a_warning() {
    let (_, report) = print(&gallows(), |_| {});
    assert_eq!((report.base, report.size[2]), (Base::Round, 120.));
    assert!(report.safe_tilt > 20. && report.warnings.is_empty());

    let (_, report) = print(&gallows(), |o| o.base = Base::None);
    assert!(report.safe_tilt < 0.);
    assert_eq!(report.warnings, [Warning::Tips]);
    // The underside of the beam is 4 of the 38 squares of surface.
    assert_abs_diff_eq!(report.overhang, 4. / 38., epsilon = 1e-3);
}

#[test]
fn parts_placed_twice_do_not_fool_the_balance() {
    let mut parts = vec![([0.; 3], [1.; 3]); 40];
    parts.push(([2., 1., 0.], [5., 1., 1.]));
    let (_, report) = print(&boxes(&parts), |_| {});
    assert!(report.base != Base::None && report.safe_tilt > 20.);
}

#[test]
fn a_plinth_has_the_shape_asked_for() {
    for (base, share) in [
        (Base::Square, 1.),
        (Base::Round, std::f64::consts::FRAC_PI_4),
    ] {
        let (mesh, report) = print(&cubes(&[[0.; 3]]), |o| o.base = base);
        assert_eq!(report.base, base);
        assert_abs_diff_eq!(
            mesh.section(1.) / report.size[0].powi(2),
            share,
            epsilon = 0.005
        );
    }
}

#[test]
fn a_round_foot_is_set_firmly_in_its_plinth() {
    let (mesh, _) = print(&scene(|t| _ = t.place(Shape::Sphere)), |_| {});
    assert!((1..100).all(|z| mesh.section(f64::from(z) / 10.) > 300.));
}

#[test]
fn pieces_on_the_ground_share_a_plinth() {
    let row = cubes(&[[0.; 3], [2., 0., 0.], [4., 0., 0.]]);
    assert_eq!(print(&row, |_| {}).1.base, Base::Square);
    let error = Solid::new(&row, &options(|o| o.base = Base::None)).unwrap_err();
    assert!(matches!(error, Error::Loose { pieces: 3, .. }));
}

#[test]
fn floating_pieces_are_an_error_unless_allowed() {
    let floating = cubes(&[[0.; 3], [0., 4., 0.]]);
    let message = Solid::new(&floating, &options(|_| {}))
        .unwrap_err()
        .to_string();
    for words in ["2 loose pieces", "1 in mid-air", "108 mm up"] {
        assert!(message.contains(words), "{message}");
    }
    let (_, report) = print(&floating, |o| o.allow_loose = true);
    assert!(matches!(
        report.warnings[..],
        [Warning::Loose { pieces: 2, .. }]
    ));
}

#[test]
fn a_trunk_reaches_the_plinth_when_a_branch_hangs_lower() {
    let arch = scene(|turtle| {
        for (length, turn) in [(4., -90.), (4., -90.), (5., 0.)] {
            turtle.scope(|t| _ = t.stretch([1., length, 1.]).place(Shape::Box));
            turtle.forward(length).turn_z(turn);
        }
    });
    let (mesh, _) = print(&arch, |_| {});
    assert_abs_diff_eq!(mesh.section(10.), mesh.section(60.), epsilon = 1e-2);
}

#[test]
fn a_plinth_is_sized_again_if_overlapping_parts_misled_it() {
    let mut parts = vec![([0.; 3], [1.; 3]); 200];
    parts.push(([4., 1., 0.], [9., 1., 1.]));
    assert!(print(&boxes(&parts), |o| o.base = Base::Round).1.safe_tilt > 20.);
}
