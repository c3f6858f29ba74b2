//! Ends a program early in a target that has no way to.

use crate::ast::{Block, Expr, Procedure, Stmt, StmtKind, header_length, procedures, scope, walk};
use crate::convert::translate::edits::declaration;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

/// A target that cannot end a program early can return from a function that holds all of it.
pub fn adapt_exits(tree: &mut Tree, context: &Context) {
    let is_exit = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Exit);
    if let Some(last) = tree.body.iter().rposition(Stmt::is_action).filter(|&last| is_exit(&tree.body[last]))
    {
        tree.body.remove(last);
    }
    let is_read_by_procedures = procedures(&tree.body).any(|procedure| !scope::free(procedure).is_empty());
    let exits_from_procedure =
        procedures(&tree.body).any(|procedure| walk::any_statement(&procedure.body, is_exit));
    if context.has(Feature::Exit)
        || is_read_by_procedures
        || exits_from_procedure
        || !walk::any_statement(&tree.body, is_exit)
    {
        return;
    }
    let rest = tree.body.split_off(header_length(&tree.body));
    let (definitions, mut actions): (Block, Block) =
        rest.into_iter().partition(|stmt| stmt.as_procedure().is_some());
    walk::rewrite_statements(&mut actions, &mut |stmt, out| {
        out.push(match stmt.kind {
            StmtKind::Exit => Stmt::new(StmtKind::Return(None), stmt.span),
            StmtKind::Assign(name, value) => declaration(name, value),
            _ => stmt,
        });
    });
    let main = tree.fresh("main");
    tree.body.extend(definitions);
    tree.body.extend([
        Stmt::define(Procedure::new(main.clone(), [], actions), Span::NONE),
        Expr::call(main, vec![], Span::NONE).into(),
    ]);
}
