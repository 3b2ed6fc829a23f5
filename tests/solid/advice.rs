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
    assert_eq!(twisted(3, 30., 120.), Some(Advice::Supports));
    assert_eq!(twisted(7, 2., 120.), Some(Advice::Relief));
    assert_eq!(twisted(7, 30., 120.), Some(Advice::FewerLevels));
    assert_eq!(twisted(9, 30., 60.), Some(Advice::ResinOrPowder));
}
