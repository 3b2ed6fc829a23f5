//! Each limit, from both sides. Tests run on small stacks, so these also show that none overflows.

use boxwood::script::{MAX_SCRIPT_BYTES, Options};
use boxwood::{Script, Shape, Turtle};

use crate::common::{options, run, scene_with, try_run};

/// The script made for `limit` runs, and the one made for one more is refused with that number.
#[track_caller]
fn assert_limit(limit: usize, script: impl Fn(usize) -> String) {
    run(script(limit));
    let error = try_run(script(limit + 1)).unwrap_err();
    assert!(
        error.message().contains(&format!("limit of {limit}")),
        "{}",
        error.message()
    );
}

#[test]
fn script_size() {
    let script = |bytes: usize| format!("box //{}", "x".repeat(bytes - 6));
    run(script(MAX_SCRIPT_BYTES));
    assert!(
        try_run(script(MAX_SCRIPT_BYTES + 1))
            .unwrap_err()
            .message()
            .contains("limit of 16 MiB")
    );
}

#[test]
fn nesting() {
    assert_limit(256, |n| format!("{} box {}", "{".repeat(n), "}".repeat(n)));
    assert_limit(256, |n| {
        format!("{} box {}", "if (1) {".repeat(n), "}".repeat(n))
    });
    assert_limit(256, |n| {
        format!("pos.x = {}1{} box", "absf(".repeat(n), ")".repeat(n))
    });
}

#[test]
fn long_chains_are_not_nesting() {
    let n = 100_000;
    run(format!("pos.x = v0.x {} box", "+ v0.y".repeat(n)));
    run(format!(
        "pos.x = {}1 if ({}1) {{ box }}",
        "-".repeat(n),
        "!".repeat(n)
    ));
    run(format!("{} {{ box }}", "if (v0.x) { } else ".repeat(n)));
}

#[test]
fn call_depth() {
    assert_limit(10_000, |n| {
        format!("rule main {{ recursions = {n} t }} rule t {{ box pos.y += 1 t }}")
    });
    // The second call is known from the first, but would go deeper.
    assert_limit(10_000, |n| {
        let down = "rule down(float n) { recursions += 1  if (n > 1) { down(n - 1) } else { recursions = 5000 t } }";
        format!(
            "rule main {{ recursions = 5000 t down({}) }} rule t {{ box t }} {down}",
            n - 5000
        )
    });
    let tower = run("rule main { recursions = 10000 t } rule t { box pos.y += 1 t }");
    assert_eq!(
        (tower.parts().count(), tower.bounds().max[1]),
        (10_000, 10_000.)
    );
}

#[test]
fn variables_pushes_and_sponges() {
    assert_limit(1_000, |n| {
        format!("rule main {{ {} box }}", "let a = 1 ".repeat(n))
    });
    assert_limit(100_000, |n| format!("repeat ({n}) {{ push() }} box"));
    assert_limit(14, |n| format!("mengeriterations = {n} menger"));
}

#[test]
fn loops_that_place_little_end() {
    run("repeat (1e6) { v0.x += 1 } box");
    for script in [
        "repeat (1e300) { }",
        "repeat (1e300) { repeat (1e6) { } box }",
    ] {
        assert!(
            try_run(script)
                .unwrap_err()
                .message()
                .contains("steps without placing parts"),
            "{script}"
        );
    }
}

#[test]
fn parts_in_memory() {
    let mut options = Options::default();
    options.max_parts = 2047;
    assert_eq!(scene_with("random", &[], &options).part_count(), 2047);
    options.max_parts = 2046;
    let error = Script::builtin("random")
        .unwrap()
        .run(&options)
        .unwrap_err();
    assert!(error.message().contains("limit of 2046 parts"), "{error}");

    // Sharing never needs more room than the parts would.
    (options.max_parts, options.depth) = (3, Some(2));
    assert_eq!(scene_with("classic", &[], &options).part_count(), 3);

    let mut turtle = Turtle::with_max_parts(1);
    turtle.place(Shape::Box).place(Shape::Box);
    assert!(
        turtle
            .finish()
            .unwrap_err()
            .to_string()
            .contains("limit of 1 part")
    );
}

#[test]
fn parts_that_can_be_counted() {
    assert_eq!(
        scene_with("classic", &[], &options(Some(64), 0)).part_count(),
        u64::MAX
    );
    let error = Script::builtin("classic")
        .unwrap()
        .run(&options(Some(65), 0))
        .unwrap_err();
    assert!(error.message().contains("2^64"), "{error}");
}

#[test]
fn too_many_parts_after_too_many_different_calls_names_both_limits() {
    let text = "rule main { pairs(0) }
        rule pairs(float n) { repeat (600000) { n += 1  numbered(n)  numbered(n) } }
        rule numbered(float n) { row }
        rule row { repeat (16) { box } }";
    let script = Script::parse("test.woo", text).unwrap();
    let hints_at = |max_parts: u64| {
        let mut options = Options::default();
        options.max_parts = max_parts;
        let error = script.run(&options).unwrap_err();
        assert!(error.message().contains("more than the limit"), "{error}");
        error.hints().concat()
    };
    // Each pass of the loop makes one new call, and holds two placements of it.
    assert_eq!(hints_at(1_000), "");
    assert!(hints_at(1_010_000).contains("limit of 500000 different calls"));
}

#[test]
fn a_sponge_with_too_many_parts_is_refused() {
    let mut options = Options::default();
    options.max_parts = 10;
    let script = Script::parse("test.woo", "menger").unwrap();
    let error = script.run(&options).unwrap_err();
    assert!(error.to_string().contains("limit of 10 parts"), "{error}");
}
