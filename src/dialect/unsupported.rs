//! Why a target cannot express a program.

use crate::ast::{Builtin, Expr, ExprKind, Literal, Loop, Stmt, StmtKind};
use crate::source::Span;

/// Something that a target cannot express.
#[derive(Clone, Debug)]
pub(crate) struct Unsupported {
    /// Such as "variables"; `None` for the operation that is named at `span`.
    pub what: Option<&'static str>,
    pub span: Span,
}

impl Unsupported {
    pub fn new(what: &'static str, span: Span) -> Unsupported {
        Unsupported { what: Some(what), span }
    }
}

impl From<&Expr> for Unsupported {
    fn from(expr: &Expr) -> Unsupported {
        let what = match &expr.kind {
            ExprKind::Literal(Literal::Data(_)) => Some("this list"),
            ExprKind::Literal(_) => Some("a value of this type here"),
            ExprKind::Variable(_) => Some("variables"),
            ExprKind::Call(..) => Some("procedures with inputs or results"),
            ExprKind::Builtin(Builtin::Object(_), _) => Some("shared objects"),
            ExprKind::Builtin(Builtin::Operator(_), _) => Some("this arithmetic"),
            ExprKind::Method(..) => Some("several turtles"),
            ExprKind::Template(_) => Some("templates"),
            ExprKind::Builtin(..) | ExprKind::Block(_) | ExprKind::Catch(..) => None,
        };
        Unsupported { what, span: expr.span }
    }
}

impl From<&Stmt> for Unsupported {
    fn from(stmt: &Stmt) -> Unsupported {
        let what = match &stmt.kind {
            StmtKind::Do(expr) => return expr.into(),
            StmtKind::Assign(..) | StmtKind::Local(..) => "variables",
            StmtKind::If(..) => "conditions",
            StmtKind::Loop(kind, _) if matches!(**kind, Loop::Count(_)) => "this count",
            StmtKind::Loop(..) => "this kind of loop",
            StmtKind::Define(_) => "procedures with inputs or local variables",
            StmtKind::Label(_) | StmtKind::Goto(_) => "jumps",
            StmtKind::Inset(_) => "overlays",
            StmtKind::Unread(_) => "instructions that are read at run time",
            _ => return Unsupported { what: None, span: stmt.span },
        };
        Unsupported::new(what, stmt.span)
    }
}
