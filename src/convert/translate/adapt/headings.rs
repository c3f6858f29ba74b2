//! Bridges headings that stay between 0 and 360, and those that are the sum of all turns.

use rustc_hash::FxHashSet;

use super::measures::saved_measures;
use crate::ast::*;
use crate::convert::translate::helpers::call_helper;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::Cause;
use crate::runtime::Quirk;

fn is_heading(expr: &Expr) -> bool {
    matches!(
        expr.operation(),
        Some(Builtin::Locate(Locate::Heading | Locate::Towards | Locate::TowardsPoint))
    )
}

pub fn wrap_headings(tree: &mut Tree, context: &Context) -> Result {
    if context.from.wraps_heading == context.to.wraps_heading || !walk::any(&tree.body, is_heading) {
        return Ok(());
    }
    // The questions whose answers only go back to the turtle, by their places.
    let (saved, mut returned) = (saved_measures(&tree.body), FxHashSet::default());
    walk::statements(&tree.body, |stmt| match (stmt.as_assignment(), stmt.as_expr()) {
        (Some((name, value)), _) if saved.contains_key(name) => drop(returned.insert(value.span)),
        (_, Some(command))
            if matches!(
                command.operation(),
                Some(Builtin::Motion(Motion::SetHeading | Motion::Left | Motion::Right))
            ) =>
        {
            command.operands().iter().for_each(|angle| note_terms(angle, &mut returned));
        }
        _ => {}
    });
    let is_observed = |expr: &Expr| is_heading(expr) && !returned.contains(&expr.span);
    if context.to.wraps_heading {
        let place = tree.place_of(is_observed).filter(|_| context.quirk(Quirk::UnboundedHeading).is_some());
        return refuse(Cause::Differs("a heading after a whole turn"), place);
    }
    tree.replace(|tree, expr| {
        is_observed(expr).then(|| call_helper(tree, context, "compass", vec![expr.clone()]))
    });
    Ok(())
}

/// Notes the terms of a sum, which whole turns do not change.
fn note_terms(angle: &Expr, terms: &mut FxHashSet<crate::source::Span>) {
    match angle.operation() {
        Some(Builtin::Operator(Operator::Add | Operator::Subtract) | Builtin::Math(Math::Negate)) => {
            angle.inputs().iter().for_each(|term| note_terms(term, terms));
        }
        _ => terms.extend(is_heading(angle).then_some(angle.span)),
    }
}
