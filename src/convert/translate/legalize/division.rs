//! Spares helpers where signs are known. For numbers that are not negative, the two kinds of remainder agree, and
//! so do rounding down and dropping the fraction.

use crate::ast::types::{Type, Within};
use crate::ast::*;
use crate::convert::translate::analysis::signs::Signs;
use crate::convert::translate::edits::retarget;
use crate::convert::translate::helpers::{helper, signs};
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;

pub fn use_known_signs(tree: &mut Tree, context: &Context) {
    let depends_on_sign = |expr: &Expr| match expr.operation() {
        Some(Builtin::Operator(operator)) => operator.divides() && operator != Operator::Divide,
        operation => matches!(operation, Some(Builtin::Math(Math::Abs | Math::Truncate))),
    };
    let signs_matter = !tree.helpers.is_empty() || walk::any(&tree.body, depends_on_sign);
    if context.is_tidying || !context.has(Feature::Fractions) || !signs_matter {
        return;
    }
    // What is dropped from a helper may have been all that made a variable negative.
    let first = signs(tree);
    tree.scopes(&mut |_, block, within| {
        if within.is_some() && block[0].span == crate::source::Span::NONE {
            walk::rewrite_blocks(block, &mut |block| {
                block.retain(|stmt| !is_for_negatives(stmt, &first, within));
            });
        }
    });
    let signs = signs(tree);
    tree.expressions(|_, expr, within| simplify(expr, context, &signs, within));
}

/// Whether it is `if x < 0 […]` of a number that never is.
fn is_for_negatives(stmt: &Stmt, signs: &Signs, within: Within) -> bool {
    let test = stmt.as_guarded().and_then(|branch| branch.condition.inputs_of(Operator::Less));
    test.is_some_and(|sides| sides[1].as_number() == Some(0.0) && signs.is_natural(&sides[0], within))
}

fn simplify(expr: &mut Expr, context: &Context, signs: &Signs, within: Within) {
    let (span, Some(builtin)) = (expr.span, expr.operation()) else { return };
    let other_kind = |operator| match operator {
        Operator::Remainder => Some(Operator::Modulo),
        Operator::Modulo => Some(Operator::Remainder),
        _ => None,
    };
    let replacement =
        |operator| other_kind(operator).filter(|&other| !context.can(operator) && context.can(other));
    let are_natural = || expr.inputs().iter().all(|input| signs.is_natural(input, within));
    match (builtin, expr.inputs()) {
        // The two kinds also agree on whether the result is zero.
        (Builtin::Operator(Operator::Equal | Operator::NotEqual), [rest, zero])
            if zero.as_number() == Some(0.0) =>
        {
            if let Some(other) = rest.as_binary().and_then(|(operator, ..)| replacement(operator)) {
                retarget(&mut expr.inputs_mut()[0], other);
            }
        }
        (Builtin::Math(Math::Abs), [number]) if are_natural() => *expr = number.clone(),
        _ if context.can(builtin) => {}
        (Builtin::Operator(Operator::FloorDivide), [a, b])
            if context.can(Math::Truncate) && are_natural() =>
        {
            let is_one = b.as_number() == Some(1.0);
            let quotient =
                if is_one { a.clone() } else { Expr::binary(Operator::Divide, a.clone(), b.clone()) };
            *expr = Expr::builtin(Math::Truncate, vec![quotient], span);
        }
        (Builtin::Math(Math::Truncate), [number]) if context.can(Operator::FloorDivide) && are_natural() => {
            let halves = number.inputs_of(Operator::Divide).filter(|halves| halves.len() == 2);
            let inputs =
                halves.map_or_else(|| vec![number.clone(), Expr::number(1.0, span)], <[Expr]>::to_vec);
            *expr = Expr::builtin(Operator::FloorDivide, inputs, span);
        }
        (Builtin::Operator(operator), _) => {
            if let Some(other) = replacement(operator).filter(|_| are_natural()) {
                retarget(expr, other);
            }
        }
        _ => {}
    }
}

/// For a target whose remainders take only whole numbers of 32 bits.
pub fn keep_fractions(tree: &mut Tree, context: &Context) {
    if !context.to.whole_remainders {
        return;
    }
    let types = context.types(tree);
    let is_large = |expr: &Expr| {
        expr.is(Operator::Power) || expr.as_number().is_some_and(|number| number.abs() > 40_000.0)
    };
    let may_be_wide = walk::any(&tree.body, is_large);
    tree.expressions(|tree, expr, within| {
        let is_fraction = |input: &Expr| types.of(input, within).may_be(Type::FRACTION);
        if let Some((operator @ (Operator::Remainder | Operator::Modulo), a, b)) = expr.as_binary()
            && (may_be_wide || is_fraction(a) || is_fraction(b))
        {
            let name =
                if operator == Operator::Modulo { "fractional_modulo" } else { "fractional_remainder" };
            *expr = Expr::call(helper(tree, context, name), expr.inputs().to_vec(), expr.span);
        }
    });
}
