//! All that a command says on standard error, as values. People read a message as text, and programs
//! read the same message as one line of JSON, so no program depends on its wording.

use std::fmt::{self, Display};

use boxwood::script::Diagnostic;
use boxwood::{Change, Fix, Remedies, Trouble};
use serde_json::{Map, Value, json};

use super::shell::Shell;

pub enum Message {
    Error(Complaint),
    Warning(Complaint),
    Progress {
        /// How much is done, from 0 to 1.
        fraction: f64,
        /// The work, such as `uniting`.
        doing: &'static str,
    },
    Summary(Summary),
}

/// The content of an error or a warning.
#[derive(Clone, Debug)]
pub struct Complaint {
    pub cause: String,
    pub remedies: Remedies,
    pub layout: Layout,
}

/// How a complaint is laid out for a person.
#[derive(Clone, Debug)]
pub enum Layout {
    /// The cause, and then a line for each way out.
    Plain,
    /// With the line of the script that is at fault.
    Script(Diagnostic),
    /// As clap wrote it, with its hints.
    Clap(String),
}

/// What a command has made: some lines for people, and the same figures as numbers.
pub struct Summary {
    text: String,
    figures: Map<String, Value>,
    advice: Option<Complaint>,
}

impl Message {
    pub fn to_json(&self) -> Value {
        let mut object = match self {
            Self::Error(complaint) => complaint.to_json("error"),
            Self::Warning(complaint) => complaint.to_json("warning"),
            Self::Progress { fraction, doing } => {
                return json!({ "kind": "progress", "fraction": fraction, "doing": doing });
            }
            Self::Summary(summary) => summary.to_json(),
        };
        object["text"] = self.to_string().into();
        object
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Error(complaint) => complaint.write("error", f),
            Self::Warning(complaint) => complaint.write("warning", f),
            Self::Progress { fraction, doing } => write!(f, "progress: {fraction:.3} {doing}"),
            Self::Summary(summary) => {
                f.write_str(&summary.text)?;
                match &summary.advice {
                    Some(advice) => advice.write("\nadvice", f),
                    None => Ok(()),
                }
            }
        }
    }
}

impl Complaint {
    pub fn new(cause: impl Display) -> Self {
        Self {
            cause: cause.to_string(),
            remedies: Remedies::default(),
            layout: Layout::Plain,
        }
    }

    /// The library's trouble, with its ways out.
    pub fn of(trouble: &impl Trouble) -> Self {
        Self {
            remedies: trouble.remedies(),
            ..Self::new(trouble)
        }
    }

    pub fn of_script(diagnostic: &Diagnostic) -> Self {
        Self {
            cause: diagnostic.message().into(),
            remedies: diagnostic.remedies(),
            layout: Layout::Script(diagnostic.clone()),
        }
    }

    pub fn with_fix(mut self, fix: Fix) -> Self {
        if let Layout::Script(diagnostic) = self.layout {
            self.layout = Layout::Script(diagnostic.with_fix(fix.clone()));
        }
        self.remedies = self.remedies.with_fix(fix);
        self
    }

    pub fn with_hint(mut self, hint: impl Display) -> Self {
        self.remedies = self.remedies.with_hint(hint);
        self
    }

    /// Every way out as a sentence: first each fix with its flags, and then the plain hints.
    fn sentences(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for fix in self.remedies.fixes() {
            sentences.push(fix.sentence(|value| Shell::NATIVE.quoted(value)));
        }
        sentences.extend_from_slice(self.remedies.hints());
        sentences
    }

    fn write(&self, label: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.layout {
            Layout::Plain => {
                write!(f, "{label}: {}", self.cause)?;
                for sentence in self.sentences() {
                    write!(f, "\n  help: {sentence}")?;
                }
                Ok(())
            }
            Layout::Script(diagnostic) => diagnostic.fmt(f),
            Layout::Clap(text) => f.write_str(text),
        }
    }

    fn to_json(&self, kind: &str) -> Value {
        let mut object = json!({ "kind": kind, "message": self.cause });
        self.add_remedies_to(&mut object);
        if let Layout::Script(diagnostic) = &self.layout
            && let Some((line, column)) = diagnostic.position()
        {
            object["line"] = line.into();
            object["column"] = column.into();
        }
        object
    }

    fn add_remedies_to(&self, object: &mut Value) {
        object["hints"] = self.sentences().into();
        if !self.remedies.fixes().is_empty() {
            object["fixes"] = self.remedies.fixes().iter().map(fix_to_json).collect();
        }
    }
}

impl From<String> for Complaint {
    fn from(cause: String) -> Self {
        Self::new(cause)
    }
}

impl From<&str> for Complaint {
    fn from(cause: &str) -> Self {
        Self::new(cause)
    }
}

fn fix_to_json(fix: &Fix) -> Value {
    let mut set = Map::new();
    for (flag, change) in fix.changes() {
        let value = match change {
            Change::Set(value) => value.as_str().into(),
            Change::SwitchOn => Value::Bool(true),
            Change::Unset => Value::Null,
        };
        set.insert((*flag).into(), value);
    }
    json!({ "text": fix.text(), "set": set })
}

impl Summary {
    pub fn new(text: impl Display) -> Self {
        Self {
            text: text.to_string(),
            figures: Map::new(),
            advice: None,
        }
    }

    pub fn add_line(&mut self, line: impl Display) {
        self.text = format!("{}\n{line}", self.text);
    }

    /// Adds a figure for programs. Lengths are in millimetres, and a released key never changes.
    pub fn add_figure(&mut self, key: &str, value: impl Into<Value>) {
        self.figures.insert(key.into(), value.into());
    }

    /// Ends the summary with what would make the result better.
    pub fn advise(&mut self, advice: Complaint) {
        self.advice = Some(advice);
    }

    fn to_json(&self) -> Value {
        let mut object = Value::Object(self.figures.clone());
        object["kind"] = "summary".into();
        if let Some(advice) = &self.advice {
            object["advice"] = advice.cause.as_str().into();
            advice.add_remedies_to(&mut object);
        }
        object
    }
}
