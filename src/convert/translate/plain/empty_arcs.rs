//! An arc with no angle is nothing, and one with no radius is a turn on the spot.

use crate::ast::{Builtin, Motion, Pen, Stmt};
use crate::convert::translate::Rewrite;

impl Rewrite<'_> {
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
}
