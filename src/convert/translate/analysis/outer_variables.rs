//! The variables that a procedure takes from outside itself, directly or through those that it calls.

use std::collections::{BTreeMap, BTreeSet};

use super::calls::inherited;
use crate::ast::{Name, Procedure, Scope, Stmt, procedures, scope};

/// For each procedure, the variables outside it that it or its callees use.
pub fn outer_needs(body: &[Stmt]) -> BTreeMap<Name, BTreeSet<Name>> {
    beyond_callers(body, scope::free)
}

/// For each procedure, the variables outside it that it or its callees assign.
pub fn outer_assignments(body: &[Stmt]) -> BTreeMap<Name, BTreeSet<Name>> {
    beyond_callers(body, scope::assigned_outside)
}

/// For each procedure, its `own` variables and those of its callees that it does not declare.
fn beyond_callers(body: &[Stmt], own: fn(&Procedure) -> Vec<Name>) -> BTreeMap<Name, BTreeSet<Name>> {
    let locals: BTreeMap<&Name, Vec<Name>> =
        procedures(body).map(|each| (&each.name, scope::locals(each, Scope::Dynamic))).collect();
    inherited(body, own, |caller, variable| locals[caller].contains(variable))
}
