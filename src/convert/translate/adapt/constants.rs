//! Works out constant arithmetic, for targets without expressions.

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;

pub fn fold_constants(tree: &mut Tree, context: &Context) {
    if context.has(Feature::Expressions) {
        return;
    }
    tree.replace(|_, expr| value(expr).map(|value| Expr::number(tidy(value), expr.span)));
    // Such a target takes no negative count.
    tree.statements(|_, stmt, out| match stmt.as_loop() {
        Some((Loop::Count(count), _)) if count.as_number().is_some_and(|count| count < 0.0) => {}
        _ => out.push(stmt),
    });
}

/// The result of one operation on constants.
fn value(expr: &Expr) -> Option<f64> {
    let value = match expr.as_builtin()? {
        (Builtin::Operator(operator), [a, b]) => operator.on_numbers(a.as_number()?, b.as_number()?)?,
        (Builtin::Math(Math::Negate), [number]) => -number.as_number()?,
        _ => return None,
    };
    value.is_finite().then_some(value)
}
