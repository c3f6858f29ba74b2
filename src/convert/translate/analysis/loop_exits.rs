//! Which `break`s and `continue`s belong to a loop.

use crate::ast::{Stmt, StmtKind};

#[derive(Clone, Copy, PartialEq)]
pub enum LoopExit {
    Break,
    Continue,
}

impl LoopExit {
    pub fn of(stmt: &Stmt) -> Option<LoopExit> {
        match stmt.kind {
            StmtKind::Break => Some(LoopExit::Break),
            StmtKind::Continue => Some(LoopExit::Continue),
            _ => None,
        }
    }

    /// Whether the loop with this body has one, those of inner loops aside.
    pub fn is_in(self, body: &[Stmt]) -> bool {
        body.iter().any(|stmt| match &stmt.kind {
            StmtKind::If(branches, otherwise) => {
                self.is_in(otherwise) || branches.iter().any(|branch| self.is_in(&branch.body))
            }
            _ => LoopExit::of(stmt) == Some(self),
        })
    }
}
