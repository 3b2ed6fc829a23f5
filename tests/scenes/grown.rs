//! The 2.5D trees.

use super::*;

/// Both children start at the parent's tip, in the plane through it that is perpendicular to the
/// plane of the upright stem and the parent, at these angles and ratios, and 0.707 as wide.
#[track_caller]
fn assert_level_fork(parent: &Part, children: &[Part], angles: [f64; 2], ratios: [f64; 2]) {
    let across = heading(parent).cross(&Vector::y()).normalize();
    let normal = across.cross(&heading(parent)).normalize();
    let width = |part: &Part| Vector::from(part.edges()[0]).norm();
    assert_eq!(children.len(), 2);
    for ((child, angle), shrink) in children.iter().zip(angles).zip(ratios) {
        let found = [
            (base(child) - tip(parent)).norm(),
            heading(child).dot(&normal),
            ratio(parent, child),
            width(child) / width(parent),
        ];
        assert_abs_diff_eq!(found[..], [0., 0., shrink, 0.707][..], epsilon = 1e-9);
        assert_abs_diff_eq!(
            heading(child).angle(&heading(parent)).to_degrees(),
            angle,
            epsilon = 1e-4
        );
    }
    assert!(heading(&children[0]).dot(&across) * heading(&children[1]).dot(&across) < 1e-9);
}

#[track_caller]
fn assert_spiral(branches: &[Part], pitch: f64) {
    assert!(branches.len() > 8);
    for pair in branches.windows(2) {
        assert!(base(&pair[0]).xz().norm() < 1e-9 && base(&pair[0]).y < base(&pair[1]).y);
        assert_abs_diff_eq!(
            heading(&pair[0]).angle(&Vector::y()).to_degrees(),
            pitch,
            epsilon = 1e-6
        );
        assert_abs_diff_eq!(
            heading(&pair[0])
                .xz()
                .angle(&heading(&pair[1]).xz())
                .to_degrees(),
            137.5,
            epsilon = 1e-6
        );
    }
}

#[test]
fn lauwerier_forks_at_right_angles_to_the_plane_of_stem_and_branch() {
    let settings = [
        ("sigma", 50.),
        ("alpha", 25.),
        ("beta", 40.),
        ("r1", 0.8),
        ("r2", 0.6),
    ];
    let scene = scene_with("lauwerier", &settings, &options(None, 0));
    assert_spiral(
        &scene
            .parts()
            .filter(|part| part.level() == 1)
            .collect::<Vec<_>>(),
        50.,
    );
    for (parent, children) in forks(scene.parts().filter(|part| part.level() > 0)) {
        assert_level_fork(&parent, &children, [25., 40.], [0.8, 0.6]);
    }
}

#[test]
fn aono_kunii_and_honda_fork_level() {
    let spreading = scene("aono-kunii");
    for (parent, children) in &forks(spreading.parts())[1..] {
        assert_level_fork(parent, children, [10., 60.], [0.9, 0.7]);
    }

    let honda = scene("honda");
    let is_trunk = |part: &Part| tip(part).xz().norm() < 1e-9;
    let (trunk, sprays): (Vec<_>, Vec<_>) = forks(honda.parts())
        .into_iter()
        .partition(|(parent, _)| is_trunk(parent));
    assert_spiral(
        &trunk
            .iter()
            .map(|(_, children)| children[0])
            .collect::<Vec<_>>(),
        45.,
    );
    let side = |parent: &Part, shoot: &Part| heading(parent).cross(&heading(shoot)).y.signum();
    for (parent, children) in &sprays {
        assert_level_fork(parent, children, [45., 0.], [0.6, 0.9]);
        if let Some((next, shoots)) = sprays
            .iter()
            .find(|(own, _)| numbers(own) == numbers(&children[1]))
        {
            assert_eq!(side(next, &shoots[0]), -side(parent, &children[0]));
        }
    }
}
