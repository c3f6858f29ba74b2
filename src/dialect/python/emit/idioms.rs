//! Simplifies conditions as a Python programmer would, and as Python's linters ask.

use crate::ast::*;

pub(super) fn simplify(body: &mut Block) {
    walk::rewrite_expressions(body, &mut |expr| {
        if let Some(simpler) = simpler(expr) {
            *expr = simpler;
        }
    });
    walk::rewrite_blocks(body, &mut |block| {
        block.retain(
            |stmt| !matches!(&stmt.kind, StmtKind::Assign(name, value) if value.as_variable() == Some(name)),
        );
        return_conditions(block);
        for stmt in block {
            merge_nested(stmt);
            if let Some(procedure) = stmt.as_procedure_mut() {
                procedure.body.pop_if(|last| matches!(last.kind, StmtKind::Return(None)));
            }
        }
    });
}

fn truth_of(expr: &Expr) -> Option<bool> {
    if let Literal::Bool(truth) = expr.as_literal()? { Some(*truth) } else { None }
}

/// The condition, or its opposite.
fn holding(condition: &Expr, is_wanted: bool) -> Expr {
    if is_wanted { condition.clone() } else { condition.clone().inverted() }
}

fn simpler(expr: &Expr) -> Option<Expr> {
    match expr.as_builtin()? {
        (Builtin::Logic(Logic::Not), [inner]) => Some(inner.clone().inverted()),
        (Builtin::Logic(Logic::Choose), [condition, a, b]) => match [condition, a, b].map(truth_of) {
            [Some(holds), ..] => Some(if holds { a } else { b }.clone()),
            [_, Some(first), Some(second)] if first != second => Some(holding(condition, first)),
            _ => None,
        },
        (Builtin::Operator(operator @ (Operator::AndThen | Operator::OrElse)), [a, b]) => {
            let decides = operator == Operator::OrElse;
            match [a, b].map(truth_of) {
                [Some(first), _] => Some(if first == decides { a } else { b }.clone()),
                [_, Some(second)] if second != decides => Some(a.clone()),
                _ => None,
            }
        }
        (Builtin::Implicit(Implicit::Members), [list]) if list.is(Implicit::Members) => Some(list.clone()),
        (Builtin::Operator(operator), [a, b]) if operator.is_comparison() => {
            let of_numbers = a.as_number().zip(b.as_number()).map(|(a, b)| operator.holds(a, b));
            match of_numbers.or(a.as_text().zip(b.as_text()).map(|(a, b)| operator.holds(a, b))) {
                Some(truth) => Some(Expr::truth(truth, expr.span)),
                // A constant goes second.
                None if matches!(operator, Operator::Equal | Operator::NotEqual)
                    && a.as_literal().is_some() =>
                {
                    Some(Expr::binary(operator, b.clone(), a.clone()))
                }
                None => None,
            }
        }
        _ => None,
    }
}

/// `if c: return True` and then `return False` is `return c`.
fn return_conditions(block: &mut Block) {
    let returned = |block: &[Stmt]| match block {
        [Stmt { kind: StmtKind::Return(Some(value)), .. }] => truth_of(value),
        _ => None,
    };
    for length in [1, 2] {
        let Some(at) = block.len().checked_sub(length) else { continue };
        if let StmtKind::If(branches, otherwise) = &block[at].kind
            && let [Branch { condition, body }] = &branches[..]
            && let Some((first, second)) =
                returned(body).zip(returned(&[otherwise, &block[at + 1..]].concat()))
            && first != second
        {
            block[at].kind = StmtKind::Return(Some(holding(condition, first)));
            block.truncate(at + 1);
        }
    }
}

/// A last branch that is only another condition takes that in, and so does an `else`.
fn merge_nested(stmt: &mut Stmt) {
    let StmtKind::If(branches, otherwise) = &mut stmt.kind else { return };
    if let [Stmt { kind: StmtKind::If(more, last), .. }] = &mut otherwise[..] {
        branches.append(more);
        *otherwise = std::mem::take(last);
    }
    if let Some(outer) = branches.last_mut().filter(|_| otherwise.is_empty())
        && let [only] = &outer.body[..]
        && let Some(inner) = only.as_guarded().cloned()
    {
        *outer = Branch {
            condition: Expr::binary(Operator::AndThen, outer.condition.take(), inner.condition),
            body: inner.body,
        };
    }
}
