//! Writes random numbers as the target takes them, or gives it a generator.

use crate::ast::*;
use crate::convert::loss::{Loss, Remark};
use crate::convert::translate::edits::{drop_commands, returning};
use crate::convert::translate::helpers::{call_helper, signs};
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::runtime::{Lehmer, Quirk};
use crate::source::Span;

pub fn adapt_random(tree: &mut Tree, context: &Context) {
    let is_random = |expr: &Expr| expr.is(Math::Random) || expr.is(Lists::Pick);
    let Some(span) = tree.place_of(is_random) else { return };
    let signs = signs(tree);
    tree.expressions(|tree, expr, within| {
        let Some([low, high]) = expr.inputs_of(Math::Random) else { return };
        let is_refused = context.to.refuses(Refusal::NegativeRandom) && !signs.is_natural(low, within);
        if low.as_number() == Some(0.0) || is_refused || !context.has(Feature::RandomRanges) {
            *expr = if low.is_leaf() {
                let count = high.clone().minus(low.clone()).plus(1.0);
                Expr::builtin(Math::Random, vec![count], expr.span).plus_value(low.clone())
            } else {
                call_helper(tree, context, "random_between", expr.inputs().to_vec())
            };
        }
    });
    match context.generator {
        Some(generator) => {
            tree.losses.add(Loss::Surprise, span);
            carry_generator(tree, context, generator);
        }
        None if context.quirk(Quirk::Random).is_some() => tree.losses.remark(Remark::OwnRandom, span),
        None => {}
    }
}

/// Its state is in an object, as the target's functions cannot assign to a variable of the top level.
fn carry_generator(tree: &mut Tree, context: &Context, generator: Lehmer) {
    let (span, name, state) = (Span::NONE, tree.fresh("random"), tree.fresh("random_state"));
    drop_commands(&mut tree.body, context, |builtin| builtin == Math::Reseed.into());
    tree.replace(|_, expr| Some(Expr::call(name.clone(), expr.inputs_of(Math::Random)?.to_vec(), expr.span)));
    let holder = Expr::variable(state.clone(), span);
    let get = Expr::builtin(Object::Get(Field::X), vec![holder.clone()], span);
    let set = |value| Stmt::command(Object::Set(Field::X), vec![holder.clone(), value], span);
    let modulus = Expr::number(Lehmer::MODULUS as f64, span);
    let body = vec![
        Stmt::comment(" A whole number from 0 up to just below the limit, which looks random.", false, span),
        set(Expr::binary(Operator::Remainder, get.clone().times(Lehmer::MULTIPLIER as f64), modulus)),
        returning(Expr::binary(Operator::Remainder, get, Expr::variable("limit".into(), span))),
    ];
    tree.prepend(vec![
        Stmt::define(Procedure::new(name, ["limit".into()], body), span),
        Stmt::assign(state, Expr::builtin(Object::New(Class::Position), vec![], span)),
        set(Expr::number(generator.state as f64, span)),
        Stmt::comment(" Another number here gives other choices.", true, span),
    ]);
}
