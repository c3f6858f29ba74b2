//! Spells the turtle's commands as the target has them, once no more of them will be added.

use crate::ast::*;
use crate::convert::translate::Rewrite;
use crate::convert::translate::facts::pen_state::State;
use crate::dialect::Feature;
use crate::source::Span;

impl Rewrite<'_> {
    pub(super) fn spell_pen_operations(&mut self) {
        if !self.can(Pen::IsDown) && self.has(Feature::Expressions) && self.uses(Pen::IsDown) {
            let name = self.fresh("pen_is_down");
            let note = |is_down| Stmt::assign(name.clone(), Expr::truth(is_down, Span::NONE));
            self.read_from_variable(Pen::IsDown, &name);
            self.statements(|_, stmt, out| {
                let state = stmt.as_expr().and_then(State::set_by);
                out.push(stmt);
                out.extend(state.map(|state| note(state == State::DOWN)));
            });
            self.prepend(vec![note(true)]);
        }
        if !self.can(Pen::Down) && self.can(Pen::Paint) && !self.uses(Pen::Erase) {
            self.substitute(Pen::Down, Pen::Paint);
        }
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
