//! The processes that `boxwood view` starts. These tests need Linux's `/proc`.

use std::io::Read;
use std::net::TcpStream;
use std::process::Command;
use std::{fs, thread, time::Duration};

use serde_json::json;

use crate::server::Server;
use crate::{BOXWOOD, Folder};

/// Starts a job that would take many minutes, and gives the number of its process.
fn start_slow_job(server: &Server) -> (TcpStream, String) {
    let script = "rule t { box pos.y += 1 scale *= 0.7 { rz += 30 t } { rz -= 30 t } }";
    let flags = ["--style=lit", "--format=png", "--samples=16384"];
    let request = json!({ "command": "draw", "flags": flags, "script": script });
    let stream = server.send("POST /run", "", &request.to_string());
    (stream, wait_for("a child", || children(server).pop()))
}

fn makes_a_mesh(server: &Server) -> bool {
    let request = json!({ "command": "mesh", "flags": ["--format=glb"], "script": "box" });
    let frames = server.post("/run", &request);
    let exit_code_0 = [0, 1, 0, 0, 0, 0];
    frames.ends_with(&exit_code_0) && frames.windows(4).any(|bytes| bytes == b"glTF")
}

fn children(server: &Server) -> Vec<String> {
    let parent = format!("PPid:\t{}\n", server.process.id());
    let numbers = fs::read_dir("/proc")
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    let numbers = numbers.map(|name| name.into_string().unwrap());
    numbers
        .filter(|number| status(number).contains(&parent))
        .collect()
}

fn status(process: &str) -> String {
    fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default()
}

fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let mut looks = (0..3000).map(|_| {
        thread::sleep(Duration::from_millis(10));
        look()
    });
    looks.find_map(|found| found).expect(what)
}

fn wait_for_end(process: &str) {
    let has_ended = |status: String| status.is_empty() || status.contains("zombie");
    wait_for("the end of the job", || {
        has_ended(status(process)).then_some(())
    });
}

#[test]
fn an_abandoned_job_is_stopped_in_silence() {
    let mut server = Server::start(&["twisted"]);
    let (stream, process) = start_slow_job(&server);
    drop(stream);
    wait_for_end(&process);
    drop(server.send("POST /tree", "", r#"{"script": "repeat (9999) { box }"}"#));
    assert!(makes_a_mesh(&server));
    server.process.kill().unwrap();
    let mut said = String::new();
    server.terminal.read_to_string(&mut said).unwrap();
    assert_eq!(said, "");
}

#[test]
fn a_job_ends_with_the_server() {
    let server = Server::start(&["twisted"]);
    let (_stream, process) = start_slow_job(&server);
    let kill = format!("kill -TERM {}", server.process.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    wait_for_end(&process);
}

#[test]
fn downloads_outlive_a_reinstall() {
    let folder = Folder::new();
    // A child does the copying, so that no other test's child inherits the file open for writing.
    assert!(
        Command::new("cp")
            .arg(BOXWOOD)
            .arg(folder.path("boxwood"))
            .status()
            .unwrap()
            .success()
    );
    let server = Server::start_from(&folder.path("boxwood"), &["classic"]);
    fs::remove_file(folder.path("boxwood")).unwrap();
    assert!(makes_a_mesh(&server));
}
