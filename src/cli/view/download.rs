//! The page's downloads. Each is made by running the command itself, so it has the same bytes, and
//! a job that runs out of memory cannot take the server with it.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::thread;

use boxwood::drawing::Style;
use boxwood::{Keyword, View};

use super::choice::Choice;
use crate::cli::{Failure, Outcome, output, units};

/// The largest file to pass through memory to the browser.
const LARGEST: u64 = 500_000_000;

/// Makes the file of `{"format": "pdf", "view": "30,15", "style": "lines", "relief": 8}`. Only
/// values that were checked reach the command line.
pub fn make(choice: &Choice, request: &serde_json::Value) -> Outcome<Vec<u8>> {
    let wrong = |what| Failure::Usage(format!("this is not a valid {what}"));
    let format = request["format"].as_str().unwrap_or_default();
    let job = output::writer_of(format).ok_or(wrong("format"))?;
    let view: View = request["view"]
        .as_str()
        .unwrap_or("front")
        .parse()
        .map_err(|_| wrong("view"))?;

    let mut command = Command::new(std::env::current_exe()?);
    command.args([job, "-", "-q", "-o", "-", "--format", format]);
    command
        .arg(format!("--name={}", choice.name))
        .args(choice.args.words());
    if job == "draw" {
        let style: Style =
            (request["style"].as_str().unwrap_or_default().parse()).map_err(|_| wrong("style"))?;
        command.args(["--style", style.name(), "--view", &view.to_string()]);
    } else if let Some(depth) = request["relief"].as_f64() {
        command.args([format!("--relief={depth}"), format!("--view={view}")]);
    }
    run(&mut command, choice.script.text()).map_err(|error| Failure::io("make the file", &error))?
}

/// The command's output, or its complaint.
fn run(command: &mut Command, script: &str) -> io::Result<Outcome<Vec<u8>>> {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let (Some(mut stdin), Some(stdout)) = (child.stdin.take(), child.stdout.take()) else {
        return Err(io::Error::other("the command has no pipes"));
    };
    let mut file = Vec::new();
    let finished = thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(script.as_bytes()));
        let finished = scope.spawn(|| child.wait_with_output());
        // Closing the pipe early ends the command.
        stdout.take(LARGEST + 1).read_to_end(&mut file)?;
        finished
            .join()
            .map_err(|_| io::Error::other("the command was lost"))?
    })?;
    let complaint = String::from_utf8_lossy(&finished.stderr);
    Ok(if file.len() as u64 > LARGEST {
        Err(Failure::Job(format!(
            "the file is larger than the page's limit of {}; use the command line",
            units::file_size(LARGEST)
        )))
    } else if finished.status.success() {
        Ok(file)
    } else {
        let cause = complaint
            .split_once("error: ")
            .map(|(_, cause)| cause.trim().into());
        Err(Failure::Job(cause.unwrap_or_else(|| {
            format!("the command stopped ({})", finished.status)
        })))
    })
}
