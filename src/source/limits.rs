//! The bounds that keep an untrusted program from exhausting the machine.

use super::{DiagnosticKind, Problem, Span};

/// How deeply brackets, blocks and includes may nest. Parsers recurse, so this one cannot be raised.
pub(crate) const MAX_NESTING: usize = 256;

/// How deep an expression's tree may be; every operator of `a + b + c + …` adds a level. A browser's worker has a small
/// stack, which a page cannot make larger.
pub(crate) const MAX_EXPRESSION_DEPTH: usize = if cfg!(static_site) { 300 } else { 1000 };

/// The most words of data that are run as one piece of code. It also ends the reading of a circular list.
pub(crate) const MAX_COMPUTED_WORDS: usize = 2_000_000;

/// What a program may use before it is stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of source, with includes and macro expansion counted.
    pub source_bytes: u64,
    /// Calls in progress at once, tail calls not counted.
    pub call_depth: u64,
    /// Instructions of the virtual machine, with the work inside primitives counted.
    pub steps: u64,
    /// Marks in the drawing.
    pub marks: u64,
    /// Bytes held in values and printed text.
    pub memory_bytes: u64,
    /// Pixels in a raster picture.
    pub pixels: u64,
    /// Seconds of processor time, for a run that holds much memory. Only the command sets it, as it makes runs differ.
    pub(crate) seconds: Option<u64>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            source_bytes: 64 << 20,
            call_depth: 200_000,
            steps: 1_000_000_000,
            marks: 10_000_000,
            memory_bytes: 1 << 30,
            pixels: 100_000_000,
            seconds: None,
        }
    }
}

/// One of the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Source,
    Nesting,
    ExpressionDepth,
    CodeSize,
    CallDepth,
    Steps,
    Time,
    Marks,
    Memory,
    #[cfg(feature = "raster")]
    Pixels,
}

impl Limit {
    /// The error for passing this limit at `span`.
    pub fn exceeded(self, limits: &Limits, span: Span) -> Problem {
        let raise = |flag| format!("raise the limit with `{flag}`");
        let (name, amount, unit, help) = match self {
            Limit::Source => ("source size", limits.source_bytes, "bytes", raise("--max-source")),
            Limit::CallDepth => ("call depth", limits.call_depth, "calls", raise("--max-depth")),
            Limit::Steps => ("step", limits.steps, "steps", raise("--max-steps")),
            Limit::Time => {
                let help = "give a step limit with `--max-steps`, which then holds in its place".into();
                ("time", limits.seconds.unwrap_or(0), "seconds", help)
            }
            Limit::Marks => ("mark", limits.marks, "marks", raise("--max-marks")),
            Limit::Memory => ("memory", limits.memory_bytes, "bytes", raise("--max-memory")),
            #[cfg(feature = "raster")]
            Limit::Pixels => ("raster size", limits.pixels, "pixels", raise("--max-pixels")),
            Limit::Nesting => ("nesting", MAX_NESTING as u64, "levels", "this limit is fixed".into()),
            Limit::CodeSize => {
                ("computed code", MAX_COMPUTED_WORDS as u64, "words", "this limit is fixed".into())
            }
            Limit::ExpressionDepth => {
                let help = "this limit is fixed: keep part of the expression in a variable".into();
                ("expression nesting", MAX_EXPRESSION_DEPTH as u64, "levels", help)
            }
        };
        let help = match self {
            Limit::CallDepth => format!("if the recursion does end, {help}"),
            Limit::Steps | Limit::Time => format!("if the program does end, {help}"),
            _ => help,
        };
        Problem::error(span, format!("the {name} limit of {amount} {unit} was exceeded"))
            .kind(DiagnosticKind::Limit)
            .help(help)
    }

    /// The error for passing one of the limits that cannot be changed.
    pub fn fixed(self, span: Span) -> Problem {
        self.exceeded(&Limits::default(), span)
    }
}
