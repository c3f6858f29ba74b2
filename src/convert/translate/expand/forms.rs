//! Control structures whose lists are not written in their place, and so were left for the run to read.

use super::idioms::value;
use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::{Context, Tree};

/// Makes each into its loop or its choice, which runs those lists.
pub fn computed_forms(tree: &mut Tree, context: &Context) {
    tree.statements(|_, stmt, out| out.push(computed_loop(&stmt).unwrap_or(stmt)));
    let types = context.types(tree);
    tree.replace(|_, expr| {
        let ExprKind::Block(body) = &expr.kind else { return None };
        value(body)
    });
    tree.expressions(|tree, expr, within| {
        // A number that is run gives itself.
        let is_number =
            |expr: &Expr| types.of(expr, within) != Type::NONE && types.of(expr, within).is(Type::NUMBER);
        let run = |list: &Expr| {
            if is_number(list) {
                list.clone()
            } else {
                Expr::builtin(Evaluate::Run, vec![list.clone()], list.span)
            }
        };
        let form =
            expr.inputs_of(Evaluate::Invoke).and_then(|inputs| Some((&**inputs[0].as_text()?, &inputs[1..])));
        let plain = match form {
            Some(("case", [subject, clauses])) => case_of(tree, subject, clauses),
            Some(("if" | "ifelse", [condition, a, b])) => {
                let test = if condition.as_data().is_some() { run(condition) } else { condition.clone() };
                Some(Expr::builtin(Logic::Choose, vec![test, run(a), run(b)], expr.span))
            }
            _ => expr.inputs_of(Evaluate::Run).map(|inputs| run(&inputs[0])),
        };
        if let Some(plain) = plain {
            *expr = plain;
        }
    });
}

/// The loop that a control structure is, when its lists are in variables.
fn computed_loop(stmt: &Stmt) -> Option<Stmt> {
    let (name, inputs) = stmt.as_expr()?.inputs_of(Evaluate::Invoke)?.split_first()?;
    let run = |list: &Expr| Expr::builtin(Evaluate::Run, vec![list.clone()], list.span);
    let (kind, body) = match (&**name.as_text()?, inputs) {
        ("repeat", [count, body]) => (Loop::Count(count.clone()), body),
        ("forever", [body]) => (Loop::Forever, body),
        ("while", [test, body]) => (Loop::While(run(test)), body),
        ("until", [test, body]) => (Loop::While(run(test).inverted()), body),
        ("do.while", [body, test]) => (Loop::DoWhile(run(test)), body),
        ("do.until", [body, test]) => (Loop::DoWhile(run(test).inverted()), body),
        _ => return None,
    };
    Some(Stmt::looping(kind, vec![run(body).into()], stmt.span))
}

/// A `case` whose subject is to be worked out once, as a template that has that for its input.
fn case_of(tree: &mut Tree, subject: &Expr, clauses: &Expr) -> Option<Expr> {
    let (name, span) = (tree.fresh("subject"), clauses.span);
    let word = |text: &str| Datum::word(text, span);
    let code = vec![
        Datum::list(vec![word(&name)], span),
        word("case"),
        word(&format!(":{name}")),
        clauses.as_data()?.clone(),
    ];
    let template = Expr::literal(Literal::Data(Datum::list(code, span).into()), span);
    Some(Expr::builtin(Evaluate::Invoke, vec![template, subject.clone()], span))
}
