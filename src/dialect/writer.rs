//! What a dialect can express, and what its emitter is given.

use super::Unsupported;
use crate::ast::types::Types;
use crate::ast::{Builtin, Name, Notation, Pen, Stmt};

type Emit = dyn Fn(&Emission) -> Result<String, Unsupported> + Sync;

/// What a dialect can express, and its emitter.
#[derive(Clone, Copy)]
pub(crate) struct Writer {
    pub features: &'static [Feature],
    /// Whether the emitter can write this operation as it is.
    pub offers: fn(Builtin) -> bool,
    /// Whether a program cannot use this name.
    pub is_reserved: &'static (dyn Fn(&str, NameKind) -> bool + Sync),
    /// What a name may hold besides letters, digits and `_`.
    pub name_punctuation: &'static str,
    pub emit: &'static Emit,
}

impl Writer {
    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub fn has_labels(&self) -> bool {
        self.can(Pen::Label) || self.can(Pen::LabelAlong)
    }

    pub fn can(&self, builtin: impl Into<Builtin>) -> bool {
        (self.offers)(builtin.into())
    }
}

/// What a language may have, apart from built-in operations and what its profile says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Comments,
    /// Variables, arithmetic and conditions.
    Expressions,
    /// Named blocks, at least.
    Procedures,
    OptionalInputs,
    /// Numbers can be joined to texts.
    MixedJoins,
    CountLoop,
    ForeverLoop,
    RangeLoop,
    /// A range without a step goes towards its end, whichever way that is.
    EitherWayRanges,
    SteppedLoop,
    DoWhileLoop,
    Break,
    Continue,
    Goto,
    /// Ending the program from anywhere.
    Exit,
    /// A variable can hold numbers with a fraction, and more than one type.
    Fractions,
    /// Colours other than greys.
    Hues,
    Opacity,
    FractionalWidth,
    /// Lines thinner than a pixel.
    ThinLines,
    /// A random number between two bounds.
    RandomRanges,
    /// Code that is given to `FOREACH` and its like where they are called.
    Templates,
    /// The original repaints its window when the background is set.
    Repainting,
    /// `MAP`, `FOREACH`, `FPUT`, `LPUT` and `MEMBER?` take a word as they take a list.
    WordsAsLists,
    /// A word that spells a number prints as it is spelt, spaces and all.
    VerbatimNumbers,
    /// A text can hold a colon.
    Colons,
    /// Numbers are printed with the source's digits, and not in a manner of its own.
    SourceDigits,
    /// What the top level does is written as one more procedure.
    MainProcedure,
    /// Though it runs with dynamic scope, a procedure never sees its caller's variables.
    HiddenLocals,
    /// Though it has function scope, an assignment goes to the top level's variable if there is one.
    AssignedGlobals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NameKind {
    Variable,
    Procedure,
}

/// A tree that is ready to be written: it is in the target's frame, declares its local variables,
/// and has names that the target allows.
pub(crate) struct Emission<'a> {
    pub body: &'a [Stmt],
    pub types: &'a Types,
    /// The name that the author gave to the only turtle. No variable of the tree has it.
    pub turtle: Option<&'a Name>,
    /// How the source dialect printed values, which a target that can imitate it should.
    pub notation: Notation,
    /// What it printed when it was run.
    pub output: &'a str,
    /// About how many marks the program draws.
    pub marks: usize,
    /// At most how deep its calls went when it was run.
    pub call_depth: usize,
    /// Whether it was run to its end, so that what did not happen in that run does not happen.
    pub is_fully_known: bool,
    /// Whether it is going back into its own dialect.
    pub is_tidying: bool,
}
