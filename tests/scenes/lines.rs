//! The line trees.

use super::*;

#[test]
fn line_trees_keep_to_their_angles_and_ratios() {
    let line = scene("line");
    let is_green =
        |part: &Part| matches!(part.material().colour.srgb(), [r, g, b] if g > 2. * r.max(b));
    assert!(
        line.parts()
            .all(|part| is_green(&part) == (part.level() == 10))
    );

    let random = scene("random");
    let forks = forks(random.parts());
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| turn(parent, &children[0])),
        22.5,
        67.5,
    );
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| turn(parent, &children[1])),
        -67.5,
        -22.5,
    );
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| ratio(parent, &children[0]) / 0.5_f64.sqrt()),
        0.9,
        1.1,
    );
}

#[test]
fn splines_are_cubics_near_their_chords() {
    let chords = scene_with("spline", &[("pieces", 1.)], &options(None, 0));
    let forks = forks(chords.parts());
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| turn(parent, &children[0])),
        30.,
        60.,
    );
    assert_fills(
        forks
            .iter()
            .map(|(parent, children)| ratio(parent, &children[1]) - 0.5_f64.sqrt()),
        -0.2,
        0.2,
    );

    let curves = scene_with("spline", &[("pieces", 3.)], &options(None, 0));
    let pieces: Vec<_> = curves.parts().collect();
    let controls = pieces.chunks(3).flat_map(|curve| {
        let (start, end) = (seen(&curve[0], 0., 0.), seen(&curve[2], 0., 1.));
        // A piece reaches past its point of the curve by a twelfth of its top's width.
        let joint = |piece: &Part| {
            let overlap = Vector::from(piece.edges()[0]).norm() * piece.top() / 12.;
            seen(piece, 0., 1. - overlap / heading(piece).norm())
        };
        let [p, q] = [0, 1].map(|i| (joint(&curve[i]) - start) / (end - start));
        assert_abs_diff_eq!([p.re, q.re][..], [1. / 3., 2. / 3.][..], epsilon = 1e-5);
        // A cubic's offsets at 1/3 and 2/3 are (4a + 2b) / 9 and (2a + 4b) / 9.
        [3. * p.im - 1.5 * q.im, 3. * q.im - 1.5 * p.im]
    });
    assert_fills(controls, -0.1, 0.1);
}

#[test]
fn leafy_has_a_leaf_at_every_tip() {
    let scene = scene("leafy");
    let wood = || scene.parts().filter(|part| part.shape() == Shape::Box);
    let counts: std::collections::BTreeSet<_> = forks(wood())
        .iter()
        .map(|(_, children)| children.len())
        .collect();
    assert!(counts.into_iter().eq([2, 3, 4]));
    let (tips, leaves): (Vec<_>, Vec<_>) = (
        wood().filter(|part| part.level() == 6).collect(),
        scene
            .parts()
            .filter(|part| part.shape() == Shape::Cylinder)
            .collect(),
    );
    assert_eq!(tips.len(), leaves.len());
    for (twig, leaf) in tips.iter().zip(leaves) {
        let in_cell = nalgebra::Matrix3::from(leaf.edges()).try_inverse().unwrap()
            * (tip(twig) - Vector::from(leaf.centre()));
        assert!(in_cell.xz().norm() < 0.5 && in_cell.y.abs() < 0.5);
    }
}
