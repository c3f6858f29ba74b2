//! Bridges dynamic scope and function scope. Afterwards each procedure declares its own variables,
//! and unless both languages have dynamic scope, the tree means the same under either rule.

use std::collections::BTreeSet;

use super::globals::hand_variables_back;
use super::set_up::move_set_up;
use super::shared::share_assigned_variables;
use crate::ast::walk::{self, Node, Part};
use crate::ast::{
    Block, Expr, ExprKind, Iterate, Loop, Name, Parameter, Procedure, Scope, Stmt, StmtKind, Template,
    procedures, rename, scope,
};
use crate::convert::translate::analysis::calls::of_callees;
use crate::convert::translate::analysis::outer_variables::outer_needs;
use crate::convert::translate::analysis::unset::reads_unset;
use crate::convert::translate::edits::{declaration, declare};
use crate::convert::translate::{Context, Result, Tree};
use crate::dialect::{Cause, Feature, Unsupported};
use crate::source::Span;

pub fn settle_scopes(tree: &mut Tree, context: &Context) -> Result {
    if !context.has(Feature::Expressions) {
        return Ok(());
    }
    if context.from.scope == Scope::Dynamic && !context.from.for_has_scope && context.to.for_has_scope {
        declare_outside_ranges(tree);
    }
    let keeps_assignments_local = context.to.scope == Scope::Function
        && context.has(Feature::Procedures)
        && !context.has(Feature::AssignedGlobals);
    if context.from.scope == Scope::Function {
        declare_assigned(tree);
        let shares_variables = drop_outer_declarations(tree);
        if context.to.scope == Scope::Dynamic {
            avoid_capture(tree);
        } else if shares_variables && keeps_assignments_local {
            hand_variables_back(tree, context)?;
        }
    } else if context.to.scope != Scope::Dynamic
        || (context.has(Feature::HiddenLocals) && !context.is_tidying)
    {
        declare_scratch_variables(tree);
        if keeps_assignments_local {
            move_set_up(tree);
            hand_variables_back(tree, context)?;
        } else if context.to.scope == Scope::Lexical {
            share_assigned_variables(tree);
        }
        pass_callers_variables(tree, context)?;
        separate_loop_variables(tree);
        separate_template_inputs(tree);
    }
    Ok(())
}

/// Under function scope, whatever a function assigns is its own, but for the tree's `globals`.
fn declare_assigned(tree: &mut Tree) {
    let mut top_level = BTreeSet::new();
    for stmt in tree.body.iter().filter(|stmt| stmt.is_action()) {
        walk::nodes(stmt.alone(), &mut |node| top_level.extend(node.binds().iter().cloned()));
    }
    tree.detached(|tree, body| {
        for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            let mut assigned =
                scope::locals(procedure, Scope::Function).split_off(procedure.parameters.len());
            assigned.retain(|name| !tree.globals.contains(name));
            for name in assigned.into_iter().rev() {
                if top_level.contains(&name) && reads_unset(&procedure.body, &name) {
                    // Until it is assigned, it stands for the top-level variable.
                    let own = set_apart(tree, procedure, &name);
                    procedure.body.insert(0, declaration(own, Expr::variable(name, Span::NONE)));
                } else {
                    declare(procedure, &name);
                }
            }
        }
    });
}

/// In some Logos, a variable that is made local in a `for` ends with that loop.
fn declare_outside_ranges(tree: &mut Tree) {
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let mut names = BTreeSet::new();
        walk::rewrite_statements(&mut procedure.body, &mut |mut stmt, out| {
            if let StmtKind::Loop(kind, body) = &mut stmt.kind
                && matches!(**kind, Loop::Range { .. })
            {
                walk::rewrite_statements(body, &mut |inner, out| match inner.kind {
                    StmtKind::Local(name, value) => {
                        out.extend(
                            value.map(|value| Stmt::new(StmtKind::Assign(name.clone(), value), inner.span)),
                        );
                        names.insert(name);
                    }
                    _ => out.push(inner),
                });
            }
            out.push(stmt);
        });
        let declared = scope::locals(procedure, Scope::Dynamic);
        names.iter().filter(|name| !declared.contains(name)).for_each(|name| declare(procedure, name));
    }
}

/// Once procedures declare their own variables, they need not name the others. Says whether any did.
fn drop_outer_declarations(tree: &mut Tree) -> bool {
    let is_outer = |stmt: &mut Stmt| matches!(stmt.kind, StmtKind::Outer { .. });
    let bodies = tree.body.iter_mut().filter_map(Stmt::as_procedure_mut).map(|procedure| &mut procedure.body);
    bodies.map(|body| body.extract_if(.., is_outer).count()).sum::<usize>() > 0
}

/// Under dynamic scope, a local variable would hide a top-level one from the procedures that are called.
fn avoid_capture(tree: &mut Tree) {
    let needs = outer_needs(&tree.body);
    tree.detached(|tree, body| {
        for procedure in body.iter_mut().filter_map(Stmt::as_procedure_mut) {
            let needed = of_callees(&procedure.body, &needs);
            for name in
                scope::locals(procedure, Scope::Dynamic).into_iter().filter(|name| needed.contains(name))
            {
                set_apart(tree, procedure, &name);
            }
        }
    });
}

/// Gives a procedure's variable a name that nothing else has.
fn set_apart(tree: &mut Tree, procedure: &mut Procedure, name: &Name) -> Name {
    let own = tree.fresh(&format!("own_{name}"));
    procedure.rename_variables(&mut |old| (old == name).then(|| own.clone()));
    own
}

/// Logo programs often use a global variable where a local one would do.
fn declare_scratch_variables(tree: &mut Tree) {
    let needs = outer_needs(&tree.body);
    let (actions, assigned) = (tree.actions(), procedures(&tree.body).flat_map(scope::assigned_outside));
    let is_scratch = |name: &Name| {
        let keeps_to_itself = |body: &Block| {
            let shares_it = scope::reads(body, name) && of_callees(body, &needs).contains(name);
            !shares_it && !reads_unset(body, name)
        };
        keeps_to_itself(&actions)
            && procedures(&tree.body).all(|procedure| {
                let is_declared = scope::locals(procedure, Scope::Dynamic).contains(name);
                if is_declared {
                    !of_callees(&procedure.body, &needs).contains(name)
                } else {
                    keeps_to_itself(&procedure.body)
                }
            })
    };
    for name in assigned.collect::<BTreeSet<Name>>().into_iter().filter(is_scratch).collect::<Vec<_>>() {
        let users = tree
            .body
            .iter_mut()
            .filter_map(Stmt::as_procedure_mut)
            .filter(|procedure| scope::free(procedure).contains(&name));
        for procedure in users {
            declare(procedure, &name);
        }
    }
}

/// A procedure that reads its caller's variable gets it as a further input.
fn pass_callers_variables(tree: &mut Tree, context: &Context) -> Result {
    let needs = outer_needs(&tree.body);
    let mut passed = BTreeSet::new();
    for stmt in &tree.body {
        let alone = stmt.alone();
        let own = stmt
            .as_procedure()
            .map_or_else(|| loop_variables(alone), |procedure| scope::locals(procedure, Scope::Dynamic));
        let needed = of_callees(alone, &needs);
        passed.extend(own.into_iter().filter(|name| needed.contains(name)));
    }
    // Where some inputs are optional, the further ones go first.
    let mut flexible = BTreeSet::new();
    let extra = |procedure: &Name| {
        needs.get(procedure).into_iter().flatten().filter(|&name| passed.contains(name)).cloned()
    };
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let declared = scope::locals(procedure, Scope::Dynamic).split_off(procedure.parameters.len());
        let is_shared = extra(&procedure.name).any(|name| scope::assigns(&procedure.body, &name));
        let may_read_unset =
            !context.is_fully_known() && declared.iter().any(|name| reads_unset(&procedure.body, name));
        if is_shared || may_read_unset {
            return Err(Unsupported::new(
                Cause::Untranslated("a procedure that assigns to its caller's variable"),
                procedure.extent,
            ));
        }
        let (arity, count) = (procedure.arity(), procedure.parameters.len());
        flexible.extend((arity.min < arity.max).then(|| procedure.name.clone()));
        let at = if arity.min < arity.max { 0 } else { count };
        procedure
            .parameters
            .splice(at..at, extra(&procedure.name).map(|name| Parameter { name, default: None }));
    }
    tree.expressions(|_, expr, _| {
        if let ExprKind::Call(name, inputs) = &mut expr.kind {
            let at = if flexible.contains(name) { 0 } else { inputs.len() };
            inputs.splice(at..at, extra(name).map(|variable| Expr::variable(variable, expr.span)));
        }
    });
    Ok(())
}

/// A Logo loop's variable lasts as long as the loop, and must not overwrite another of its name.
fn separate_loop_variables(tree: &mut Tree) {
    let shared: BTreeSet<Name> = procedures(&tree.body).flat_map(scope::free).collect();
    let top_level = outside_loops(tree.body.iter().filter(|stmt| stmt.is_action()));
    tree.scopes(&mut |tree, block, _| {
        let mut in_use = match block.first().and_then(Stmt::as_procedure) {
            Some(procedure) => outside_loops(procedure.body.iter())
                .into_iter()
                .chain(procedure.parameter_names().cloned())
                .collect(),
            None => &top_level | &shared,
        };
        rename_loop_variables(tree, block, &mut in_use);
    });
}

/// Gives a name that nothing else has to a `variable` that lasts as long as `body`.
fn rename_bound(tree: &mut Tree, variable: &mut Name, body: &mut Block) {
    let old = std::mem::replace(variable, tree.fresh(variable));
    rename::rename_variables(body, &mut |name| (*name == old).then(|| variable.clone()));
}

fn rename_loop_variables(tree: &mut Tree, block: &mut Block, in_use: &mut BTreeSet<Name>) {
    for stmt in block {
        let mut own = None;
        if let StmtKind::Loop(kind, body) = &mut stmt.kind
            && let Loop::Range { variable, .. } = &mut **kind
        {
            if in_use.contains(variable) {
                rename_bound(tree, variable, body);
            }
            own = Some(variable.clone());
        }
        in_use.extend(own.clone());
        walk::inner_blocks(stmt, &mut |inner| rename_loop_variables(tree, inner, in_use));
        if let Some(own) = own {
            in_use.remove(&own);
        }
    }
}

/// Nor must the input of a `foreach`'s template, which becomes a loop's variable.
fn separate_template_inputs(tree: &mut Tree) {
    let mut others = BTreeSet::new();
    walk::statements(&tree.body, |stmt| others.extend(Node::Stmt(stmt).introduces().cloned()));
    tree.expressions(|tree, expr, _| {
        let is_loop = expr.is(Iterate::ForEach);
        let Some(ExprKind::Template(template)) =
            expr.inputs_mut().last_mut().filter(|_| is_loop).map(|last| &mut last.kind)
        else {
            return;
        };
        let Template { parameters, body } = &mut **template;
        for input in parameters.iter_mut().flatten() {
            if !tree.is_reusable(input) && !others.insert(input.clone()) {
                rename_bound(tree, input, body);
            }
        }
    });
}

/// The variables of the range loops and templates in `block`.
fn loop_variables(block: &[Stmt]) -> Vec<Name> {
    let mut names = Vec::new();
    walk::nodes(block, &mut |node| match node {
        Node::Stmt(Stmt { kind: StmtKind::Assign(..) | StmtKind::Local(..), .. }) => {}
        _ => names.extend_from_slice(node.binds()),
    });
    names
}

/// The variables that are used other than inside a range loop of their own name.
fn outside_loops<'s>(statements: impl Iterator<Item = &'s Stmt>) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    for stmt in statements {
        let is_loop = matches!(stmt.kind, StmtKind::Loop(..));
        names.extend(stmt.assigned().filter(|_| !is_loop).cloned());
        walk::parts(stmt, &mut |part| match part {
            Part::Expr(expr) => names.extend(scope::all_names(&[expr.clone().into()])),
            Part::Block(block) => names.extend(
                outside_loops(block.iter())
                    .into_iter()
                    .filter(|name| !is_loop || stmt.assigned() != Some(name)),
            ),
        });
    }
    names
}
