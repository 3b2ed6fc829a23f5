//! HTTP/1.1 for one user on this machine: a thread and a connection for each request.
//!
//! The server is written here because the libraries that need no async runtime hide the socket, and
//! so cannot tell that a browser has given up on a long job.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{thread, time::Duration};

use crate::cli::Failure;

/// The most bytes in a request's line and headers. This leaves room for the cookies that
/// every other program on 127.0.0.1 may have set.
const LARGEST_HEAD: u64 = 1 << 20;
/// The most headers in a request, which is several times as many as a browser sends.
const MOST_HEADERS: usize = 128;
/// The most connections that are served at once, each on a thread. Further ones wait for their turn.
const MOST_CONNECTIONS: usize = 64;
/// How often a waiting connection looks for its turn.
const TURN_POLL: Duration = Duration::from_millis(20);

/// The most bytes that are read and dropped after an answer, if the request was not read to its end.
/// This is twice the size of the largest request that any route takes.
const MOST_DRAINED: u64 = 64 << 20;

/// How long a peer may send nothing, or take nothing.
const PATIENCE: Duration = Duration::from_secs(60);

/// The content security policy. It has the browser refuse to fetch anything from another site, or to
/// run any script but the page's own files.
const POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// The HTTP status codes that this server answers with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Ok = 200,
    BadRequest = 400,
    Forbidden = 403,
    NotFound = 404,
    /// The request is well formed, but its script or its options are wrong.
    Unprocessable = 422,
}

struct Header {
    /// In lower case.
    name: String,
    value: String,
}

/// A request whose head has been read, and the way to answer it.
pub struct Exchange {
    /// The request's path, without its query.
    pub path: String,
    headers: Vec<Header>,
    stream: BufReader<TcpStream>,
}

/// Answers requests for ever. A connection that fails is dropped in silence.
pub fn serve(listener: &TcpListener, answer: impl Fn(&mut Exchange) -> io::Result<()> + Sync) {
    let open = AtomicUsize::new(0);
    thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            while open.load(SeqCst) >= MOST_CONNECTIONS {
                thread::sleep(TURN_POLL);
            }
            let turn = Turn::take(&open);
            scope.spawn(|| {
                let _ = converse(stream, &answer);
                drop(turn);
            });
        }
    });
}

/// Counts a connection as open until it is dropped, as it is after a panic too.
struct Turn<'a>(&'a AtomicUsize);

impl<'a> Turn<'a> {
    fn take(open: &'a AtomicUsize) -> Self {
        open.fetch_add(1, SeqCst);
        Self(open)
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, SeqCst);
    }
}

/// Reads one request from a connection, answers it, and closes the connection.
fn converse(stream: TcpStream, answer: impl Fn(&mut Exchange) -> io::Result<()>) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut exchange = Exchange {
        path: String::new(),
        headers: Vec::new(),
        stream: BufReader::new(stream),
    };
    match exchange.read_head()? {
        Ok(()) => answer(&mut exchange)?,
        Err(cause) => exchange.refuse(Status::BadRequest, &Failure::usage(cause))?,
    }
    // Closing a socket that has unread bytes resets the connection, and the peer may then lose the
    // answer. So the rest of the request is read first.
    exchange.stream.get_ref().shutdown(Shutdown::Write)?;
    io::copy(&mut exchange.stream.take(MOST_DRAINED), &mut io::sink())?;
    Ok(())
}

impl Exchange {
    /// Reads the request line and the headers. The inner error says why they make no request.
    fn read_head(&mut self) -> io::Result<Result<(), String>> {
        let mut head = Vec::new();
        let mut limited = self.stream.by_ref().take(LARGEST_HEAD);
        // The head ends with an empty line, which is only its two bytes of line ending.
        while limited.read_until(b'\n', &mut head)? > 2 {}

        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        match request.parse(&head) {
            Ok(httparse::Status::Complete(_)) => {}
            Ok(httparse::Status::Partial) => {
                let cause = "the request's headers are cut short or pass 1 MiB; clear the cookies for this address";
                return Ok(Err(cause.into()));
            }
            Err(error) => return Ok(Err(format!("this is not an HTTP request: {error}"))),
        }
        for header in request.headers.iter() {
            let value = String::from_utf8_lossy(header.value);
            self.headers.push(Header {
                name: header.name.to_lowercase(),
                value: value.into(),
            });
        }
        let target = request.path.unwrap_or_default();
        let (path, _query) = target.split_once('?').unwrap_or((target, ""));
        self.path = path.into();
        Ok(Ok(()))
    }

    /// The values of a header, whose `name` is in lower case.
    pub fn header(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self
            .headers
            .iter()
            .filter(move |header| header.name == name);
        named.map(|header| header.value.trim())
    }

    /// The body, or `None` if it has more than `limit` bytes.
    pub fn body(&mut self, limit: u64) -> io::Result<Option<Vec<u8>>> {
        let length = self
            .header("content-length")
            .find_map(|length| length.parse().ok())
            .unwrap_or(0);
        if length > limit {
            return Ok(None);
        }
        let mut body = Vec::new();
        self.stream.by_ref().take(length).read_to_end(&mut body)?;
        Ok(Some(body))
    }

    /// Sends a whole answer.
    pub fn respond(
        &self,
        status: Status,
        media_type: &str,
        body: impl AsRef<[u8]>,
    ) -> io::Result<()> {
        let body = body.as_ref();
        self.send_head(status, media_type, Some(body.len()))?;
        self.send(body)
    }

    /// Answers with an error, as the JSON of `--message-format json`.
    pub fn refuse(&self, status: Status, failure: &Failure) -> io::Result<()> {
        let error = failure.message().to_json();
        self.respond(status, "application/json", error.to_string())
    }

    /// Starts an answer whose body is all that is [sent](Self::send) after it.
    pub fn begin(&self, media_type: &str) -> io::Result<()> {
        let unknown_length = None;
        self.send_head(Status::Ok, media_type, unknown_length)
    }

    /// Sends the status line and the headers. With no `length`, the body ends with the connection.
    fn send_head(&self, status: Status, media_type: &str, length: Option<usize>) -> io::Result<()> {
        let code = status as u16;
        let reason = if status == Status::Ok {
            "OK"
        } else {
            "Refused"
        };
        let length_header = match length {
            Some(bytes) => format!("Content-Length: {bytes}\r\n"),
            None => String::new(),
        };
        let head = format!(
            "HTTP/1.1 {code} {reason}\r\nContent-Type: {media_type}\r\n{length_header}\
             Content-Security-Policy: {POLICY}\r\nX-Content-Type-Options: nosniff\r\n\
             Cache-Control: no-store\r\nConnection: close\r\n\r\n"
        );
        self.send(head.as_bytes())
    }

    pub fn send(&self, bytes: &[u8]) -> io::Result<()> {
        self.stream.get_ref().write_all(bytes)
    }

    /// Fails if the peer has hung up. This never waits, and discards any bytes that it reads.
    pub fn check_peer(&self) -> io::Result<()> {
        let stream = self.stream.get_ref();
        stream.set_nonblocking(true)?;
        let read = (&*stream).read(&mut [0; 64]);
        stream.set_nonblocking(false)?;
        match read {
            Ok(0) => Err(io::ErrorKind::ConnectionAborted.into()),
            Err(error) if error.kind() != io::ErrorKind::WouldBlock => Err(error),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_that_panics_gives_back_its_turn() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        thread::spawn(move || {
            serve(&listener, |exchange| match &exchange.path[..] {
                "/panic" => std::panic::resume_unwind(Box::new(())),
                _ => exchange.respond(Status::Ok, "text/plain", "alive"),
            });
        });
        let get = |path: &str| {
            let mut stream = TcpStream::connect(address).unwrap();
            stream.set_read_timeout(Some(PATIENCE)).unwrap();
            let request = format!("GET {path} HTTP/1.1\r\n\r\n");
            stream.write_all(request.as_bytes()).unwrap();
            io::read_to_string(stream).unwrap()
        };
        for _ in 0..MOST_CONNECTIONS {
            assert_eq!(get("/panic"), "");
        }
        assert!(get("/").ends_with("alive"));
    }
}
