//! The command, run as a user would run it.

#![cfg(feature = "cli")]

mod addon;
mod commands;
#[cfg(unix)]
mod faults;
mod manual;
mod messages;
mod outputs;
#[path = "../common/server.rs"]
mod server;
mod show;
mod typing;
mod view;
#[cfg(target_os = "linux")]
mod view_processes;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

const BOXWOOD: &str = env!("CARGO_BIN_EXE_boxwood");

/// An empty folder to run in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The words of `line` are the arguments, with `~` for a space inside one.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BOXWOOD);
        command
            .current_dir(&self.0)
            .args(line.split_whitespace().map(|word| word.replace('~', " ")));
        command
    }

    #[track_caller]
    fn succeeds(&self, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "{line}: {}", text(&output.stderr));
        output
    }

    /// Expects this exit code and message, no data, and the folder as it was.
    #[track_caller]
    fn fails(&self, line: &str, code: i32, message: &str) {
        let (before, output) = (self.names(), self.command(line).output().unwrap());
        assert!(
            text(&output.stderr).contains(message),
            "{line}: {}",
            text(&output.stderr)
        );
        assert_eq!(
            (output.status.code(), text(&output.stdout)),
            (Some(code), ""),
            "{line}"
        );
        assert_eq!(self.names(), before, "{line}");
    }
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}
