//! Why a target cannot express a program.

use crate::ast::{Builtin, Expr, ExprKind, Lists, Literal, Loop, Stmt, StmtKind};
use crate::source::Span;

/// Something that a target cannot express, and where it is.
#[derive(Clone, Debug)]
pub(crate) struct Unsupported {
    pub cause: Cause,
    pub span: Span,
}

/// Each text is a noun phrase, in words that a teacher knows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// The target has no such thing, as in "lists".
    Lacks(&'static str),
    /// The target has it, with another meaning.
    Differs(&'static str),
    /// The target could express it, but there is no pass that writes it.
    Untranslated(&'static str),
    /// No pass writes the function whose name is at that place.
    UntranslatedWord,
    /// The target has no such operation.
    Operation(Builtin),
    /// The target has nothing like the word that the source has at that place.
    Word,
}

impl Unsupported {
    pub fn new(cause: Cause, span: Span) -> Unsupported {
        Unsupported { cause, span }
    }
}

impl From<&Expr> for Unsupported {
    fn from(expr: &Expr) -> Unsupported {
        let cause = match &expr.kind {
            ExprKind::Literal(Literal::Data(_)) => Cause::Operation(Lists::List.into()),
            ExprKind::Literal(Literal::Color(_)) => Cause::Lacks("colours as values"),
            ExprKind::Literal(_) => Cause::Lacks("values of this type"),
            ExprKind::Variable(_) => Cause::Lacks("variables"),
            ExprKind::Call(..) => Cause::Lacks("procedures with inputs or results"),
            ExprKind::Builtin(builtin, _) | ExprKind::Method(builtin, _) => Cause::Operation(*builtin),
            ExprKind::Template(_) => Cause::Lacks("templates"),
            ExprKind::Block(_) | ExprKind::Catch(..) => Cause::Word,
        };
        Unsupported::new(cause, expr.span)
    }
}

impl From<&Stmt> for Unsupported {
    fn from(stmt: &Stmt) -> Unsupported {
        let lacked = match &stmt.kind {
            StmtKind::Do(expr) => return expr.into(),
            StmtKind::Assign(..) | StmtKind::Local(..) => "variables",
            StmtKind::If(..) => "conditions",
            StmtKind::Loop(kind, _) if matches!(**kind, Loop::Count(_)) => "loops whose count is computed",
            StmtKind::Loop(..) => "loops of this kind",
            StmtKind::Define(_) => "procedures with inputs or local variables",
            StmtKind::Label(_) | StmtKind::Goto(_) => "jumps",
            StmtKind::Inset(_) => "overlays",
            StmtKind::Exit => "way to end a program from here",
            StmtKind::Unread(_) => "instructions that are read at run time",
            _ => return Unsupported::new(Cause::Word, stmt.span),
        };
        Unsupported::new(Cause::Lacks(lacked), stmt.span)
    }
}
