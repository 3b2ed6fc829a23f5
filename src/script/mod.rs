//! Wooscript: from a script's text to a [`Scene`].
//!
//! ```
//! use boxwood::script::{Options, Script};
//!
//! let mut script = Script::parse("tower.woo", "
//!     param taper = 0.9 in 0.5..1 // how much each floor shrinks
//!     rule floor { box  pos.y += 1  scale *= taper  floor }
//! ")?;
//! script.set("taper", 0.5)?;
//!
//! let mut options = Options::default();
//! options.depth = Some(3);
//! assert_eq!(script.run(&options)?.bounds().max[1], 1.75);
//! # Ok::<(), boxwood::script::Diagnostic>(())
//! ```

// In the order that a script passes through them.
mod source;

mod lexer;

mod parser;
mod syntax;

mod compiler;
mod program;

mod machine;

mod arithmetic;
mod diagnostic;
mod fixes;
mod limits;
mod parameter;
mod problem;
mod rewrite;
mod span;

pub use diagnostic::Diagnostic;
pub use limits::MAX_SCRIPT_BYTES;
pub use parameter::{Parameter, ParseValueError, Value};

use crate::scene::{MAX_PARTS, Scene};
use problem::Problem;
use source::Source;

/// The name and text of each file in `scenes/`.
const BUILTINS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/scenes.rs"));

/// The values that replace parameters' defaults, by name.
type Settings = std::collections::BTreeMap<String, Value>;

/// A script that has been checked and is ready to run.
#[derive(Clone, Debug)]
pub struct Script {
    source: Source,
    syntax: syntax::File,
    settings: Settings,
    program: program::Program,
}

/// How to run a script.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The starting value of `recursions`. It also replaces what the outermost statements of
    /// `main` assign to it.
    pub depth: Option<u32>,
    /// Picks the random values. With 0, the [script's own seed](Script::seed) does.
    pub seed: u64,
    /// A rule is not entered once the turtle's largest scale is below this.
    pub min_size: f64,
    /// The most parts to hold in memory, and later to write out one by one.
    pub max_parts: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            depth: None,
            seed: 0,
            min_size: 0.,
            max_parts: MAX_PARTS,
        }
    }
}

/// The text that [`Script::parse`] would read from a file's bytes, even if it has mistakes. `name`
/// stands for the file in an error.
///
/// # Errors
///
/// If the bytes are too many, or are not text.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    match Source::decode(name, bytes) {
        Ok(source) => Ok(source.text),
        Err(problem) => Err(Diagnostic::error(&Source::empty(name), problem)),
    }
}

impl Script {
    /// Reads and checks a script. `name` stands for it in diagnostics.
    ///
    /// The text may be a string, or a file's bytes in UTF-8, or in UTF-16 with a byte order mark.
    ///
    /// # Errors
    ///
    /// At the first mistake in its syntax, names or types.
    pub fn parse(name: &str, text: impl AsRef<[u8]>) -> Result<Self, Diagnostic> {
        let source = Source::decode(name, text.as_ref())
            .map_err(|problem| Diagnostic::error(&Source::empty(name), problem))?;
        let tokens = lexer::tokens(&source.text);
        // A stray byte is the likeliest cause of any other mistake.
        let report = |problem| {
            Diagnostic::error(&source, source.stray_byte_among(&tokens).unwrap_or(problem))
        };
        let syntax = parser::parse(&source.text, &tokens).map_err(report)?;
        let program = compiler::compile(&source.text, &syntax, &Settings::new()).map_err(report)?;
        Ok(Self {
            source,
            syntax,
            settings: Settings::new(),
            program,
        })
    }

    /// The built-in scene of that name, in any letter case.
    pub fn builtin(name: &str) -> Option<Self> {
        let (name, text) = BUILTINS
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(Self::parse(name, text).expect("the built-in scenes are tested"))
    }

    /// The names of the built-in scenes, in alphabetical order.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        BUILTINS.iter().map(|&(name, _)| name)
    }

    /// The script's text, with every line ending in `\n`.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The script's `param`s, in order, with their present values.
    pub fn parameters(&self) -> &[Parameter] {
        &self.program.parameters
    }

    /// Gives a `param` another value.
    ///
    /// # Errors
    ///
    /// If there is no such parameter, or the value is of the wrong type or out of its range. The
    /// script is then unchanged.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Diagnostic> {
        self.set_all([(name, value.into())])
    }

    /// Gives several `param`s other values at once, which matters where one's range depends on
    /// another.
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set).
    pub fn set_all(
        &mut self,
        values: impl IntoIterator<Item = (impl AsRef<str>, Value)>,
    ) -> Result<(), Diagnostic> {
        let report = |problem| Diagnostic::error(&self.source, problem);
        let mut settings = self.settings.clone();
        for (name, value) in values {
            let spelling =
                compiler::parameter_named(self.parameters(), name.as_ref()).map_err(report)?;
            settings.insert(spelling, value);
        }
        if settings == self.settings {
            return Ok(());
        }
        let seed = self.seed();
        self.program = compiler::compile(self.text(), &self.syntax, &settings).map_err(report)?;
        self.settings = settings;
        self.set_seed(seed);
        Ok(())
    }

    /// The seed that the script runs with when [`Options::seed`] is 0: the one that was
    /// [set](Self::set_seed), or else that of its `seed(n)`, or else 0.
    pub fn seed(&self) -> u64 {
        self.program.seed
    }

    /// Gives the script another seed of its own, which may be 0.
    pub fn set_seed(&mut self, seed: u64) {
        self.program.seed = seed;
    }

    /// The depth that the script runs to when [`Options::depth`] is `None`, as far as its text
    /// tells.
    pub fn default_depth(&self) -> u32 {
        self.program.default_depth
    }

    /// What may have been misread, and what the script asks for that has no effect here.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let skipped = self.syntax.first_skipped.map(|span| {
            Problem::at(span, "shaders, lights and backgrounds are skipped")
                .hint("they do not change which parts are placed")
        });
        let problems = [self.source.stray_byte_warning(), skipped]
            .into_iter()
            .flatten();
        problems.map(|problem| Diagnostic::warning(&self.source, problem))
    }

    /// Runs the script. The same script, parameters and options always give the same scene.
    ///
    /// # Errors
    ///
    /// If a value is not finite, a limit is passed, or nothing is placed.
    pub fn run(&self, options: &Options) -> Result<Scene, Diagnostic> {
        machine::run(&self.program, options, machine::Strategy::FASTEST)
            .map_err(|problem| Diagnostic::error(&self.source, self.with_fixes(problem, options)))
    }
}
