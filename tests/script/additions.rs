//! What boxwood adds to Wooscript.

use approx::assert_abs_diff_eq;
use boxwood::script::{Options, Value};
use boxwood::{Script, View};

use crate::common::{Vector, assert_same_parts, options, point, run, scene_with};

#[test]
fn parameters_have_help_ranges_and_dependants() {
    let text =
        "param tall = 2 in 1..9 // how tall\nparam wide = tall * 2\nparam tint = vec(1, 1, 1)
        let deep = wide + 1
        rule main { scale = vec(wide, tall, deep) diff = tint box }";
    let mut script = Script::parse("test.woo", text).unwrap();
    let tall = &script.parameters()[0];
    assert_eq!(
        (&*tall.help, tall.range.clone(), tall.value),
        ("how tall", Some(1. ..=9.), Value::Number(2.))
    );

    script.set("TALL", 3.).unwrap();
    script
        .set("tint", "#339900".parse::<Value>().unwrap())
        .unwrap();
    assert!(
        script
            .set("tall", 10.)
            .unwrap_err()
            .message()
            .contains("from 1 to 9")
    );
    assert!(
        script
            .set("wide", f64::NAN)
            .unwrap_err()
            .message()
            .contains("not finite")
    );
    assert!(
        script
            .set("tall", [1., 2., 3.])
            .unwrap_err()
            .message()
            .contains("is a number")
    );
    assert!(
        script
            .set("high", 1.)
            .unwrap_err()
            .to_string()
            .contains("its parameters are tall, wide, tint")
    );
    assert_same_parts(
        &script.run(&Options::default()).unwrap(),
        &run("scale = vec(6, 3, 7) diff = vec(.2, .6, 0) box"),
    );
}

#[test]
fn depth_replaces_only_the_outermost_assignments_of_main() {
    let script = Script::parse(
        "test.woo",
        "rule main { recursions = 7  t  { recursions = 2  t } } rule t { box t }",
    )
    .unwrap();
    assert_eq!(script.default_depth(), 7);
    assert_eq!(script.run(&options(None, 0)).unwrap().part_count(), 9);
    assert_eq!(script.run(&options(Some(3), 0)).unwrap().part_count(), 5);
}

#[test]
fn min_size_stops_where_the_turtle_is_small() {
    let mut options = options(Some(100), 0);
    options.min_size = 0.05;
    let scene = scene_with("345", &[], &options);
    let sizes: Vec<f64> = scene
        .parts()
        .map(|part| Vector::from(part.edges()[0]).norm())
        .collect();
    fn expected(size: f64) -> usize {
        if size < 0.05 {
            0
        } else {
            1 + expected(size * 0.6) + expected(size * 0.8)
        }
    }
    assert_eq!(sizes.len(), expected(1.));
    assert!(sizes.iter().all(|&size| size >= 0.05));

    assert!(scene_with("oblique", &[], &options).part_count() < 1000);

    // A size that is reached exactly counts, whatever the rounding.
    options.min_size = 0.25;
    assert_eq!(scene_with("classic", &[], &options).part_count(), 31);
}

#[test]
fn lets_are_local_and_can_change() {
    let script =
        "let n = 1  repeat (3) { let n2 = n * 2  n = n2 }  { let n = 100 }  pos.y = n  box";
    assert_same_parts(&run(script), &run("pos.y = 8 box"));
}

#[test]
fn a_scripts_own_names_win() {
    let script = "
        rule main { level  wedge  let  shape  param  view(2)  branch(3)  background(1)  call(call) }
        rule call { box }
        rule level { box }  rule wedge { box }  rule let { box }  rule shape { box }  rule param { box }
        rule view(float min) { repeat (min) { box } }
        rule branch(float depth) { repeat (depth) { box } }
        rule background(float length) { repeat (length) { box } }";
    assert_same_parts(&run(script), &run("repeat (12) { box }"));
    run(
        "param trunk = 2  rule main { branch(trunk) }  rule branch(float h) { trunk }  rule trunk { box }",
    );
}

#[test]
fn a_shape_spends_no_recursion_and_restores() {
    let script = "rule main { recursions = 0  post(2)  box }  shape post(float tall) { scale.y *= tall  box }";
    assert_same_parts(&run(script), &run("{ scale.y = 2 box } box"));
}

#[test]
fn functions() {
    for (expression, expected) in [
        ("tanf(45) + asinf(0.5) + acosf(0.5)", 91.),
        ("atan2f(1, -1)", 135.),
        ("absf(-2) + floor(-1.5) + round(2.5)", 3.),
        ("min(1, 2) + max(1, 2) + pow(2, 3)", 11.),
        ("length(vec(3, 0, 4))", 5.),
        ("mix(vec(0, 2, 0), 4, 0.25).y", 2.5),
        ("random(3, 3)", 3.),
    ] {
        assert_abs_diff_eq!(
            run(format!("pos.y = {expression} box")).bounds().min[1],
            expected,
            epsilon = 1e-12
        );
    }
}

#[test]
fn a_wedges_ridge_lies_where_it_is_asked() {
    let scene = run("scale = vec(2, 3, 1) wedge(1.5)");
    assert_abs_diff_eq!(
        point(&scene.parts().next().unwrap(), [0., 1., 0.]),
        Vector::new(2., 3., 0.)
    );
    assert_eq!(
        (scene.bounds().min, scene.bounds().max),
        ([-1., 0., -0.5], [2., 3., 0.5])
    );
}

#[test]
fn level_turns_the_shorter_way_about_y() {
    assert_same_parts(&run("rx += 40 ry += 70 level() box"), &run("rx += 40 box"));
    assert_same_parts(
        &run("rx += 40 ry += 110 level() box"),
        &run("rx += 40 ry += 180 box"),
    );
    assert_same_parts(&run("ry += 70 level() box"), &run("ry += 70 box"));
    let mirrored = "pointat(vec(1, 1, 0), vec(0, 1, 0))";
    assert_same_parts(
        &run(format!("{mirrored} ry += 20 level() box")),
        &run(format!("{mirrored} box")),
    );
}

#[test]
fn a_script_may_state_its_view() {
    assert_eq!(
        run("param a = 30 view(a, -15) box").view(),
        View::new(30., -15.)
    );
    assert_eq!(run("box").view(), View::FRONT);
}

#[test]
fn levels_count_recursive_rules_and_not_helpers() {
    let scene = run(
        "rule main { box start } rule start { recursions = 3 t } rule t { help t } rule help { box }",
    );
    assert_eq!(
        scene.parts().map(|part| part.level()).collect::<Vec<_>>(),
        [0, 1, 2]
    );
}

#[test]
fn parameters_are_checked_together() {
    let mut script =
        Script::parse("test.woo", "param a = 5 in 1..9  param b = 3 in 1..a  box").unwrap();
    script
        .set_all([("b", 8.0.into()), ("a", 9.0.into())])
        .unwrap();
    assert!(script.set("a", 2.).is_err());
    assert_eq!(script.parameters()[0].value, Value::Number(9.));
}

#[test]
fn a_constant_may_guard_a_division() {
    assert_same_parts(
        &run("param x = 0  let y = x != 0 && 1 / x > 2  rule main { pos.y = y  box }"),
        &run("box"),
    );
}

#[test]
fn a_constant_may_share_its_name_with_a_component_that_is_set() {
    assert_same_parts(
        &run("let r = 0.5  diff.r = 0  small  rule small { scale *= r  box }"),
        &run("diff.r = 0  scale *= 0.5  box"),
    );
}

#[test]
fn cones_and_pyramids_narrow_to_their_tops() {
    use boxwood::{SceneError, Shape, Turtle};

    let scene = run("cone(0.25)  pyramid(0)  cone(1)  Pyramid(1)");
    let found: Vec<_> = scene
        .parts()
        .map(|part| (part.shape(), part.top(), part.shape_name()))
        .collect();
    let expected = [
        (Shape::Cone, 0.25, "cone"),
        (Shape::Pyramid, 0., "pyramid"),
        (Shape::Cylinder, 1., "cone"),
        (Shape::Box, 1., "pyramid"),
    ];
    assert_eq!(found, expected);
    let mut turtle = Turtle::new();
    turtle
        .place_cone(0.25)
        .place(Shape::Pyramid)
        .place_cone(1.)
        .place_pyramid(1.);
    assert_same_parts(&turtle.finish().unwrap(), &scene);

    for top in ["-0.1", "1.5"] {
        let error = crate::common::try_run(format!("box\n  cone({top})")).unwrap_err();
        assert_eq!(
            error.message(),
            format!("a top must be from 0 to 1, not {top}")
        );
        assert_eq!(error.position().unwrap().0, 2);
    }
    let mut turtle = Turtle::new();
    turtle.place_cone(f64::NAN);
    assert_eq!(turtle.finish().err(), Some(SceneError::TopOutOfRange));

    // A script's own names win, in any letter case.
    let own = run("cone  PYRAMID  shape Cone { sphere }  rule pyramid { box }");
    assert!(
        own.parts()
            .map(|part| part.shape())
            .eq([Shape::Sphere, Shape::Box])
    );
}

#[test]
fn random_tapers_are_the_same_on_any_number_of_threads() {
    let script = Script::parse(
        "a",
        "t rule t { cone(0:1) pos.y += 1 scale *= 0.7 { rz += 0:40 t } { rz -= 30 t } }",
    )
    .unwrap();
    let tops = |depth| -> Vec<_> {
        let scene = script.run(&options(Some(depth), 0)).unwrap();
        scene
            .parts()
            .filter(|part| part.level() <= 6)
            .map(|part| part.top())
            .collect()
    };
    // The deeper tree is large enough to be grown in several tasks.
    assert_eq!(tops(17), tops(6));
}
