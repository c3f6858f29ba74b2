//! Starts the target's turtle where the source's starts, and facing the same way.

use crate::ast::*;
use crate::convert::translate::{Context, Tree};

pub fn start_alike(tree: &mut Tree, context: &Context) {
    let (from, to) = (context.from.frame, context.to.frame);
    // Turtle objects are each set up where they are made.
    let Some(first) = walk::find(&tree.body, &is_motion).filter(|first| first.as_builtin().is_some()) else {
        return;
    };
    let (span, leading) = (first.span, leading_settings(&tree.body));
    let is_elsewhere = context.placement.apply(from.to_screen(from.start)) != to.to_screen(to.start);
    let is_turned = (from.bearing(from.start_heading) - to.bearing(to.start_heading)) % 360.0 != 0.0;
    let mut set_up = Vec::new();
    if is_elsewhere && !leading.contains(&Motion::JumpTo.into()) {
        set_up.push(Stmt::numeric(Motion::JumpTo, &[from.start.x, from.start.y], span));
    }
    if is_turned && !leading.contains(&Motion::SetHeading.into()) && walk::any(&tree.body, minds_heading) {
        set_up.push(Stmt::numeric(Motion::SetHeading, &[from.start_heading], span));
    }
    tree.prepend(set_up);
}

fn is_motion(expr: &Expr) -> bool {
    matches!(expr.operation(), Some(Builtin::Motion(_) | Builtin::Locate(_)))
}

fn minds_heading(expr: &Expr) -> bool {
    is_motion(expr)
        && !matches!(expr.operation(), Some(Builtin::Motion(Motion::JumpTo | Motion::JumpX | Motion::JumpY)))
}

/// The commands with which the top level starts, while they do the same wherever the turtle is and
/// whichever way it faces. They may make a set-up needless.
fn leading_settings(body: &[Stmt]) -> Vec<Builtin> {
    let setting = |stmt: &Stmt| {
        let (builtin, inputs) = stmt.as_command()?;
        let is_absolute = match builtin {
            Builtin::Motion(motion) => {
                matches!(motion, Motion::JumpTo | Motion::JumpX | Motion::JumpY | Motion::SetHeading)
            }
            Builtin::Pen(pen) => !matches!(pen, Pen::Dot | Pen::Label | Pen::LabelAlong | Pen::Flood),
            _ => matches!(builtin, Builtin::Screen(_)),
        };
        (is_absolute && inputs.iter().all(Expr::is_leaf)).then_some(builtin)
    };
    body.iter().filter(|stmt| stmt.is_action()).map_while(setting).collect()
}
