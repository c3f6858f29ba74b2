//! The one tree that every dialect parses into and is emitted from, and the profile that holds
//! whatever else a dialect means.

mod algebra;
mod builtin;
mod datum;
mod expression;
pub(crate) mod lexical;
mod operator;
#[cfg(feature = "cli")]
mod outline;
mod palette;
mod profile;
pub(crate) mod python_names;
mod reader;
pub(crate) mod rename;
pub(crate) mod scope;
mod statement;
pub(crate) mod types;
pub(crate) mod walk;

use std::sync::Arc;

pub(crate) use algebra::tidy;
pub(crate) use builtin::*;
pub(crate) use datum::{
    Datum, DatumKind, Escapes, mask, parse_number, parse_truth, unmask, unmasked, word_text,
};
pub(crate) use expression::{Expr, ExprKind, Literal, Template};
pub(crate) use operator::{Operator, small_natural};
#[cfg(feature = "cli")]
pub(crate) use outline::outline;
pub(crate) use palette::{ColorScale, Palette};
pub(crate) use profile::{
    Canvas, Fills, Manners, Notation, Profile, Refusal, Scope, TurtleSupply, Typing, significant,
};
pub(crate) use reader::{Arity, Definitions, Held, Misreading, PrimitiveInfo, Reader, Reason};
use rustc_hash::FxHashMap;
pub(crate) use statement::{
    Block, Branch, Inset, Loop, Parameter, Procedure, Stmt, StmtKind, Try, add_blank, header_length,
    leading_definitions, leaves, procedures,
};

use crate::source::Problem;

/// A converted program draws a random fraction as one of this many whole numbers.
pub(crate) const RANDOM_FRACTIONS: u64 = 1_000_000;

/// A name as its author wrote it.
pub(crate) type Name = Arc<str>;

/// A parsed program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub body: Block,
    pub title: Option<String>,
    /// The files that it imports, each with its name.
    pub modules: Vec<(Name, Block)>,
    /// Warnings, and errors that stop the program only if it gets to them.
    pub findings: Vec<Problem>,
    /// What speaks against its being in the dialect that read it.
    pub misfit: Misfit,
    /// What it replays, if it is a trace.
    pub recording: Option<Arc<Recording>>,
    /// Whether it would look right on a white screen as on a black one.
    pub suits_any_screen: bool,
    /// How variables are written in the source, where the tree has other names for them.
    pub spellings: FxHashMap<Name, Name>,
}

/// What a run left behind.
#[derive(Debug)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Recording {
    pub drawing: crate::drawing::Drawing,
    pub output: String,
    pub error: Option<String>,
}

/// Of two readings of a text, the lesser is the likelier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Misfit {
    /// Instructions that cannot be read, and how much of their lines is left unread.
    pub errors: usize,
    pub unread: usize,
    /// Words and forms that are read, but belong to another dialect.
    pub doubts: usize,
}

impl Script {
    /// What a message calls a variable.
    pub fn written<'a>(&'a self, variable: &'a str) -> &'a str {
        self.spellings.get(variable).map_or_else(|| lexical::plain_name(variable), Name::as_ref)
    }
}
