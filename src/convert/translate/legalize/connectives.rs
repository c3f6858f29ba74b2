//! Bridges `and` and `or` with a short cut and without.

use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::analysis::calls::reaching;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;

pub fn adapt_connectives(tree: &mut Tree, context: &Context) {
    if context.can(Logic::And) || !context.has(Feature::Expressions) {
        return;
    }
    let is_action = |expr: &Expr| expr.operation().is_some_and(|builtin| !builtin.is_pure());
    let active = reaching(&tree.body, |procedure| {
        walk::any(&procedure.body, is_action) || !scope::assigned_outside(procedure).is_empty()
    });
    tree.expressions(|_, expr, _| {
        let Some((connective @ Builtin::Logic(Logic::And | Logic::Or), inputs)) = expr.as_builtin() else {
            return;
        };
        let (is_and, span) = (connective == Logic::And.into(), expr.span);
        let has_effect = |input: &Expr| {
            input.contains(&|part| {
                is_action(part) || part.callee().is_some_and(|callee| active.contains(callee))
            })
        };
        let join = |left, right| match (has_effect(&right), is_and) {
            (true, _) => Expr::builtin(connective, vec![left, right], span),
            (false, true) => Expr::binary(Operator::AndThen, left, right),
            (false, false) => Expr::binary(Operator::OrElse, left, right),
        };
        *expr = inputs.iter().cloned().reduce(join).unwrap_or(Expr::truth(is_and, span));
    });
}

/// `Logic::And` works out both sides, which is harmless if the second cannot fail or act.
pub fn make_connectives_eager(tree: &mut Tree, context: &Context) {
    if !context.can(Logic::And) {
        return;
    }
    let types = context.types(tree);
    tree.expressions(|_, expr, within| {
        let Some((operator @ (Operator::AndThen | Operator::OrElse), left, right)) = expr.as_binary() else {
            return;
        };
        let may_fail = |part: &Expr| match part.as_builtin() {
            Some((Builtin::Operator(operator), [_, by])) if operator.divides() => {
                by.as_number().is_none_or(|by| by == 0.0)
            }
            Some((
                Builtin::Operator(Operator::Equal | Operator::NotEqual)
                | Builtin::Logic(_)
                | Builtin::Locate(_),
                _,
            )) => false,
            Some((Builtin::Operator(operator), inputs)) => {
                operator == Operator::Power
                    || inputs.iter().any(|input| !types.of(input, within).is(Type::NUMBER | Type::TRUTH))
            }
            _ => !part.is_leaf(),
        };
        let (span, is_and, [left, right]) =
            (expr.span, operator == Operator::AndThen, [left, right].map(Expr::clone));
        if !right.contains(&may_fail) {
            *expr = Expr::builtin(if is_and { Logic::And } else { Logic::Or }, vec![left, right], span);
        } else if !context.can(operator) {
            let decided = Expr::truth(!is_and, span);
            *expr = Expr::builtin(
                Logic::Choose,
                if is_and { vec![left, right, decided] } else { vec![left, decided, right] },
                span,
            );
        }
    });
}
