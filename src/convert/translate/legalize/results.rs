//! Bridges whether a call must, may or cannot give a value.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::walk::Node;
use crate::ast::*;
use crate::convert::translate::edits::returning;
use crate::convert::translate::helpers::supply;
use crate::convert::translate::{Context, Tree};
use crate::source::Span;

/// A strict language's functions give null if nothing else, and their values may be left unused.
/// In any other, a procedure gives a value always or never, and that value must be taken.
pub fn adapt_results(tree: &mut Tree, context: &Context) {
    if !context.from.gives_null || context.to.gives_null {
        return;
    }
    let valued = valued(&tree.body);
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        if valued.contains(&procedure.name) {
            return_null_otherwise(&mut procedure.body);
        }
    }
    let gives_value = |expr: &Expr| {
        expr.callee().is_some_and(|name| valued.contains(name))
            || expr.operation().is_some_and(Builtin::reads_input)
            || expr.as_binary().is_some()
    };
    tree.statements(|_, stmt, out| match stmt.kind {
        StmtKind::Do(expr) if gives_value(&expr) => {
            out.push(Stmt::command(Control::Ignore, vec![expr], stmt.span));
        }
        _ => out.push(stmt),
    });
    supply(tree, context, |builtin| builtin == Control::Ignore.into());
}

/// The procedures that return a value somewhere, or whose value is used somewhere.
fn valued(body: &[Stmt]) -> FxHashSet<Name> {
    let mut uses: FxHashMap<&Name, isize> = FxHashMap::default();
    walk::nodes(body, &mut |node| {
        let (callee, change) = match node {
            Node::Expr(expr) => (expr.callee(), 1),
            Node::Stmt(stmt) => (stmt.as_expr().and_then(Expr::callee), -1),
        };
        if let Some(callee) = callee {
            *uses.entry(callee).or_default() += change;
        }
    });
    let is_valued =
        |procedure: &&Procedure| procedure.returns_value() || uses.get(&procedure.name) > Some(&0);
    procedures(body).filter(is_valued).map(|procedure| procedure.name.clone()).collect()
}

fn return_null_otherwise(body: &mut Block) {
    let null = |span| returning(Expr::literal(Literal::Null, span));
    walk::rewrite_statements(body, &mut |stmt, out| {
        out.push(if matches!(stmt.kind, StmtKind::Return(None)) { null(stmt.span) } else { stmt });
    });
    if !leaves(body) {
        body.push(null(Span::NONE));
    }
}
