//! Every mistake names its cause and its place.

use crate::common::try_run;

/// `^` stands just before the place, and the text must appear in the diagnostic.
const CASES: &[(&str, &str)] = &[
    ("rule main { ^bx }", "did you mean `box`?"),
    ("rule main {\n  ^scael *= 2 }", "did you mean `scale`?"),
    ("pos.x = ^sin(1) box", "did you mean `sinf`?"),
    ("adjust(^scalw, *2) box", "did you mean `scale`?"),
    ("call(^twig) rule twigs { box }", "did you mean `twigs`?"),
    (
        "^TREE rule tree { box } rule Tree { box }",
        "could mean `tree` or `Tree`",
    ),
    ("^cube", "did you mean `box`?"),
    ("^size = 3", "`let size = …`"),
    (
        "^let n = 1:3 rule main { repeat (n) { box } }",
        "not random",
    ),
    ("rule main ^{ box", "never closed"),
    ("rule main ^{ box\nrule other { box }", "never closed"),
    ("rule main { box } ^}", "expected a statement, found `}`"),
    ("rule main { box } ^box", "outside any rule"),
    ("box ^/* so", "comment is never closed"),
    ("pos.x +=^", "the script ends here"),
    ("pos.^w = 1", "a component"),
    ("pos.x += 0^,5 box", "decimal comma"),
    ("scale = ^vec(0,5, 1, 1) box", "decimal comma"),
    ("é = 1 ^@", "unexpected character `@`"),
    ("^# a comment", "a comment starts with `//`"),
    ("pos.x = ^1e999", "too large"),
    ("rx = ^vec(1, 2, 3)", "expected a number, found a vector"),
    ("if (^pos > 1) { box }", "expected a number, found a vector"),
    ("^rx.y = 1", "has no components"),
    (
        "^post rule post(float a) { box }",
        "takes 1 argument, not 0",
    ),
    ("rule post(^a) { box }", "`float` or `vec`"),
    (
        "rule a(float b, vec ^b) { box }",
        "two arguments called `b`",
    ),
    ("rule a { box } rule ^a { box }", "defined twice"),
    ("rule ^main(float a) { box }", "takes no arguments"),
    ("box ^else { box }", "follows no `if`"),
    ("{ let a = 1 } pos.x = ^a", "unknown variable `a`"),
    ("param a = 1 ^a = 2", "cannot change"),
    ("param ^a = 5 in 0..1", "must be from 0 to 1"),
    ("param a = ^0:1", "known before the script runs"),
    ("param a = 1 ^/ 0", "division by zero"),
    ("rule main { ^param a = 1 }", "outside any rule"),
    ("mengerpattern(^\"101\")", "27 digits"),
    ("box ^fractal", "ray-marched"),
    ("box pos.x = 1 ^/ v0.x", "division by zero"),
    ("box v0.x = min(^sqrt(-1), 0)", "square root"),
    ("box v0 = ^normalise(v1)", "length zero"),
    ("repeat (400) { ^scale *= 10 }", "not finite"),
    ("rule t { ^scale *= 1e50 t box }", "not finite"),
    ("scale = 1e200 ^pos.x += 1e200", "not finite"),
    ("scale = 1e40 ^box", "farther than 1e30"),
    ("^pointat(pos, vec(0, 0, 1))", "apart from the turtle"),
    ("^pointat(vec(0, 1, 0), vec(0, 1, 0))", "not along the line"),
    ("box ^pop()", "no `push()`"),
    ("^branch(box, 0, box, 0)", "weights"),
];

#[test]
fn mistakes_are_named_and_placed() {
    for (marked, expected) in CASES {
        let before = marked.split('^').next().unwrap();
        let position = (
            before.matches('\n').count() + 1,
            before.rsplit('\n').next().unwrap().chars().count() + 1,
        );
        let error = try_run(marked.replace('^', "")).expect_err(marked);
        assert!(error.to_string().contains(expected), "{marked}\n{error}");
        assert_eq!(error.position(), Some(position), "{marked}\n{error}");
    }
}

#[test]
fn a_script_must_place_something() {
    for (script, expected) in [
        ("", "places nothing"),
        ("recursions = 5 rule tree { box }", "never called"),
        ("rule main { pos.x += 1 }", "places nothing"),
        ("scale = 0 box", "zero size"),
    ] {
        assert!(
            try_run(script).unwrap_err().to_string().contains(expected),
            "{script}"
        );
    }
}

#[test]
fn an_error_at_run_time_shows_the_line_and_the_calls() {
    let error =
        try_run("rule main { tree }\nrule tree {\n  box\n  rz += 1 / (recursions - 3)\n  tree\n}")
            .unwrap_err();
    let expected = "\
error: a value is not finite: division by zero
 --> test.woo:4:11
  |
4 |   rz += 1 / (recursions - 3)
  |           ^
  |
  = note: in `tree`, called at test.woo:5:3 (6 times)
  = note: in `tree`, called at test.woo:1:13";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_long_call_chain_is_shortened() {
    let error = try_run(
        "rule main { recursions = 500 a } rule a { b finalcall(svo) } rule b { a finalcall(svo) }",
    )
    .unwrap_err()
    .to_string();
    assert!(
        error.contains("493 more calls") && error.lines().count() < 20,
        "{error}"
    );
}
