//! Starts the target's turtle where the source's starts, and facing the same way.

use crate::ast::*;
use crate::convert::translate::{Context, Tree, TurtleForm};
use crate::source::Span;

pub(super) fn start_alike(tree: &mut Tree, context: &Context) {
    let (from, to) = (context.from.frame, context.to.frame);
    // Several turtles are each set up where they are made.
    if !matches!(tree.turtles, TurtleForm::One(_)) || !walk::any(&tree.body, is_motion) {
        return;
    }
    let is_elsewhere = context.placement.apply(from.to_screen(from.start)) != to.to_screen(to.start);
    let is_turned = (from.bearing(from.start_heading) - to.bearing(to.start_heading)) % 360.0 != 0.0;
    let set_up = [
        is_elsewhere.then(|| Stmt::numeric(Motion::JumpTo, &[from.start.x, from.start.y], Span::NONE)),
        is_turned.then(|| Stmt::numeric(Motion::SetHeading, &[from.start_heading], Span::NONE)),
    ];
    tree.prepend(set_up.into_iter().flatten().collect());
}

fn is_motion(expr: &Expr) -> bool {
    expr.operation().is_some_and(|builtin| builtin.draws() || matches!(builtin, Builtin::Locate(_)))
}
