//! Small changes to a tree that several passes make.

use super::{Context, Tree};
use crate::ast::*;
use crate::source::Span;

/// Declares a variable in a procedure, and just sets it at the top level.
pub(super) fn declaration(name: Name, value: Expr) -> Stmt {
    let span = value.span;
    Stmt::new(StmtKind::Local(name, Some(value)), span)
}

/// The inputs of a command that is `builtin`.
pub(super) fn inputs_of(stmt: &mut Stmt, builtin: impl Into<Builtin>) -> Option<&mut [Expr]> {
    match &mut stmt.kind {
        StmtKind::Do(expr) if expr.is(builtin) => Some(expr.inputs_mut()),
        _ => None,
    }
}

/// Makes `expr` apply another operation to the same inputs.
pub(super) fn retarget(expr: &mut Expr, to: impl Into<Builtin>) {
    if let ExprKind::Builtin(builtin, _) | ExprKind::Method(builtin, _) = &mut expr.kind {
        *builtin = to.into();
    }
}

pub(super) fn returning(value: Expr) -> Stmt {
    let span = value.span;
    Stmt::new(StmtKind::Return(Some(value)), span)
}

/// How many statements at the end of `block` are comments about what comes next.
pub(super) fn leading_comments(block: &[Stmt]) -> usize {
    let is_own_line = |stmt: &&Stmt| matches!(stmt.kind, StmtKind::Comment { trailing: false, .. });
    block.iter().rev().take_while(is_own_line).count()
}

/// Drops the items whose positions are `unwanted`.
pub(super) fn remove_at<T>(items: &mut Vec<T>, unwanted: impl Fn(usize) -> bool) {
    let mut positions = 0..;
    items.retain(|_| !positions.next().is_some_and(&unwanted));
}

/// Replaces each two neighbours for which `merged` gives one statement.
pub(super) fn merge_neighbours(block: &mut Block, merged: impl Fn(&Stmt, &Stmt) -> Option<Stmt>) {
    block.dedup_by(|stmt, last| merged(last, stmt).map(|both| *last = both).is_some());
}

/// Makes `turtle` carry out each operation in `block` that has been given to no other.
pub(super) fn address(block: &mut [Stmt], turtle: &Expr) {
    walk::rewrite_expressions(block, &mut |expr| {
        if let ExprKind::Builtin(builtin, inputs) = &mut expr.kind
            && builtin.needs_turtle()
        {
            *expr = Expr::method(turtle, *builtin, std::mem::take(inputs), expr.span);
        }
    });
}

/// Makes a turtle's method into the bare operation, and gives the turtle.
pub(super) fn take_receiver(expr: &mut Expr) -> Option<Expr> {
    let ExprKind::Method(builtin, inputs) = &mut expr.kind else { return None };
    let turtle = inputs.remove(0);
    *expr = Expr::builtin(*builtin, std::mem::take(inputs), expr.span);
    Some(turtle)
}

/// Lets `expand` replace a command as if there were only one turtle.
pub(super) fn for_its_turtle(mut stmt: Stmt, out: &mut Block, expand: impl FnOnce(Stmt, &mut Block)) {
    let turtle = if let StmtKind::Do(expr) = &mut stmt.kind { take_receiver(expr) } else { None };
    let start = out.len();
    expand(stmt, out);
    if let Some(turtle) = turtle {
        address(&mut out[start..], &turtle);
    }
}

/// Makes a variable hold the width that the pen was last given.
pub(super) fn keep_width_in(tree: &mut Tree, name: Name) {
    tree.statements(|_, mut stmt, out| {
        if let Some([width]) = inputs_of(&mut stmt, Pen::SetWidth) {
            let kept = Expr::variable(name.clone(), width.span);
            out.push(Stmt::assign(name.clone(), std::mem::replace(width, kept)));
        }
        out.push(stmt);
    });
    tree.prepend(vec![Stmt::assign(name, Expr::number(1.0, Span::NONE))]);
}

/// Leaves a command out, but not what its inputs do.
pub(super) fn drop_command(context: &Context, stmt: Stmt, out: &mut Block) {
    let StmtKind::Do(mut command) = stmt.kind else { return };
    // The library's procedures only work things out.
    let acts = |part: &Expr| match part.callee() {
        Some(name) => !name.starts_with('%'),
        None => !part.is_leaf() && !part.operation().is_some_and(Builtin::is_pure),
    };
    for input in command.inputs_mut().iter_mut().filter(|input| input.contains(&acts)).map(Expr::take) {
        out.push(if context.to.has_words() {
            Stmt::command(Control::Ignore, vec![input], stmt.span)
        } else {
            input.into()
        });
    }
}

/// Does that with each command that is `unwanted`.
pub(super) fn drop_commands(body: &mut Block, context: &Context, unwanted: impl Fn(Builtin) -> bool) {
    walk::rewrite_statements(body, &mut |stmt, out| match stmt.as_expr().and_then(Expr::operation) {
        Some(builtin) if unwanted(builtin) => drop_command(context, stmt, out),
        _ => out.push(stmt),
    });
}

/// Declares a variable where it is first assigned, if that comes before all its other uses.
pub(super) fn declare(procedure: &mut Procedure, name: &Name) {
    let mentions = |stmt: &&mut Stmt| scope::assigns(stmt.alone(), name) || scope::reads(stmt.alone(), name);
    if let Some(first) = procedure.body.iter_mut().find(mentions)
        && let StmtKind::Assign(assigned, value) = &mut first.kind
        && assigned == name
    {
        first.kind = StmtKind::Local(name.clone(), Some(value.take()));
    } else {
        let comments = procedure.body.iter().take_while(|stmt| !stmt.is_code()).count();
        procedure.body.insert(comments, Stmt::new(StmtKind::Local(name.clone(), None), Span::NONE));
    }
}
