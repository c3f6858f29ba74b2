//! Keeps arrays in property lists, and the names of each list's properties in one of them, for a target that has
//! only the plainest property lists.

use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::helpers::call_helper;
use crate::convert::translate::{Context, Tree};

pub fn store_arrays_as_properties(tree: &mut Tree, context: &Context) {
    if !context.can(Properties::Put) {
        return;
    }
    if !context.can(Properties::All) && (tree.uses(Properties::All) || tree.uses(Properties::HasAny)) {
        tree.replace(|tree, expr| match expr.as_builtin()? {
            (Builtin::Properties(Properties::Put), inputs) => {
                Some(call_helper(tree, context, "put_property", inputs.to_vec()))
            }
            _ => None,
        });
    }
    if context.can(Arrays::New) {
        return;
    }
    let types = context.types(tree);
    tree.expressions(|tree, expr, within| {
        let (span, is_array) =
            (expr.span, expr.inputs().last().is_some_and(|last| types.of(last, within).may_be(Type::ARRAY)));
        match &mut expr.kind {
            ExprKind::Literal(Literal::Data(datum)) => {
                if let Some(made) = made_when_run(datum) {
                    *expr = made;
                }
            }
            ExprKind::Builtin(
                Builtin::Arrays(Arrays::New | Arrays::NewNested | Arrays::FromList),
                inputs,
            ) if inputs.len() == 1 => {
                inputs.push(Expr::number(1.0, span));
            }
            ExprKind::Builtin(Builtin::Lists(Lists::Item), inputs) if is_array => {
                *expr = call_helper(tree, context, "any_item", std::mem::take(inputs));
            }
            ExprKind::Builtin(Builtin::Lists(Lists::Count | Lists::Pick | Lists::IsMember), inputs)
                if is_array =>
            {
                let whole = inputs.split_off(inputs.len() - 1);
                inputs.push(call_helper(tree, context, "array_items", whole));
            }
            _ => {}
        }
    });
}

/// What makes a literal that is an array, or has one in it.
fn made_when_run(datum: &Datum) -> Option<Expr> {
    let (DatumKind::List(items) | DatumKind::Array { items, .. }) = &datum.kind else { return None };
    let literal = |datum: Datum| Expr::literal(Literal::Data(datum.clone().into()), datum.span);
    let items: Vec<Datum> = items.iter().filter(|item| !item.is_comment()).cloned().collect();
    let made: Vec<Option<Expr>> = items.iter().map(made_when_run).collect();
    let has_arrays = made.iter().any(Option::is_some);
    let list = if has_arrays {
        Expr::list(
            made.into_iter().zip(items).map(|(made, item)| made.unwrap_or_else(|| literal(item))).collect(),
            datum.span,
        )
    } else {
        literal(Datum::list(items, datum.span))
    };
    match datum.kind {
        DatumKind::Array { origin, .. } => Some(Expr::builtin(
            Arrays::FromList,
            vec![list, Expr::number(origin as f64, datum.span)],
            datum.span,
        )),
        _ => has_arrays.then_some(list),
    }
}
