//! Faults of the system around the command.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::unix::{fs::PermissionsExt, fs::symlink, process::ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;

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

/// Runs a command until it has begun its standard output, and leaves the rest of that unread.
fn blocked_on_output(command: &mut Command) -> Child {
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let output = child.stdout.as_mut().unwrap();
    output.read_exact(&mut [0; 4]).unwrap();
    child
}

#[test]
fn a_file_that_cannot_grow_leaves_the_older_one() {
    for (job, extension) in JOBS {
        let (folder, name) = (Folder::new(), format!("a.{extension}"));
        folder.write(&name, "older");
        // The limit counts blocks of 512 bytes, or of 1024 in the `sh` of macOS.
        let line = format!("ulimit -f 8; exec \"$0\" {job} -o {name}");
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
        // In a background job, the command would inherit that the signal is ignored. A handler is
        // not inherited.
        signal_hook::flag::register_conditional_default(number, Arc::new(true.into())).unwrap();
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
fn a_link_to_a_descriptor_is_appended_to() {
    let folder = Folder::new();
    folder.write("log", "older\n");
    std::os::unix::fs::symlink("/dev/stdout", folder.path("out.svg")).unwrap();
    let log = fs::File::options().append(true).open(folder.path("log"));
    let mut command = folder.command("draw classic --depth 2 -q -o out.svg");
    assert!(command.stdout(log.unwrap()).status().unwrap().success());
    assert!(text(&folder.read("log")).starts_with("older\n<"));
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for signal in ["HUP", "INT"] {
        let folder = Folder::new();
        let line =
            format!("trap '' {signal}; exec \"$0\" mesh twisted -q -o a.glb -o - --format obj");
        let mut shell = Command::new("sh");
        let child = blocked_on_output(shell.args(["-c", &line, BOXWOOD]).current_dir(&folder.0));
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
        assert!(
            child.wait_with_output().unwrap().status.success(),
            "{signal}"
        );
        assert_eq!(folder.names(), ["a.glb"]);
    }
}

#[test]
fn a_closed_pipe_does_not_lose_the_other_files() {
    for files in ["-o keep.glb -o -", "-o - -o keep.glb"] {
        let folder = Folder::new();
        let mut command = folder.command(&format!("mesh twisted {files} --format obj"));
        let mut child = blocked_on_output(command.stderr(Stdio::null()));
        drop(child.stdout.take());
        assert!(child.wait().unwrap().success());
        assert_eq!(
            folder.read("keep.glb"),
            folder.succeeds("mesh twisted -o - --format glb").stdout
        );
    }
}

#[test]
fn a_name_that_cannot_be_made_is_found_before_any_file_is_replaced() {
    let folder = Folder::new();
    folder.write("a.glb", "older");
    symlink("loop.glb", folder.path("loop.glb")).unwrap();
    folder.fails("mesh classic -o a.glb -o b.glb/", 1, "names a folder");
    folder.fails("mesh classic -o a.glb -o loop.glb", 1, "symbolic links");
    folder.fails(
        &format!("mesh classic -o a.glb -o {}.glb", "b".repeat(260)),
        1,
        "too long",
    );
    assert_eq!(folder.read("a.glb"), b"older");
}

#[test]
fn no_file_is_replaced_if_a_later_one_can_no_longer_be() {
    let folder = Folder::new();
    folder.write("a.glb", "older");
    folder.write("b.glb", "linked");
    fs::hard_link(folder.path("b.glb"), folder.path("twin")).unwrap();
    let mut command =
        folder.command("mesh twisted -o a.glb -o b.glb -o c.glb -o d.glb -o - --format obj");
    // The command has staged its files, and waits on the pipe.
    let child = blocked_on_output(command.stderr(Stdio::piped()));
    fs::create_dir(folder.path("d.glb")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(text(&output.stderr).contains("cannot write `d.glb`"));
    assert_eq!(folder.names(), ["a.glb", "b.glb", "d.glb", "twin"]);
    assert_eq!(
        [folder.read("a.glb"), folder.read("b.glb")],
        [&b"older"[..], b"linked"]
    );
}

#[test]
fn a_link_is_followed_to_where_no_file_is_yet_and_takes_its_companion_along() {
    let folder = Folder::new();
    fs::create_dir(folder.path("models")).unwrap();
    symlink("models/real.obj", folder.path("link.obj")).unwrap();
    folder.succeeds("mesh classic -o link.obj");
    assert!(folder.path("link.obj").is_symlink());
    assert_eq!(folder.names(), ["link.obj", "models"]);
    let (_, materials) =
        tobj::load_obj(folder.path("models/real.obj"), &Default::default()).unwrap();
    assert_eq!(materials.unwrap().len(), 10);
    folder.fails(
        "mesh classic -o link.obj -o models/real.mtl --format obj",
        2,
        "written twice",
    );
}

#[test]
fn the_owner_survives() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = Folder::new();
    folder.write("b.glb", "older");
    // Only root can give a file away. For anyone else, the owner to keep is their own.
    let _ = chown(folder.path("b.glb"), Some(1234), Some(1234));
    let owner = || {
        fs::metadata(folder.path("b.glb"))
            .map(|file| (file.uid(), file.gid()))
            .unwrap()
    };
    let before = owner();
    folder.succeeds("mesh classic -o b.glb");
    assert!(folder.read("b.glb").starts_with(b"glTF"));
    assert_eq!(owner(), before);
}
