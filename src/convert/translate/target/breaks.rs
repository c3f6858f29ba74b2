//! Takes `break` and `continue` out of loops, for targets that lack them.

use crate::ast::*;

/// Whether `body` has a `continue`, or else a `break`, that belongs to the loop whose body it is.
pub(super) fn has_own(body: &[Stmt], is_continue: bool) -> bool {
    body.iter().any(|stmt| match &stmt.kind {
        StmtKind::If(branches, otherwise) => {
            has_own(otherwise, is_continue)
                || branches.iter().any(|branch| has_own(&branch.body, is_continue))
        }
        StmtKind::Continue => is_continue,
        StmtKind::Break => !is_continue,
        _ => false,
    })
}

/// Replaces each of those with `replacement`.
pub(super) fn replace_own(body: &mut Block, is_continue: bool, replacement: &[Stmt]) {
    for mut stmt in std::mem::take(body) {
        match stmt.kind {
            StmtKind::Continue | StmtKind::Break if has_own(std::slice::from_ref(&stmt), is_continue) => {
                body.extend_from_slice(replacement)
            }
            StmtKind::If(..) => {
                walk::inner_blocks(&mut stmt, &mut |inner| replace_own(inner, is_continue, replacement));
                body.push(stmt);
            }
            _ => body.push(stmt),
        }
    }
}

/// `if (c) { …; continue; } rest` is `if (c) { … } else { rest }`.
pub(super) fn skip_by_condition(body: &mut Block) {
    let skips = |stmt: &Stmt| match &stmt.kind {
        StmtKind::If(branches, otherwise) if branches.len() == 1 && otherwise.is_empty() => {
            matches!(branches[0].body.last(), Some(Stmt { kind: StmtKind::Continue, .. }))
        }
        _ => false,
    };
    let Some(at) =
        body.iter().position(skips).filter(|_| body.iter().filter(|stmt| skips(stmt)).count() < 20)
    else {
        return;
    };
    let mut rest = body.split_off(at + 1);
    skip_by_condition(&mut rest);
    if let Some(StmtKind::If(mut branches, _)) = body.pop().map(|stmt| stmt.kind) {
        let Branch { condition, body: mut first } = branches.remove(0);
        first.pop();
        body.push(if first.is_empty() {
            Stmt::branch(condition.inverted(), rest, first)
        } else {
            Stmt::either(condition, first, rest)
        });
    }
}

/// `break` and `continue` as throws.
pub(super) fn without_breaks(mut stmt: Stmt) -> Stmt {
    let span = stmt.span;
    let caught = |tag: &str, body: Block| {
        Stmt::from(Expr::new(ExprKind::Catch(Box::new(Expr::text(tag, span)), body), span))
    };
    let throw = |tag: &str| [Stmt::command(Control::Throw, vec![Expr::text(tag, span)], span)];
    let StmtKind::Loop(_, body) = &mut stmt.kind else { return stmt };
    skip_by_condition(body);
    let breaks = has_own(body, false);
    replace_own(body, false, &throw("done"));
    if has_own(body, true) {
        replace_own(body, true, &throw("next"));
        *body = vec![caught("next", std::mem::take(body))];
    }
    if breaks { caught("done", vec![stmt]) } else { stmt }
}
