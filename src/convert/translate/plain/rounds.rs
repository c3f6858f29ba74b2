//! Gives a variable to each loop that is asked which round it is in.

use super::Rewrite;
use super::loops::ENDLESS;
use crate::ast::*;
use crate::dialect::Feature;

impl Rewrite<'_> {
    /// Where there is no `REPCOUNT`, a loop whose round is asked for gets a variable.
    pub(super) fn name_rounds(&mut self) {
        let keeps_rounds = self.can(Control::Round)
            && (self.has(Feature::ForeverLoop)
                || walk::find_statement(
                    &self.body,
                    |stmt| matches!(&stmt.kind, StmtKind::Loop(kind, _) if matches!(**kind, Loop::Forever)),
                )
                .is_none());
        if keeps_rounds || !self.has(Feature::Expressions) || !self.uses(Control::Round) {
            return;
        }
        // A procedure that asks for its caller's round finds it by dynamic scope, under one name for all.
        let is_shared = procedures(&self.body).any(|procedure| asks_round(&procedure.body));
        let shared = is_shared.then(|| self.fresh("round_number"));
        self.detached(|rewrite, body| rewrite.name_rounds_in(body, shared.as_ref(), &mut Vec::new()));
        self.expressions(|_, expr, within| {
            if expr.inputs_of(Control::Round).is_some() {
                *expr = shared
                    .clone()
                    .filter(|_| within.is_some())
                    .map_or(Expr::number(-1.0, expr.span), |name| Expr::variable(name, expr.span));
            }
        });
    }

    fn name_rounds_in(&mut self, block: &mut Block, shared: Option<&Name>, outer: &mut Vec<Name>) {
        for stmt in block {
            let mut own = None;
            if let StmtKind::Loop(kind, body) = &mut stmt.kind
                && matches!(**kind, Loop::Count(_) | Loop::Forever)
                && (asks_round(body) || (shared.is_some() && !super::calls::callees(body).is_empty()))
            {
                let variable = shared.cloned().unwrap_or_else(|| self.counter(outer, body));
                let to = if let Loop::Count(count) = &mut **kind {
                    count.take()
                } else {
                    Expr::number(ENDLESS, stmt.span)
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
            walk::inner_blocks(stmt, &mut |inner| self.name_rounds_in(inner, shared, outer));
            if let (Some(variable), StmtKind::Loop(_, body)) = (own, &mut stmt.kind) {
                outer.pop();
                walk::rewrite_expressions(body, &mut |expr| {
                    *expr = if expr.inputs_of(Control::Round).is_some() {
                        Expr::variable(variable.clone(), expr.span)
                    } else {
                        expr.take()
                    }
                });
            }
        }
    }
}

/// Whether `body` asks for the round of the loop whose body it is.
fn asks_round(body: &[Stmt]) -> bool {
    body.iter().any(|stmt| {
        let has_own_rounds =
            matches!(&stmt.kind, StmtKind::Loop(kind, _) if matches!(**kind, Loop::Count(_) | Loop::Forever));
        let mut asks = false;
        walk::parts(stmt, &mut |part| match part {
            walk::Part::Expr(expr) => asks |= expr.contains(&|part| part.inputs_of(Control::Round).is_some()),
            walk::Part::Block(inner) => asks |= !has_own_rounds && asks_round(inner),
        });
        asks
    })
}
