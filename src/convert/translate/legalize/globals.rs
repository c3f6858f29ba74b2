//! Keeps each variable where it belongs, in a target whose assignments go to the top level's variable if there is one.

use std::collections::BTreeSet;

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn separate_globals(tree: &mut Tree, context: &Context) {
    if !context.has(Feature::AssignedGlobals) || !tree.has_procedures() {
        return;
    }
    let actions = tree.actions();
    let shared: BTreeSet<Name> = procedures(&tree.body).flat_map(scope::assigned_outside).collect();
    let globals: BTreeSet<Name> =
        scope::variables(&actions).into_iter().chain(shared.iter().cloned()).collect();
    tree.detached(|tree, body| {
        for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            for name in
                scope::locals(procedure, Scope::Dynamic).into_iter().filter(|name| globals.contains(name))
            {
                if walk::any_statement(&procedure.body, |stmt| sets(stmt, &name)) {
                    let own = tree.fresh(&format!("own_{name}"));
                    procedure.rename_variables(&mut |old| (*old == name).then(|| own.clone()));
                }
            }
        }
    });
    // One that procedures share must be there before the first of them is called.
    let opening = actions.iter().take_while(|stmt| !walk::any(stmt.alone(), |expr| expr.callee().is_some()));
    let missing = shared.into_iter().filter(|name| !opening.clone().any(|stmt| sets(stmt, name)));
    tree.prepend(missing.map(|name| Stmt::assign(name, Expr::number(0.0, Span::NONE))).collect());
}

fn sets(stmt: &Stmt, variable: &Name) -> bool {
    stmt.as_assignment().is_some_and(|(name, _)| name == variable)
}
