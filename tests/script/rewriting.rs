//! `seed(n)`, and writing a depth, a seed and parameters into a script.

use boxwood::Script;

use crate::common::{assert_same_parts, numbers, options, run, try_run};

const RANDOM: &str = "rule t { box  pos.y += 1  rz += -40:40  t }";

fn parse(text: &str) -> Script {
    Script::parse("test.woo", text).unwrap()
}

#[test]
fn a_scripts_own_seed_holds_until_another_is_given() {
    let plain = |seed| parse(RANDOM).run(&options(None, seed)).unwrap();
    let last = |seed| numbers(&plain(seed).parts().last().unwrap());
    assert_ne!(last(0), last(u64::MAX));
    assert_ne!(last(u64::MAX - 1), last(u64::MAX));

    let mut script = parse(&format!("{RANDOM} Seed({});", u64::MAX));
    assert_same_parts(&script.run(&options(None, 0)).unwrap(), &plain(u64::MAX));
    assert_same_parts(&script.run(&options(None, 3)).unwrap(), &plain(3));
    script.set_seed(0);
    assert_same_parts(&script.run(&options(None, 0)).unwrap(), &plain(0));
}

#[test]
fn a_scripts_own_names_win_over_seed() {
    for (text, parts) in [
        ("rule seed(float n) { repeat (n) { box } } seed(3)", 3),
        ("rule SEED(float n) { repeat (n) { box } } seed(3)", 3),
        ("shape Seed { box } seed() { seed() } seed", 3),
        ("param seed = 3 repeat (seed) { box }", 3),
    ] {
        assert_eq!(run(text).part_count(), parts, "{text}");
        assert_eq!(parse(text).seed(), 0, "{text}");
    }
}

#[test]
fn a_wrong_seed_is_explained() {
    for (text, cause) in [
        ("seed(-1) box", "whole number"),
        ("seed(1.5) box", "whole number"),
        ("seed(1 + 1) box", "whole number"),
        ("seed() box", "whole number"),
        ("box seed(", "whole number"),
        ("seed(18446744073709551616) box", "whole number"),
        ("seed(1) seed(2) box", "twice"),
        ("rule t { seed(1) box }", "outside any rule"),
    ] {
        let error = try_run(text).unwrap_err();
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn every_way_to_begin_takes_a_depth_and_a_seed() {
    for start in [
        "",
        "t",
        "shape seed { sphere } seed t",
        "recursions = 4 t",
        "t recursions = 4 t recursions = 2 t",
        "recursions -= 1 t",
        "let n = recursions  recursions = 2  repeat (n) { t }",
        "recursions = 3:6 t",
        "recursions = 3|4  pos.x += 0:1  t",
        "param levels = 4 rule main { recursions = levels t }",
        "rule main { { recursions = 2 t } t }",
        "rule Main { box  pos.x += 1:2  main }",
        "recursions = 5 rule main { box  pos.x += 1:2  main }",
        "// no end of line\n/* a\n\nb */ seed(5) t",
        "adjust(rz, +5) repeat(t, 2)",
    ] {
        for depth in [3, 10, 12] {
            let mut script = parse(&format!("{start}\n{RANDOM}"));
            script.set_seed(9);
            let text = script.rewritten(Some(depth)).unwrap();
            println!("{text}");
            let expected = script.run(&options(Some(depth), 0)).unwrap();
            assert_same_parts(&run(&text), &expected);
        }
    }
}

#[test]
fn nothing_but_the_values_changes() {
    let mut script = parse(
        "// A tower\n\n\
         param n  =  1 + 2 in -9..9   // floors\n\
         param m = n * 2\n\
         param paint = vec(1, /* no green */ 0, 0)\n\
         rule main {\n\trecursions = 4 // deep\n\tbox }",
    );
    assert_eq!(script.rewritten(None).unwrap(), script.text());
    script.set("N", -0.25).unwrap();
    script.set("paint", 0.5).unwrap();
    script.set_seed(7);
    let expected = "// A tower\n\nseed(7)\n\n\
         param n  =  -0.25 in -9..9   // floors\n\
         param m = n * 2\n\
         param paint = vec(0.5, 0.5, 0.5) /* no green */ \n\
         rule main {\n\trecursions = 6 // deep\n\tbox }";
    assert_eq!(script.rewritten(Some(6)).unwrap(), expected);

    let mut again = parse(expected);
    again.set_seed(0);
    let reseeded = expected.replace("seed(7)", "seed(0)");
    assert_eq!(again.rewritten(Some(6)).unwrap(), reseeded);
}

#[test]
fn a_name_that_is_taken_is_pointed_out() {
    for (text, name) in [
        ("rule seed(float n) { box } seed(1)", "`seed`"),
        ("param recursions = 1 box", "`recursions`"),
    ] {
        let mut script = parse(text);
        script.set_seed(2);
        let error = script.rewritten(Some(3)).unwrap_err();
        assert!(error.message().contains(name), "{error}");
    }
}
