//! Moves coordinates, distances and headings from the source's frame to the target's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::measures::{Measure, measures, saved_measures};
use crate::ast::*;
use crate::convert::placement::Placement;

use crate::convert::translate::helpers::call_helper;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Cause, Feature};
use crate::drawing::normalize_degrees;

/// The operation that takes two coordinates where `builtin` takes a point.
fn with_coordinates(builtin: Builtin) -> Option<Builtin> {
    Some(match builtin {
        Builtin::Motion(Motion::MoveToPoint) => Motion::MoveTo.into(),
        Builtin::Motion(Motion::JumpToPoint) => Motion::JumpTo.into(),
        Builtin::Motion(Motion::WalkToPoint) => Motion::WalkTo.into(),
        Builtin::Locate(Locate::TowardsPoint) => Locate::Towards.into(),
        Builtin::Locate(Locate::DistanceToPoint) => Locate::Distance.into(),
        _ => return None,
    })
}

/// An operation on a point as one on the two items of a list.
fn as_list(expr: &Expr) -> Option<Expr> {
    let apply = |builtin: Builtin, inputs| Expr::builtin(builtin, inputs, expr.span);
    match expr.as_builtin()? {
        (Builtin::Locate(Locate::Position), []) => Some(apply(
            Lists::List.into(),
            [Locate::X, Locate::Y].map(|axis| apply(axis.into(), vec![])).into(),
        )),
        (builtin, [point]) if point.is_pure() => {
            let items = [Lists::First, Lists::Last].map(|end| apply(end.into(), vec![point.clone()]));
            Some(apply(with_coordinates(builtin)?, items.into()))
        }
        _ => None,
    }
}

pub fn reframe(tree: &mut Tree, context: &Context) -> Result {
    // No target has a `Home` that can be relied on to keep the heading.
    let start = context.from.frame.start;
    tree.statements(|_, stmt, out| {
        let is_home = stmt.is_command(Motion::Home);
        out.push(if is_home { Stmt::numeric(Motion::MoveTo, &[start.x, start.y], stmt.span) } else { stmt });
    });
    if context.from.frame != context.to.frame || context.placement != Placement::IDENTITY {
        let keeps_places = [Measure::X, Measure::Y].map(|axis| conversion(context, axis)) == [(1.0, 0.0); 2];
        if !keeps_places || !context.can(Locate::Position) {
            split_points(tree, context)?;
        }
        let saved = saved_measures(&tree.body);
        tree.scopes(&mut |_, block, _| reframe_block(context, block, &saved));
    }
    Ok(())
}

/// Makes each saved point two variables.
fn split_points(tree: &mut Tree, context: &Context) -> Result {
    let mut points: Vec<Name> = saved_measures(&tree.body)
        .into_iter()
        .filter(|(_, measure)| *measure == Measure::Point)
        .map(|(name, _)| name)
        .collect();
    points.sort();
    let pairs: FxHashMap<Name, [Name; 2]> = points
        .into_iter()
        .map(|name| (name.clone(), ["x", "y"].map(|axis| tree.fresh(&format!("{name}_{axis}")))))
        .collect();
    if context.has(Feature::Expressions) {
        tree.statements(|_, stmt, out| match stmt.assigned().and_then(|name| pairs.get(name)) {
            Some(pair) => out.extend(pair.iter().zip([Locate::X, Locate::Y]).map(|(name, axis)| {
                let value = Expr::builtin(axis, vec![], stmt.span);
                match &stmt.kind {
                    StmtKind::Local(_, old) => {
                        Stmt::new(StmtKind::Local(name.clone(), old.as_ref().map(|_| value)), stmt.span)
                    }
                    _ => Stmt::assign(name.clone(), value),
                }
            })),
            None => out.push(stmt),
        });
        tree.expressions(|_, expr, _| {
            let pair = expr.inputs().first().and_then(Expr::as_variable).and_then(|name| pairs.get(name));
            if let Some((builtin, pair)) = expr.operation().and_then(with_coordinates).zip(pair) {
                *expr = Expr::builtin(
                    builtin,
                    pair.iter().map(|name| Expr::variable(name.clone(), expr.span)).collect(),
                    expr.span,
                );
            }
        });
    }
    if context.can(Lists::Item) {
        tree.replace(|_, expr| as_list(expr));
        tree.replace(|tree, expr| {
            Some(call_helper(tree, context, "move_to_point", expr.inputs_of(Motion::MoveToPoint)?.to_vec()))
        });
    }
    let has_point = |expr: &Expr| {
        expr.operation().map(measures).is_some_and(|(inputs, result)| {
            inputs.contains(&Measure::Point) || result == Some(Measure::Point)
        })
    };
    refuse(
        if context.can(Lists::Item) {
            Cause::Untranslated("a point that is passed around as a list")
        } else {
            Cause::Operation(Lists::List.into())
        },
        tree.place_of(has_point),
    )
}

fn reframe_block(context: &Context, block: &mut Block, saved: &FxHashMap<Name, Measure>) {
    // The questions whose answers are only saved, by their addresses.
    let mut untouched = FxHashSet::default();
    walk::statements(block, |stmt| {
        if let Some((name, value)) = stmt.as_assignment()
            && saved.contains_key(name)
        {
            untouched.insert(std::ptr::from_ref(value));
        }
    });
    walk::rewrite_expressions(block, &mut |expr| {
        let Some((inputs, result)) = expr.operation().map(measures) else { return };
        let skipped = expr.inputs().len() - expr.operands().len();
        for (input, &measure) in expr.inputs_mut()[skipped..].iter_mut().zip(inputs) {
            if !input.as_variable().is_some_and(|name| saved.contains_key(name)) {
                *input = to_target(context, input.take(), measure);
            }
        }
        if let Some(measure) = result.filter(|_| !untouched.contains(&std::ptr::from_ref(expr))) {
            *expr = to_source(context, expr.take(), measure);
        }
    });
}

/// The factor and the addend that take a measure to the target's frame.
fn conversion(context: &Context, measure: Measure) -> (f64, f64) {
    let (from, to, Placement { scale, shift }) = (context.from.frame, context.to.frame, context.placement);
    match measure {
        Measure::X => (from.scale.x * scale / to.scale.x, shift.x / to.scale.x),
        Measure::Y => (from.scale.y * scale / to.scale.y, shift.y / to.scale.y),
        Measure::Distance => (from.scale.x * scale / to.scale.x, 0.0),
        Measure::Heading => (from.heading_sign * to.heading_sign, to.heading(from.bearing(0.0))),
        Measure::Point | Measure::Other => (1.0, 0.0),
    }
}

fn to_target(context: &Context, value: Expr, measure: Measure) -> Expr {
    let (factor, addend) = conversion(context, measure);
    match (measure, value.as_number()) {
        (Measure::Heading, Some(heading)) => {
            Expr::number(tidy(normalize_degrees(heading * factor + addend)), value.span)
        }
        (Measure::Heading, None) => unwrapped(value).times(factor).plus(addend),
        (_, Some(number)) => Expr::number(tidy(tidy(number * factor) + addend), value.span),
        _ => value.times(factor).plus(tidy(addend)),
    }
}

fn to_source(context: &Context, value: Expr, measure: Measure) -> Expr {
    let (factor, addend) = conversion(context, measure);
    let span = value.span;
    match measure {
        // The sum is kept positive, so that every language's remainder will do.
        Measure::Heading if (factor, addend) != (1.0, 0.0) => {
            let turned = value
                .times(factor)
                .plus(normalize_degrees(-addend * factor) + if factor < 0.0 { 360.0 } else { 0.0 });
            let operator =
                if context.can(Operator::Remainder) { Operator::Remainder } else { Operator::Modulo };
            Expr::builtin(operator, vec![turned, Expr::number(360.0, span)], span)
        }
        _ => value.plus(tidy(-addend)).times(factor.recip()),
    }
}

/// A heading that is about to be set need not be brought below 360 first.
fn unwrapped(mut heading: Expr) -> Expr {
    match heading.as_binary() {
        Some((Operator::Remainder | Operator::Modulo, _, circle)) if circle.as_number() == Some(360.0) => {
            heading.inputs_mut()[0].take()
        }
        Some((Operator::Add | Operator::Subtract, ..)) => {
            heading.inputs_mut().iter_mut().for_each(|term| *term = unwrapped(term.take()));
            heading
        }
        _ => heading,
    }
}
