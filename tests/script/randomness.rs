//! Random values, and what a seed means.

use boxwood::Script;

use crate::common::{options, run};

fn heights(script: &str, seed: u64) -> Vec<f64> {
    let scene = Script::parse("test.woo", script)
        .unwrap()
        .run(&options(None, seed))
        .unwrap();
    scene.parts().map(|part| part.centre()[1] - 0.5).collect()
}

#[test]
fn ranges_are_uniform() {
    let mut bins = [0; 9];
    for y in heights("repeat (9000) { pos.y = -45:45  box }", 0) {
        bins[((y + 45.) / 10.) as usize] += 1;
    }
    assert!(
        bins.iter().all(|count| (900..1100).contains(count)),
        "{bins:?}"
    );
}

#[test]
fn choices_and_branches_follow_their_weights() {
    let share = |script: &str| {
        run(script)
            .parts()
            .filter(|part| part.centre()[1] > 1.)
            .count() as f64
            / 4000.
    };
    approx::assert_abs_diff_eq!(
        share("repeat (4000) { pos.y = 0|0|0|2  box }"),
        0.25,
        epsilon = 0.03
    );
    let branches =
        "repeat (4000) { branch(high, 0, box, 1, high, 3, box, 0) }  rule high { pos.y += 2  box }";
    approx::assert_abs_diff_eq!(share(branches), 0.75, epsilon = 0.03);
}

#[test]
fn a_draw_does_not_depend_on_those_before_it() {
    let script = |extra| {
        format!(
            "repeat ({extra}) {{ v0.x = 0:1  other }}  pos.y = 0:1  box  rule other {{ v1.x = 0:1 }}"
        )
    };
    assert_eq!(heights(&script(0), 5), heights(&script(7), 5));
}

/// Users store seeds. If this fails, their trees have changed.
#[test]
fn a_seed_keeps_its_values() {
    let script = "
        rule main { pos.y = 0:1000  put  repeat (2) { pos.y = random(0, 1000)  put }  draw  repeat(draw, 2)  branch(draw, 1, put, 1) }
        rule draw { pos.y = (0:1000) + 0|1000|2000  put }
        rule put { pos.y = floor(pos.y)  box }";
    assert_eq!(
        [0, u64::MAX].map(|seed| heights(script, seed)),
        [
            [701., 770., 898., 2054., 114., 2504., 2504.],
            [740., 55., 305., 540., 1221., 2711., 2711.]
        ]
    );
}
