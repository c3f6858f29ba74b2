//! Takes our own helpers in a converted program for the operations that they stand for, so that a program does not
//! grow each time that it is converted.

use rustc_hash::FxHashMap;

use crate::ast::*;
use crate::convert::translate::{Context, Manner, Tree};
use crate::dialect::library;

pub fn recognize_helpers(tree: &mut Tree, context: &Context) {
    // The author may have changed one since, which only the verification shows.
    if context.manner == Manner::Literal || !context.is_fully_known() {
        return;
    }
    let known =
        procedures(&tree.body).filter_map(|each| Some((each.name.clone(), library::operation_of(each)?)));
    let operations: FxHashMap<Name, Builtin> = known.collect();
    if operations.is_empty() {
        return;
    }
    // Where turtles are objects, a helper commands the only one.
    let mut turtle = None;
    for helper in tree
        .body
        .extract_if(.., |stmt| stmt.as_procedure().is_some_and(|each| operations.contains_key(&each.name)))
    {
        turtle = turtle
            .or_else(|| walk::find(helper.alone(), &|expr| expr.receiver().is_some())?.receiver().cloned());
    }
    tree.replace(|_, expr| {
        let (builtin, inputs) = (*operations.get(expr.callee()?)?, expr.inputs().to_vec());
        Some(match turtle.as_ref().filter(|_| builtin.needs_turtle()) {
            Some(turtle) => Expr::method(turtle, builtin, inputs, expr.span),
            None => Expr::builtin(builtin, inputs, expr.span),
        })
    });
    *tree = Tree::new(std::mem::take(&mut tree.body), std::mem::take(&mut tree.globals));
}
