//! Spells the turtle's commands as the target has them, once no more of them will be added.

use crate::ast::*;
use crate::convert::translate::analysis::pen_state::State;
use crate::convert::translate::edits::{keep_width_in, retarget};
use crate::convert::translate::helpers::call_helper;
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
    if !context.can(Pen::Width)
        && context.can(Pen::SetWidth)
        && !context.from.has_words()
        && tree.uses(Pen::Width)
    {
        ask_width_as_number(tree, context);
    }
    if !context.can(Pen::Down) && context.can(Pen::Paint) && !tree.uses(Pen::Erase) {
        tree.substitute(Pen::Down, Pen::Paint);
    }
}

/// Berkeley Logo gives a pen's width as a list of two numbers, which helpers take apart or hand back. Other targets give
/// one number, or need a variable to remember it.
fn ask_width_as_number(tree: &mut Tree, context: &Context) {
    tree.replace(|_, expr| expr.inputs_of(Lists::First)?.first().filter(|list| list.is(Pen::Width)).cloned());
    if context.can(Pen::Thickness) {
        return tree.substitute(Pen::Width, Pen::Thickness);
    }
    let name = tree.fresh("pen_width");
    tree.read_from_variable(Pen::Width, &name);
    keep_width_in(tree, name);
}

/// A target whose arcs go from one heading to another has only the whole circle in common with the others.
pub fn spell_arcs(tree: &mut Tree, context: &Context) {
    if context.can(Motion::ArcBetween) {
        tree.replace(|tree, expr| {
            let inputs =
                expr.inputs_of(Motion::ArcAround).filter(|inputs| inputs[0].as_number() != Some(360.0))?;
            Some(call_helper(tree, context, "arc_ahead", inputs.to_vec()))
        });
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
