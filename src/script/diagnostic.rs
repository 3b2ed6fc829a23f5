//! Errors and warnings, as data and as a compiler would print them.

use std::{fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet, normalize_untrusted_str};

use super::problem::Problem;
use super::source::Source;
use super::span::Span;
use crate::scene::SceneError;
use crate::{Fix, Remedies, Trouble};

/// The most lines of a call chain to show. More would push the cause off a small screen.
const CALLS_SHOWN: usize = 8;

/// The most characters of a line to mark: as many as a terminal shows.
const WIDEST_MARK: usize = 100;

/// An error or a warning about a script.
///
/// It displays over several lines: the cause, the file, line and column, the line itself with the
/// place marked, a hint, and for an error at run time the calls that led there.
#[derive(Clone)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone)]
struct Details {
    level: Level<'static>,
    file: String,
    message: String,
    place: Option<Place>,
    remedies: Remedies,
    calls: Vec<String>,
    cause: Option<SceneError>,
}

#[derive(Clone)]
struct Place {
    line: usize,
    column: usize,
    /// The whole line.
    text: String,
    /// The bytes of `text` to underline.
    marked: Range<usize>,
}

impl Diagnostic {
    pub(super) fn error(source: &Source, problem: Problem) -> Self {
        Self::new(Level::ERROR, source, problem)
    }

    pub(super) fn warning(source: &Source, problem: Problem) -> Self {
        Self::new(Level::WARNING, source, problem)
    }

    fn new(level: Level<'static>, source: &Source, problem: Problem) -> Self {
        Self(Box::new(Details {
            level,
            file: normalize_untrusted_str(&source.name),
            message: problem.message,
            place: problem.span.map(|span| Place::of(source, span)),
            remedies: *problem.remedies,
            calls: call_chain(source, &problem.calls),
            cause: problem.cause,
        }))
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Ways to mend the script, each in one line. There may be none.
    pub fn hints(&self) -> &[String] {
        self.0.remedies.hints()
    }

    /// The same diagnostic with one more fix, such as that of [`Script::fix_for_parts`](super::Script::fix_for_parts).
    #[must_use]
    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.0.remedies = self.0.remedies.with_fix(fix);
        self
    }

    /// The line and column, both counted from 1, unless it is about the whole script.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0
            .place
            .as_ref()
            .map(|place| (place.line, place.column))
    }
}

impl Place {
    fn of(source: &Source, span: Span) -> Self {
        let (line, column) = source.position(span);
        let line_start = source.text[..span.start as usize]
            .rfind('\n')
            .map_or(0, |newline| newline + 1);
        let text = source.text[line_start..].lines().next().unwrap_or_default();
        let marked_characters = span
            .of(&source.text)
            .chars()
            .take_while(|&c| c != '\n')
            .take(WIDEST_MARK);
        let mark_length: usize = marked_characters.map(char::len_utf8).sum();
        let mark_start = span.start as usize - line_start;
        Self {
            line,
            column,
            text: text.into(),
            marked: mark_start..mark_start + mark_length,
        }
    }
}

/// Describes the `calls` that led to a problem, innermost first. Consecutive calls from one place
/// share a line, and the middle of a long chain is left out.
fn call_chain(source: &Source, calls: &[Span]) -> Vec<String> {
    let describe = |run: &&[Span]| {
        let name = run[0];
        let (line, column) = source.position(name);
        let times = if run.len() > 1 {
            format!(" ({} times)", run.len())
        } else {
            String::new()
        };
        format!(
            "in `{}`, called at {}:{line}:{column}{times}",
            name.of(&source.text),
            source.name
        )
    };
    let runs: Vec<_> = calls.chunk_by(PartialEq::eq).collect();
    if runs.len() <= CALLS_SHOWN {
        return runs.iter().map(describe).collect();
    }
    // One line is kept for the gap, and one for the outermost call.
    let (inner, rest) = runs.split_at(CALLS_SHOWN - 2);
    let (middle, outer) = rest.split_at(rest.len() - 1);
    let left_out: usize = middle.iter().map(|run| run.len()).sum();
    let mut lines: Vec<_> = inner.iter().map(describe).collect();
    lines.push(format!("… {left_out} more calls …"));
    lines.extend(outer.iter().map(describe));
    lines
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            level,
            file,
            message,
            place,
            remedies,
            calls,
            ..
        } = &*self.0;
        let title = match place {
            Some(_) => message.clone(),
            None => format!("{file}: {message}"),
        };
        let snippet = place.as_ref().map(|place| {
            let mark = AnnotationKind::Primary.span(place.marked.clone());
            Snippet::source(&place.text)
                .path(file)
                .line_start(place.line)
                .annotation(mark)
        });
        let fixes = remedies.fixes().iter().map(Fix::to_string);
        let hints = remedies.hints().iter().cloned();
        let group = Group::with_title(level.clone().primary_title(title))
            .elements(snippet)
            .elements(fixes.chain(hints).map(|help| Level::HELP.message(help)))
            .elements(
                calls
                    .iter()
                    .map(|call| Level::NOTE.message(normalize_untrusted_str(call))),
            );
        f.write_str(&Renderer::plain().render(&[group]))
    }
}

/// As [`Display`](fmt::Display), so that a `main` which returns one prints it well.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Trouble for Diagnostic {
    fn remedies(&self) -> Remedies {
        self.0.remedies.clone()
    }
}

impl std::error::Error for Diagnostic {
    /// The [`SceneError`], if the script's parts made no scene.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.cause.as_ref()?)
    }
}
