//! Drops the rounding that a source does unasked to a loop's count or in a remainder, where the number is whole anyway.

use crate::ast::types::{Type, Within};
use crate::ast::*;
use crate::convert::translate::{Context, Tree};

pub fn drop_idle_rounding(tree: &mut Tree, context: &Context) {
    if !tree.uses(Math::Round) {
        return;
    }
    let types = context.types(tree);
    let simplify = |number: &mut Expr, within: Within| {
        if number.inputs_of(Math::Round).is_some_and(|inputs| types.of(&inputs[0], within).is(Type::WHOLE)) {
            *number = number.inputs_mut()[0].take();
        }
    };
    tree.expressions(|_, expr, within| {
        if expr.is(Operator::Remainder) {
            expr.inputs_mut().iter_mut().for_each(|input| simplify(input, within));
        }
    });
    tree.scopes(&mut |_, block, within| {
        walk::rewrite_blocks(block, &mut |block| {
            for stmt in block {
                if let StmtKind::Loop(kind, _) = &mut stmt.kind
                    && let Loop::Count(count) = &mut **kind
                {
                    simplify(count, within);
                }
            }
        });
    });
}
