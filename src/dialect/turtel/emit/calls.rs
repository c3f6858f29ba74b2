//! Writes each call as a copy of its procedure.

use rustc_hash::FxHashMap;

use super::{Emitter, Result};
use crate::ast::{Expr, Name, Scope, Stmt, StmtKind, scope};
use crate::dialect::{Cause, Unsupported};

/// Copies of procedures can multiply, so they are given up past this many bytes or this deep.
const LONGEST: usize = 1 << 20;

const DEEPEST: usize = 32;

/// A procedure that is being copied.
pub(super) struct Call<'a> {
    pub name: &'a Name,
    pub locals: FxHashMap<Name, Name>,
    pub result: Option<Name>,
    pub end: Name,
}

impl<'a> Emitter<'a> {
    pub(super) fn call(
        &mut self,
        name: &'a Name,
        inputs: &'a [Expr],
        result: Option<&Name>,
        expr: &Expr,
    ) -> Result {
        let procedure = *self.procedures.get(name).ok_or(expr)?;
        if self.calls.iter().any(|call| call.name == name)
            || self.calls.len() > DEEPEST
            || self.counts.len() + self.out.len() > LONGEST
        {
            return Err(Unsupported::new(
                Cause::Lacks("procedures, and these calls are recursive or too many to write out"),
                expr.span,
            ));
        }
        if result.is_some() && !procedure.returns_value() {
            return Err(Unsupported::new(
                Cause::Untranslated("the result of a function that gives none"),
                expr.span,
            ));
        }
        let own = scope::locals(procedure, Scope::Dynamic).into_iter();
        let locals: FxHashMap<Name, Name> =
            own.map(|local| (local.clone(), self.fresh(&format!("{name}_{local}")))).collect();
        self.out.comment("#", &format!(" {name}"), false);
        for (parameter, input) in procedure.parameter_names().zip(inputs) {
            self.assign(&locals[parameter], input)?;
        }
        let end = self.fresh(&format!("{name}_end"));
        // A last `return` needs no jump.
        let (body, last) = match procedure.body.split_last() {
            Some((Stmt { kind: StmtKind::Return(Some(value)), .. }, body)) => (body, Some(value)),
            _ => (&procedure.body[..], None),
        };
        self.calls.push(Call { name, locals, result: result.cloned(), end: end.clone() });
        self.block(body)?;
        if let Some(value) = last {
            self.deliver(result, value)?;
        }
        self.calls.pop();
        self.land(&end);
        Ok(())
    }
}

impl<'a> Emitter<'a> {
    /// Evaluates what a procedure returns, into `result` if the caller wants it.
    pub(super) fn deliver(&mut self, result: Option<&Name>, value: &'a Expr) -> Result {
        match result {
            Some(result) => self.assign(result, value),
            None => self.operand(value).map(drop),
        }
    }
}
