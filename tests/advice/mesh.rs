//! Advice on meshes.

use crate::job::Job;

const UPRIGHT: &str = "v 0 0 0\nv 0.3 0.5 0\nv 0 1 0.1\nf 1 2 3";

fn of_script(script: &str, options: &str) -> Job {
    Job::new(&format!("mesh a.woo {options}")).with_file("a.woo", script)
}

fn with_leaf(model: &str, options: &str) -> Job {
    Job::new(&format!("mesh leafy --depth 2 {options}")).with_file("leaf.obj", model)
}

#[test]
fn options_that_cannot_work_have_fixes() {
    for (options, cause) in [
        ("--height 1e13", "--height must be"),
        ("--segments 2", "--segments must be"),
        ("--animate grow --duration 9000", "--duration must be"),
        ("--wind 9,45", "--wind must be"),
        ("--wind -1", "--wind must be"),
        (
            "--wind 2 --duration 3 --layout shared --format obj",
            "OBJ cannot hold",
        ),
        ("--layout shared --format obj", "OBJ cannot share"),
        ("--layout shared --animate wind", "cannot move apart"),
        ("--duration 3", "length of an animation"),
        ("--duration 3 --format obj", "length of an animation"),
        ("--view top", "direction of a --relief"),
        ("--relief 1e40 --view top", "relief that deep"),
        ("--segments 8", "no effect"),
        ("--layout shared", "no subtree repeats"),
        ("--materials shapes --format obj", "mean colour"),
    ] {
        for tree in ["random --seed 1", "random --seed 2"] {
            Job::new(&format!("mesh {tree} --depth 3 {options}")).assert_fixable(cause);
        }
    }
}

#[test]
fn too_many_parts_have_fixes() {
    for options in ["--layout merged", "--format obj", "--layout levels"] {
        let line = format!("mesh twisted --depth 12 --max-parts 3000 {options}");
        Job::new(&line).assert_fixable("limit of 3");
    }
    let line = "mesh twisted --depth 24 --animate wind --max-parts 3000";
    Job::new(line).assert_fixable("can be animated");
}

#[test]
fn too_many_materials_or_primitives_have_fixes() {
    let mut script = String::from("rule main {");
    let mut shapes = String::new();
    for number in 0..257 {
        script += &format!(" s{number} pos.x += 2");
        shapes += &format!(" shape s{number} {{ box }}");
    }
    of_script(&format!("{script} }} {shapes}"), "--materials shapes")
        .assert_fixable("256 materials");

    let finishes = "repeat (200) { gloss = 0:1  pos.x += 4  box  { pos.x += 2  wedge(0.5) } }";
    of_script(finishes, "--layout merged").assert_fixable("256 primitives");
}

#[test]
fn what_only_the_script_can_mend_is_explained() {
    let tall = "rule main { recursions = 40  t } rule t { box  pos.y += 1  t }";
    for (script, options, cause) in [
        (
            "repeat (3000) { emi = vec(0:1, 0:1, 0:1)  pos.x += 2  box }",
            "",
            "were joined",
        ),
        ("box", "--wind 1", "nothing to move"),
        (tall, "--animate grow", "grow together"),
        ("repeat (2000) { box }", "", "lie on one another"),
        ("box  pos.x = 1e8  box", "", "no volume"),
    ] {
        of_script(script, options).assert_explained(cause);
    }
}

#[test]
fn what_is_wrong_with_a_model_is_explained() {
    let named = "--part blade=leaf.obj";
    let painted = format!("mtllib leaf.mtl\nusemtl a\n{UPRIGHT}");
    for (model, options, cause) in [
        (UPRIGHT, "--part leef=leaf.obj", "shape called"),
        (
            UPRIGHT,
            "--part blade=leaf.obj --part BLADE=leaf.obj",
            "two models",
        ),
        (UPRIGHT, "--part blade=", "names no file"),
        ("v 0 0 0", named, "no faces"),
        ("v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3", named, "lies flat"),
        (
            "v 0 0 0\nv 0.5 0.3 0.5\nv 0 0 1\nf 1 2 3",
            named,
            "wider than it is high",
        ),
        (&painted, named, "goes without"),
    ] {
        with_leaf(model, options).assert_explained(cause);
    }

    of_script("cone(0.5)", "--part leaf.obj")
        .with_file("leaf.obj", UPRIGHT)
        .assert_explained("no boxes");

    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(1, 1)
        .write_to(&mut png, image::ImageFormat::Png)
        .unwrap();
    with_leaf(&painted, "--part leaf.obj")
        .with_file("leaf.mtl", "newmtl a\nmap_Kd a.png")
        .with_file("a.png", png.into_inner())
        .assert_explained("its own picture");
}

#[test]
fn a_tree_that_cannot_be_measured_says_so() {
    let heap = "rule main { recursions = 30 box pos.x += 1 scale *= 0.002 heap }
        rule heap { { pos.y += 0.5 scale *= 0.01 box } { rz += 7 heap } { rx += 11 heap } }";
    of_script(heap, "--height 100").assert_fixable("measure exactly");
    Job::new("info a.woo")
        .with_file("a.woo", heap)
        .assert_explained("measure exactly");
}

#[cfg(unix)]
#[test]
fn a_name_that_no_file_can_refer_to_is_explained() {
    of_script("box", "--output a\u{1}.obj").assert_explained("name cannot be written");
}

#[cfg(unix)]
#[test]
fn a_glb_past_its_limit_has_a_depth_that_fits() {
    let tree = "twisted --depth 25 --max-parts 100000000 --layout merged --exact";
    Job::new(&format!("mesh {tree} --output /dev/null --format glb")).assert_fixable("4 GiB");
}
