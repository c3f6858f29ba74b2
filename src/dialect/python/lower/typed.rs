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
            return spell_conditions(body, &types);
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

fn spell_conditions(body: &mut Block, types: &Types) -> Result<()> {
    let mut outcome = Ok(());
    each_scope(body, |block, within| {
        each_value(block, &mut |value, is_test| {
            if !is_test && let Err(unsupported) = as_choice(value, types, within) {
                outcome = Err(unsupported);
            }
        });
    });
    let types = Types::infer(body, &Profile::PLAIN);
    each_scope(body, |block, within| {
        each_value(block, &mut |value, is_test| {
            if is_test {
                as_condition(value, &types, within);
            }
        });
    });
    outcome
}

/// Lets `change` alter every expression, parents first, and tells it whether that is used as a condition.
fn each_value(block: &mut [Stmt], change: &mut dyn FnMut(&mut Expr, bool)) {
    fn visit(expr: &mut Expr, is_test: bool, change: &mut dyn FnMut(&mut Expr, bool)) {
        change(expr, is_test);
        let tested = match expr.operation() {
            Some(Builtin::Logic(Logic::Not | Logic::Choose)) => 1,
            Some(Builtin::Operator(Operator::AndThen | Operator::OrElse)) => 2,
            _ => 0,
        };
        for (at, input) in expr.inputs_mut().iter_mut().enumerate() {
            visit(input, at < tested, change);
        }
    }
    for stmt in block {
        let is_test =
            matches!(stmt.kind, StmtKind::If(..)) || matches!(stmt.as_loop(), Some((Loop::While(_), _)));
        walk::parts_mut(stmt, &mut |part| match part {
            walk::Part::Expr(expr) => visit(expr, is_test, change),
            walk::Part::Block(inner) => each_value(inner, change),
        });
    }
}

/// `size or 10` gives one of its sides, and no truth value.
fn as_choice(value: &mut Expr, types: &Types, within: Within) -> Result<()> {
    let Some((operator @ (Operator::AndThen | Operator::OrElse), first, second)) = value.as_binary() else {
        return Ok(());
    };
    if [first, second].iter().all(|side| is_truth(types.of(side, within))) {
        return Ok(());
    }
    if !first.is_pure() {
        return untranslated("`and` or `or` as a choice between these values", value.span);
    }
    let arms = if operator == Operator::OrElse { [first, first, second] } else { [first, second, first] };
    *value = Expr::builtin(Logic::Choose, arms.map(Expr::clone).into(), value.span);
    Ok(())
}

fn is_truth(kind: Type) -> bool {
    kind == Type::NONE || kind.may_be(Type::TRUTH)
}

/// A number holds unless it is 0, and a list or a string unless it is empty.
fn as_condition(value: &mut Expr, types: &Types, within: Within) {
    let (span, kind) = (value.span, types.of(value, within));
    *value = match value.as_number() {
        Some(number) => Expr::truth(number != 0.0, span),
        None if is_truth(kind) => return,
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
