//! The routes, and who may use them: only the page itself, on this machine.

use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use oxhttp::model::{Body, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};

use super::choice::Session;
use super::{download, preview};
use crate::cli::{Failure, Outcome};

const JAVASCRIPT: &str = "text/javascript; charset=utf-8";
const TEXT: &str = "text/plain; charset=utf-8";

/// Path, media type and content.
const PAGE: [(&str, &str, &str); 8] = [
    (
        "/",
        "text/html; charset=utf-8",
        include_str!("page/index.html"),
    ),
    (
        "/style.css",
        "text/css; charset=utf-8",
        include_str!("page/style.css"),
    ),
    ("/main.js", JAVASCRIPT, include_str!("page/main.js")),
    ("/camera.js", JAVASCRIPT, include_str!("page/camera.js")),
    ("/controls.js", JAVASCRIPT, include_str!("page/controls.js")),
    ("/renderer.js", JAVASCRIPT, include_str!("page/renderer.js")),
    ("/shaders.js", JAVASCRIPT, include_str!("page/shaders.js")),
    ("/shapes.js", JAVASCRIPT, include_str!("page/shapes.js")),
];

/// The browser then refuses to fetch anything from elsewhere, or to run any other script.
const POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const LARGEST_REQUEST: u64 = 1 << 20;
const MOST_CONNECTIONS: usize = 64;
const IDLE_CONNECTION: Duration = Duration::from_secs(600);

struct Site {
    session: Session,
    port: u16,
    /// One preview and one download are made at a time, which bounds the memory in use.
    previewing: Mutex<()>,
    downloading: Mutex<()>,
}

/// Listens on the loopback address. A `port` of 0 picks a free one, which is returned.
pub fn start(session: Session, port: u16) -> Outcome<(ListeningServer, u16)> {
    let refused = |error| Failure::io(format_args!("listen on port {port}"), &error);
    let address = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .and_then(|probe| probe.local_addr())
        .map_err(refused)?;
    let site = Site {
        session,
        port: address.port(),
        previewing: Mutex::default(),
        downloading: Mutex::default(),
    };
    let server = Server::new(move |request| site.answer(request))
        .bind(address)
        .with_global_timeout(IDLE_CONNECTION)
        .with_max_concurrent_connections(MOST_CONNECTIONS);
    Ok((server.spawn().map_err(refused)?, address.port()))
}

impl Site {
    fn answer(&self, request: &mut Request<Body>) -> Response<Body> {
        if !self.is_own(request) {
            return respond(
                StatusCode::FORBIDDEN,
                TEXT,
                "error: this server only answers its own page",
            );
        }
        let json = |value: serde_json::Value| {
            respond(StatusCode::OK, "application/json", value.to_string())
        };
        match (request.method().as_str(), request.uri().path()) {
            ("GET", "/status") => json(self.session.status()),
            ("GET", "/scenes") => json(Session::scenes()),
            ("POST", "/tree") => work(&self.previewing, request, |asked| {
                preview::encode(&self.session.choose(asked)?)
            }),
            ("POST", "/file") => work(&self.downloading, request, |asked| {
                download::make(&self.session.choose(asked)?, asked)
            }),
            (method, path) => match PAGE
                .iter()
                .find(|(known, ..)| *known == path && method == "GET")
            {
                Some(&(_, kind, content)) => respond(StatusCode::OK, kind, content),
                None => respond(StatusCode::NOT_FOUND, TEXT, "error: there is no such page"),
            },
        }
    }

    /// A foreign `Host` is a name rebound to this machine; a foreign `Origin` is another site.
    fn is_own(&self, request: &Request<Body>) -> bool {
        let is_here = |authority: &str| {
            let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
            (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
                && port.parse() == Ok(self.port)
        };
        let all = |name, prefix| {
            let mut values = request.headers().get_all(name).iter();
            values.all(|value| {
                value
                    .to_str()
                    .ok()
                    .and_then(|value| value.strip_prefix(prefix))
                    .is_some_and(is_here)
            })
        };
        request.headers().contains_key("host") && all("host", "") && all("origin", "http://")
    }
}

/// Does a job that the request's JSON describes, once it is its turn.
fn work(
    turn: &Mutex<()>,
    request: &mut Request<Body>,
    job: impl FnOnce(&serde_json::Value) -> Outcome<Vec<u8>>,
) -> Response<Body> {
    let Ok(asked) = serde_json::from_reader(request.body_mut().take(LARGEST_REQUEST)) else {
        return respond(
            StatusCode::BAD_REQUEST,
            TEXT,
            "error: the request must be JSON of at most 1 MiB",
        );
    };
    let _turn = turn.lock().unwrap_or_else(PoisonError::into_inner);
    match job(&asked) {
        Ok(bytes) => respond(StatusCode::OK, "application/octet-stream", bytes),
        Err(failure) => respond(StatusCode::UNPROCESSABLE_ENTITY, TEXT, failure.message()),
    }
}

fn respond(status: StatusCode, kind: &str, body: impl Into<Body>) -> Response<Body> {
    Response::builder()
        .status(status)
        .header("content-type", kind)
        .header("content-security-policy", POLICY)
        .header("x-content-type-options", "nosniff")
        .header("cache-control", "no-store")
        .body(body.into())
        .expect("the headers are valid")
}
