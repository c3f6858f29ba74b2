//! Gives a variable to each loop that is asked which round it is in.

use crate::ast::*;
use crate::convert::translate::analysis::{asks_round, calls::callees};
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;

/// Where there is no `REPCOUNT`, a loop whose round is asked for gets a variable.
pub fn name_repcounts(tree: &mut Tree, context: &Context) {
    let is_forever = |stmt: &Stmt| matches!(stmt.as_loop(), Some((Loop::Forever, _)));
    let keeps_rounds = context.can(Control::Round)
        && (context.has(Feature::ForeverLoop) || !walk::any_statement(&tree.body, is_forever));
    if keeps_rounds || !context.has(Feature::Expressions) || !tree.uses(Control::Round) {
        return;
    }
    // A procedure that asks for its caller's round finds it by dynamic scope, under one name for all.
    let is_shared = procedures(&tree.body).any(|procedure| asks_round(&procedure.body));
    let shared = is_shared.then(|| tree.fresh("round_number"));
    tree.detached(|tree, body| name_repcounts_in(tree, body, shared.as_ref(), &mut Vec::new()));
    tree.expressions(|_, expr, within| {
        if expr.is(Control::Round) {
            *expr = shared
                .clone()
                .filter(|_| within.is_some())
                .map_or(Expr::number(-1.0, expr.span), |name| Expr::variable(name, expr.span));
        }
    });
}

fn name_repcounts_in(tree: &mut Tree, block: &mut Block, shared: Option<&Name>, outer: &mut Vec<Name>) {
    for stmt in block {
        let mut own = None;
        if let StmtKind::Loop(kind, body) = &mut stmt.kind
            && kind.counts_rounds()
            && (asks_round(body) || (shared.is_some() && !callees(body).is_empty()))
        {
            let variable = shared.cloned().unwrap_or_else(|| tree.counter(outer, body));
            let to = if let Loop::Count(count) = &mut **kind {
                count.take()
            } else {
                Expr::number(Loop::ENDLESS, stmt.span)
            };
            **kind = Loop::Range {
                variable: variable.clone(),
                from: Expr::number(1.0, stmt.span),
                to,
                step: Some(Expr::number(1.0, stmt.span)),
            };
            own = Some(variable);
        }
        outer.extend(own.clone());
        walk::inner_blocks(stmt, &mut |inner| name_repcounts_in(tree, inner, shared, outer));
        if let (Some(variable), StmtKind::Loop(_, body)) = (own, &mut stmt.kind) {
            outer.pop();
            walk::rewrite_expressions(body, &mut |expr| {
                if expr.is(Control::Round) {
                    *expr = Expr::variable(variable.clone(), expr.span);
                }
            });
        }
    }
}
