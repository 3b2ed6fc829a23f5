//! The commands, flags and JSON keys of the last release's manual.

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;

/// Every command that the manual showed, one on each line.
const SHOWN: &str = include_str!("commands.txt");

const SCENE_FLAGS: &str =
    "--name x --depth 2 -D twist=10 --set twist=20 --seed 1 --min-size 0.01 --max-parts 9999";

/// Each is a command, and the lists of arguments that it takes, divided by `|`.
const FLAGS: [(&str, &str); 5] = [
    ("show", "-q | --quiet"),
    ("info", "--json | -q"),
    (
        "mesh",
        "-o a.glb -o a.gltf --output a.obj | -o - --format glb | --layout auto | --layout merged \
         | --layout levels | --layout shared | --height 2m --normals | --part leaf.obj | --exact \
         | --joints none | --joints fill | --relief 8mm --view 30,15 | --uv | --segments 8 \
         | --animate grow | --animate wind --duration 2 | --palette 2 | --palette brown,#339900 \
         | --materials colours | --materials shapes",
    ),
    (
        "solid",
        "-o a.stl -o a.3mf -o a.glb --output a.obj | -o - --format stl | --height 3in \
         | --fit 20x20x20cm | --min-feature 1mm | --joints fill | --joints none --allow-loose \
         | --base auto | --base none | --base round | --base square | --relief 8 --view iso \
         | --normals -o a.glb | --palette 2 -o a.3mf --slicer prusa \
         | --palette 2 -o a.3mf --slicer bambu | --palette 2 -o a.3mf --slicer orca \
         | --split kit --pieces 3 --clearance 0.2mm --bed 200x200x200",
    ),
    (
        "draw",
        "-o a.svg -o a.pdf -o a.eps --output a.png --dpi 20 | -o - --format svg | --view front \
         | --view back | --view left | --view right | --view top | --view -30,15 \
         | --style shaded --stroke none | --style flat --stroke 1pt | --style lines --pen 0.3mm \
         | --style silhouette --ink navy --min-feature 1mm | --style lit --light day --dpi 9 \
         | --style lit --light night --samples 2 --dpi 9 | --joints none | --joints fill \
         | --style hatch --shadows --sun 30,40 | --palette 2 | --ink 0.2,0.6,0 | --ink #390 \
         | --paper a4 --portrait | --paper 50x70cm --landscape | --width 90 --margin 2 \
         | --paper letter | --paper a2 --tile a4 --overlap 5mm -o a.pdf | --crop-marks \
         | --bleed 3 --background ivory | --background none | --cmyk -o a.pdf",
    ),
];

/// Each is a command, and the keys that its summaries have between them.
const SUMMARIES: [(&str, &str); 6] = [
    (
        "mesh twisted --depth 3",
        "text file bytes name parts coplanar_parts bones limbs_without_bones meshes",
    ),
    (
        "solid twisted --depth 3",
        "name pieces triangles size volume grams kept thickened pruned base safe_tilt overhang \
         mid_air_starts filaments suits_kit",
    ),
    (
        "solid 345 --depth 3 --split halves",
        "assembled_size half_size pins pin_length",
    ),
    (
        "solid twisted --depth 3 --split kit --pieces 3",
        "name pieces different plates size volume grams kept thickened pruned pruned_twigs \
         pruned_parts pruned_volume base safe_tilt clearance need_support need_brim spools",
    ),
    (
        "draw twisted --depth 3 --style lines --palette 2 --dpi 20 -o a.svg -o a.png",
        "name parts view size pixels line_length layers",
    ),
    (
        "draw twisted --depth 3 --paper a2 --tile a4 -o a.pdf",
        "rows columns sheet_size overlap sheets blank_sheets",
    ),
];

/// Runs a command in a folder that has the files that the manual names.
#[track_caller]
fn run(line: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| fs::write(folder.path().join(name), content).unwrap();
    write("leaf.obj", "v 0 0 0\nv 1 1 0\nv 0 2 1\nf 1 2 3\n");
    write(
        "mine.woo",
        "param angle = 35 tree rule tree { box pos.y += 1 scale *= 0.7 { rz -= angle tree } { rz += angle tree } }",
    );
    fs::create_dir(folder.path().join("examples")).unwrap();
    write(
        "examples/lanterns.woo",
        include_str!("../../examples/lanterns.woo"),
    );

    let mut command = Command::new(env!("CARGO_BIN_EXE_boxwood"));
    command.current_dir(&folder).args(line.split_whitespace());
    let output = command.output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{line}: {complaint}");
    output
}

#[test]
fn every_command_shown_runs() {
    assert!(SHOWN.lines().count() > 50);
    for line in SHOWN.lines() {
        let quickly = if line.contains(" lit") {
            "--dpi 10"
        } else {
            ""
        };
        run(&format!(
            "{} {quickly}",
            line.strip_prefix("boxwood ").unwrap()
        ));
    }
}

#[test]
fn every_flag_and_value_is_taken() {
    for (command, uses) in FLAGS {
        for flags in uses.split('|') {
            run(&format!("{command} twisted {SCENE_FLAGS} {flags}"));
        }
    }
    for line in [
        "list --json",
        "--version",
        "-V",
        "--help",
        "-h",
        "help mesh",
    ] {
        assert!(!run(line).stdout.is_empty(), "{line}");
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(!run(&format!("completions {shell}")).stdout.is_empty());
    }
}

#[test]
fn summaries_keep_their_keys() {
    for (line, keys) in SUMMARIES {
        let output = run(&format!("{line} --message-format json"));
        let messages: Vec<Value> = String::from_utf8(output.stderr)
            .unwrap()
            .lines()
            .map(|message| serde_json::from_str(message).unwrap())
            .collect();
        for key in keys.split_whitespace() {
            let has_key = |each: &Value| each["kind"] == "summary" && each.get(key).is_some();
            assert!(messages.iter().any(has_key), "{line}: {key}");
        }
    }
}

#[test]
fn info_keeps_its_keys() {
    let info: Value = serde_json::from_slice(&run("info twisted --depth 3 --json").stdout).unwrap();
    assert_eq!(
        [&info["parts"], &info["skipped"], &info["depth"]],
        [14, 0, 3]
    );
    for number in [
        "/bounds/min/2",
        "/bounds/max/2",
        "/view/1",
        "/parameters/twist",
    ] {
        assert!(info.pointer(number).unwrap().is_number(), "{number}");
    }
    assert!(info["shapes"][0].is_string());
    let controls = info["controls"].as_array().unwrap();
    let twist = controls.iter().find(|control| control["name"] == "twist");
    let twist = twist.unwrap();
    assert!(twist["value"].is_number() && twist["range"][1].is_number());
    assert!(twist["help"].is_string());
}
