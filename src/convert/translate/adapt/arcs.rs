//! Writes constant arcs as loops of chords, where the target has no helpers or the program too few arcs for one.

use crate::ast::*;

use crate::convert::translate::helpers::{call_helper, sides};
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Cause, Feature};
use crate::drawing::{Mark, Shape};
use crate::runtime::Quirk;
use crate::source::Span;

/// Up to this many arcs are shorter as loops than with a helper.
const MOST_LOOPS: usize = 2;

/// Makes circles into arcs where the target has those, and spares the helpers for circles their further laps.
pub fn adapt_circles(tree: &mut Tree, context: &Context) {
    let is_circle =
        |expr: &Expr| matches!(expr.operation(), Some(Builtin::Figure(Figure::Circle | Figure::CircleArc)));
    if !walk::any(&tree.body, is_circle) {
        return;
    }
    let has_laps = context.journal().is_some_and(|journal| journal.longest_sweep > 3600.0);
    tree.expressions(|tree, expr, _| {
        if let (Some(Builtin::Figure(Figure::CircleArc)), [.., angle]) =
            (expr.operation().filter(|_| has_laps), expr.inputs_mut())
        {
            *angle = match angle.as_number() {
                Some(constant) if constant.abs() <= 720.0 => return,
                Some(constant) => Expr::number(constant % 360.0 + 360_f64.copysign(constant), angle.span),
                None => call_helper(tree, context, "fewer_laps", vec![angle.take()]),
            };
        }
    });
    if context.can(Motion::Arc) || !context.has(Feature::Expressions) {
        tree.replace(|_, expr| {
            let (radius, angle) = (expr.inputs().first().filter(|_| is_circle(expr))?, expr.inputs().get(1));
            let (radius, angle) = (radius.as_number()?, angle.map_or(Some(360.0), Expr::as_number)?);
            let inputs =
                [-angle * radius.signum(), radius.abs()].map(|number| Expr::number(number, expr.span));
            (angle > 0.0 && radius != 0.0).then(|| Expr::builtin(Motion::Arc, inputs.into(), expr.span))
        });
    }
}

/// An arc around the turtle starts behind it if its radius is negative. Where that is refused, the turtle turns round.
pub fn turn_to_arcs_behind(tree: &mut Tree, context: &Context) -> Result {
    let Some(place) =
        context.quirk(Quirk::NegativeRadius).filter(|_| context.to.refuses(Refusal::NegativeRadius))
    else {
        return Ok(());
    };
    let mut obstacle = None;
    tree.statements(|_, stmt, out| match stmt.as_command() {
        Some((Builtin::Motion(Motion::ArcAround), [angle, radius])) => {
            if radius.as_number().map_or(radius.is(Math::Negate), |constant| constant < 0.0) {
                let arc = Stmt::command(
                    Motion::ArcAround,
                    vec![angle.clone(), radius.clone().negated()],
                    stmt.span,
                );
                let turn = |way| Stmt::numeric(way, &[180.0], stmt.span);
                out.extend([turn(Motion::Right), arc, turn(Motion::Left)]);
            } else {
                obstacle = obstacle.or(radius.as_number().is_none().then_some(place));
                out.push(stmt);
            }
        }
        _ => out.push(stmt),
    });
    refuse(Cause::Lacks("arcs with a negative radius"), obstacle)
}

/// `arc 180 100` as `repeat 30 [rt 3 fd 10.467 rt 3]`.
fn write_few_arcs_as_loops(tree: &mut Tree, context: &Context) {
    let constants = |expr: &Expr| {
        expr.inputs_of(Motion::Arc).and_then(|inputs| inputs[0].as_number().zip(inputs[1].as_number()))
    };
    let count = walk::count(&tree.body, |expr| expr.operation() == Some(Motion::Arc.into()));
    let has_other_arcs = context.can(Motion::ArcAround) || context.can(Motion::ArcRight);
    if has_other_arcs
        || context.run.is_none()
        || count > MOST_LOOPS
        || walk::count(&tree.body, |expr| constants(expr).is_some_and(|arc| arc.0.abs() <= 3600.0)) < count
    {
        return;
    }
    let asks_place = walk::any(&tree.body, |expr| matches!(expr.operation(), Some(Builtin::Locate(_))));
    tree.statements(|_, stmt, out| {
        let (span, Some((sweep, radius))) = (stmt.span, stmt.as_expr().and_then(constants)) else {
            return out.push(stmt);
        };
        let steps = (sweep.abs() / (360.0 / sides(context))).ceil();
        let half = sweep.abs() / steps / 2.0;
        let turn = Stmt::numeric(if sweep < 0.0 { Motion::Left } else { Motion::Right }, &[tidy(half)], span);
        let exact = 2.0 * radius * half.to_radians().sin();
        let chord = if asks_place { exact } else { (exact * 1e4).round() / 1e4 };
        let body = vec![turn.clone(), Stmt::numeric(Motion::Forward, &[chord], span), turn];
        out.push(Stmt::looping(Loop::Count(Expr::number(steps, span)), body, span));
    });
}

pub fn write_arcs_as_chords(tree: &mut Tree, context: &Context) {
    if context.can(Motion::Arc) {
        return;
    } else if context.has(Feature::Expressions) {
        return write_few_arcs_as_loops(tree, context);
    }
    if !context.is_tidying {
        // A walk of no length leaves nothing in such a target.
        tree.replace(|_, expr| {
            expr.inputs_of(Motion::Forward)
                .filter(|inputs| inputs[0].as_number() == Some(0.0))
                .map(|_| Expr::builtin(Pen::Dot, vec![], expr.span))
        });
    }
    if !tree.uses(Motion::Arc) {
        return;
    }
    let pixels_per_unit = context.from.frame.scale.x * context.placement.scale;
    let is_arc = |mark: &&Mark| matches!(mark.shape, Shape::Arc { .. });
    let drawn = context.run.map_or(0, |run| run.execution.drawing.marks.heads().filter(is_arc).count());
    let arcs = walk::count(&tree.body, |expr| expr.is(Motion::Arc)).max(drawn);
    tree.statements(|_, stmt, out| {
        if let Some((Builtin::Motion(Motion::Arc), [sweep, radius])) = stmt.as_command()
            && let Some((sweep, radius)) = sweep.as_number().zip(radius.as_number())
        {
            out.extend(chords(sweep, radius, pixels_per_unit, arcs, stmt.span));
        } else {
            out.push(stmt);
        }
    });
    walk::rewrite_blocks(&mut tree.body, &mut join_turns);
}

/// An arc as a loop of chords, which stray from it by less than a tenth of a pixel. The original tg rounds
/// each walk up to half pixels, so there are as many chords as make that add the least.
fn chords(sweep: f64, radius: f64, pixels_per_unit: f64, arcs: usize, span: Span) -> Block {
    const UNSEEN: f64 = 1.0;
    let command = |motion, number| Stmt::numeric(motion, &[tidy(number)], span);
    let fewest = (sweep.abs() / (40.0 / (radius * pixels_per_unit).sqrt()).min(15.0)).ceil().max(1.0);
    let pixels = |count: f64| 2.0 * radius * pixels_per_unit * (sweep.abs() / count / 2.0).to_radians().sin();
    let excess = |count: f64| (count * ((2.0 * pixels(count)).ceil() / 2.0 - pixels(count))).max(UNSEEN);
    let count = (0..100)
        .map(|more| fewest + f64::from(more))
        .min_by(|&a, &b| excess(a).total_cmp(&excess(b)))
        .unwrap_or(fewest);
    // What rounding takes from each chord adds up over all the program's `arcs`.
    let parts = (1e4 * count.sqrt().ceil().max(10.0)).max(5e3 * count * (arcs as f64 - 1.0));
    let (turn, unit) = (sweep / count, 10_f64.powf(parts.log10().ceil()));
    let chord = (pixels(count) / pixels_per_unit * unit).floor() / unit;
    let body = vec![command(Motion::Forward, chord), command(Motion::Right, turn)];
    vec![
        command(Motion::Right, turn / 2.0),
        Stmt::looping(Loop::Count(Expr::number(count, span)), body, span),
        command(Motion::Right, -turn / 2.0),
    ]
}

/// Makes one turn, or none, of constant ones that follow each other.
fn join_turns(block: &mut Block) {
    let angle = |stmt: &Stmt| match stmt.as_command()? {
        (Builtin::Motion(Motion::Right), [angle]) => angle.as_number(),
        (Builtin::Motion(Motion::Left), [angle]) => angle.as_number().map(|angle| -angle),
        _ => None,
    };
    for stmt in std::mem::take(block) {
        let Some((first, second)) = block.last().and_then(angle).zip(angle(&stmt)) else {
            block.push(stmt);
            continue;
        };
        block.pop();
        let sum = Expr::number(tidy(first + second), stmt.span);
        block.extend((first != -second).then(|| Stmt::command(Motion::Right, vec![sum], stmt.span)));
    }
}
