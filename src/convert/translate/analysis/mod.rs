//! What can be worked out about a tree without running it.

pub(super) mod calls;
pub(super) mod loop_exits;
pub(super) mod outer_variables;
pub(super) mod pen_state;
pub(super) mod signs;
pub(super) mod unset;

use crate::ast::{Control, Stmt, walk};

/// Whether a program says for itself if letter case counts.
pub(super) fn sets_letter_case(body: &[Stmt]) -> bool {
    walk::any_statement(body, |stmt| {
        stmt.assigned().is_some_and(|name| name.eq_ignore_ascii_case("caseignoredp"))
    })
}

/// Whether `body` asks for the round of the loop whose body it is.
pub(super) fn asks_round(body: &[Stmt]) -> bool {
    body.iter().any(|stmt| {
        let has_own_rounds = stmt.as_loop().is_some_and(|(kind, _)| kind.counts_rounds());
        let mut asks = false;
        walk::parts(stmt, &mut |part| match part {
            walk::Part::Expr(expr) => asks |= expr.contains(&|part| part.is(Control::Round)),
            walk::Part::Block(inner) => asks |= !has_own_rounds && asks_round(inner),
        });
        asks
    })
}
