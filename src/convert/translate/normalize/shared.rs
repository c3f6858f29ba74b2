//! A variable that one procedure declares and another assigns goes to the top level, for a target whose functions
//! can assign there.

use std::collections::BTreeSet;

use crate::ast::*;
use crate::convert::translate::Tree;
use crate::convert::translate::analysis::calls::{of_callees, reachable};
use crate::convert::translate::analysis::outer_variables::outer_assignments;
use crate::convert::translate::edits::declaration;
use crate::source::Span;

pub(super) fn share_assigned_variables(tree: &mut Tree) {
    let (assigned, reached, actions) = (outer_assignments(&tree.body), reachable(&tree.body), tree.actions());
    let declares =
        |procedure: &Procedure, name: &Name| scope::locals(procedure, Scope::Dynamic).contains(name);
    let mut shared = BTreeSet::new();
    for procedure in procedures(&tree.body) {
        shared.extend(
            of_callees(&procedure.body, &assigned).into_iter().filter(|name| declares(procedure, name)),
        );
    }
    for name in shared {
        let owners: Vec<&Procedure> = procedures(&tree.body).filter(|each| declares(each, &name)).collect();
        let is_reentered = owners.iter().any(|owner| {
            owners.iter().any(|other| reached.get(&owner.name).is_some_and(|all| all.contains(&other.name)))
        });
        let hides_another = is_reentered || scope::assigns(&actions, &name);
        tree.detached(|tree, body| {
            for owner in
                body.iter_mut().filter_map(Stmt::as_procedure_mut).filter(|each| declares(each, &name))
            {
                undeclare(tree, owner, &name);
                if hides_another {
                    restore_afterwards(tree, owner, &name);
                }
            }
        });
        if hides_another {
            tree.prepend(vec![Stmt::assign(name, Expr::literal(Literal::Null, Span::NONE))]);
        }
    }
}

fn undeclare(tree: &mut Tree, procedure: &mut Procedure, name: &Name) {
    walk::rewrite_statements(&mut procedure.body, &mut |stmt, out| match stmt.kind {
        StmtKind::Local(declared, value) if declared == *name => {
            out.extend(value.map(|value| Stmt::assign(declared, value)));
        }
        _ => out.push(stmt),
    });
    if let Some(parameter) = procedure.parameters.iter_mut().find(|parameter| parameter.name == *name) {
        parameter.name = tree.fresh(&format!("first_{name}"));
        procedure
            .body
            .insert(0, Stmt::assign(name.clone(), Expr::variable(parameter.name.clone(), Span::NONE)));
    }
}

fn restore_afterwards(tree: &mut Tree, procedure: &mut Procedure, name: &Name) {
    let outer = tree.fresh(&format!("outer_{name}"));
    let finally = vec![Stmt::assign(name.clone(), Expr::variable(outer.clone(), Span::NONE))];
    let guarded =
        Try { body: std::mem::take(&mut procedure.body), handler: None, otherwise: Vec::new(), finally };
    procedure.body = vec![
        declaration(outer, Expr::variable(name.clone(), Span::NONE)),
        Stmt::new(StmtKind::Try(Box::new(guarded)), Span::NONE),
    ];
}
