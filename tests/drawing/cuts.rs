//! Silhouettes that hold together. `tests/readers` measures their widths.

use boxwood::drawing::{Drawing, Sheet, Stroke, Style, Warning};
use boxwood::{Scene, View};

use crate::scenes::classic;
use crate::svg::Svg;
use crate::{common, options};

fn cut(scene: &Scene, min_feature: Option<f64>) -> Drawing {
    let mut options = options(Style::Silhouette, View::FRONT);
    (options.stroke, options.min_feature, options.sheet) =
        (Stroke::Width(0.01), min_feature, Sheet::Width(100.));
    Drawing::new(scene, &options).unwrap()
}

#[test]
fn a_cut_that_would_fall_apart_says_so_until_it_is_mended() {
    let apart = common::run("box pos.x += 1.01 box");
    assert!(matches!(
        cut(&apart, None).warnings(),
        [Warning::Loose { pieces: 2, .. }]
    ));
    assert!(matches!(
        cut(&classic(3), None).warnings(),
        [Warning::HangsByPoints { pieces: 7, .. }]
    ));
    assert_eq!(cut(&classic(6), Some(1.)).warnings(), []);
    assert_eq!(cut(&classic(18), Some(1.)).warnings(), []);
    assert_eq!(cut(&common::run("box"), None).warnings(), []);
}

#[test]
fn what_is_wide_enough_keeps_its_shape_and_small_holes_close() {
    let frame = common::run(
        "repeat (4) { { pos += vec(0.49, 0.01, 0) box } rz += 90 } { pos.y = -1 scale = vec(2, 0.5, 1) box }",
    );
    let contours = |min_feature| {
        Svg::of(&cut(&frame, min_feature)).0[0]
            .contours
            .iter()
            .map(Vec::len)
            .collect::<Vec<_>>()
    };
    let (plain, kept, closed) = (contours(None), contours(Some(0.1)), contours(Some(2.)));
    assert_eq!((plain.len(), plain[0]), (2, 5));
    assert_eq!((kept, &closed[..]), (plain.clone(), &plain[1..]));
}

#[test]
fn only_an_outlined_silhouette_closes_its_pinholes() {
    let frame = common::run("repeat (4) { { pos += vec(0.4996, 0.0004, 0) box } rz += 90 }");
    let contours = |stroke| {
        let mut options = options(Style::Silhouette, View::FRONT);
        (options.stroke, options.sheet) = (stroke, Sheet::Width(100.));
        Svg::of(&Drawing::new(&frame, &options).unwrap()).0[0]
            .contours
            .len()
    };
    assert_eq!([Stroke::None, Stroke::Width(0.01)].map(contours), [2, 1]);
}

#[test]
fn a_neck_is_bridged_by_one_straight_edge_on_each_side() {
    let Svg(paths) = Svg::of(&cut(&common::run("box pos += vec(1, 1, 0) box"), Some(2.)));
    // Three corners of each square are left, the bridge has four, and the first is repeated.
    assert_eq!(
        paths[0].contours.iter().map(Vec::len).collect::<Vec<_>>(),
        [11]
    );
}
