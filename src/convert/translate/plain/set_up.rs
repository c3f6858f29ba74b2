//! Moves a procedure that sets top-level variables to its only call, for a target whose functions cannot.

use crate::ast::{Stmt, StmtKind, walk};
use crate::convert::translate::Rewrite;
use crate::convert::translate::edits::leading_comments;
use crate::convert::translate::facts::calls::run_once;

/// Each one that is moved means another look at the whole program.
const MOST_MOVED: usize = 16;

impl Rewrite<'_> {
    pub(super) fn move_set_up(&mut self) {
        for _ in 0..MOST_MOVED {
            let Some((call, definition)) = self.set_up_procedure() else { break };
            self.move_to_call(call, definition);
        }
    }

    /// Where the only call and the definition are, of a procedure that assigns such variables and
    /// whose body could stand at the top level.
    fn set_up_procedure(&self) -> Option<(usize, usize)> {
        let (assigners, once) = (self.outer_assignments(), run_once(&self.body));
        self.body.iter().enumerate().find_map(|(call, stmt)| {
            let name = stmt
                .as_expr()?
                .callee()
                .filter(|&name| assigners.contains_key(name) && once.contains(name))?;
            let (definition, procedure) = self.body.iter().enumerate().find_map(|(at, stmt)| {
                stmt.as_procedure().filter(|procedure| procedure.name == *name).map(|found| (at, found))
            })?;
            let needs_procedure = |stmt: &Stmt| {
                use StmtKind::*;
                matches!(stmt.kind, Local(..) | Return(_) | MaybeReturn(_) | Label(_))
            };
            let is_movable =
                procedure.parameters.is_empty() && !walk::any_statement(&procedure.body, needs_procedure);
            is_movable.then_some((call, definition))
        })
    }

    /// Puts a procedure's body, with the comments above it, in place of its call.
    fn move_to_call(&mut self, call: usize, definition: usize) {
        let first = definition - leading_comments(&self.body[..definition]);
        let mut moved = vec![Stmt::BLANK];
        for stmt in &mut self.body[first..=definition] {
            match std::mem::replace(stmt, Stmt::BLANK) {
                Stmt { kind: StmtKind::Define(procedure), .. } => moved.extend(procedure.body),
                comment => moved.push(comment),
            }
        }
        moved.push(Stmt::BLANK);
        self.body.splice(call..=call, moved);
    }
}
