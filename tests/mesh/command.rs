//! What `boxwood mesh` and `boxwood addon` say, and how they exit.

use std::env::consts::EXE_SUFFIX;
use std::io::Cursor;
use std::process::Command;

const BINARY: &str = env!("CARGO_BIN_EXE_boxwood");

/// The exit code and the messages, for a script that is saved as `a.woo`.
fn mesh(script: &str, arguments: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.woo"), script).unwrap();
    let mut command = Command::new(BINARY);
    command
        .args(["mesh", "a.woo", "-q"])
        .args(arguments.split_whitespace());
    let output = command.current_dir(&folder).output().unwrap();
    let code = output.status.code().unwrap();
    assert_eq!(folder.path().read_dir().unwrap().count() > 1, code == 0);
    (code, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn an_option_that_cannot_apply_is_a_usage_error() {
    for (arguments, cause) in [
        ("--height 1e13", "--height must be from"),
        (
            "--animate grow -o a.glb -o a.obj",
            "OBJ cannot hold animation",
        ),
        ("--animate wind --layout shared", "cannot move apart"),
        ("--animate sway", "grow, wind"),
        ("--duration 3", "--animate grow"),
        ("--animate grow --duration 0", "from 0.1 to 600 seconds"),
        ("--wind 9", "--wind must be from 0 to 5"),
        ("--segments 2", "--segments must be from 3 to 256"),
    ] {
        let (code, message) = mesh("box", arguments);
        assert!(
            code == 2 && message.contains(cause),
            "{arguments}: {message}"
        );
    }
}

#[test]
fn parts_of_no_volume_get_a_warning() {
    let (code, message) = mesh("box  pos.x = 1e8 box box", "");
    assert!(
        code == 0
            && message.starts_with("warning: 32-bit coordinates leave 2 parts with no volume")
    );
    assert_eq!(mesh("box", ""), (0, String::new()));
}

#[test]
fn wind_that_has_nothing_to_move_gets_a_warning() {
    let (code, message) = mesh("box", "--animate grow,wind");
    assert!(code == 0 && message.contains("the wind has nothing to move"));
    assert_eq!(
        mesh("box pos.y += 1 box", "--animate wind"),
        (0, String::new())
    );
}

#[test]
fn the_extension_holds_this_program_and_all_its_own_files() {
    let addon = |output| {
        Command::new(BINARY)
            .args(["addon", "-o", output])
            .output()
            .unwrap()
    };
    let mut zip = zip::ZipArchive::new(Cursor::new(addon("-").stdout)).unwrap();
    let program = zip
        .by_name(&format!("bin/boxwood{EXE_SUFFIX}"))
        .unwrap()
        .size();
    assert_eq!(program, std::fs::metadata(BINARY).unwrap().len());
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/blender")).unwrap() {
        let (name, path) = entry
            .map(|entry| (entry.file_name(), entry.path()))
            .unwrap();
        assert!(
            path.is_dir() || zip.by_name(name.to_str().unwrap()).is_ok(),
            "{name:?}"
        );
    }
    assert_eq!(addon("boxwood.glb").status.code(), Some(2));
}

#[test]
fn segments_with_no_round_part_get_a_warning() {
    let (code, message) = mesh("box", "--segments 8");
    assert!(code == 0 && message.starts_with("warning: --segments has no effect"));
    let (code, message) = mesh("box  scale.y = 0  sphere", "--segments 8");
    assert!(code == 0 && message.contains("--segments has no effect"));
    assert_eq!(mesh("cylinder", "--segments 8"), (0, String::new()));
}

#[test]
fn the_summary_gives_the_size() {
    let output = Command::new(BINARY)
        .args("mesh twisted --depth 3 --height 6 -o - --format glb".split(' '))
        .output();
    let message = String::from_utf8(output.unwrap().stderr).unwrap();
    assert!(message.contains("size: 6.00 mm high"), "{message}");
}

#[test]
fn a_part_is_for_a_shape_that_info_lists_unless_a_file_has_that_name() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let boxwood = |arguments: &str| {
        let mut command = Command::new(BINARY);
        command
            .args(arguments.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap()
    };
    let faces = |parts: &str| {
        let obj = boxwood(&format!("mesh a.woo --format obj -o - {parts}")).stdout;
        let obj = String::from_utf8(obj).unwrap();
        obj.lines().filter(|line| line.starts_with("f ")).count()
    };
    write(
        "a.woo",
        "rule main { box  pos.y += 1  leaf } shape leaf { wedge(0) }",
    );
    write("one.obj", "v 0 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3");

    let info: serde_json::Value =
        serde_json::from_slice(&boxwood("info a.woo --json").stdout).unwrap();
    assert_eq!(info["shapes"], serde_json::json!(["box", "leaf"]));
    assert_eq!(faces("--part leaf=one.obj"), 6 + 1);
    assert_eq!(faces("--part leaf=one.obj --part box=one.obj"), 1 + 1);
    let unknown = boxwood("mesh a.woo --part leef=one.obj");
    assert_eq!(unknown.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&unknown.stderr).contains("shapes are box, leaf"));

    write("leaf=one.obj", "v 0 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3");
    assert_eq!(faces("--part leaf=one.obj"), 1 + 5);
}

#[test]
fn bounds_that_are_not_tight_get_a_warning() {
    let never_shrinks = "rule main { recursions = 40  t }
        rule t { box  pos.y += 1  { rz += 131  ry += 17  t } { rx += 123  t } }";
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("a.woo");
    std::fs::write(&script, never_shrinks).unwrap();
    let output = Command::new(BINARY).arg("info").arg(script).output();
    let message = String::from_utf8(output.unwrap().stderr).unwrap();
    assert!(message.starts_with("warning: the tree is too large to measure exactly"));
}

#[test]
fn a_lying_model_and_shape_materials_in_an_obj_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let warnings = |model: &str, output: &str| {
        std::fs::write(folder.path().join("leaf.obj"), model).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_boxwood"));
        command
            .args("mesh leafy --depth 2 -q --part blade=leaf.obj --materials shapes -o".split(' '));
        let done = command.arg(output).current_dir(&folder).output().unwrap();
        String::from_utf8(done.stderr).unwrap()
    };
    let upright = "v 0 0 0\nv 0.3 0.5 0\nv 0 1 0.1\nf 1 2 3";
    let lying = "v 0 0 0\nv 0.5 0.33 0.5\nv 0 0 1\nf 1 2 3";
    assert_eq!(warnings(upright, "a.glb"), "");
    assert!(warnings(lying, "a.glb").contains("stand it up"));
    assert!(warnings(upright, "a.obj").contains("mean colour"));
}
