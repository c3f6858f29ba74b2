//! Stacks and queues, which a language of words changes through their variables' names.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::*;
use crate::convert::translate::{Context, Tree};

/// Without words, each of these operations then has the list itself for its first input.
pub fn name_stacks(tree: &mut Tree, context: &Context) {
    if !walk::any(&tree.body, changes_stack) || (context.to.has_words() && context.can(Variables::Push)) {
        return;
    }
    let spellings: FxHashMap<String, Name> =
        scope::variables(&tree.body).into_iter().map(|name| (name.to_lowercase(), name)).collect();
    let variable = |name: &Expr| spellings.get(&name.as_text()?.to_lowercase()).cloned();
    if context.to.has_words() {
        return tree.statements(|_, stmt, out| out.push(as_assignment(&stmt, variable).unwrap_or(stmt)));
    }
    let mut stacks = FxHashSet::default();
    tree.expressions(|_, expr, _| {
        if changes_stack(expr) {
            let name = &mut expr.inputs_mut()[0];
            stacks.extend(variable(name));
            *name = match variable(name) {
                Some(stack) => Expr::variable(stack, name.span),
                None => Expr::builtin(Variables::Thing, vec![name.take()], name.span),
            };
        }
    });
    unshare(tree, &stacks);
}

fn changes_stack(expr: &Expr) -> bool {
    matches!(
        expr.operation(),
        Some(Builtin::Variables(Variables::Push | Variables::Pop | Variables::Queue | Variables::PopLast))
    )
}

fn as_assignment(stmt: &Stmt, variable: impl Fn(&Expr) -> Option<Name>) -> Option<Stmt> {
    let (operation, name, value) = match stmt.as_command()? {
        (Builtin::Variables(Variables::Push), [name, value]) => (Lists::Prepend, name, value),
        (Builtin::Variables(Variables::Queue), [name, value]) => (Lists::Append, name, value),
        _ => return None,
    };
    let stack = variable(name)?;
    let longer =
        Expr::builtin(operation, vec![value.clone(), Expr::variable(stack.clone(), name.span)], stmt.span);
    Some(Stmt::assign(stack, longer))
}

/// A list that changes in place must be its variable's alone, so it is copied on its way in and out.
fn unshare(tree: &mut Tree, stacks: &FxHashSet<Name>) {
    let copy = |list: &mut Expr| *list = Expr::builtin(Implicit::Members, vec![list.take()], list.span);
    let is_stack = |expr: &Expr| expr.as_variable().is_some_and(|name| stacks.contains(name));
    tree.expressions(|_, expr, _| {
        let kept = match expr.operation() {
            None
            | Some(Builtin::Lists(Lists::List) | Builtin::Evaluate(_) | Builtin::Logic(Logic::Choose)) => {
                0..usize::MAX
            }
            Some(Builtin::Lists(Lists::Prepend | Lists::Append | Lists::Combine)) => 0..1,
            Some(
                Builtin::Variables(_)
                | Builtin::Properties(_)
                | Builtin::Arrays(_)
                | Builtin::Iterate(Iterate::Cascade),
            ) => 1..usize::MAX,
            Some(Builtin::Iterate(Iterate::ForEach))
                if expr.contains(&|part| changes_stack(part) || part.callee().is_some()) =>
            {
                0..usize::MAX
            }
            Some(_) => 0..0,
        };
        expr.inputs_mut()
            .iter_mut()
            .take(kept.end)
            .skip(kept.start)
            .filter(|input| is_stack(input))
            .for_each(copy);
    });
    let is_new = |list: &Expr| {
        use Lists::{Append, ButFirst, ButLast, List, Prepend, Reverse, Sentence};
        list.as_literal().is_some()
            || matches!(
                list.operation(),
                Some(
                    Builtin::Lists(List | Sentence | Prepend | Append | ButFirst | ButLast | Reverse)
                        | Builtin::Math(_)
                        | Builtin::Iterate(Iterate::Map | Iterate::Filter)
                )
            )
    };
    tree.statements(|_, mut stmt, out| {
        match &mut stmt.kind {
            StmtKind::Assign(name, list) | StmtKind::Local(name, Some(list))
                if stacks.contains(name) && !is_new(list) =>
            {
                copy(list);
            }
            StmtKind::Assign(_, list) | StmtKind::Local(_, Some(list)) | StmtKind::Return(Some(list))
                if is_stack(list) =>
            {
                copy(list);
            }
            StmtKind::Define(procedure) => {
                for name in
                    procedure.parameters.iter().map(|each| &each.name).filter(|&name| stacks.contains(name))
                {
                    let mut own = Expr::variable(name.clone(), stmt.span);
                    copy(&mut own);
                    procedure.body.insert(0, Stmt::assign(name.clone(), own));
                }
            }
            _ => {}
        }
        out.push(stmt);
    });
}
