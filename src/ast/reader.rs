//! How the runtime has data read as code, without knowing any dialect's syntax.

use super::{Block, Builtin, Datum, Name, Procedure, Template};
use crate::source::{Problem, Span, plural};

/// How many inputs something takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arity {
    pub min: usize,
    /// How many it takes without parentheses.
    pub usual: usize,
    pub max: usize,
}

impl Arity {
    pub const fn exactly(count: usize) -> Arity {
        Arity { min: count, usual: count, max: count }
    }

    pub fn allows(self, count: usize) -> bool {
        (self.min..=self.max).contains(&count)
    }

    /// What is wrong with calling `name` with `count` inputs.
    pub fn complaint(self, name: &str, count: usize) -> String {
        let (bound, wanted) = if count < self.min { ("at least ", self.min) } else { ("at most ", self.max) };
        let bound = if self.min == self.max { "" } else { bound };
        format!("`{name}` takes {bound}{}, but gets {count}", plural(wanted, "input"))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PrimitiveInfo {
    pub arity: Arity,
    /// The operation, if calling the primitive just applies it to the inputs.
    pub builtin: Option<Builtin>,
    /// Whether the original has it built in, and not in a library.
    pub is_core: bool,
}

/// What is inside a [`Held`](super::DatumKind::Held) value.
pub(crate) enum Held {
    List(Vec<Datum>),
    Word(String),
    Other,
}

/// What a reader must know about the program around the text that it reads.
pub(crate) trait Definitions {
    /// The inputs of the procedure that the program defines as `name`, given in lower case.
    fn arity(&self, name: &str) -> Option<Arity>;

    fn has_variable(&self, name: &str) -> bool;

    fn procedure_names(&self) -> Vec<Name>;

    fn open(&self, held: usize, span: Span) -> Held;
}

/// Why data is not code.
#[derive(Clone, Debug)]
pub(crate) struct Misreading {
    pub problem: Problem,
    pub reason: Reason,
}

#[derive(Clone, Debug)]
pub(crate) enum Reason {
    Undefined(Name),
    TooFewInputs(Name),
    Other,
}

impl From<Problem> for Misreading {
    fn from(problem: Problem) -> Misreading {
        Misreading { problem, reason: Reason::Other }
    }
}

pub(crate) trait Reader: Sync {
    /// Fails only if the first instruction cannot be read; a later one is left `Unread`.
    fn instructions(&self, data: &[Datum], definitions: &dyn Definitions) -> Result<Block, Misreading>;

    fn template(&self, data: &[Datum], definitions: &dyn Definitions) -> Result<Template, Misreading>;

    /// From a list of inputs followed by a list for each line.
    fn procedure(
        &self,
        name: Name,
        text: &[Datum],
        definitions: &dyn Definitions,
    ) -> Result<Procedure, Misreading>;

    /// Splits text into words and lists. Every datum gets the place `span`.
    fn data(&self, text: &str, span: Span) -> Result<Vec<Datum>, Misreading>;

    /// Splits words further, at operators and parentheses.
    fn tokens(&self, data: &[Datum]) -> Vec<Datum>;

    fn primitive(&self, name: &str) -> Option<PrimitiveInfo>;

    fn primitive_names(&self) -> Vec<&'static str>;

    fn spelling(&self, builtin: Builtin) -> Option<&'static str>;
}
