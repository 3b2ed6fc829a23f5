//! The fixes of `solid`, followed.

use crate::job::Job;

/// Branches of several shapes, which lean and turn at random.
const RANDOM: &str = "
rule main { recursions = 3  tree }
rule tree {
  { scale *= vec(0.3, 1, 0.3)  if ((0|1|2) == 0) { cylinder } else { box } }
  pos.y += 1
  repeat (2|2|3) { { ry += 0:360  rz += 20:65  scale *= 0.6:0.8  tree } }
}";

fn job(arguments: &str) -> Job {
    Job::new(&format!("solid {arguments}"))
}

fn script(text: &str, arguments: &str) -> Job {
    job(&format!("a.woo {arguments}")).with_file("a.woo", text)
}

#[test]
fn options_that_do_not_go_together() {
    for (arguments, cause) in [
        ("--height 1000m", "--height must be"),
        ("--fit 10x200x200", "--fit must be"),
        ("--min-feature 100", "--min-feature must be"),
        ("--fit 100x100x9 --relief 20", "--relief must be"),
        ("--split kit --pieces 1", "--pieces must be"),
        ("--split kit --bed 10x200x200", "--bed must be"),
        ("--split kit --clearance 2", "--clearance must be"),
        ("--split halves --relief 5", "lies flat already"),
        (
            "--split kit --pieces 4 --relief 5 --output a.zip",
            "lies flat already",
        ),
        ("--pieces 5 --output a.stl", "need --split kit"),
        ("--bed 200x200x200", "need --split kit"),
        ("--split kit --output a.stl", "come in one .zip"),
        ("--split kit --format 3mf", "come in one .zip"),
        ("--split kit --output a.obj", "is written by"),
        ("--clearance 0.15", "needs --split kit"),
        ("--split kit --allow-loose", "does not apply"),
        ("--normals", "only to a .glb"),
        ("--split kit --normals", "only to a .glb"),
        ("--palette 3", "holds no colour"),
        ("--palette 3 --output a.stl", "holds no colour"),
        ("--palette 17 --output a.3mf", "at most 16"),
        ("--palette 3 --slicer orca --output a.glb", "only to a .3mf"),
        ("--split kit --palette 2 --slicer orca", "has one colour"),
    ] {
        job(&format!("twisted --depth 4 {arguments}")).assert_fixable(cause);
    }
}

#[test]
fn trees_that_give_no_solid() {
    job("sierpinski-dust --set points=300").assert_fixable("nothing is left");
    job("twisted --depth 5 --split halves").assert_fixable("halves would fall");
    script("scale.y = 0.000000001  box", "").assert_fixable("cannot be made that size");
    let apart = "box  pos.y += 1.2  box";
    script(apart, "--joints none").assert_fixable("loose pieces");
    script(apart, "--joints none --split kit").assert_fixable("loose pieces");
    script("box  pos.x += 2  box", "--base none").assert_fixable("loose pieces");
    script("box  pos.y += 5  box", "").assert_fixable("loose pieces");
}

#[test]
fn trees_that_are_too_much_to_unite() {
    let heap = "rule main { recursions = 12  heap }  rule heap { box  heap  heap }";
    script(heap, "").assert_fixable("too many parts overlap");
    let balls = "repeat (1000) { sphere  pos.x += 0.001 }";
    script(balls, "").assert_explained("triangles");
    let bunch = "rule main { recursions = 2  bunch }
        rule bunch { sphere  repeat (1000) { pos.x += 0.001  { bunch } } }";
    script(bunch, "").assert_fixable("triangles");
    let tangle = "repeat (700) {
        { rx += 0:360  ry += 0:360  rz += 0:360  scale.z = 0.01  pos.y -= 0.5  box }
    }";
    script(tangle, "").assert_explained("too many faces cross");
}

#[test]
fn trees_that_give_no_kit() {
    for (arguments, cause) in [
        ("honda", "no useful kit"),
        ("classic --output a.zip", "no useful kit"),
        (
            "twisted --depth 4 --height 12 --palette 2",
            "no limb is thick enough",
        ),
        (
            "sierpinski --depth 3 --min-feature 0 --clearance 0",
            "no useful kit",
        ),
        (
            "twisted --depth 4 --height 900 --bed 220x220x250",
            "does not fit the bed",
        ),
        (
            "twisted --depth 4 --height 450 --bed 220x220x250 --base round",
            "the plinth does not fit",
        ),
        (
            "twisted --depth 4 --height 400 --bed 220x220x250 --pieces 2",
            "pieces to fit",
        ),
    ] {
        job(&format!("{arguments} --split kit")).assert_fixable(cause);
    }
}

/// The fixes of the job's first complaint.
fn fixes(job: &Job) -> Vec<serde_json::Value> {
    job.run().complaints[0]["fixes"].as_array().unwrap().clone()
}

#[test]
fn a_plane_tree_is_offered_halves_before_a_kit_that_is_worse() {
    let needless = job("345 --depth 9 --split kit");
    needless.assert_fixable("lies in one plane");
    assert_eq!(fixes(&needless)[0]["set"]["split"], "halves");

    let large = job("spline --height 300 --split kit --bed 220x220x250");
    let [halves, whole, lower] = &fixes(&large)[..] else {
        panic!("there were to be three fixes");
    };
    assert_eq!(halves["set"]["split"], "halves");
    assert_eq!(halves["set"]["fit"], "220x220x250");
    assert!(whole["set"]["fit"].is_string() && lower["set"]["height"].is_string());
    job("345 --depth 3 --height 900 --split kit --bed 120x120x120")
        .assert_fixable("does not fit the bed");
}

#[test]
fn a_fix_takes_no_height_from_a_fitted_tree() {
    let fitted = job("twisted --depth 4 --fit 900x900x900 --split kit --bed 120x120x120");
    let fixes = fixes(&fitted);
    let whole = fixes.iter().find(|fix| fix["set"]["fit"].is_string());
    assert!(whole.unwrap()["set"].get("height").is_none());
}

#[test]
fn a_fix_takes_away_a_height_only_if_one_was_given() {
    let kit = "twisted --depth 4 --split kit --bed 40x40x40";
    for height in ["", "--height 120"] {
        let job = job(&format!("{kit} {height}"));
        job.assert_fixable("does not fit the bed");
        let fixes = fixes(&job);
        let whole = fixes.iter().find(|fix| fix["set"]["fit"].is_string());
        assert_eq!(
            whole.unwrap()["set"].get("height").is_none(),
            height.is_empty()
        );
    }
}

#[test]
fn a_slender_tree_may_fit_its_bed_once_it_is_taller() {
    let slender = job("honda --height 420 --split kit --bed 180x180x180 --output a.glb");
    slender.assert_fixable("does not fit the bed");
    let millimetres = |fix: &serde_json::Value| -> Option<f64> {
        fix["set"]["height"]
            .as_str()?
            .strip_suffix("mm")?
            .parse()
            .ok()
    };
    let heights: Vec<_> = fixes(&slender).iter().filter_map(millimetres).collect();
    assert!(heights[0] < 420. && heights[1] > 420., "{heights:?}");
}

#[test]
fn dust_that_is_too_much_to_try_is_offered_a_relief() {
    let specks = "repeat (13000) { { pos = vec(0:1, 0:1, 0)  scale = 0.002  box } }";
    script(specks, "").assert_fixable("nothing is left");
}

#[test]
fn warnings() {
    script("rz += 30  box", "--base none").assert_fixable("tip over");
    job("classic --depth 3 --joints none").assert_fixable("held only by an edge");
    job("twisted --depth 3 --height 600 --split kit").assert_fixable("will not fit a bed");
    script("box  pos.y += 5  box", "--allow-loose").assert_explained("holds 2 loose");
    job("twisted --depth 3 --split kit --palette white,blue").assert_explained("nothing in");
    job("classic --depth 3 --palette 2 --output a.3mf --output a.stl")
        .assert_explained("leaves it plain");
    let glowing = "repeat (300) { emi = vec(0:1, 0:1, 0:1)  box  pos.x += 1 }";
    script(glowing, "--height 2 --output a.glb").assert_explained("were merged");
}

#[test]
fn advice() {
    job("classic --depth 6").assert_fixable("lies in one plane");
    job("classic --depth 6 --fit 220x220x250").assert_fixable("lies in one plane");
    job("twisted --depth 5 --output a.stl").assert_fixable("peg together");
    job("twisted --depth 5 --palette 2 --slicer orca --format 3mf").assert_fixable("peg together");
    job("honda").assert_fixable("only a resin or powder");
    job("honda --split kit --bed 220x220x250").assert_fixable("only a resin or powder");
    job("honda --depth 5").assert_fixable("more filament than the tree");
    job("twisted --depth 2 --height 20").assert_explained("slice it with supports");
    script("box  pos.y += 5  box", "--allow-loose").assert_fixable("shallow or loose");
}

#[test]
fn whatever_is_offered_for_a_random_tree_works() {
    let mut followed = 0;
    for seed in 1..=4 {
        for arguments in [
            "",
            "--split halves",
            "--height 60 --split kit",
            "--height 500 --split kit",
            "--height 500 --split kit --bed 180x180x180",
            "--height 300 --split kit --bed 220x220x250 --pieces 2",
        ] {
            followed += script(RANDOM, &format!("--seed {seed} {arguments}")).follow_all();
        }
    }
    assert!(followed > 12, "{followed}");
}

#[test]
fn an_overhang_that_rounding_leaves_is_explained() {
    let relief = "--relief 50 --height 5 --view 43,1 --min-feature 0";
    Job::new(&format!("solid christmas --depth 4 {relief}")).assert_explained("rounding left");
}
