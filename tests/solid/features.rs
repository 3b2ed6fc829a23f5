//! Nothing is thinner than the smallest feature.

use boxwood::Shape;
use boxwood::solid::{Base, Error, Size, Solid, Warning};

use crate::trees::{boxes, classic, cubes, scene};
use crate::{options, print};

#[test]
fn levels_too_small_to_print_are_pruned() {
    // The trunk is about 10.7 mm, so the eighth level is 0.95 mm and the ninth 0.67 mm.
    let (_, report) = print(&classic(10), |o| o.size = Size::Height(40.));
    assert_eq!(
        (report.kept, report.pruned, report.thickened),
        (255, 768, 0)
    );
    let (_, report) = print(&classic(9), |o| {
        (o.size, o.min_feature) = (Size::Height(40.), 0.)
    });
    assert_eq!((report.kept, report.pruned), (511, 0));
}

#[test]
fn what_grows_from_a_pruned_part_goes_with_it() {
    let scene = scene(|turtle| {
        turtle.place(Shape::Box).forward(1.).branch(|t| {
            t.scope(|t| _ = t.scale(0.004).place(Shape::Box))
                .forward(0.004);
            t.branch(|t| _ = t.scale(0.3).place(Shape::Box));
        });
    });
    let (_, report) = print(&scene, |o| o.size = Size::Height(40.));
    assert_eq!((report.kept, report.pruned), (1, 2));
}

#[test]
fn a_thin_part_is_thickened_just_enough() {
    for (shape, share) in [
        (Shape::Box, 1.),
        (Shape::Cylinder, std::f64::consts::FRAC_PI_4),
    ] {
        let rod = scene(|t| _ = t.stretch([1e-4, 1., 1e-4]).place(shape));
        let (mesh, report) = print(&rod, |o| o.min_feature = 2.);
        assert_eq!((report.thickened, report.pruned), (1, 0));
        assert!(
            (4. * share..4.7 * share).contains(&mesh.section(60.)),
            "{shape:?}"
        );
    }
}

#[test]
fn a_tapered_part_has_the_volume_of_its_formula() {
    for top in [0., 0.3, 0.8] {
        let cone = scene(|t| _ = t.stretch([-0.5, 1., 0.25]).place_cone(top));
        let pyramid = scene(|t| _ = t.stretch([-0.5, 1., 0.25]).place_pyramid(top));
        let frustum = 60. * 120. * 30. * (1. + top + top * top) / 3.;
        for (scene, share) in [(cone, std::f64::consts::FRAC_PI_4), (pyramid, 1.)] {
            let (_, report) = print(&scene, |o| (o.base, o.min_feature) = (Base::None, 0.));
            approx::assert_relative_eq!(report.volume, share * frustum, max_relative = 0.01);
        }
    }
}

#[test]
fn a_slender_tip_is_blunted_to_what_prints() {
    let spike = scene(|t| _ = t.stretch([0.05, 1., 0.05]).place_pyramid(0.));
    let (mesh, report) = print(&spike, |o| o.min_feature = 2.);
    assert_eq!(report.thickened, 1);
    assert!(
        (4.0..4.5).contains(&mesh.section(119.)),
        "{}",
        mesh.section(119.)
    );
}

#[test]
fn no_joint_is_a_thin_neck() {
    let tangent_balls = scene(|t| _ = t.place(Shape::Sphere).forward(1.).place(Shape::Sphere));
    let aside = scene(|t| {
        t.place(Shape::Box)
            .branch(|t| _ = t.move_by([1.1, 1.01, 0.]).place(Shape::Box));
    });
    for scene in [
        cubes(&[[0.; 3], [1.; 3]]),
        cubes(&[[0.; 3], [1., 1., 0.]]),
        tangent_balls,
        aside,
    ] {
        let (mesh, _) = print(&scene, |o| (o.base, o.min_feature) = (Base::None, 10.));
        let narrowest = (500..700)
            .map(|z| mesh.section(f64::from(z) / 10.))
            .fold(f64::MAX, f64::min);
        assert!(narrowest > 25. * std::f64::consts::PI, "{narrowest}");
    }
}

#[test]
fn without_joints_weak_contacts_are_counted() {
    let (_, report) = print(&classic(3), |o| o.joints = false);
    assert!(matches!(
        report.warnings[..],
        [Warning::WeakContacts { pieces: 6, .. }]
    ));
    let (_, report) = print(&cubes(&[[0.; 3], [0.3, 1., 0.]]), |o| o.joints = false);
    assert_eq!(report.warnings, []);
}

#[test]
fn dust_alone_is_an_error_that_offers_a_relief() {
    let dust = boxes(&[([0.; 3], [1e-3; 3]), ([1., 1., 0.], [1e-3; 3])]);
    let error = Solid::new(&dust, &options(|_| {})).unwrap_err();
    assert!(matches!(error, Error::NothingLeft { .. }));
    let remedies = boxwood::Trouble::remedies(&error);
    assert!(
        remedies
            .fixes()
            .iter()
            .any(|fix| fix.to_string().contains("--relief"))
    );
    let (_, report) = print(&dust, |o| o.relief = Some(2.));
    assert_eq!((report.kept, report.thickened), (2, 2));
}

#[test]
fn a_flat_leaning_wedge_is_thickened_and_not_widened() {
    for (ridge, width) in [(0., 1.), (-9., 0.1), (10., 0.1)] {
        let wedge = scene(|t| _ = t.stretch([width, 1e-9, 1.]).place_wedge(ridge));
        let (_, report) = print(&wedge, |o| {
            (o.size, o.base) = (Size::Fit([114.; 3]), Base::None)
        });
        approx::assert_abs_diff_eq!(report.size[..], [100., 100., 0.8], epsilon = 0.05);
    }
}

#[test]
fn a_leaf_whose_stalk_is_pruned_is_still_held() {
    let mut apple = boxwood::Script::builtin("apple").unwrap();
    apple.set("blade", 0.08).unwrap();
    let (_, report) = print(&apple.run(&Default::default()).unwrap(), |o| {
        o.advise = false
    });
    assert!(report.pieces == 1 && report.pruned > 0);
}
