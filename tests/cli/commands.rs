//! What each command prints, and the options that they share.

use std::fs::File;

use boxwood::Script;
use serde_json::{Value, json};

use crate::{Folder, text};

fn info(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_slice(&folder.succeeds(&format!("info --json {arguments}")).stdout).unwrap()
}

#[test]
fn list_has_a_line_for_each_scene_in_families() {
    let output = Folder::new().succeeds("list");
    let lines: Vec<Vec<_>> = text(&output.stdout)
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    assert_eq!(lines.len(), Script::builtin_names().count());
    let families: Vec<_> = lines
        .chunk_by(|a, b| a[1] == b[1])
        .map(|family| family[0][1])
        .collect();
    assert_eq!(families, ["2.5D", "cubes", "extruded", "lines"]);
}

#[test]
fn a_shown_scene_is_the_same_from_a_file_or_standard_input() {
    let folder = Folder::new();
    folder.write("mine.woo", folder.succeeds("show Twisted").stdout);
    let expected = folder.succeeds("mesh twisted -o - --format glb").stdout;
    assert_eq!(
        folder
            .succeeds("mesh mine.woo --name twisted -o - --format glb")
            .stdout,
        expected
    );
    let mut piped = folder.command("mesh - --name twisted -o - --format glb");
    assert_eq!(
        piped
            .stdin(File::open(folder.path("mine.woo")).unwrap())
            .output()
            .unwrap()
            .stdout,
        expected
    );
}

#[test]
fn a_file_wins_over_a_built_in_scene_of_its_name() {
    let folder = Folder::new();
    folder.write("classic", "box");
    assert_eq!(info(&folder, "classic")["parts"], 1);
}

#[test]
fn info_gives_parts_bounds_and_parameters() {
    let folder = Folder::new();
    let found = info(
        &folder,
        "oblique --depth 1 -D angle=38 --set leaf=#339900 -D Trunk=0,0.5,1",
    );
    assert_eq!(
        (&found["parts"], &found["bounds"]),
        (
            &json!(1),
            &json!({ "min": [-0.5, 0., -0.15], "max": [0.5, 1., 0.15] })
        )
    );
    assert_eq!(
        found["parameters"],
        json!({ "angle": 38., "thickness": 0.3, "leaf": [0.2, 0.6, 0.], "trunk": [0., 0.5, 1.] })
    );
    assert_eq!(
        info(&folder, "twisted --depth 60")["parts"],
        (1_u64 << 61) - 2
    );
    assert!(
        text(&folder.succeeds("info twisted").stdout)
            .contains("degrees between the halves of a cube")
    );
    assert!(folder.names().is_empty());
}

#[test]
fn quiet_keeps_only_warnings() {
    let folder = Folder::new();
    assert!(
        text(&folder.succeeds("mesh classic").stderr).contains("1,023 parts, merged into 1 object")
    );
    assert!(text(&folder.succeeds("mesh classic --depth 20").stderr).contains("shared among"));
    assert_eq!(folder.succeeds("mesh classic -q").stderr, b"");
    folder.write(
        "flat.woo",
        "box background(1) background(2) scale.y = 0 box box",
    );
    let output = folder.succeeds("mesh flat.woo -q");
    assert_eq!(text(&output.stderr).matches("warning:").count(), 2);
    assert!(
        text(&output.stderr).contains("skipped 2 parts of zero size") && output.stdout.is_empty()
    );
}

#[test]
fn mistakes_get_a_cause_and_an_exit_code() {
    let folder = Folder::new();
    folder.write("bad.woo", "box\nbx");
    folder.write("tree.eps", "%!PS-Adobe-3.0 EPSF-3.0");
    for (line, code, message) in [
        ("mesh twistd", 1, "did you mean `twisted`?"),
        ("mesh twistd --name oak", 1, "did you mean `twisted`?"),
        ("draw classic --dpi 0.999", 2, "not 0.999"),
        ("mesh bad", 1, "did you mean `bad.woo`?"),
        ("mesh .", 1, "is a folder"),
        ("mesh bad.woo", 1, "bad.woo:2:1"),
        ("mesh tree.eps", 1, "tree.eps:1:1"),
        ("mesh classic --depth 0", 1, "places nothing"),
        ("mesh twisted --depth 60", 1, "--depth "),
        (
            "mesh classic --max-parts 1022 --layout merged",
            1,
            "limit of 1022",
        ),
        ("mesh classic --part none.obj", 1, "cannot read `none.obj`"),
        ("mesh classic --part bad.woo", 1, "no faces"),
        (
            "mesh oblique -D angel=3",
            2,
            "its parameters are angle, thickness",
        ),
        ("mesh oblique -D angle=90", 2, "from 1 to 89"),
        ("mesh oblique -D angle=3,5", 2, "decimal comma"),
        ("mesh oblique -D angle", 2, "NAME=VALUE"),
        ("mesh classic --height 1,5m", 2, "decimal point"),
        ("mesh classic --height -3", 2, "0 or more"),
        ("mesh classic --depth -1", 2, "--depth"),
        (
            "mesh classic --layout shared -o a.obj",
            2,
            "OBJ cannot share",
        ),
        ("draw classic --style lit -o a.svg", 2, "made of pixels"),
        ("draw classic --light night", 2, "need --style lit"),
        ("draw classic --style lit --samples 0", 2, "--samples"),
    ] {
        folder.fails(line, code, message);
    }
    folder.succeeds("mesh classic --max-parts 1023 --layout merged");
}

#[test]
fn a_meshs_relief_has_the_depth_and_height_asked_for() {
    let folder = Folder::new();
    let output = folder.succeeds(
        "mesh twisted --relief 8~mm --height 12CM --view -30,10 --joints FILL -o - --format obj",
    );
    let (models, _) = tobj::load_obj_buf(
        &mut &output.stdout[..],
        &Default::default(),
        |_| unreachable!(),
    )
    .unwrap();
    let span = |axis| {
        let values = || {
            models[0]
                .mesh
                .positions
                .iter()
                .skip(axis)
                .step_by(3)
                .copied()
        };
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    approx::assert_abs_diff_eq!([span(1), span(2)][..], [0.12, 0.008][..], epsilon = 1e-6);
}

#[test]
fn bytes_do_not_depend_on_the_number_of_threads() {
    let folder = Folder::new();
    for job in [
        "mesh random --depth 18 --seed 3 --format glb",
        "mesh random --depth 14 --format obj",
        "mesh twisted --depth 22 --format gltf",
        "draw twisted --style lit --view 30,15 --dpi 20 --format png",
    ] {
        let [one, five] = ["1", "5"].map(|threads| {
            folder
                .command(&format!("{job} -o -"))
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap()
                .stdout
        });
        assert!(one == five && !one.is_empty(), "{job}");
    }
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            text(
                &Folder::new()
                    .succeeds(&format!("completions {shell}"))
                    .stdout
            )
            .contains("min-feature")
        );
    }
}

#[test]
fn a_number_with_a_unit_is_not_taken_for_a_colour() {
    let folder = Folder::new();
    folder.fails("info twisted -D twist=45d", 2, "`45d` is not one");
    folder.succeeds("info twisted -D trunk=45d");
}

#[test]
fn a_depth_that_changes_only_colours_makes_a_difference() {
    let folder = Folder::new();
    for (script, warned) in [("diff = recursions/10 box", false), ("box", true)] {
        folder.write("a.woo", script);
        let output = folder.succeeds("info a.woo --depth 3");
        assert_eq!(
            text(&output.stderr).contains("no difference"),
            warned,
            "{script}"
        );
    }
}

#[test]
fn sheets_left_from_an_earlier_poster_are_named() {
    let folder = Folder::new();
    let poster = "draw classic --depth 3 --paper b3 --tile a4 --overlap 0 -o a.svg";
    assert!(!text(&folder.succeeds(poster).stderr).contains("warning"));
    for name in ["a-r3c1.svg", "b-r3c1.svg", "a-r3c1.png", "a-rococo.svg"] {
        folder.write(name, "old");
    }
    let again = folder.succeeds(poster);
    let said = text(&again.stderr);
    assert!(
        said.contains("not of this poster: `a-r3c1.svg`\n"),
        "{said}"
    );
}
