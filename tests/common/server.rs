//! `boxwood view` on a free port, and just enough HTTP to ask it things.

#![allow(dead_code, reason = "each test crate uses some of these")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, ChildStderr, Command, Stdio};

pub struct Server {
    pub process: Child,
    pub terminal: BufReader<ChildStderr>,
    pub address: String,
}

impl Server {
    pub fn start(arguments: &[&str]) -> Self {
        Self::start_from(env!("CARGO_BIN_EXE_boxwood").as_ref(), arguments)
    }

    pub fn start_from(binary: &Path, arguments: &[&str]) -> Self {
        Self::spawn(binary, &[&["--port", "0"], arguments].concat())
    }

    pub fn start_on_usual_port() -> Self {
        Self::spawn(env!("CARGO_BIN_EXE_boxwood").as_ref(), &[])
    }

    fn spawn(binary: &Path, arguments: &[&str]) -> Self {
        let mut command = Command::new(binary);
        command.args(["view", "--no-open", "-q"]);
        command.args(arguments).stderr(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let (mut terminal, mut line) = (
            BufReader::new(process.stderr.take().unwrap()),
            String::new(),
        );
        terminal.read_line(&mut line).unwrap();
        let (_, address) = line.split_once("http://").expect(&line);
        Self {
            process,
            terminal,
            address: address.trim().trim_end_matches('/').into(),
        }
    }

    /// Sends a request, such as `GET /`, and leaves the answer unread.
    pub fn send(&self, request: &str, headers: &str, body: &str) -> TcpStream {
        let (mut stream, host) = (TcpStream::connect(&self.address).unwrap(), &self.address);
        let length = body.len();
        let head = format!("Host: {host}\r\nConnection: close\r\nContent-Length: {length}\r\n");
        let whole = format!("{request} HTTP/1.1\r\n{head}{headers}\r\n{body}");
        stream.write_all(whole.as_bytes()).unwrap();
        stream
    }

    /// The status and the body of the answer.
    pub fn ask(&self, request: &str, headers: &str, body: &str) -> (u16, Vec<u8>) {
        let mut answer = Vec::new();
        let mut stream = self.send(request, headers, body);
        stream.read_to_end(&mut answer).unwrap();
        let end = answer.windows(4).position(|end| end == b"\r\n\r\n");
        let status = String::from_utf8_lossy(&answer[9..12]).parse().unwrap();
        (status, answer.split_off(end.unwrap() + 4))
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Vec<u8> {
        success(self.ask(&format!("GET {path}"), "", ""))
    }

    #[track_caller]
    pub fn post(&self, path: &str, body: &serde_json::Value) -> Vec<u8> {
        success(self.ask(&format!("POST {path}"), "", &body.to_string()))
    }
}

#[track_caller]
fn success((status, body): (u16, Vec<u8>)) -> Vec<u8> {
    assert_eq!(status, 200, "{}", String::from_utf8_lossy(&body));
    body
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
