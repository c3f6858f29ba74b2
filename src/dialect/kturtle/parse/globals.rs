//! Finds the variables that a command shares with the top level.
//!
//! An assignment in a command goes to the top level's variable of that name, if there is one by then. That holds even
//! where the command has an input of that name, which then keeps its value. A `for` loop's variable is the command's own.

use rustc_hash::FxHashSet;

use crate::ast::{ExprKind, Loop, Name, Procedure, Script, Stmt, StmtKind, rename, scope, walk};
use crate::source::{Problem, Span};

pub(super) fn declare(Script { body, findings, spellings, .. }: &mut Script) {
    let calls = |stmt: &Stmt| stmt.is_action() && walk::any(stmt.alone(), |expr| expr.callee().is_some());
    let until_last_call = &body[..body.iter().rposition(calls).map_or(body.len(), |last| last + 1)];
    let actions = until_last_call.iter().filter(|stmt| stmt.is_action());
    let globals: FxHashSet<Name> = actions.flat_map(|stmt| scope::variables(stmt.alone())).collect();
    let mut taken = scope::all_names(body);
    for command in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let shared = assigned_among(&globals, command);
        for (name, span) in &shared {
            if command.parameter_names().any(|input| input == name) {
                let message = format!(
                    "this sets the `${name}` of the top level, and the input of that name keeps its value"
                );
                findings.push(Problem::warning(*span, message).help("give the input another name"));
                let own = rename::fresh(&format!("own_{name}"), |name| taken.contains(name));
                rename_input(command, name, &own);
                taken.insert(own.clone());
                spellings.insert(own, name.clone());
            }
        }
        if !shared.is_empty() {
            let names = shared.into_iter().map(|(name, _)| name).collect();
            command.body.insert(0, Stmt::new(StmtKind::Outer { names, is_global: true }, Span::NONE));
        }
    }
}

/// The `globals` that a command assigns and does not count with, each with the first place.
fn assigned_among(globals: &FxHashSet<Name>, command: &Procedure) -> Vec<(Name, Span)> {
    let (mut seen, mut assigned) = (FxHashSet::default(), Vec::new());
    walk::statements(&command.body, |stmt| {
        if let Some((Loop::Range { variable, .. }, _)) = stmt.as_loop() {
            seen.insert(variable);
        }
    });
    walk::statements(&command.body, |stmt| {
        let name = stmt
            .as_assignment()
            .map(|(name, _)| name)
            .filter(|&name| globals.contains(name) && seen.insert(name));
        assigned.extend(name.map(|name| (name.clone(), stmt.span)));
    });
    assigned
}

/// Renames an input and its uses, but not the assignments to its name.
fn rename_input(command: &mut Procedure, name: &Name, own: &Name) {
    for input in command.parameters.iter_mut().filter(|input| input.name == *name) {
        input.name = own.clone();
    }
    walk::rewrite_expressions(&mut command.body, &mut |expr| {
        if expr.as_variable() == Some(name) {
            expr.kind = ExprKind::Variable(own.clone());
        }
    });
}
