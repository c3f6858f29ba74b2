//! Makes conditional expressions into statements, for targets that lack them.

use crate::ast::walk::Part;
use crate::ast::*;
use crate::convert::translate::edits::declaration;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;

pub fn adapt_choices(tree: &mut Tree, context: &Context) {
    if !context.can(Logic::Choose) && context.has(Feature::Expressions) {
        tree.statements(choose_beforehand);
    }
}

/// Makes the choices in a statement's own expressions into statements.
fn choose_beforehand(tree: &mut Tree, mut stmt: Stmt, out: &mut Block) {
    let mut count = 0;
    each_first_evaluated(&mut stmt, &mut |expr| count += choices_in(expr));
    let is_simple = !matches!(stmt.kind, StmtKind::If(..) | StmtKind::Loop(..));
    let Some(choice) = replace_choice(&mut stmt, Expr::clone) else { return out.push(stmt) };
    let [condition, first, second] = [0, 1, 2].map(|index| choice.inputs()[index].clone());
    let is_only_one = choices_in(&choice) == count;
    let (arms, rest) = if is_simple && is_only_one {
        let with = |value: Expr| {
            let mut copy = stmt.clone();
            replace_choice(&mut copy, |_| value.clone());
            copy
        };
        ([with(first), with(second)], None)
    } else {
        let name = tree.fresh("chosen");
        replace_choice(&mut stmt, |choice| Expr::variable(name.clone(), choice.span));
        ([first, second].map(|value| declaration(name.clone(), value)), Some(stmt))
    };
    let [body, otherwise] = arms.map(|arm| {
        let mut block = Vec::new();
        choose_beforehand(tree, arm, &mut block);
        block
    });
    choose_beforehand(tree, Stmt::either(condition, body, otherwise), out);
    if let Some(rest) = rest {
        choose_beforehand(tree, rest, out);
    }
}

fn choices_in(expr: &Expr) -> usize {
    usize::from(expr.is(Logic::Choose)) + expr.inputs().iter().map(choices_in).sum::<usize>()
}

/// Visits the expressions of `stmt` that are evaluated once, as soon as it starts.
fn each_first_evaluated(stmt: &mut Stmt, visit: &mut impl FnMut(&mut Expr)) {
    let mut is_first = !matches!(stmt.kind, StmtKind::Loop(..) | StmtKind::Define(_));
    walk::parts_mut(stmt, &mut |part| match part {
        Part::Expr(expr) if is_first => visit(expr),
        _ => is_first = false,
    });
}

/// Replaces the first choice that is sure to be evaluated, and gives it.
fn replace_choice(stmt: &mut Stmt, replacement: impl Fn(&Expr) -> Expr) -> Option<Expr> {
    fn within(expr: &mut Expr, replacement: &impl Fn(&Expr) -> Expr) -> Option<Expr> {
        if expr.is(Logic::Choose) {
            return Some(std::mem::replace(expr, replacement(expr)));
        }
        let sure = if matches!(expr.as_binary(), Some((Operator::AndThen | Operator::OrElse, ..))) {
            1
        } else {
            usize::MAX
        };
        expr.inputs_mut().iter_mut().take(sure).find_map(|input| within(input, replacement))
    }
    let mut found = None;
    each_first_evaluated(stmt, &mut |expr| found = found.take().or_else(|| within(expr, &replacement)));
    found
}
