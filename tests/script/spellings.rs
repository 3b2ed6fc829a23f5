//! The current spelling, the two older ones, fragments, shapes and materials.

use approx::assert_abs_diff_eq;
use boxwood::{Colour, Script, Shape, Turtle};

use crate::common::{assert_same_parts, run};

const CURRENT: &str = "
    rule main { recursions = 6  limb }
    rule limb {
      box  pos.y += 1  ry += 20  diff.g *= 0.9
      { rz -= 40  scale *= vec(0.6, 0.6, 0.6)  limb }
      { rz += 30  pos.z += 0.2  scale *= vec(0.8, 0.7, 0.8)  limb }
    }";

fn heights(script: &str) -> Vec<f64> {
    run(script)
        .parts()
        .map(|part| part.centre()[1] - 0.5)
        .collect()
}

#[test]
fn one_tree_in_three_spellings() {
    let function_style = "
        rule main { recursions = 6  call(limb) }
        rule limb {
          call(box)  pos.y += 1  ry += 20  diff.g *= 0.9
          push()  rz -= 40  scale *= vec(0.6, 0.6, 0.6)  call(limb)  pop()
          push()  rz += 30  pos.z += 0.2  scale *= vec(0.8, 0.7, 0.8)  call(limb)  pop()
        }";
    let adjust_style = "
        rule main { adjust(recursions, =6)  call(limb) }
        rule limb {
          call(box)  adjust(Y, +1)  adjust(ry, +20)  adjust(diffG, *0.9)
          push()  adjust(RZ, -40)  adjust(scale, *0.6, *0.6, *0.6)  call(limb)  pop()
          adjust(rz,+30)  adjust(z,+.2)  adjust(scale, *0.8, *0.7, /1.25)  call(limb)
        }";
    assert_eq!(run(CURRENT).part_count(), 63);
    assert_same_parts(&run(CURRENT), &run(function_style));
    assert_same_parts(&run(CURRENT), &run(adjust_style));
}

#[test]
fn the_turtle_builds_the_same_tree_from_rust() {
    fn limb(turtle: &mut Turtle, levels: u32) {
        let [r, g, b] = turtle.material().colour.srgb();
        turtle
            .place(Shape::Box)
            .forward(1.)
            .turn_y(20.)
            .set_colour(Colour::new(r, g * 0.9, b));
        if levels > 1 {
            turtle.branch(|t| limb(t.turn_z(40.).scale(0.6), levels - 1));
            turtle.branch(|t| {
                limb(
                    t.turn_z(-30.)
                        .move_by([0., 0., -0.2])
                        .stretch([0.8, 0.7, 0.8]),
                    levels - 1,
                )
            });
        }
    }
    let mut turtle = Turtle::new();
    turtle.branch(|t| limb(t, 6));
    let (built, scripted) = (turtle.finish().unwrap(), run(CURRENT));
    assert_eq!(built.part_count(), 63);
    for (a, b) in built.parts().zip(scripted.parts()) {
        assert_eq!(a.level(), b.level());
        assert_abs_diff_eq!(
            crate::common::numbers(&a)[..],
            crate::common::numbers(&b)[..],
            epsilon = 1e-6
        );
    }
}

#[test]
fn adjust_changes_what_repeat_and_branch_restore() {
    let script = |step: &str| {
        format!("rule main {{ repeat(up, 2) box branch(up, 1) box }} rule up {{ {step} }}")
    };
    assert_eq!(heights(&script("pos.y += 1")), [2., 2.]);
    assert_eq!(heights(&script("adjust(y, +1)")), [0., 1.]);
}

#[test]
fn repeat_of_a_rule_spends_one_recursion_in_all() {
    let rules = "rule step { pos.y += 1 + recursions  box }";
    assert_eq!(
        heights(&format!(
            "rule main {{ recursions = 1  repeat(step, 2.5)  step }} {rules}"
        )),
        [1., 2., 3., 4.]
    );
    assert_eq!(
        heights(&format!(
            "rule main {{ recursions = 0  repeat(step, 3)  repeat(box, 2.4) }} {rules}"
        )),
        [0., 0.]
    );
}

#[test]
fn adjust_draws_ranges_and_choices() {
    let ranged = heights("repeat (200) { { adjust(y, +1:2) box } }");
    assert!(ranged.iter().all(|y| (1. ..2.).contains(y)) && ranged.iter().any(|&y| y != ranged[0]));
    let chosen = heights("repeat (200) { { adjust(y, -1,2) box } }");
    assert!(
        chosen.iter().all(|&y| y == -1. || y == -2.)
            && chosen.contains(&-1.)
            && chosen.contains(&-2.)
    );
    let sizes = run("repeat (50) { { adjust(scale, *1,2, =3, +1:1) box } }")
        .bounds()
        .size();
    assert_eq!(sizes, [2., 3., 2.]);
}

#[test]
fn fragments_run() {
    assert_eq!(
        heights("box pos.y += 2 up box rule up { pos.y += 1 }"),
        [0., 3.]
    );
    assert_eq!(
        heights("rule tower { box pos.y += 1 tower } rule unused { sphere }").len(),
        10
    );
}

#[test]
fn arithmetic_and_conditions() {
    for (expression, expected) in [
        ("8 - 2 - 1", 5.),
        ("8 / 4 / 2", 1.),
        ("-(1 + 2) * -2", 6.),
        ("2 - -1", 3.),
        ("1e1 + .5 + 1.", 11.5),
        ("-1 % 3", 2.),
        ("(vec(1, 2, 3) * 2).b", 6.),
    ] {
        assert_eq!(
            heights(&format!("pos.y = {expression} box")),
            [expected],
            "{expression}"
        );
    }
    for (condition, holds) in [
        ("1 > 2 | 2 > 1", true),
        ("1 < 2 & 2 < 1", false),
        ("!1 > 2", true),
        ("1 | 0 & 0", true),
        ("1 <= 1 && 2 >= 3 || 4 != 4", false),
        ("vec(1, 2, 3) == vec(1, 2, 3)", true),
        ("v0.x != 0 && 1 / v0.x > 2", false),
        ("v0.x == 0 || 1 / v0.x > 2", true),
    ] {
        assert_eq!(
            heights(&format!("if ({condition}) {{ pos.y = 1 }} box")),
            [f64::from(holds)],
            "{condition}"
        );
    }
}

#[test]
fn menger_sponges() {
    assert_eq!(run("menger").part_count(), 160_000);
    let sponge = run("scale = vec(3, 6, 9)  mengeriterations = 1  menger");
    assert_eq!(sponge.part_count(), 20);
    assert_abs_diff_eq!(
        sponge.bounds().size()[..],
        [3., 6., 9.][..],
        epsilon = 1e-12
    );

    // Cell 2 + 3 * 0 + 9 * 1 is on the right, nearest the viewer, and halfway up.
    let digits = format!("{}1{}", "0".repeat(11), "0".repeat(15));
    let cell = run(format!(
        "scale = 3  mengeriterations = 1  mengerpattern(\"{digits}\")  menger"
    ));
    assert_same_parts(&cell, &run("pos = vec(1, 1, -1)  box"));
}

#[test]
fn materials() {
    let material = |script: &str| run(script).parts().next().unwrap().material();
    let paint = material("box");
    assert!(paint.metallic == 0. && paint.roughness > 0.7 && paint.emission == Colour::BLACK);
    let mirror = material("refl = 1  box");
    assert_eq!((mirror.metallic, mirror.roughness), (1., 0.));
    assert!(material("power = 200  box").roughness < 0.2);
    assert_eq!(
        material("diff = vec(2, -1, 0.5)  box").colour,
        Colour::new(1., 0., 0.5)
    );
    assert_eq!(material("opacity = 0.25  box").opacity, 0.25);
    assert_eq!(
        material("diff = vec(1, 0, 0)  spherelight").emission,
        Colour::new(1., 0., 0.)
    );
    assert_eq!(
        material("emi = vec(0, 5, 0)  spherelight").emission,
        Colour::new(0., 1., 0.)
    );
}

#[test]
fn ray_tracer_settings_are_skipped_with_one_warning() {
    let text = "shader marble { diff = lerp(#, \"{\") { nested } }
        rule main {
          directionalLight(vec(1, 1, 1), vec(0, 1, 0), 0.01, 1)  background(vec(0, 0, 0))
          materialfunction(marble)  abs = vec(1, 1, 1)  refractiveindex = 1.5  depth = 3  box
        }";
    let warnings: Vec<_> = Script::parse("test.woo", text)
        .unwrap()
        .warnings()
        .collect();
    assert_eq!(warnings.len(), 1);
    assert_eq!(warnings[0].position(), Some((1, 1)));
    assert_same_parts(&run(text), &run("box"));
}

#[test]
fn parts_of_no_size_are_counted() {
    let scene =
        run("rule main { recursions = 3 t } rule t { box { scale.x *= 0 box circle } t t }");
    assert_eq!((scene.part_count(), scene.skipped_count()), (7, 14));
}

#[test]
fn a_turn_counts_wherever_it_can_be_seen_with_no_recursions_left() {
    let turned = run("rz += 30 box");
    for rest in [
        "box",
        "recursions += 1 leaf",
        "post",
        "finalcall(leaf)",
        "leaf { box }",
        "if (1) { box }",
    ] {
        let script = format!(
            "recursions = 0 {{ rz += 30 {rest} }} rule leaf {{ box }} shape post {{ box }}"
        );
        assert_same_parts(&run(script), &turned);
    }
    assert_same_parts(
        &run("recursions = 0 { rz += 30 push() } pop() box"),
        &turned,
    );
    assert_same_parts(
        &run("recursions = 0 let p = pos { rz += 90 pos.y += 1 p = pos } pos = p box"),
        &run("pos.x = 1 box"),
    );
}
