//! What can be worked out about a tree without running it.

pub(super) mod calls;
pub(super) mod loop_exits;
pub(super) mod outer_variables;
pub(super) mod pen_state;
pub(super) mod unset;

use crate::ast::{Stmt, walk};

/// Whether a program says for itself if letter case counts.
pub(super) fn sets_letter_case(body: &[Stmt]) -> bool {
    walk::any_statement(body, |stmt| {
        stmt.assigned().is_some_and(|name| name.eq_ignore_ascii_case("caseignoredp"))
    })
}
