//! Finds the loops and the procedures that may never end, and whether they have a way out.

use super::rebinding::Rebinding;
use crate::ast::walk::{self, Node};
use crate::ast::*;

/// Python's names for what ends a program, or waits for its user.
const LEAVING: [&str; 10] =
    ["exit", "quit", "bye", "input", "textinput", "numinput", "stdin", "done", "mainloop", "exitonclick"];

/// For a loop that is written to go on, as `while True` and `while playing` are, whether its condition can change.
pub(super) fn condition_may_end(kind: &Loop, body: &[Stmt], rebinding: Option<&Rebinding>) -> Option<bool> {
    let Some(flag) = flag_of(kind) else { return is_endless(kind).then_some(false) };
    let mentions = |node: &Node| match node {
        Node::Stmt(stmt) => matches!(&stmt.kind, StmtKind::Assign(name, _) if name == flag),
        Node::Expr(expr) => expr.as_variable() == Some(flag),
    };
    Some(rebinding?.may_flip(flag)? || any_node(body, mentions))
}

/// The variable of `while x`, `while not x` or `while x == True`.
fn flag_of(kind: &Loop) -> Option<&Name> {
    let Loop::While(condition) = kind else { return None };
    match condition.inputs() {
        [] => condition.as_variable(),
        [flag] if condition.is(Logic::Not) => flag.as_variable(),
        [flag, truth]
            if condition.operation().is_some() && matches!(truth.as_literal(), Some(Literal::Bool(_))) =>
        {
            flag.as_variable().filter(|_| !condition.is(Access::Call))
        }
        _ => None,
    }
}

fn is_endless(kind: &Loop) -> bool {
    let (Loop::While(condition) | Loop::DoWhile(condition)) = kind else {
        return matches!(kind, Loop::Forever);
    };
    match condition.as_literal() {
        Some(&Literal::Bool(truth)) => truth,
        Some(&Literal::Integer(integer)) => integer != 0,
        _ => condition.as_text().is_some_and(|word| parse_truth(word) == Some(true)),
    }
}

/// The variable or the attribute that it is.
fn python_name(expr: &Expr) -> Option<&str> {
    expr.inputs_of(Access::Attribute)
        .map_or(expr.as_variable(), |parts| parts[1].as_text())
        .map(|name| &**name)
}

/// Whether it may end the program, jump out of its callers, or read input, which may end.
fn may_leave(node: &Node) -> bool {
    match node {
        Node::Stmt(stmt) => matches!(stmt.kind, StmtKind::Exit | StmtKind::Unread(_)),
        Node::Expr(expr) => match expr.operation() {
            Some(Builtin::Input(input)) => input != Input::IsWaiting,
            Some(Builtin::Control(Control::Throw) | Builtin::Evaluate(_)) => true,
            // To pass on an exception that was caught is no more a way out than any other error is.
            Some(Builtin::Access(Access::Raise)) => {
                expr.inputs()[0].as_variable().is_none_or(|name| name.starts_with(char::is_uppercase))
            }
            Some(Builtin::Device(device)) => device == Device::ClearTimer || device.is_dialog(),
            _ => python_name(expr).is_some_and(|name| LEAVING.contains(&name)),
        },
    }
}

fn any_node(body: &[Stmt], test: impl Fn(&Node) -> bool) -> bool {
    let mut is_found = false;
    walk::nodes(body, &mut |node| is_found |= test(&node));
    is_found
}

/// Whether a `break` in a loop's body is that loop's own.
fn breaks(body: &[Stmt]) -> bool {
    body.iter().any(|stmt| {
        let mut is_found = matches!(stmt.kind, StmtKind::Break);
        walk::parts(stmt, &mut |part| {
            is_found |= matches!(part, walk::Part::Block(inner) if stmt.as_loop().is_none() && breaks(inner));
        });
        is_found
    })
}

/// Whether the text of a loop's body has one. A procedure that it calls may have another.
pub(super) fn has_way_out(body: &[Stmt]) -> bool {
    let returns = |node: &Node| match node {
        Node::Stmt(stmt) => {
            matches!(stmt.kind, StmtKind::Return(_) | StmtKind::MaybeReturn(_) | StmtKind::Goto(_))
        }
        Node::Expr(expr) => expr.is(Access::Yield),
    };
    breaks(body) || any_node(body, |node| returns(node) || may_leave(node))
}

/// Whether it calls itself, or sets a timer for itself, whatever happens.
pub(super) fn always_recurs(procedure: &Procedure) -> bool {
    let is_own = |expr: &Expr| python_name(expr) == Some(&*procedure.name);
    let recurs = |expr: &Expr| match expr.inputs_of(Access::Call) {
        Some([callee, handler, ..]) if python_name(callee) == Some("ontimer") => is_own(handler),
        Some([callee, ..]) => callee.as_variable().is_some() && is_own(callee),
        _ => expr.callee().is_some_and(|callee| callee.eq_ignore_ascii_case(&procedure.name)),
    };
    let call = procedure.body.iter().position(|stmt| stmt.as_expr().is_some_and(recurs));
    call.is_some_and(|call| !has_way_out(&procedure.body[..call]))
}

/// Whether a call of one of the program's own procedures, or one of its handlers, may be a way out of any loop.
pub fn calls_may_leave(script: &Script) -> bool {
    let own =
        script.modules.iter().filter(|module| !python_names::is_provided(&module.0)).map(|module| &module.1);
    let leaves =
        |stmt: &Stmt| stmt.as_procedure().is_some_and(|procedure| any_node(&procedure.body, may_leave));
    own.chain([&script.body]).any(|body| walk::any_statement(body, leaves))
}
