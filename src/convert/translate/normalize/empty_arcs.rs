//! An arc with no angle is nothing, and one with no radius is a turn on the spot.

use crate::ast::{Builtin, Expr, Motion, Pen, Stmt};
use crate::convert::translate::{Context, Tree};

pub fn drop_empty_arcs(tree: &mut Tree, context: &Context) {
    tree.statements(|_, stmt, out| match stmt.as_command() {
        Some((Builtin::Motion(Motion::Arc), [angle, _])) if angle.as_number() == Some(0.0) => {}
        Some((Builtin::Motion(Motion::Arc), [angle, radius])) if radius.as_number() == Some(0.0) => {
            out.push(Stmt::command(Pen::Dot, vec![], stmt.span));
            out.push(Stmt::command(Motion::Right, vec![angle.clone()], stmt.span));
        }
        _ => out.push(stmt),
    });
    // Clockwise, the two kinds of arc are the same.
    let (lacked, kept) = if context.can(Motion::ArcRight) {
        (Motion::Arc, Motion::ArcRight)
    } else {
        (Motion::ArcRight, Motion::Arc)
    };
    tree.replace(|_, expr| {
        let inputs = expr
            .inputs_of(lacked)
            .filter(|inputs| inputs.iter().all(|input| input.as_number() > Some(0.0)))?;
        Some(Expr::builtin(kept, inputs.to_vec(), expr.span))
    });
}
