//! The routes, and who may use them: only the page itself, on this machine.

use std::sync::{Mutex, MutexGuard};
use std::{io, thread};

use boxwood::script::MAX_SCRIPT_BYTES;
use serde_json::Value;

use super::http::{Exchange, TEXT};
use super::job::{self, Event, Job};
use super::preview;
use super::session::Session;
use crate::cli::{Failure, Outcome, units};

/// Each file in `page/`, with its name.
const PAGE: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/page.rs"));

const BYTES: &str = "application/octet-stream";

/// The most bytes of JSON in a request, and in one that holds a whole script.
const LARGEST_REQUEST: u64 = 1 << 20;
const LARGEST_COMMAND: u64 = 2 * MAX_SCRIPT_BYTES as u64;

/// The largest file to pass through memory to the browser.
const LARGEST_FILE: usize = 500_000_000;

pub struct Server {
    session: Session,
    port: u16,
    previewing: Slots,
    working: Slots,
}

/// Two previews and two files are made at a time. That bounds the memory in use, and a preview that
/// was given up does not hold back the next.
type Slots = [Mutex<()>; 2];

impl Server {
    pub fn new(session: Session, port: u16) -> Self {
        Self {
            session,
            port,
            previewing: Slots::default(),
            working: Slots::default(),
        }
    }

    pub fn answer(&self, exchange: &mut Exchange) -> io::Result<()> {
        if !self.is_own(exchange) {
            return exchange.respond(403, TEXT, "error: this server only answers its own page");
        }
        let (method, path) = (exchange.method.clone(), exchange.path.clone());
        match (method.as_str(), path.as_str()) {
            ("GET", "/status") => {
                exchange.respond(200, "application/json", self.session.status().to_string())
            }
            ("GET", "/scenes") => {
                exchange.respond(200, "application/json", Session::scenes().to_string())
            }
            ("GET", "/script") => conclude(exchange, self.session.script_bytes()),
            ("POST", "/tree") => with_json(exchange, LARGEST_REQUEST, |exchange, request| {
                let _turn = turn(&self.previewing, exchange)?;
                let choice = self.session.choose(request);
                conclude(exchange, choice.and_then(|choice| preview::encode(&choice)))
            }),
            ("POST", "/file") => with_json(exchange, LARGEST_REQUEST, |exchange, request| {
                conclude(exchange, self.file(exchange, request))
            }),
            ("POST", "/run") => {
                with_json(
                    exchange,
                    LARGEST_COMMAND,
                    |exchange, request| match Job::of_command(request) {
                        Ok(job) => self.stream(exchange, &job),
                        Err(failure) => conclude(exchange, Err(failure)),
                    },
                )
            }
            (method, path) => match page_file(path).filter(|_| method == "GET") {
                Some((kind, content)) => exchange.respond(200, kind, content),
                None => exchange.respond(404, TEXT, "error: there is no such page"),
            },
        }
    }

    /// A foreign `Host` is a name rebound to this machine; a foreign `Origin` is another site.
    fn is_own(&self, exchange: &Exchange) -> bool {
        let is_here = |authority: &str| {
            let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
            (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
                && port.parse() == Ok(self.port)
        };
        exchange.header("host").next().is_some()
            && exchange.header("host").all(is_here)
            && (exchange.header("origin"))
                .all(|origin| origin.strip_prefix("http://").is_some_and(is_here))
    }

    /// The whole of a file, or the command's complaint.
    fn file(&self, exchange: &Exchange, request: &Value) -> Outcome<Vec<u8>> {
        let job = Job::of_file(&self.session.choose(request)?, request)?;
        let (mut file, mut said) = (Vec::new(), Vec::new());
        let status = self.run(exchange, &job, |event| {
            match event {
                Event::Data(bytes) => file.extend(bytes),
                Event::Message(bytes) => said.extend(bytes),
                Event::Silence => {}
            }
            Ok(())
        });
        match status.map_err(|error| Failure::io("make the file", &error))? {
            0 => Ok(file),
            _ => Err(Failure::Job(
                match String::from_utf8_lossy(&said).split_once("error: ") {
                    Some((_, cause)) => cause.trim().into(),
                    None => "the command was stopped, perhaps for lack of memory".into(),
                },
            )),
        }
    }

    /// Answers with frames as the job goes on. Each is a kind in 1 byte, a length in 4, and so many
    /// bytes: kind 1 is standard output, 2 is standard error, and the last, 0, is the exit code.
    fn stream(&self, exchange: &Exchange, job: &Job) -> io::Result<()> {
        let frame = |kind: u8, bytes: &[u8]| {
            exchange.send(&[&[kind][..], &(bytes.len() as u32).to_le_bytes(), bytes].concat())
        };
        exchange.begin(BYTES)?;
        let status = self.run(exchange, job, |event| match event {
            Event::Data(bytes) => frame(1, &bytes),
            Event::Message(bytes) => frame(2, &bytes),
            Event::Silence => Ok(()),
        });
        if let Err(error) = &status {
            frame(2, Failure::io("make the file", error).message().as_bytes())?;
        }
        frame(0, &[status.unwrap_or(1)])
    }

    /// Runs a job once it is its turn, for as long as the peer waits. Returns its exit code.
    fn run(
        &self,
        exchange: &Exchange,
        job: &Job,
        mut tell: impl FnMut(Event) -> io::Result<()>,
    ) -> io::Result<u8> {
        let (_turn, mut size) = (turn(&self.working, exchange)?, 0);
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
fn turn<'a>(slots: &'a Slots, exchange: &Exchange) -> io::Result<MutexGuard<'a, ()>> {
    loop {
        exchange.check_peer()?;
        match slots.iter().find_map(|slot| slot.try_lock().ok()) {
            Some(turn) => return Ok(turn),
            None => thread::sleep(job::POLL),
        }
    }
}

/// The media type and content of one of the page's files.
fn page_file(path: &str) -> Option<(&'static str, &'static str)> {
    let name = Some(path.strip_prefix('/')?)
        .filter(|name| !name.is_empty())
        .unwrap_or("index.html");
    let (_, content) = PAGE.iter().find(|(known, _)| *known == name)?;
    let kind = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    Some((kind, content))
}

fn with_json(
    exchange: &mut Exchange,
    limit: u64,
    answer: impl FnOnce(&Exchange, &Value) -> io::Result<()>,
) -> io::Result<()> {
    match serde_json::from_slice(&exchange.body(limit)?) {
        Ok(request) => answer(exchange, &request),
        Err(_) => {
            let most = limit >> 20;
            let message =
                format!("error: the request must be JSON of at most {most} MiB, with its script");
            exchange.respond(400, TEXT, message)
        }
    }
}

fn conclude(exchange: &Exchange, outcome: Outcome<Vec<u8>>) -> io::Result<()> {
    match outcome {
        Ok(bytes) => exchange.respond(200, BYTES, bytes),
        Err(failure) => exchange.respond(422, TEXT, failure.message()),
    }
}
