//! Making a file for the page by running boxwood as a child process. The file then has the same bytes
//! as one from the command line, the job can be stopped, and a job that runs out of memory cannot take
//! the server with it.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::{thread, time::Duration};

use serde::Deserialize;

use super::options::CommandLine;
use super::session;
use crate::cli::Outcome;
use crate::cli::staging::signals;

/// How often the server checks that the browser still waits, while a job is silent or queued.
pub const POLL: Duration = Duration::from_millis(50);

/// As much as a pipe holds on Linux, so that one read empties it.
const PIPE_BYTES: usize = 1 << 16;

/// The most events that wait to be passed on. They are few, so that a slow browser
/// holds the job back and its file does not pile up in memory.
const QUEUED_EVENTS: usize = 4;

/// A command that reads a script from standard input, writes a file to standard output, and touches
/// no path.
#[derive(Deserialize)]
pub struct Job {
    #[serde(flatten)]
    line: CommandLine,
    script: String,
}

/// What a running job does.
pub enum Event {
    /// The job wrote these bytes to standard output.
    Data(Vec<u8>),
    /// The job wrote these bytes to standard error. They need not be whole lines.
    Message(Vec<u8>),
    /// The job wrote nothing for the length of [`POLL`].
    Silence,
}

impl Job {
    /// Reads `{"command": "draw", "flags": ["--format=pdf"], "script": "box"}`.
    pub fn read(request: &[u8]) -> Outcome<Self> {
        let job: Self = session::request(request)?;
        job.line.definition()?;
        Ok(job)
    }

    /// Runs the job to its end, and passes each event to `tell`. If `tell` fails, the job is stopped at
    /// once.
    pub fn run(&self, tell: impl FnMut(Event) -> io::Result<()>) -> io::Result<ExitStatus> {
        // No signal may end the server between the child's start and its entry in the cleanup list.
        let mut cleanup = signals::hold_off();
        let mut process = self.spawn()?;
        let mut stdin = process.stdin.take().expect("it is piped");
        let stdout = process.stdout.take().expect("it is piped");
        let stderr = process.stderr.take().expect("it is piped");
        let child = Arc::new(Mutex::new(process));
        // The entries of jobs that have ended are dropped, so that the list does not grow for ever.
        cleanup
            .children
            .retain(|earlier| earlier.strong_count() > 0);
        cleanup.children.push(Arc::downgrade(&child));
        drop(cleanup);

        let lock_child = || child.lock().unwrap_or_else(PoisonError::into_inner);
        let told = thread::scope(|scope| {
            let (data_sender, events) = mpsc::sync_channel(QUEUED_EVENTS);
            let message_sender = data_sender.clone();
            scope.spawn(move || stdin.write_all(self.script.as_bytes()));
            scope.spawn(|| relay(stdout, Event::Data, data_sender));
            scope.spawn(|| relay(stderr, Event::Message, message_sender));
            let told = tell_all(events, tell);
            if told.is_err() {
                let _ = lock_child().kill();
            }
            told
        });
        let status = lock_child().wait();
        told?;
        status
    }

    fn spawn(&self) -> io::Result<Child> {
        let mut command = Command::new(own_binary()?);
        command
            .args([
                &self.line.command,
                "-",
                "--output=-",
                "--message-format=json",
            ])
            .args(&self.line.flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                io::Error::other("boxwood was moved or reinstalled; restart `boxwood view`")
            }
            _ => error,
        })
    }
}

/// A path that starts this program. Linux has one that still works after the file is replaced.
fn own_binary() -> io::Result<PathBuf> {
    let running = Path::new("/proc/self/exe");
    if cfg!(target_os = "linux") && running.exists() {
        Ok(running.into())
    } else {
        std::env::current_exe()
    }
}

/// Sends what comes from a pipe as events, until the pipe closes or nobody listens. `event` is the
/// variant that wraps the bytes.
fn relay(mut pipe: impl Read, event: fn(Vec<u8>) -> Event, events: SyncSender<Event>) {
    let mut buffer = vec![0; PIPE_BYTES];
    while let Ok(length @ 1..) = pipe.read(&mut buffer) {
        if events.send(event(buffer[..length].into())).is_err() {
            return;
        }
    }
}

/// Passes each event to `tell` until both of the job's pipes have closed. A wait of [`POLL`] with no
/// event is passed on as [`Event::Silence`].
fn tell_all(
    events: Receiver<Event>,
    mut tell: impl FnMut(Event) -> io::Result<()>,
) -> io::Result<()> {
    loop {
        match events.recv_timeout(POLL) {
            Ok(event) => tell(event)?,
            Err(RecvTimeoutError::Timeout) => tell(Event::Silence)?,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}
