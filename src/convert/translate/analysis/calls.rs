//! Which procedures call which, and facts that pass from a procedure to its callers.

use std::collections::{BTreeMap, BTreeSet};

use crate::ast::{Builtin, Expr, Name, Procedure, Stmt, procedures, walk};

/// The procedures that `block` calls.
pub fn callees(block: &[Stmt]) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    walk::expressions(block, |expr| names.extend(expr.callee().cloned()));
    names
}

/// The procedures whose only call is a command at the top level, so that they run once.
pub fn run_once(body: &[Stmt]) -> BTreeSet<&Name> {
    let mut calls: BTreeMap<&Name, usize> = BTreeMap::new();
    walk::expressions(body, |expr| {
        if let Some(name) = expr.callee() {
            *calls.entry(name).or_default() += 1;
        }
    });
    body.iter().filter_map(|stmt| stmt.as_expr()?.callee()).filter(|name| calls[name] == 1).collect()
}

/// For each procedure, what `own` gives for it or for anything that it calls. An item does not pass
/// to a caller for which `stops` holds.
pub fn inherited<T: Ord + Clone>(
    body: &[Stmt],
    own: impl Fn(&Procedure) -> Vec<T>,
    stops: impl Fn(&Name, &T) -> bool,
) -> BTreeMap<Name, BTreeSet<T>> {
    let mut callers: BTreeMap<Name, Vec<&Name>> = BTreeMap::new();
    let mut waiting: Vec<(&Name, T)> = Vec::new();
    for procedure in procedures(body) {
        for callee in callees(&procedure.body) {
            callers.entry(callee).or_default().push(&procedure.name);
        }
        waiting.extend(own(procedure).into_iter().map(|item| (&procedure.name, item)));
    }
    let mut all: BTreeMap<Name, BTreeSet<T>> = BTreeMap::new();
    while let Some((name, item)) = waiting.pop() {
        if all.entry(name.clone()).or_default().insert(item.clone()) {
            let open = callers.get(name).into_iter().flatten().filter(|caller| !stops(caller, &item));
            waiting.extend(open.map(|&caller| (caller, item.clone())));
        }
    }
    all
}

/// For each procedure, those that it calls, however indirectly.
pub fn reachable(body: &[Stmt]) -> BTreeMap<Name, BTreeSet<Name>> {
    inherited(body, |procedure| callees(&procedure.body).into_iter().collect(), |_, _| false)
}

/// The procedures for which `test` holds, and those that call one, however indirectly.
pub fn reaching(body: &[Stmt], test: impl Fn(&Procedure) -> bool) -> BTreeSet<Name> {
    inherited(body, |procedure| Vec::from_iter(test(procedure).then_some(())), |_, _| false)
        .into_keys()
        .collect()
}

/// What the procedures that `block` calls have between them in `facts`.
pub fn of_callees<T: Ord + Clone>(block: &[Stmt], facts: &BTreeMap<Name, BTreeSet<T>>) -> BTreeSet<T> {
    callees(block).iter().filter_map(|callee| facts.get(callee)).flatten().cloned().collect()
}

/// Some operations, with the procedures that may get to one of them.
pub struct Effect {
    test: fn(Builtin) -> bool,
    procedures: BTreeSet<Name>,
}

impl Effect {
    pub fn of(body: &[Stmt], test: fn(Builtin) -> bool) -> Effect {
        let procedures =
            reaching(body, |procedure| walk::any(&procedure.body, |expr| expr.operation().is_some_and(test)));
        Effect { test, procedures }
    }

    /// Whether `expr` is one of them, or calls such a procedure.
    pub fn is_at(&self, expr: &Expr) -> bool {
        expr.operation().is_some_and(self.test) || self.is_called_by(expr)
    }

    pub fn is_called_by(&self, expr: &Expr) -> bool {
        expr.callee().is_some_and(|name| self.procedures.contains(name))
    }

    /// Whether running `block` may get to one. A definition in it is not run.
    pub fn is_in(&self, block: &[Stmt]) -> bool {
        block.iter().any(|stmt| stmt.is_action() && walk::any(stmt.alone(), |expr| self.is_at(expr)))
    }
}
