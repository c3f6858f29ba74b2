//! Takes `break` and `continue` out of loops, for targets that lack them.

use crate::ast::*;
use crate::convert::translate::analysis::loop_exits::LoopExit;

/// More `continue`s than this would nest the rest of their loop too deeply.
const MOST_SKIPS: usize = 20;

/// Replaces each of a loop's own exits of one kind.
pub(super) fn replace_exits(body: &mut Block, exit: LoopExit, replacement: &[Stmt]) {
    for mut stmt in std::mem::take(body) {
        if LoopExit::of(&stmt) == Some(exit) {
            body.extend_from_slice(replacement);
            continue;
        }
        if matches!(stmt.kind, StmtKind::If(..)) {
            walk::inner_blocks(&mut stmt, &mut |inner| replace_exits(inner, exit, replacement));
        }
        body.push(stmt);
    }
}

/// `if (c) { …; continue; } rest` is `if (c) { … } else { rest }`.
pub(super) fn skip_by_condition(body: &mut Block) {
    let skips = |stmt: &Stmt| {
        stmt.as_guarded().and_then(|branch| LoopExit::of(branch.body.last()?)) == Some(LoopExit::Continue)
    };
    if body.iter().filter(|stmt| skips(stmt)).count() >= MOST_SKIPS {
        return;
    }
    while let Some(at) = body.iter().rposition(skips) {
        let rest = body.split_off(at + 1);
        let Some(Branch { condition, body: mut first }) =
            body.pop().and_then(|stmt| stmt.as_guarded().cloned())
        else {
            return;
        };
        first.pop();
        if first.is_empty() {
            body.push(Stmt::branch(condition.inverted(), rest, first));
        } else {
            body.push(Stmt::either(condition, first, rest));
        }
    }
}

/// A loop with its `break`s and `continue`s as throws.
pub(super) fn without_breaks(mut stmt: Stmt) -> Stmt {
    let span = stmt.span;
    let caught = |tag: &str, body: Block| {
        Stmt::from(Expr::new(ExprKind::Catch(Box::new(Expr::text(tag, span)), body), span))
    };
    let throw = |tag: &str| [Stmt::command(Control::Throw, vec![Expr::text(tag, span)], span)];
    let StmtKind::Loop(_, body) = &mut stmt.kind else { return stmt };
    skip_by_condition(body);
    let breaks = LoopExit::Break.is_in(body);
    replace_exits(body, LoopExit::Break, &throw("done"));
    if LoopExit::Continue.is_in(body) {
        replace_exits(body, LoopExit::Continue, &throw("next"));
        *body = vec![caught("next", std::mem::take(body))];
    }
    if breaks { caught("done", vec![stmt]) } else { stmt }
}
