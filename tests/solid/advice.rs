//! What starts in mid-air, and what would help.

use boxwood::solid::{Advice, Base, Size};
use boxwood::{Script, script};

use crate::print;
use crate::trees::{boxes, classic, cubes};

#[test]
fn what_hangs_starts_in_mid_air_and_a_hollow_does_not() {
    let starts = |parts: &[_]| {
        print(&boxes(parts), |o| o.base = Base::None)
            .1
            .mid_air_starts
    };
    let (post, beam) = (([0.; 3], [1., 4., 1.]), ([0., 4., 0.], [5., 1., 1.]));
    let at = |x, y| ([x, y, 0.], [1., 2., 1.]);
    assert_eq!(starts(&[post, beam]), 0);
    assert_eq!(starts(&[post, beam, at(-2., 2.)]), 1);
    assert_eq!(starts(&[post, beam, at(-2., 2.), at(2., 2.5)]), 2);

    let mut cup = vec![([0.; 3], [3., 1., 3.])];
    for side in [-1., 1.] {
        cup.extend([
            ([side, 1., 0.], [1., 2., 3.]),
            ([0., 1., side], [3., 2., 1.]),
        ]);
    }
    assert_eq!(starts(&cup), 0);
}

#[test]
fn the_advice_suits_the_tree() {
    let twisted = |depth, twist: f64, height| {
        let (mut script, mut options) = (
            Script::builtin("twisted").unwrap(),
            script::Options::default(),
        );
        script.set("twist", twist).unwrap();
        options.depth = Some(depth);
        let sized =
            |o: &mut boxwood::solid::Options| (o.size, o.base) = (Size::Height(height), Base::None);
        print(&script.run(&options).unwrap(), sized).1.advice
    };
    assert_eq!(print(&cubes(&[[0.; 3]]), |_| {}).1.advice, None);
    assert_eq!(print(&classic(6), |o| o.relief = Some(5.)).1.advice, None);
    assert_eq!(print(&classic(6), |_| {}).1.advice, Some(Advice::Halves));
    assert_eq!(twisted(6, 30., 200.), Some(Advice::Kit));
    assert_eq!(twisted(2, 30., 20.), Some(Advice::Supports));
    let honda = Script::builtin("honda").unwrap().run(&Default::default());
    let (_, report) = print(&honda.unwrap(), |_| {});
    assert_eq!(report.advice, Some(Advice::ResinOrPowder));
    assert!(report.support > 8. * report.volume && !report.suits_kit);
}

#[test]
fn support_is_estimated_under_what_overhangs_and_down_to_what_lies_beneath() {
    let support = |parts: &[_]| print(&boxes(parts), |o| o.base = Base::None).1.support;
    let (post, top) = (([0.; 3], [1., 5., 1.]), ([0., 5., 0.], [3., 1., 3.]));
    assert_eq!(support(&[post]), 0.);
    // The top overhangs 3,200 mm², at a height of 100 mm.
    let table = support(&[post, top]);
    assert!((0.2..0.3).contains(&(table / 320_000.)), "{table}");
    let on_block = support(&[post, top, ([0.; 3], [3., 4., 3.])]);
    approx::assert_relative_eq!(on_block, table / 5., max_relative = 0.05);
}
