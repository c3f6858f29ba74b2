//! Moves the statements inside expressions into procedures of their own. By dynamic scope, those see the same
//! variables.

use super::idioms::value;
use crate::ast::types::gives_nothing;
use crate::ast::*;
use crate::convert::translate::edits::returning;
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn lift_statements(tree: &mut Tree, context: &Context) {
    if context.to.has_words() || !context.has(Feature::Expressions) {
        return;
    }
    tree.statements(|tree, mut stmt, out| {
        let is_command = matches!(stmt.kind, StmtKind::Do(_));
        walk::parts_mut(&mut stmt, &mut |part| {
            if let walk::Part::Expr(expr) = part {
                lift(tree, expr, is_command);
            }
        });
        out.push(stmt);
    });
}

fn lift(tree: &mut Tree, expr: &mut Expr, is_command: bool) {
    let span = expr.span;
    match &mut expr.kind {
        ExprKind::Block(body) => *expr = call_of(tree, "worked_out", &[], std::mem::take(body), span),
        ExprKind::Catch(..) if !is_command => {
            *expr = Expr::call(define(tree, "caught", vec![], vec![returning(expr.take())]), vec![], span);
        }
        ExprKind::Template(template) => {
            let names = template.parameters.clone().unwrap_or_default();
            template.body = vec![value_of(tree, &names, std::mem::take(&mut template.body), span).into()];
        }
        ExprKind::Builtin(Builtin::Evaluate(run @ (Evaluate::Invoke | Evaluate::Apply)), inputs)
            if inputs[0].is_template() =>
        {
            let (is_spread, mut inputs) = (*run == Evaluate::Apply, std::mem::take(inputs));
            let template = inputs.remove(0);
            let names = walk::Node::Expr(&template).binds().to_vec();
            let name =
                define(tree, "applied", names, with_result(template.block().cloned().unwrap_or_default()));
            *expr = Expr::call(name, if is_spread { vec![inputs.remove(0).spread()] } else { inputs }, span);
        }
        _ => {}
    }
    let own = expr.inputs().len() - usize::from(expr.is(Iterate::ForEach));
    expr.inputs_mut()[..own].iter_mut().for_each(|input| lift(tree, input, false));
}

/// One expression that does what `body` does, given the variables in `names`.
pub(super) fn value_of(tree: &mut Tree, names: &[Name], mut body: Block, span: Span) -> Expr {
    if body.iter().filter(|stmt| stmt.is_code()).count() == 1 {
        body.retain(Stmt::is_code);
    }
    value(&body).unwrap_or_else(|| call_of(tree, "step", names, body, span))
}

fn call_of(tree: &mut Tree, wish: &str, names: &[Name], body: Block, span: Span) -> Expr {
    let inputs = names.iter().map(|name| Expr::variable(name.clone(), span)).collect();
    Expr::call(define(tree, wish, names.to_vec(), with_result(body)), inputs, span)
}

/// Adds a procedure, and gives its name.
pub(super) fn define(tree: &mut Tree, wish: &str, parameters: Vec<Name>, body: Block) -> Name {
    let name = tree.fresh(wish);
    tree.body.push(Stmt::define(Procedure::new(name.clone(), parameters, body), Span::NONE));
    name
}

/// Returns the value of a block's last statement.
fn with_result(mut body: Block) -> Block {
    let Some(last) = body.iter_mut().rfind(|stmt| stmt.is_code()) else { return body };
    match &mut last.kind {
        StmtKind::Do(value) if !value.operation().is_some_and(gives_nothing) => {
            *last = returning(value.take());
        }
        StmtKind::If(..) => walk::parts_mut(last, &mut |part| {
            if let walk::Part::Block(arm) = part {
                *arm = with_result(std::mem::take(arm));
            }
        }),
        _ => {}
    }
    body
}
