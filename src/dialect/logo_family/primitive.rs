//! The rows of a Logo's tables of primitives.

use crate::ast::{Arity, Builtin, Category, Motion, Operator, Selection, Workspace, WorkspaceAction};

pub(in crate::dialect) struct Primitive {
    /// In lower case, with spaces between them. The first is the one that is written.
    pub names: &'static str,
    pub arity: Arity,
    pub meaning: Meaning,
    pub standing: Standing,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::dialect) enum Meaning {
    Builtin(Builtin),
    Form(Form),
    /// Out of scope; it says what the primitive works with.
    Refused(&'static str),
}

/// A primitive that becomes a statement, or a tree of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::dialect) enum Form {
    If,
    IfElse,
    IfTrue,
    IfFalse,
    Case,
    Cond,
    Repeat,
    Forever,
    While,
    Until,
    DoWhile,
    DoUntil,
    For,
    Catch,
    Stop,
    Output,
    MaybeOutput,
    Bye,
    Tag,
    Filled,
    Backquote,
    Truth(bool),
    Circle,
    /// An arc that starts behind the turtle.
    ArcBehind,
    /// An arc of a whole turn.
    Whole(Motion),
    /// A motion by a fixed amount.
    Nudge(Motion, u8),
    GoldenRatio,
    /// `and` or `or`, which evaluates only what it must.
    ShortCircuit(Operator),
    DoTimes,
    /// A template's input by another name.
    Slot(u8),
    /// The parts of the palette's colour with this number.
    Color(u8),
    /// A fill in the pen's colour.
    FillPolygon,
    /// With a variable's name before the data.
    ForEach,
    /// Asks a question, and sets a variable to the answer.
    ReadInto,
    /// The code of the next character that is typed.
    KeyCode,
    /// A plain list of the workspace's names of one kind.
    Names(Category),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::dialect) enum Standing {
    /// Built into the original.
    Core,
    /// In the original's library, so programs may well define it themselves.
    Library,
    /// Read, but never written, because the original lacks it.
    Borrowed,
    /// Read, but never written, because the original does something else than we do, or than its manual says.
    Unreliable,
}

pub(in crate::dialect) const fn fixed(names: &'static str, inputs: usize, builtin: Builtin) -> Primitive {
    between(names, [inputs; 3], builtin)
}

/// With the least, usual and greatest number of inputs.
pub(in crate::dialect) const fn between(
    names: &'static str,
    [min, usual, max]: [usize; 3],
    builtin: Builtin,
) -> Primitive {
    Primitive {
        names,
        arity: Arity { min, usual, max },
        meaning: Meaning::Builtin(builtin),
        standing: Standing::Core,
    }
}

/// With the least and the usual number of inputs, and any number more in parentheses.
pub(in crate::dialect) const fn variadic(
    names: &'static str,
    [min, usual]: [usize; 2],
    builtin: Builtin,
) -> Primitive {
    between(names, [min, usual, usize::MAX], builtin)
}

pub(in crate::dialect) const fn form(names: &'static str, inputs: usize, form: Form) -> Primitive {
    Primitive { names, arity: Arity::exactly(inputs), meaning: Meaning::Form(form), standing: Standing::Core }
}

pub(in crate::dialect) const fn manage(
    names: &'static str,
    action: WorkspaceAction,
    selection: Selection,
) -> Primitive {
    let inputs = if matches!(selection, Selection::Listed | Selection::Named(_)) { 1 } else { 0 };
    fixed(names, inputs, Builtin::Workspace(Workspace::Manage(action, selection)))
}

/// Unlike the others, these names are separate primitives.
pub(in crate::dialect) const fn refused(names: &'static str, subject: &'static str) -> Primitive {
    Primitive {
        names,
        arity: Arity { min: 0, usual: 0, max: usize::MAX },
        meaning: Meaning::Refused(subject),
        standing: Standing::Library,
    }
}

impl Primitive {
    pub const fn library(self) -> Primitive {
        Primitive { standing: Standing::Library, ..self }
    }

    pub const fn borrowed(self) -> Primitive {
        Primitive { standing: Standing::Borrowed, ..self }
    }

    pub const fn unreliable(self) -> Primitive {
        Primitive { standing: Standing::Unreliable, ..self }
    }

    pub const fn at_most(self, max: usize) -> Primitive {
        Primitive { arity: Arity { max, ..self.arity }, ..self }
    }

    pub const fn with_any_count(self) -> Primitive {
        Primitive { arity: Arity { min: 0, max: usize::MAX, ..self.arity }, ..self }
    }

    pub fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or(self.names)
    }
}
