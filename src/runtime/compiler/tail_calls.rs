//! Compiles the calls with which a Logo procedure goes on to itself, as that is how its loops are written.

use super::expression::may_assign;
use super::{Compiler, Home, Use};
use crate::ast;
use crate::ast::lexical::APART;
use crate::ast::{Expr, ExprKind, Lists, Name, Procedure, StmtKind, walk};
use crate::runtime::bytecode::{Bank, Holding, Op, Operand, Want};
use crate::runtime::vm::tail_cons;
use crate::source::Span;

/// The inputs of a call of this procedure.
fn inputs_for<'e>(expr: &'e Expr, procedure: &str) -> Option<&'e [Expr]> {
    let ExprKind::Call(callee, inputs) = &expr.kind else { return None };
    callee.eq_ignore_ascii_case(procedure).then_some(inputs)
}

/// Those of an `fput` whose list comes from such a call.
fn built_by_recursion<'e>(expr: &'e Expr, procedure: &str) -> Option<(&'e Expr, &'e Expr)> {
    let [first, rest] = expr.inputs_of(Lists::Prepend)? else { return None };
    inputs_for(rest, procedure).map(|_| (first, rest))
}

/// Whether it gives a value or none, if that is the same however it ends.
fn certain_result(procedure: &Procedure) -> Option<Want> {
    let has = |test: fn(&StmtKind) -> bool| walk::any_statement(&procedure.body, |stmt| test(&stmt.kind));
    if !has(|kind| matches!(kind, StmtKind::Return(Some(_)) | StmtKind::MaybeReturn(_))) {
        return Some(Want::Nothing);
    }
    let may_stop = has(|kind| matches!(kind, StmtKind::Return(None) | StmtKind::MaybeReturn(_)));
    (!may_stop && ast::leaves(&procedure.body)).then_some(Want::Value)
}

impl Compiler<'_> {
    /// For a procedure whose variables have just been declared. A journal must hear of every call.
    pub(super) fn prepare_for_loops(&mut self, procedure: &Procedure) {
        if self.context.rules.is_observed {
            return;
        }
        // Where it may give nothing, the error belongs at the call that needed a value.
        let result = certain_result(procedure);
        let site = walk::find(&procedure.body, &|expr| built_by_recursion(expr, &procedure.name).is_some());
        if let (Some(site), Some(Want::Value)) = (site, result) {
            let [first, _] = [(); tail_cons::REGISTERS].map(|()| self.declare(&APART.to_string()).0);
            self.code.tail_cons = Some((first, site.span));
        }
        let inputs = &self.code.signature.parameters;
        let are_distinct =
            inputs.len() < 16 && (1..inputs.len()).all(|at| !inputs[..at].contains(&inputs[at]));
        if are_distinct && self.code.plain_inputs.is_some() && self.context.escapes.is_fixed(&procedure.name)
        {
            self.looping_result = result;
        }
    }

    /// Says whether the expression with which the procedure ends was one that goes on to it.
    pub(super) fn recursion(&mut self, expr: &Expr, usage: Use) -> bool {
        let name = &self.code.signature.name;
        if let (Some((pending, _)), Want::Value) = (self.code.tail_cons, usage.want)
            && let Some((first, rest)) = built_by_recursion(expr, name)
        {
            let value = self.scoped(|compiler| compiler.operand(first));
            self.emit(Op::Defer { pending, value }, rest.span);
            self.expression(rest, usage);
            return true;
        }
        let is_plain = |inputs: &&[Expr]| {
            self.code.signature.arity.allows(inputs.len())
                && !inputs.iter().any(|input| may_assign(input, true))
        };
        let inputs =
            inputs_for(expr, name).filter(|_| self.looping_result == Some(usage.want)).filter(is_plain);
        inputs.map(|inputs| self.scoped(|compiler| compiler.start_again(inputs, expr.span))).is_some()
    }

    /// Assigns the inputs, each at once if those after it cannot tell.
    fn start_again(&mut self, inputs: &[Expr], span: Span) {
        let names: Vec<Name> =
            self.code.signature.parameters.iter().map(|&slot| self.symbols.name(slot).clone()).collect();
        let mut waiting = Vec::new();
        for (at, (name, input)) in names.iter().zip(inputs).enumerate() {
            let (later, slot) = (&inputs[at + 1..], self.symbols.intern(name));
            let is_private = matches!(self.home(name), Home::At(Operand { bank: Bank::Registers, .. }));
            let is_own =
                |expr: &Expr| expr.as_variable().is_some_and(|it| self.symbols.find(it) == Some(slot));
            let is_undisturbed = is_private || later.iter().all(Expr::is_pure);
            match is_undisturbed {
                true if is_own(input) => {}
                true if !later.iter().any(|later| later.contains(&is_own)) => self.assign(name, input),
                _ => waiting.push((name, self.in_register(input))),
            }
        }
        for (name, value) in waiting {
            self.note_input(Holding::Result);
            self.set_variable(name, value.into(), span);
        }
        for optional in &names[inputs.len()..] {
            if let Home::At(place) = self.home(optional) {
                self.emit(Op::Clear(place), span);
            }
        }
        self.emit(Op::Jump(0), span);
    }
}
