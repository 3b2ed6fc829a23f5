//! The routes of the server of `boxwood view`. Only the page itself, on this machine, may use them.
//!
//! `/run` runs a [`Job`], and passes on its output and messages as they come. Any other route is a
//! file of the page or the [`manual`], or a question for the [`Session`].

use std::sync::{Mutex, MutexGuard, TryLockError};
use std::{io, thread};

use boxwood::script::MAX_SCRIPT_BYTES;

use super::http::{Exchange, Status};
use super::job::{self, Event, Job};
use super::manual;
use super::session::Session;
use crate::cli::failure::FAILED;
use crate::cli::{Failure, units};

/// Each file in `page/`, with its name.
const PAGE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/page.rs"));

const HTML: &str = "text/html; charset=utf-8";
const BYTES: &str = "application/octet-stream";

/// The most bytes in a request: the largest script, with room for JSON's escapes.
const LARGEST_REQUEST: u64 = 2 * MAX_SCRIPT_BYTES as u64;

/// The largest file to pass through memory to the browser.
const LARGEST_FILE: usize = 500_000_000;

/// The first byte of each frame in the answer to `/run`.
#[derive(Clone, Copy)]
enum Frame {
    /// The last frame, which holds one byte.
    ExitCode = 0,
    StandardOutput = 1,
    StandardError = 2,
}

pub struct Server {
    session: Session,
    port: u16,
    preview_slots: Slots,
    job_slots: Slots,
}

/// A semaphore: one of these locks must be held to make a preview or to run a job. More locks would
/// let more trees fill the memory at once. With only one, a preview that the browser has given up, but
/// that is still being made, would hold back the next.
type Slots = [Mutex<()>; 2];

impl Server {
    pub fn new(session: Session, port: u16) -> Self {
        Self {
            session,
            port,
            preview_slots: Slots::default(),
            job_slots: Slots::default(),
        }
    }

    pub fn answer(&self, exchange: &mut Exchange) -> io::Result<()> {
        if !self.is_own(exchange) {
            let refusal = Failure::usage("this server only answers its own page");
            return exchange.refuse(Status::Forbidden, &refusal);
        }
        if let Some(file) = page_file(&exchange.path) {
            return exchange.respond(Status::Ok, file.media_type, file.text);
        }
        if let Some(path) = exchange.path.strip_prefix("/manual/") {
            if let Some(page) = manual::page(path) {
                return exchange.respond(Status::Ok, HTML, page);
            }
            if let Some(picture) = manual::picture(path) {
                return exchange.respond(Status::Ok, "image/png", picture);
            }
        }
        let Some(body) = exchange.body(LARGEST_REQUEST)? else {
            let limit = MAX_SCRIPT_BYTES >> 20;
            let cause = format!("the script is larger than the limit of {limit} MiB");
            return exchange.refuse(Status::BadRequest, &Failure::usage(cause));
        };
        let route = exchange.path.trim_start_matches('/');
        if route == "run" {
            return match Job::read(&body) {
                Ok(job) => self.stream(exchange, &job),
                Err(failure) => exchange.refuse(Status::Unprocessable, &failure),
            };
        }
        let _slot = match route {
            "tree" => Some(wait_for_slot(&self.preview_slots, exchange)?),
            _ => None,
        };
        match self.session.answer(route, &body) {
            Some(Ok(bytes)) => exchange.respond(Status::Ok, BYTES, bytes),
            Some(Err(failure)) => exchange.refuse(Status::Unprocessable, &failure),
            None => exchange.refuse(Status::NotFound, &Failure::usage("there is no such page")),
        }
    }

    /// Whether the request comes from this server's own page. Any other `Host` means that a site has
    /// pointed its name at this machine (DNS rebinding), and any other `Origin` is another site.
    fn is_own(&self, exchange: &Exchange) -> bool {
        let is_here = |authority: &str| {
            let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
            (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
                && port.parse() == Ok(self.port)
        };
        let is_own_origin = |origin: &str| origin.strip_prefix("http://").is_some_and(is_here);
        exchange.header("host").next().is_some()
            && exchange.header("host").all(is_here)
            && exchange.header("origin").all(is_own_origin)
    }

    /// Answers with frames as the job goes on. A frame is its kind, a [`Frame`], in 1 byte, then the
    /// length of its content in 4 little-endian bytes, and then the content.
    fn stream(&self, exchange: &Exchange, job: &Job) -> io::Result<()> {
        let send = |frame: Frame, content: &[u8]| {
            let mut bytes = vec![frame as u8];
            bytes.extend((content.len() as u32).to_le_bytes());
            bytes.extend(content);
            exchange.send(&bytes)
        };
        exchange.begin(BYTES)?;
        let outcome = self.run(exchange, job, |event| match event {
            Event::Data(bytes) => send(Frame::StandardOutput, &bytes),
            Event::Message(bytes) => send(Frame::StandardError, &bytes),
            Event::Silence => Ok(()),
        });
        match outcome {
            Ok(exit_code) => send(Frame::ExitCode, &[exit_code]),
            Err(error) => {
                let line = format!(
                    "{}\n",
                    Failure::io("make the file", &error).message().to_json()
                );
                send(Frame::StandardError, line.as_bytes())?;
                send(Frame::ExitCode, &[FAILED])
            }
        }
    }

    /// Runs a job once a slot is free, for as long as the peer waits. Returns its exit code, or
    /// 255 if a signal ended the job, or if its code does not fit a byte. It fails if the job's output
    /// passes [`LARGEST_FILE`].
    fn run(
        &self,
        exchange: &Exchange,
        job: &Job,
        mut tell: impl FnMut(Event) -> io::Result<()>,
    ) -> io::Result<u8> {
        let _slot = wait_for_slot(&self.job_slots, exchange)?;
        let mut size = 0;
        let status = job.run(|event| {
            exchange.check_peer()?;
            if let Event::Data(bytes) = &event {
                size += bytes.len();
            }
            if size > LARGEST_FILE {
                let limit = units::file_size(LARGEST_FILE as u64);
                let cause =
                    format!("it is larger than the page's limit of {limit}; use the command line");
                return Err(io::Error::other(cause));
            }
            tell(event)
        })?;
        let code = status.code().and_then(|code| code.try_into().ok());
        Ok(code.unwrap_or(u8::MAX))
    }
}

/// Waits for a free slot, for as long as the peer does.
fn wait_for_slot<'a>(slots: &'a Slots, exchange: &Exchange) -> io::Result<MutexGuard<'a, ()>> {
    loop {
        exchange.check_peer()?;
        for slot in slots {
            match slot.try_lock() {
                Ok(guard) => return Ok(guard),
                // A slot guards no data, so it is still good after a request has panicked.
                Err(TryLockError::Poisoned(poisoned)) => return Ok(poisoned.into_inner()),
                Err(TryLockError::WouldBlock) => {}
            }
        }
        thread::sleep(job::POLL);
    }
}

struct PageFile {
    media_type: &'static str,
    text: &'static str,
}

/// The embedded file at a URL's path. `/` is `index.html`.
fn page_file(path: &str) -> Option<PageFile> {
    let name = match path.strip_prefix('/')? {
        "" => "index.html",
        name => name,
    };
    let (_, text) = PAGE.iter().find(|(known, _)| *known == name)?;
    let (_, extension) = name.rsplit_once('.')?;
    let media_type = match extension {
        "html" => HTML,
        "css" => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    Some(PageFile { media_type, text })
}
