//! Faults of the system around the command.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::unix::{fs::PermissionsExt, fs::symlink, process::ExitStatusExt};
use std::process::{Command, Stdio};

use crate::{BOXWOOD, Folder, text};

const JOBS: [(&str, &str); 8] = [
    ("mesh twisted", "glb"),
    ("mesh twisted", "gltf"),
    ("mesh twisted", "obj"),
    ("solid twisted --depth 6", "stl"),
    ("solid twisted --depth 8", "3mf"),
    ("draw twisted", "svg"),
    ("draw twisted", "pdf"),
    ("draw twisted", "png"),
];

#[test]
fn a_file_that_cannot_grow_leaves_the_older_one() {
    for (job, extension) in JOBS {
        let (folder, name) = (Folder::new(), format!("a.{extension}"));
        folder.write(&name, "older");
        let line = format!("ulimit -f 16; exec \"$0\" {job} -o {name}");
        let output = Command::new("sh")
            .args(["-c", &line, BOXWOOD])
            .current_dir(&folder.0)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1), "{name}");
        assert!(
            text(&output.stderr).starts_with("error: cannot write `a."),
            "{}",
            text(&output.stderr)
        );
        assert_eq!(
            (folder.read(&name), folder.names()),
            (b"older".into(), vec![name])
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    Folder::new().fails(
        "mesh classic -o a.glb -o /dev/full --format glb",
        1,
        "No space left on device",
    );
    Folder::new().fails(
        "mesh classic -o /proc/a.glb",
        1,
        "cannot write `/proc/a.glb`",
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for (job, extension) in JOBS {
        let mut command = Folder::new().command(&format!("{job} -q -o - --format {extension}"));
        let mut child = command
            .current_dir("/")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 4])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), text(&output.stderr)),
            (Some(0), ""),
            "{extension}"
        );
    }
}

#[test]
fn a_signal_in_mid_write_leaves_nothing_behind() {
    for (signal, number) in [("-INT", 2), ("-TERM", 15)] {
        let folder = Folder::new();
        folder.write("a.glb", "older");
        // The file is staged first; the command then waits on a pipe that is not read further.
        let mut child = folder
            .command("mesh twisted -o a.glb -o - --format obj")
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut pipe = child.stdout.take().unwrap();
        pipe.read_exact(&mut [0; 4]).unwrap();
        assert_eq!(folder.names().len(), 2);
        Command::new("sh")
            .args(["-c", &format!("kill {signal} {}", child.id())])
            .status()
            .unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(
            (folder.read("a.glb"), folder.names()),
            (b"older".into(), vec!["a.glb".into()])
        );
    }
}

#[test]
fn links_and_permissions_survive() {
    let folder = Folder::new();
    folder.write("real.glb", "older");
    fs::set_permissions(folder.path("real.glb"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.glb", folder.path("link.glb")).unwrap();
    folder.succeeds("mesh classic -o link.glb");
    assert!(folder.path("link.glb").is_symlink() && folder.read("real.glb").starts_with(b"glTF"));
    assert_eq!(
        fs::metadata(folder.path("real.glb"))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );

    fs::set_permissions(folder.path("real.glb"), Permissions::from_mode(0o444)).unwrap();
    folder.fails("mesh classic -o real.glb", 1, "read-only");
}

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_is_appended_to_and_has_no_companion() {
    let folder = Folder::new();
    folder.write("log", "older\n");
    let log = fs::File::options()
        .append(true)
        .open(folder.path("log"))
        .unwrap();
    assert!(
        folder
            .command("mesh classic -q -o /dev/fd/1 --format obj")
            .stdout(log)
            .status()
            .unwrap()
            .success()
    );
    let log = folder.read("log");
    assert!(text(&log).starts_with("older\n# boxwood") && !text(&log).contains("mtllib"));
}

#[test]
fn nohup_is_respected() {
    let folder = Folder::new();
    let line = "trap '' HUP; exec \"$0\" mesh twisted -q -o a.glb -o - --format obj";
    let mut child = Command::new("sh")
        .args(["-c", line, BOXWOOD])
        .current_dir(&folder.0)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 4])
        .unwrap();
    Command::new("sh")
        .args(["-c", &format!("kill -HUP {}", child.id())])
        .status()
        .unwrap();
    assert!(child.wait_with_output().unwrap().status.success());
    assert_eq!(folder.names(), ["a.glb"]);
}
