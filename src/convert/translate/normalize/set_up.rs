//! Moves a procedure that sets top-level variables to its only call, for a target whose functions cannot.

use crate::ast::{Stmt, StmtKind, walk};
use crate::convert::translate::Tree;
use crate::convert::translate::analysis::calls::run_once;
use crate::convert::translate::analysis::outer_variables::outer_assignments;
use crate::convert::translate::edits::leading_comments;

/// Each one that is moved means another look at the whole program.
const MOST_MOVED: usize = 16;

pub(super) fn move_set_up(tree: &mut Tree) {
    for _ in 0..MOST_MOVED {
        let Some((call, definition)) = set_up_procedure(tree) else { break };
        move_to_call(tree, call, definition);
    }
}

/// Where the only call and the definition are, of a procedure that assigns such variables and
/// whose body could stand at the top level.
fn set_up_procedure(tree: &Tree) -> Option<(usize, usize)> {
    let (assigners, once) = (outer_assignments(&tree.body), run_once(&tree.body));
    tree.body.iter().enumerate().find_map(|(call, stmt)| {
        let name =
            stmt.as_expr()?.callee().filter(|&name| assigners.contains_key(name) && once.contains(name))?;
        let (definition, procedure) = tree.body.iter().enumerate().find_map(|(at, stmt)| {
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
fn move_to_call(tree: &mut Tree, call: usize, definition: usize) {
    let first = definition - leading_comments(&tree.body[..definition]);
    let mut moved = vec![Stmt::BLANK];
    for stmt in &mut tree.body[first..=definition] {
        match std::mem::replace(stmt, Stmt::BLANK) {
            Stmt { kind: StmtKind::Define(procedure), .. } => moved.extend(procedure.body),
            comment => moved.push(comment),
        }
    }
    moved.push(Stmt::BLANK);
    tree.body.splice(call..=call, moved);
}
