//! Writes arcs as loops of chords, for a target that has neither arcs nor helpers.

use crate::ast::*;
use crate::convert::translate::Rewrite;
use crate::dialect::Feature;
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn write_arcs_as_chords(&mut self) {
        if self.has(Feature::Expressions) || self.can(Motion::Arc) || !self.uses(Motion::Arc) {
            return;
        }
        let pixels_per_unit = self.from.frame.scale.x * self.placement.scale;
        self.statements(|_, stmt, out| {
            if let Some((Builtin::Motion(Motion::Arc), [sweep, radius])) = stmt.as_command()
                && let Some((sweep, radius)) = sweep.as_number().zip(radius.as_number())
            {
                out.extend(chords(sweep, radius, pixels_per_unit, stmt.span));
            } else {
                out.push(stmt);
            }
        });
        walk::rewrite_blocks(&mut self.body, &mut join_turns);
    }
}

/// An arc as a loop of chords, which stray from it by less than a tenth of a pixel.
fn chords(sweep: f64, radius: f64, pixels_per_unit: f64, span: Span) -> Block {
    let command = |motion, number| Stmt::numeric(motion, &[tidy(number)], span);
    let widest = 40.0 / (radius * pixels_per_unit).sqrt();
    let round_step =
        [15.0, 10.0, 5.0, 3.0, 2.0, 1.0, 0.5].into_iter().find(|&step| step <= widest && sweep % step == 0.0);
    let count = (sweep.abs() / round_step.unwrap_or(widest.min(15.0))).ceil().max(1.0);
    let (turn, unit) = (sweep / count, 1e4 * count.sqrt().ceil().max(10.0));
    let unit = 10_f64.powf(unit.log10().ceil());
    let chord = (2.0 * radius * (turn.abs() / 2.0).to_radians().sin() * unit).round() / unit;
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
