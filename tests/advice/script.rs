//! Advice on growing a tree, and on naming its files.

use crate::job::Job;

#[test]
fn too_many_parts() {
    for seed in 0..3 {
        for command in ["info", "mesh", "solid", "draw"] {
            Job::new(&format!("{command} random --seed {seed} --max-parts 40"))
                .assert_fixable("limit of 40 parts");
        }
    }
    Job::new("mesh twisted --max-parts 300 --output a.obj").assert_fixable("limit of 300 parts");
    Job::new("info classic --depth 70").assert_fixable("2^64");
}

#[test]
fn a_tree_that_is_bare_until_its_last_levels() {
    let script =
        "t rule t { if (scale.x < 0.2) { box } scale *= 0.7 { rz += 0:40 t } { rz -= 30 t } }";
    let job = |line| Job::new(line).with_file("a.woo", script);
    job("info a.woo --max-parts 200").assert_fixable("limit of 200 parts");
    job("info a.woo --depth 2").assert_fixable("no part was placed");
    job("info a.woo --min-size 0.5").assert_fixable("no part was placed");
}

#[test]
fn calls_nested_too_deeply() {
    Job::new("info a.woo --depth 20000")
        .with_file("a.woo", "rule t { box pos.y += 1 t }")
        .assert_fixable("calls nest deeper");
}

#[test]
fn a_depth_that_does_nothing() {
    Job::new("info a.woo --depth 3")
        .with_file("a.woo", "box")
        .assert_fixable("makes no difference");
}

#[test]
fn what_no_option_mends_is_explained() {
    let job = |script| Job::new("info a.woo --max-parts 50").with_file("a.woo", script);
    job("pos.y += 1").assert_explained("no part was placed");
    job("repeat (99) { box pos.y += 1 }").assert_explained("limit of 50 parts");
    Job::new("info twistd").assert_explained("no file or built-in scene");
    Job::new("info .").assert_explained("is a folder");
}

#[test]
fn files() {
    Job::new("mesh classic --output a.glb --format obj").assert_fixable("does not match");
    Job::new("mesh classic --output a.fbx").assert_explained("unknown format");
    Job::new("mesh classic --output a").assert_explained("needs an extension");
    Job::new("mesh a.obj --output a.obj")
        .with_file("a.obj", "box")
        .assert_explained("is an input");
}
