//! Rewrites procedures that assign top-level variables, for a target whose functions cannot.

use std::collections::{BTreeMap, BTreeSet};

use super::scopes::declare;
use crate::ast::*;
use crate::convert::translate::edits::{leading_comments, merge_neighbours, returning};
use crate::convert::translate::facts::calls::of_callees;
use crate::convert::translate::facts::unset::reads_unset;
use crate::convert::translate::{Result, Rewrite, refuse};
use crate::source::Span;

/// Each one that is moved means another look at the whole program.
const MOST_MOVED: usize = 16;
/// A call that gives a variable back may no longer be a tail call, and so counts towards the depth limit.
const MOST_TAIL_CALLS: usize = 10_000;

impl Rewrite<'_> {
    pub(super) fn avoid_outer_assignments(&mut self) -> Result {
        for _ in 0..MOST_MOVED {
            let Some((call, definition)) = self.set_up_procedure() else { break };
            self.move_to_call(call, definition);
        }
        let Some(handed) = self.handed_variables() else { return Ok(()) };
        let needs = self.outer_needs();
        let takes_it = |procedure: &Procedure, variable: &Name| {
            let mut body = procedure.body.clone();
            give_back(&mut body, variable);
            reads_unset(&body, variable) || of_callees(&body, &needs).contains(variable)
        };
        let takers: BTreeSet<Name> = procedures(&self.body)
            .filter(|each| handed.get(&each.name).is_some_and(|variable| takes_it(each, variable)))
            .map(|each| each.name.clone())
            .collect();
        self.assign_results(&handed, &takers);
        for procedure in self.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            let Some(variable) = handed.get(&procedure.name) else { continue };
            give_back(&mut procedure.body, variable);
            if takers.contains(&procedure.name) {
                procedure.parameters.push(Parameter { name: variable.clone(), default: None });
            } else {
                declare(procedure, variable);
            }
        }
        let actions = self.actions();
        let unset = procedures(&self.body)
            .find(|each| handed.get(&each.name).is_some_and(|variable| reads_unset(&actions, variable)));
        refuse("a function that assigns to a top-level variable", unset.map(|procedure| procedure.extent))
    }

    /// For each procedure, the variables outside it that it or its callees assign.
    fn outer_assignments(&self) -> BTreeMap<Name, BTreeSet<Name>> {
        self.beyond_callers(scope::assigned_outside)
    }

    /// Where the only call and the definition are, of a procedure that assigns such variables and
    /// whose body could stand at the top level.
    fn set_up_procedure(&self) -> Option<(usize, usize)> {
        let assigners = self.outer_assignments();
        self.body.iter().enumerate().find_map(|(call, stmt)| {
            let name = stmt.as_expr()?.callee().filter(|&name| assigners.contains_key(name))?;
            let (definition, procedure) = self.body.iter().enumerate().find_map(|(at, stmt)| {
                stmt.as_procedure().filter(|procedure| procedure.name == *name).map(|found| (at, found))
            })?;
            let needs_procedure = |stmt: &Stmt| {
                use StmtKind::*;
                matches!(stmt.kind, Local(..) | Return(_) | Relay(_) | Label(_))
            };
            let is_movable = procedure.parameters.is_empty()
                && !walk::any_statement(&procedure.body, needs_procedure)
                && walk::count(&self.body, |expr| expr.callee() == Some(name)) == 1;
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

    /// The variable that each procedure is to give back, if none has more than one, or another result.
    fn handed_variables(&self) -> Option<BTreeMap<Name, Name>> {
        let assigners = self.outer_assignments();
        let has_result = |each: &Procedure| assigners.contains_key(&each.name) && each.returns_value();
        let tail_calls = self.run.map_or(0, |run| run.execution.journal.merged_calls);
        if assigners.is_empty() || procedures(&self.body).any(has_result) || tail_calls > MOST_TAIL_CALLS {
            return None;
        }
        let only = |(name, mut variables): (Name, BTreeSet<Name>)| {
            variables.pop_first().filter(|_| variables.is_empty()).map(|variable| (name, variable))
        };
        assigners.into_iter().map(only).collect()
    }

    /// Makes `step` into `count = step(count)`.
    fn assign_results(&mut self, handed: &BTreeMap<Name, Name>, takers: &BTreeSet<Name>) {
        walk::rewrite_statements(&mut self.body, &mut |mut stmt, out| {
            if let StmtKind::Do(call) = &mut stmt.kind
                && let ExprKind::Call(name, inputs) = &mut call.kind
                && let Some(variable) = handed.get(name)
            {
                if takers.contains(name) {
                    inputs.push(Expr::variable(variable.clone(), call.span));
                }
                stmt = Stmt::assign(variable.clone(), call.take());
            }
            out.push(stmt);
        });
    }
}

/// Makes every way out of `body` return the variable, or what was about to be assigned to it.
fn give_back(body: &mut Block, variable: &Name) {
    if !leaves(body) {
        body.push(Stmt::new(StmtKind::Return(None), Span::NONE));
    }
    walk::rewrite_blocks(body, &mut |block| {
        merge_neighbours(block, |first, second| match (&first.kind, &second.kind) {
            (StmtKind::Assign(name, value), StmtKind::Return(None)) if name == variable => {
                Some(returning(value.clone()))
            }
            _ => None,
        });
        for stmt in block.iter_mut().filter(|stmt| matches!(stmt.kind, StmtKind::Return(None))) {
            *stmt = returning(Expr::variable(variable.clone(), stmt.span));
        }
    });
}
