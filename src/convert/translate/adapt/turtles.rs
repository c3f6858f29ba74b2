//! Makes each of several turtles jump. Each has its own pen, so a jump must ask it whether that is down.

use crate::ast::*;
use crate::convert::translate::edits::{declaration, method};
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

pub fn jump_each_turtle(tree: &mut Tree, _: &Context) {
    for (jump, motion, wish, coordinates) in [
        (Motion::JumpX, Motion::MoveX, "jump_x", &["x"][..]),
        (Motion::JumpY, Motion::MoveY, "jump_y", &["y"]),
        (Motion::JumpTo, Motion::MoveTo, "jump_to", &["x", "y"]),
    ] {
        let is_it = |expr: &Expr| matches!(expr.kind, ExprKind::Method(found, _) if found == jump.into());
        if walk::any(&tree.body, is_it) {
            let name = tree.fresh(wish);
            tree.replace(|_, expr| {
                is_it(expr).then(|| Expr::call(name.clone(), expr.inputs().to_vec(), expr.span))
            });
            tree.prepend(vec![Stmt::define(jumping(name, motion, coordinates), Span::NONE)]);
        }
    }
}

/// A procedure that makes the turtle that it is given jump, by a `motion` with its pen up.
fn jumping(name: Name, motion: Motion, coordinates: &[&str]) -> Procedure {
    let span = Span::NONE;
    let parameters: Vec<Name> = ["mover"].iter().chain(coordinates).map(|&name| name.into()).collect();
    let inputs: Vec<Expr> = parameters.iter().map(|name| Expr::variable(name.clone(), span)).collect();
    let pen = |operation: Pen| method(&inputs[0], operation, &[], span);
    let body = vec![
        declaration("was_down".into(), pen(Pen::IsDown)),
        pen(Pen::Up).into(),
        method(&inputs[0], motion, &inputs[1..], span).into(),
        Stmt::branch(Expr::variable("was_down".into(), span), vec![pen(Pen::Down).into()], vec![]),
    ];
    Procedure::new(name, parameters, body)
}
