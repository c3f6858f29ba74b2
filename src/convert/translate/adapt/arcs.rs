//! Writes arcs as loops of chords, for a target that has neither arcs nor helpers.

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn write_arcs_as_chords(tree: &mut Tree, context: &Context) {
    if context.has(Feature::Expressions) || context.can(Motion::Arc) {
        return;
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
    tree.statements(|_, stmt, out| {
        if let Some((Builtin::Motion(Motion::Arc), [sweep, radius])) = stmt.as_command()
            && let Some((sweep, radius)) = sweep.as_number().zip(radius.as_number())
        {
            out.extend(chords(sweep, radius, pixels_per_unit, stmt.span));
        } else {
            out.push(stmt);
        }
    });
    walk::rewrite_blocks(&mut tree.body, &mut join_turns);
}

/// An arc as a loop of chords, which stray from it by less than a tenth of a pixel. The original tg rounds
/// each walk up to half pixels, so there are as many chords as make that add the least.
fn chords(sweep: f64, radius: f64, pixels_per_unit: f64, span: Span) -> Block {
    const UNSEEN: f64 = 1.0;
    let command = |motion, number| Stmt::numeric(motion, &[tidy(number)], span);
    let fewest = (sweep.abs() / (40.0 / (radius * pixels_per_unit).sqrt()).min(15.0)).ceil().max(1.0);
    let pixels = |count: f64| 2.0 * radius * pixels_per_unit * (sweep.abs() / count / 2.0).to_radians().sin();
    let excess = |count: f64| (count * ((2.0 * pixels(count)).ceil() / 2.0 - pixels(count))).max(UNSEEN);
    let count = (0..100)
        .map(|more| fewest + f64::from(more))
        .min_by(|&a, &b| excess(a).total_cmp(&excess(b)))
        .unwrap_or(fewest);
    let (turn, unit) = (sweep / count, 10_f64.powf((1e4 * count.sqrt().ceil().max(10.0)).log10().ceil()));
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
