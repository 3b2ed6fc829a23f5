//! How a written name finds its meaning, and what to suggest if it has none. The built-in names are
//! in [`super::builtins`].

use rustc_hash::FxHashMap;

use crate::geometry::Vector;
use crate::script::program::{Command, Function, Variable};
use crate::script::syntax::Type;
use crate::script::{Parameter, Problem};

/// What a name means in an expression or before `=`.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    Variable(Variable, Type),
    Constant(Vector, Type),
}

/// What a name means as a statement.
#[derive(Clone, Copy)]
pub(super) enum Callee {
    Rule(usize),
    Command(Command),
}

/// What a name means before `(` in an expression.
#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Pure(Function),
    Vec,
    Random,
}

/// Words that a user may bring from another language, each with the word to suggest. They are spelt too
/// differently for the search for a typing mistake to find them.
const SYNONYMS: [(&str, &str); 8] = [
    ("cube", "box"),
    ("color", "diff"),
    ("colour", "diff"),
    ("x", "pos.x"),
    ("y", "pos.y"),
    ("z", "pos.z"),
    ("float", "let"),
    ("var", "let"),
];

/// The names in force of one sort. A later definition hides an earlier one of the same spelling.
pub(super) struct Names<'a, T> {
    /// What an error calls one of them, such as `variable`.
    sort: &'static str,
    /// In the order defined; the built-in ones come first.
    definitions: Vec<Definition<'a, T>>,
    /// How many of the definitions are built in.
    builtins: usize,
    /// For each spelling, the indices of its definitions, latest last.
    by_spelling: FxHashMap<&'a str, Vec<usize>>,
    /// The indices of the definitions again, by their spelling in lower case.
    by_lower_case: FxHashMap<String, Vec<usize>>,
}

/// Built-in names that lose to a script's own in any letter case, even where they are spelt exactly.
/// Stored scripts may call their own `Cone` as `cone`, so every new built-in name belongs here.
const YIELDING: [&str; 2] = ["cone", "pyramid"];

#[derive(Clone, Copy)]
struct Definition<'a, T> {
    name: &'a str,
    meaning: T,
}

impl<'a, T: Copy> Names<'a, T> {
    pub fn new(sort: &'static str, builtins: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        let mut names = Self {
            sort,
            definitions: Vec::new(),
            builtins: 0,
            by_spelling: FxHashMap::default(),
            by_lower_case: FxHashMap::default(),
        };
        for (name, meaning) in builtins {
            names.define(name, meaning);
        }
        names.builtins = names.len();
        names
    }

    pub fn len(&self) -> usize {
        self.definitions.len()
    }

    pub fn define(&mut self, name: &'a str, meaning: T) {
        let index = self.len();
        self.by_spelling.entry(name).or_default().push(index);
        self.by_lower_case
            .entry(name.to_lowercase())
            .or_default()
            .push(index);
        self.definitions.push(Definition { name, meaning });
    }

    /// Forgets all but the first `len` definitions.
    pub fn truncate(&mut self, len: usize) {
        for Definition { name, .. } in self.definitions.drain(len..).rev() {
            self.by_spelling.entry(name).or_default().pop();
            self.by_lower_case
                .entry(name.to_lowercase())
                .or_default()
                .pop();
        }
    }

    /// Whether the script itself has defined exactly this spelling.
    pub fn is_own(&self, name: &str) -> bool {
        self.by_spelling
            .get(name)
            .and_then(|all| all.last())
            .is_some_and(|&index| index >= self.builtins)
    }

    /// The built-in meaning of `name`, even if the script hides it.
    pub fn builtin(&self, name: &str) -> Option<T> {
        let builtins = &self.definitions[..self.builtins];
        builtins
            .iter()
            .find(|known| known.name == name)
            .map(|known| known.meaning)
    }

    /// The meaning of `name` as it is spelt, or else of the only name that differs from it in letter case
    /// alone. Among such names, the script's own win over the built-in ones.
    pub fn find(&self, name: &str) -> Result<T, Problem> {
        if let Some(&index) = self.by_spelling.get(name).and_then(|all| all.last())
            && (index >= self.builtins || !YIELDING.contains(&name))
        {
            return Ok(self.definitions[index].meaning);
        }
        let alike = self
            .by_lower_case
            .get(&name.to_lowercase())
            .map_or(&[][..], Vec::as_slice);
        let Some(&latest_index) = alike.last() else {
            let known = self.definitions.iter().map(|definition| definition.name);
            return Err(unknown(self.sort, name, known));
        };
        let Definition {
            name: latest,
            meaning,
        } = self.definitions[latest_index];
        // The name is ambiguous if the script has defined it in a second letter case.
        for &index in alike {
            let other = self.definitions[index].name;
            let is_own = index >= self.builtins;
            if is_own && other != latest {
                let message = format!("`{name}` could mean `{other}` or `{latest}`");
                return Err(Problem::new(message)
                    .hint("write it in the same letter case as the one you mean"));
            }
        }
        Ok(meaning)
    }
}

/// The complaint about a name that is none of the `known`, suggesting the nearest.
pub(in crate::script) fn unknown<'a>(
    sort: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Problem {
    /// Longer names are not compared, since that takes time in the square of their length.
    const LONGEST: usize = 64;

    let problem = Problem::new(format!("unknown {sort} `{name:.LONGEST$}`"));
    let lower = name.to_lowercase();
    if let Some((_, ours)) = SYNONYMS.iter().find(|(theirs, _)| *theirs == lower) {
        return problem.hint(format!("did you mean `{ours}`?"));
    }
    let distance = |other: &str| strsim::osa_distance(&lower, &other.to_lowercase());
    // Of names equally near, one that starts with the same letter is likelier.
    let starts_otherwise = |other: &str| other.chars().next() != name.chars().next();
    let nearest = known
        .into_iter()
        .filter(|other| name.len().max(other.len()) <= LONGEST)
        .min_by_key(|&other| (distance(other), starts_otherwise(other), other));
    // A typing mistake changes at most a third of a name, and never all of it.
    let tolerated = name.chars().count().div_ceil(3);
    match nearest {
        Some(nearest) if distance(nearest) <= tolerated && distance(nearest) < name.len() => {
            problem.hint(format!("did you mean `{nearest}`?"))
        }
        _ => problem,
    }
}

/// The script's spelling of the parameter that its user calls `name`.
pub(in crate::script) fn parameter_named(
    parameters: &[Parameter],
    name: &str,
) -> Result<String, Problem> {
    let known: Vec<&str> = parameters
        .iter()
        .map(|parameter| &*parameter.name)
        .collect();
    let mut names = Names::new("parameter", []);
    // Each name means its own spelling, so that `find` gives the spelling for any letter case.
    for &spelling in &known {
        names.define(spelling, spelling);
    }
    match names.find(name) {
        Ok(spelling) => Ok(spelling.into()),
        Err(problem) if known.is_empty() => Err(problem.hint("this script has no parameters")),
        Err(problem) => Err(problem.hint(format!("its parameters are {}", known.join(", ")))),
    }
}
