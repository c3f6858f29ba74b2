//! Spells the turtle's commands as the target has them, once no more of them will be added.

use crate::ast::*;
use crate::convert::translate::analysis::pen_state::State;
use crate::convert::translate::edits::retarget;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn spell_pen_operations(tree: &mut Tree, context: &Context) {
    if !context.can(Pen::IsDown) && context.has(Feature::Expressions) && tree.uses(Pen::IsDown) {
        let name = tree.fresh("pen_is_down");
        let note = |is_down| Stmt::assign(name.clone(), Expr::truth(is_down, Span::NONE));
        tree.read_from_variable(Pen::IsDown, &name);
        tree.statements(|_, stmt, out| {
            let state = stmt.as_expr().and_then(State::set_by).filter(|&state| state != State::EITHER);
            out.push(stmt);
            out.extend(state.map(|state| note(state == State::DOWN)));
        });
        tree.prepend(vec![note(true)]);
    }
    if !context.can(Pen::Down) && context.can(Pen::Paint) && !tree.uses(Pen::Erase) {
        tree.substitute(Pen::Down, Pen::Paint);
    }
}

/// A turn to the right by `-a` is one to the left by `a`, and a walk forward by `-a` is one back.
pub fn spell_turns(tree: &mut Tree, context: &Context) {
    if !context.can(Motion::Left) || !context.can(Motion::Right) {
        return;
    }
    let opposites = [(Motion::Right, Motion::Left), (Motion::Forward, Motion::Back)];
    let opposites =
        opposites.into_iter().filter(|pair| context.can(pair.1)).flat_map(|(a, b)| [(a, b), (b, a)]);
    let opposites: Vec<(Motion, Motion)> = opposites.collect();
    walk::rewrite_expressions(&mut tree.body, &mut |expr| {
        let is_negative =
            |amount: &Expr| amount.is(Math::Negate) || amount.as_number().is_some_and(|amount| amount < 0.0);
        if expr.inputs().last().is_some_and(is_negative)
            && let Some(&(_, opposite)) =
                opposites.iter().find(|pair| expr.operation() == Some(pair.0.into()))
            && let Some(amount) = expr.inputs_mut().last_mut()
        {
            *amount = amount.take().negated();
            retarget(expr, opposite);
        }
    });
}
