//! Suggests a call for a file that defines procedures and calls none.

use rustc_hash::FxHashSet;

use super::Program;
use crate::ast::types::Types;
use crate::ast::{Builtin, Expr, Procedure, Stmt, procedures, walk};
use crate::dialect::Emission;
use crate::source::{Problem, Span};

impl Program {
    pub(super) fn uncalled_note(&self) -> Option<Problem> {
        let body = &self.script.body;
        let main = main_procedure(body)?;
        let does_something = |expr: &Expr| {
            expr.callee().is_some()
                || matches!(
                    expr.operation(),
                    Some(Builtin::Output(_) | Builtin::Input(_) | Builtin::DataFile(_))
                )
        };
        if body.iter().any(|stmt| stmt.is_action() && walk::any(stmt.alone(), does_something)) {
            return None;
        }
        let inputs = vec![Expr::number(100.0, Span::NONE); main.arity().usual];
        let call = [Expr::call(main.name.clone(), inputs, Span::NONE).into()];
        let emission = Emission {
            body: &call,
            types: &Types::default(),
            digits: None,
            marks: 0,
            call_depth: 0,
            is_fully_known: false,
        };
        let call = (self.dialect.writer().emit)(&emission).ok()?;
        let note = Problem::note(
            Span::NONE,
            "nothing was drawn: the file defines procedures, and calls none of them",
        );
        Some(note.help(format!("make a call with `--entry`, such as `--entry '{}'`", call.trim_end())))
    }
}

/// The last procedure that no other one calls, or else the last of all.
fn main_procedure(body: &[Stmt]) -> Option<&Procedure> {
    let mut called = FxHashSet::default();
    for procedure in procedures(body) {
        walk::expressions(&procedure.body, |expr| {
            called.extend(expr.callee().filter(|&callee| *callee != procedure.name));
        });
    }
    procedures(body).rfind(|procedure| !called.contains(&procedure.name)).or(procedures(body).next_back())
}
