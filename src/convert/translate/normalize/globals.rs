//! Makes a procedure that assigns a top-level variable return it, for a target whose functions cannot.

use std::collections::{BTreeMap, BTreeSet};

use crate::ast::*;
use crate::convert::translate::analysis::calls::of_callees;
use crate::convert::translate::analysis::outer_variables::{outer_assignments, outer_needs};
use crate::convert::translate::analysis::unset::reads_unset;
use crate::convert::translate::edits::{declare, merge_neighbours, returning};
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::Cause;
use crate::source::Span;

/// A call that gives a variable back may no longer be a tail call, and so counts towards the depth limit.
const MOST_TAIL_CALLS: usize = 10_000;

pub fn hand_variables_back(tree: &mut Tree, context: &Context) -> Result {
    let Some(handed) = handed_variables(tree, context) else { return Ok(()) };
    let needs = outer_needs(&tree.body);
    let takes_it = |procedure: &Procedure, variable: &Name| {
        let mut body = procedure.body.clone();
        give_back(&mut body, variable);
        reads_unset(&body, variable) || of_callees(&body, &needs).contains(variable)
    };
    let takers: BTreeSet<Name> = procedures(&tree.body)
        .filter(|each| handed.get(&each.name).is_some_and(|variable| takes_it(each, variable)))
        .map(|each| each.name.clone())
        .collect();
    assign_results(tree, &handed, &takers);
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let Some(variable) = handed.get(&procedure.name) else { continue };
        give_back(&mut procedure.body, variable);
        if takers.contains(&procedure.name) {
            procedure.parameters.push(Parameter { name: variable.clone(), default: None });
        } else {
            declare(procedure, variable);
        }
    }
    let actions = tree.actions();
    let variables: BTreeSet<&Name> = handed.values().collect();
    let unset = variables.into_iter().find(|variable| reads_unset(&actions, variable));
    let unset =
        unset.and_then(|unset| procedures(&tree.body).find(|each| handed.get(&each.name) == Some(unset)));
    refuse(
        Cause::Lacks("way for a function to assign to a top-level variable"),
        unset.map(|procedure| procedure.extent),
    )
}

/// The variable that each procedure is to give back, if none has more than one, or another result.
fn handed_variables(tree: &Tree, context: &Context) -> Option<BTreeMap<Name, Name>> {
    let assigners = outer_assignments(&tree.body);
    let has_result = |each: &Procedure| assigners.contains_key(&each.name) && each.returns_value();
    let tail_calls = context.run.map_or(0, |run| run.execution.journal.merged_calls);
    if assigners.is_empty() || procedures(&tree.body).any(has_result) || tail_calls > MOST_TAIL_CALLS {
        return None;
    }
    let only = |(name, mut variables): (Name, BTreeSet<Name>)| {
        variables.pop_first().filter(|_| variables.is_empty()).map(|variable| (name, variable))
    };
    assigners.into_iter().map(only).collect()
}

/// Makes `step` into `count = step(count)`.
fn assign_results(tree: &mut Tree, handed: &BTreeMap<Name, Name>, takers: &BTreeSet<Name>) {
    walk::rewrite_statements(&mut tree.body, &mut |mut stmt, out| {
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
