//! What must hold after each phase. A debug build checks it. Each check names the first thing that should be gone.

use rustc_hash::FxHashSet;

use super::Context;
use crate::ast::*;
use crate::dialect::{Feature, NameKind};

type Fault = Option<&'static str>;

fn first(faults: &[(bool, &'static str)]) -> Fault {
    faults.iter().find(|fault| fault.0).map(|fault| fault.1)
}

fn has_operation(body: &[Stmt], test: impl Fn(Builtin) -> bool) -> bool {
    walk::any(body, |expr| expr.operation().is_some_and(&test))
}

pub(super) fn after_expand(body: &[Stmt], context: &Context) -> Fault {
    let mut defined = FxHashSet::default();
    first(&[
        (has_operation(body, |builtin| matches!(builtin, Builtin::Display(_))), "a display of objects"),
        (
            !context.is_tidying && !procedures(body).all(|procedure| defined.insert(&procedure.name)),
            "a second definition of a procedure",
        ),
    ])
}

pub(super) fn after_normalize(body: &[Stmt], context: &Context) -> Fault {
    let has_method = walk::any(body, |expr| matches!(expr.kind, ExprKind::Method(..)));
    let has_jump = walk::any_statement(body, |stmt| matches!(stmt.kind, StmtKind::Goto(_)));
    let keeps_rounds = context.can(Control::Round) || !context.has(Feature::Expressions);
    first(&[
        (
            walk::any_statement(body, |stmt| matches!(stmt.as_loop(), Some((Loop::Each { .. }, _)))),
            "a loop over objects",
        ),
        (has_method && !context.can(Object::New(Class::Turtle)), "a turtle object"),
        (has_jump && !context.from.has_words() && !context.has(Feature::Goto), "a jump"),
        (!keeps_rounds && walk::find_use(body, Control::Round).is_some(), "a question for a loop's round"),
    ])
}

pub(super) fn after_adapt(body: &[Stmt], context: &Context) -> Fault {
    let has_fill = walk::any_statement(body, |stmt| matches!(stmt.kind, StmtKind::Fill(..)));
    let concerns_window =
        |builtin| matches!(builtin, Builtin::Screen(Screen::Open | Screen::Wrap | Screen::Fence));
    let is_open_fill = |builtin| matches!(builtin, Builtin::Figure(Figure::BeginFill | Figure::EndFill));
    first(&[
        (has_operation(body, is_open_fill), "one end of a fill"),
        (!context.is_tidying && has_fill && !context.can(Pen::BeginFill), "a fill"),
        (!context.is_tidying && has_operation(body, concerns_window), "a command for the source's window"),
        (walk::find_use(body, Motion::Home).is_some(), "a `home` that keeps the heading"),
        (!context.has(Feature::Procedures) && procedures(body).next().is_some(), "a procedure"),
    ])
}

pub(super) fn after_legalize(body: &[Stmt], context: &Context) -> Fault {
    let is_reserved =
        |procedure: &Procedure| (context.target.writer().is_reserved)(&procedure.name, NameKind::Procedure);
    let has_break =
        walk::any_statement(body, |stmt| matches!(stmt.kind, StmtKind::Break | StmtKind::Continue));
    let has_comment = walk::any_statement(body, |stmt| matches!(stmt.kind, StmtKind::Comment { .. }));
    first(&[
        (!context.is_tidying && procedures(body).any(is_reserved), "a procedure with a reserved name"),
        (has_break && context.has(Feature::Expressions) && !context.has(Feature::Break), "a `break`"),
        (!context.is_tidying && has_comment && !context.has(Feature::Comments), "a comment"),
    ])
}
