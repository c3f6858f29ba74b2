//! Writes turns as a person would.

use super::Rewrite;
use crate::ast::*;

impl Rewrite<'_> {
    /// An arc with no angle is nothing, and one with no radius is a turn on the spot.
    pub(super) fn drop_empty_arcs(&mut self) {
        if self.is_tidying {
            return;
        }
        self.statements(|_, stmt, out| match stmt.as_command() {
            Some((Builtin::Motion(Motion::Arc), [angle, _])) if angle.as_number() == Some(0.0) => {}
            Some((Builtin::Motion(Motion::Arc), [angle, radius])) if radius.as_number() == Some(0.0) => {
                out.push(Stmt::command(Pen::Dot, vec![], stmt.span));
                out.push(Stmt::command(Motion::Right, vec![angle.clone()], stmt.span));
            }
            _ => out.push(stmt),
        });
    }
    /// A turn to the right by `-a` is one to the left by `a`.
    pub(super) fn spell_turns(&mut self) {
        if self.is_tidying || !self.can(Motion::Left) || !self.can(Motion::Right) {
            return;
        }
        for (turn, opposite) in [(Motion::Right, Motion::Left), (Motion::Left, Motion::Right)] {
            self.replace(|_, expr| {
                let angle = expr.inputs_of(turn)?.first()?.inputs_of(Math::Negate)?;
                Some(Expr::builtin(opposite, angle.to_vec(), expr.span))
            });
        }
    }
}

/// Makes one turn, or none, of constant ones that follow each other.
pub(super) fn join_turns(block: &mut Block) {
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
