//! The one tree that every dialect parses into and is emitted from, and the profile that holds
//! whatever else a dialect means.

mod builtin;
mod datum;
mod expression;
mod operator;
mod palette;
mod profile;
mod reader;
pub(crate) mod scope;
mod statement;
pub(crate) mod types;
pub(crate) mod walk;

pub(crate) use builtin::*;
pub(crate) use datum::{Datum, DatumKind, Escapes, mask, parse_number, unmask, unmasked, word_text};
pub(crate) use expression::{Expr, ExprKind, Literal, Template, tidy};
pub(crate) use operator::Operator;
pub(crate) use palette::{ColorScale, Palette};
pub(crate) use profile::{Canvas, Notation, Profile, Scope, Typing};
pub(crate) use reader::{Arity, Definitions, Held, Misreading, PrimitiveInfo, Reader, Reason};
pub(crate) use statement::{
    Block, Branch, Inset, Loop, Parameter, Procedure, Stmt, StmtKind, header_length, procedures,
};

use crate::source::Problem;

/// A name as its author wrote it.
pub(crate) type Name = std::sync::Arc<str>;

/// A parsed program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    pub body: Block,
    pub title: Option<String>,
    /// Warnings, and errors that stop the program only if it gets to them.
    pub findings: Vec<Problem>,
}
