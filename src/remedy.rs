//! Ways out of an error or a warning, as values that a program can apply.

use std::fmt::{self, Display};

/// More fixes than this are a list to study, and no longer advice.
const MOST_FIXES: usize = 3;

/// An error, a warning or a piece of advice. It displays as its cause alone.
pub trait Trouble: Display {
    /// The ways out. There may be none.
    fn remedies(&self) -> Remedies {
        Remedies::default()
    }
}

impl Trouble for std::io::Error {}

/// The ways out of a [`Trouble`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Remedies {
    fixes: Vec<Fix>,
    hints: Vec<String>,
    most_parts: Option<u64>,
}

impl Remedies {
    /// Adds a fix after those that are better. Only the best three are kept.
    pub fn with_fix(mut self, fix: Fix) -> Self {
        if self.fixes.len() < MOST_FIXES && !self.fixes.contains(&fix) {
            self.fixes.push(fix);
        }
        self
    }

    /// Adds advice that changes no option, such as "use a resin printer", or says why there is none.
    pub fn with_hint(mut self, hint: impl Display) -> Self {
        self.hints.push(hint.to_string());
        self
    }

    /// Says that a tree of no more than this many parts is known not to have the trouble.
    pub fn with_most_parts(mut self, parts: u64) -> Self {
        self.most_parts = Some(parts);
        self
    }

    /// Changes to the options that are known to work, the best first.
    pub fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    /// Advice that changes no option.
    pub fn hints(&self) -> &[String] {
        &self.hints
    }

    /// A number of parts that would be few enough. A back end cannot know which depth gives so
    /// few, so [`Script::fix_for_parts`](crate::Script::fix_for_parts) turns this into a fix.
    pub fn most_parts(&self) -> Option<u64> {
        self.most_parts
    }
}

impl FromIterator<Fix> for Remedies {
    fn from_iter<I: IntoIterator<Item = Fix>>(fixes: I) -> Self {
        let best = fixes.into_iter().take(MOST_FIXES);
        best.fold(Self::default(), Self::with_fix)
    }
}

impl From<Fix> for Remedies {
    fn from(fix: Fix) -> Self {
        Self::default().with_fix(fix)
    }
}

/// A change to the options that is known to end a [`Trouble`].
///
/// Options are named by the long flags of the `boxwood` command, and a fix displays as its text
/// with those flags.
///
/// ```
/// let fix = boxwood::Fix::new("print it whole").set("base", "square").unset("split");
/// assert_eq!(fix.to_string(), "print it whole (--base square, and no --split)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    text: String,
    changes: Vec<(&'static str, Change)>,
}

/// What a [`Fix`] does to one option.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    /// The option takes this value, written as on the command line, in place of any that it had.
    Set(String),
    /// The option, which takes no value, is switched on.
    SwitchOn,
    /// The option goes back to its default.
    Unset,
}

impl Fix {
    /// A fix that changes nothing yet. `text` says what it does, and names no flag, so that it can
    /// label a button.
    pub fn new(text: impl Display) -> Self {
        Self {
            text: text.to_string(),
            changes: Vec::new(),
        }
    }

    /// Gives an option a value.
    pub fn set(self, flag: &'static str, value: impl Display) -> Self {
        self.with(flag, Change::Set(value.to_string()))
    }

    /// Switches an option on.
    pub fn switch_on(self, flag: &'static str) -> Self {
        self.with(flag, Change::SwitchOn)
    }

    /// Takes an option away.
    pub fn unset(self, flag: &'static str) -> Self {
        self.with(flag, Change::Unset)
    }

    fn with(mut self, flag: &'static str, change: Change) -> Self {
        self.changes.retain(|(earlier, _)| *earlier != flag);
        self.changes.push((flag, change));
        self
    }

    /// What the fix does, such as "make the plinth square".
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each option's long flag, with no dashes before it, and what becomes of it.
    pub fn changes(&self) -> &[(&'static str, Change)] {
        &self.changes
    }

    /// The text with its flags, in which `quoted` writes each value as a shell needs it.
    pub fn sentence(&self, quoted: impl Fn(&str) -> String) -> String {
        let mut given = Vec::new();
        let mut removed = Vec::new();
        for (flag, change) in &self.changes {
            match change {
                Change::Set(value) => given.push(format!("--{flag} {}", quoted(value))),
                Change::SwitchOn => given.push(format!("--{flag}")),
                Change::Unset => removed.push(format!("--{flag}")),
            }
        }
        let mut clauses = Vec::new();
        if !given.is_empty() {
            clauses.push(given.join(" "));
        }
        if !removed.is_empty() {
            clauses.push(format!("no {}", removed.join(" or ")));
        }
        format!("{} ({})", self.text, clauses.join(", and "))
    }
}

impl Display for Fix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence(str::to_owned))
    }
}
