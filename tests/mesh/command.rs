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
        ("--duration 3", "add --animate"),
        ("--animate grow --duration 0", "from 0.1 to 600 seconds"),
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
