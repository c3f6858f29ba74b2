//! Spells the turtle's commands as the target has them, once no more of them will be added.

use crate::ast::*;
use crate::convert::translate::analysis::pen_state::State;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn spell_pen_operations(tree: &mut Tree, context: &Context) {
    if !context.can(Pen::IsDown) && context.has(Feature::Expressions) && tree.uses(Pen::IsDown) {
        let name = tree.fresh("pen_is_down");
        let note = |is_down| Stmt::assign(name.clone(), Expr::truth(is_down, Span::NONE));
        tree.read_from_variable(Pen::IsDown, &name);
        tree.statements(|_, stmt, out| {
            let state = stmt.as_expr().and_then(State::set_by);
            out.push(stmt);
            out.extend(state.map(|state| note(state == State::DOWN)));
        });
        tree.prepend(vec![note(true)]);
    }
    if !context.can(Pen::Down) && context.can(Pen::Paint) && !tree.uses(Pen::Erase) {
        tree.substitute(Pen::Down, Pen::Paint);
    }
}

/// A turn to the right by `-a` is one to the left by `a`.
pub fn spell_turns(tree: &mut Tree, context: &Context) {
    if !context.can(Motion::Left) || !context.can(Motion::Right) {
        return;
    }
    for (turn, opposite) in [(Motion::Right, Motion::Left), (Motion::Left, Motion::Right)] {
        tree.replace(|_, expr| {
            let angle = expr.inputs_of(turn)?.first()?.inputs_of(Math::Negate)?;
            Some(Expr::builtin(opposite, angle.to_vec(), expr.span))
        });
    }
}
