//! Spells out what Python decides by a value's type: which values hold as conditions, and what `+` and `*` do.

use super::{Result, helper, untranslated};
use crate::ast::types::{Type, Types, Within};
use crate::ast::*;

pub(super) fn spell_by_types(body: &mut Block) -> Result<()> {
    let has_points = walk::find_use(body, Locate::Position).is_some();
    // Each list that `+` or `*` is found to make may tell of another.
    loop {
        let (types, mut has_changed) = (Types::infer(body, &Profile::PLAIN), false);
        let mut outcome = Ok(());
        each_scope(body, |block, within| {
            walk::rewrite_expressions(
                block,
                &mut |expr| match on_sequences(expr, &types, within, has_points) {
                    Ok(Some(spelt)) => (*expr, has_changed) = (spelt, true),
                    Ok(None) => {}
                    Err(unsupported) => outcome = Err(unsupported),
                },
            );
        });
        outcome?;
        if !has_changed {
            each_scope(body, |block, within| spell_conditions(block, &types, within));
            return Ok(());
        }
    }
}

fn each_scope(body: &mut Block, mut change: impl FnMut(&mut [Stmt], Within)) {
    for stmt in body {
        let within = stmt.as_procedure().map(|function| function.name.clone());
        change(std::slice::from_mut(stmt), within.as_ref());
    }
}

fn on_sequences(expr: &Expr, types: &Types, within: Within, has_points: bool) -> Result<Option<Expr>> {
    let (span, kind) = (expr.span, |input: &Expr| types.of(input, within));
    let is = |input: &Expr, wanted| kind(input) == wanted;
    let is_list = |input: &Expr| is(input, Type::LIST);
    Ok(match (expr.operation(), expr.inputs()) {
        (Some(Builtin::Operator(operator)), inputs)
            if has_points && !operator.is_comparison() && inputs.iter().any(is_list) =>
        {
            return untranslated("arithmetic on positions", span);
        }
        (Some(Builtin::Operator(Operator::Add)), inputs) if inputs.iter().any(is_list) => {
            Some(Expr::builtin(Lists::Sentence, inputs.to_vec(), span))
        }
        (Some(Builtin::Operator(Operator::Add)), inputs)
            if inputs.iter().any(|input| is(input, Type::TEXT)) =>
        {
            Some(Expr::builtin(Text::Join, inputs.to_vec(), span))
        }
        (Some(Builtin::Operator(Operator::Multiply)), [a, b]) => {
            [(a, b), (b, a)].into_iter().find_map(|(whole, count)| {
                let name = [(Type::LIST, "repeated"), (Type::TEXT, "repeated_text")]
                    .into_iter()
                    .find(|row| is(whole, row.0))?
                    .1;
                Some(helper(name, vec![whole.clone(), count.clone()], span))
            })
        }
        (Some(Builtin::Operator(Operator::Modulo)), [format, _]) if is(format, Type::TEXT) => {
            return untranslated("formatting with `%`", span);
        }
        (Some(Builtin::Lists(Lists::IsMember)), [_, whole]) if is(whole, Type::TEXT) => {
            Some(Expr::builtin(Text::IsSubstring, expr.inputs().to_vec(), span))
        }
        (Some(Builtin::Output(_) | Builtin::Text(Text::Join) | Builtin::Pen(Pen::Label)), [.., _])
            if expr
                .operands()
                .iter()
                .any(|input| is_list(input) || is(input, Type::NULL) || is(input, Type::TURTLE)) =>
        {
            return untranslated("Python's way of printing this value", span);
        }
        _ => None,
    })
}

fn spell_conditions(block: &mut [Stmt], types: &Types, within: Within) {
    walk::rewrite_expressions(block, &mut |expr| {
        let tested = match expr.operation() {
            Some(Builtin::Logic(Logic::Not | Logic::Choose)) => 1,
            Some(Builtin::Operator(Operator::AndThen | Operator::OrElse)) => 2,
            _ => 0,
        };
        expr.inputs_mut()[..tested].iter_mut().for_each(|input| as_condition(input, types, within));
    });
    for stmt in block {
        spell_tests(stmt, types, within);
    }
}

fn spell_tests(stmt: &mut Stmt, types: &Types, within: Within) {
    let is_test =
        matches!(stmt.kind, StmtKind::If(..)) || matches!(stmt.as_loop(), Some((Loop::While(_), _)));
    walk::parts_mut(stmt, &mut |part| match part {
        walk::Part::Expr(condition) if is_test => as_condition(condition, types, within),
        walk::Part::Expr(_) => {}
        walk::Part::Block(inner) => inner.iter_mut().for_each(|stmt| spell_tests(stmt, types, within)),
    });
}

/// A number holds unless it is 0, and a list or a string unless it is empty.
fn as_condition(value: &mut Expr, types: &Types, within: Within) {
    let (span, kind) = (value.span, types.of(value, within));
    *value = match value.as_number() {
        Some(number) => Expr::truth(number != 0.0, span),
        None if kind == Type::NONE || kind.may_be(Type::TRUTH) => return,
        None if kind.is(Type::NUMBER) => {
            Expr::binary(Operator::NotEqual, value.take(), Expr::number(0.0, span))
        }
        None if kind.is(Type::TEXT | Type::INPUT) => {
            Expr::binary(Operator::NotEqual, value.take(), Expr::text("", span))
        }
        None if kind.is(Type::LIST) => Expr::builtin(Lists::IsEmpty, vec![value.take()], span).inverted(),
        None => Expr::binary(Operator::NotEqual, value.take(), Expr::literal(Literal::Null, span)),
    };
}
