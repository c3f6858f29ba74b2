//! Turns the idioms of a language that runs lists into forms that others have too.

use rustc_hash::FxHashSet;

use crate::ast::types::gives_nothing;
use crate::ast::*;
use crate::convert::translate::edits::{declaration, drop_commands, inputs_of};
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::Cause;
use crate::source::Span;

pub fn plain_idioms(tree: &mut Tree, context: &Context) -> Result {
    tree.expressions(|_, expr, _| plain_expression(context, expr));
    tree.statements(|_, stmt, out| match stmt.kind {
        StmtKind::Do(Expr { kind: ExprKind::Block(body), .. }) => out.extend(body),
        _ => out.push(stmt),
    });
    plain_tests(tree, context);
    if context.to.notation.truth != context.from.notation.truth || !context.to.has_words() {
        plain_truths(tree, context)?;
    }
    Ok(())
}

fn plain_expression(context: &Context, expr: &mut Expr) {
    let span = expr.span;
    match &mut expr.kind {
        ExprKind::Block(body) => *expr = choice(body).unwrap_or_else(|| expr.take()),
        ExprKind::Literal(Literal::Text(text)) if !context.to.has_words() => {
            match context.from.notation.number_printed_as(text) {
                Some(number) => *expr = Expr::number(number, span),
                None => *text = unmasked(text).into(),
            }
        }
        ExprKind::Builtin(Builtin::Evaluate(Evaluate::Run | Evaluate::Invoke), inputs)
            if inputs.len() == 1 =>
        {
            *expr = match inputs[0].block() {
                Some(body) => value(body).unwrap_or_else(|| Expr::new(ExprKind::Block(body.clone()), span)),
                None => Expr::builtin(Evaluate::Run, std::mem::take(inputs), span),
            };
        }
        ExprKind::Builtin(Builtin::Evaluate(Evaluate::RunResult), inputs) => {
            if let Some(result) = inputs[0].block().and_then(value) {
                *expr = Expr::list(vec![result], span);
            }
        }
        ExprKind::Builtin(builtin, inputs) => {
            if let Some(plain) = plain_arithmetic(context, *builtin, inputs, span) {
                *expr = plain;
                plain_expression(context, expr);
            }
        }
        _ => {}
    }
}

/// A form of a function of numbers that more languages have.
fn plain_arithmetic(context: &Context, builtin: Builtin, inputs: &[Expr], span: Span) -> Option<Expr> {
    let apply = |builtin: Builtin, inputs: &[&Expr]| {
        Expr::builtin(builtin, inputs.iter().copied().cloned().collect(), span)
    };
    Some(match (builtin, inputs) {
        (Builtin::Operator(Operator::Divide), [by]) => apply(builtin, &[&Expr::number(1.0, span), by]),
        (Builtin::Operator(operator @ (Operator::Add | Operator::Multiply)), [first, second, rest @ ..])
            if (1..50).contains(&rest.len()) =>
        {
            rest.iter()
                .cloned()
                .fold(apply(builtin, &[first, second]), |all, next| Expr::binary(operator, all, next))
        }
        (Builtin::Operator(Operator::Add | Operator::Multiply), [only]) if !only.is(Access::Spread) => {
            only.clone()
        }
        (Builtin::Math(Math::Random), [low, high]) if !takes_two(context, builtin) && low.is_pure() => {
            let range = match low.as_number() {
                Some(low) => high.clone().plus(-low),
                None => Expr::binary(Operator::Subtract, high.clone(), low.clone()),
            };
            Expr::binary(Operator::Add, low.clone(), apply(builtin, &[&range.plus(1.0)]))
        }
        (Builtin::Math(Math::Degrees(Trig::ArcTan)), [x, y]) => {
            apply(Math::Degrees(Trig::ArcTan2).into(), &[y, x])
        }
        (Builtin::Math(Math::Radians(Trig::ArcTan)), [x, y]) => {
            apply(Math::Radians(Trig::ArcTan2).into(), &[y, x])
        }
        (Builtin::Math(Math::Radians(trig)), _) if !context.can(builtin) => {
            in_degrees(trig, inputs.to_vec(), span)
        }
        (Builtin::Math(Math::Truncate), [quotient]) if context.can(Operator::Quotient) => {
            Expr::builtin(Operator::Quotient, quotient.inputs_of(Operator::Divide)?.to_vec(), quotient.span)
        }
        _ => return None,
    })
}

/// Whether the target's form of an operation can have two inputs.
fn takes_two(context: &Context, builtin: Builtin) -> bool {
    let Some(reader) = context.to.reader else { return true };
    reader
        .spelling(builtin)
        .and_then(|name| reader.primitive(name))
        .is_some_and(|found| found.arity.allows(2))
}

/// `"true` is a truth value in any letter case, unless it is there to be printed.
fn plain_truths(tree: &mut Tree, context: &Context) -> Result {
    let mut printed = FxHashSet::default();
    walk::expressions(&tree.body, |expr| {
        if let Some((Builtin::Output(_), inputs)) = expr.as_builtin() {
            printed.extend(inputs.iter().map(|input| input.span));
        }
    });
    let mut obstacle = None;
    tree.replace(|_, expr| {
        let text = expr.as_text().filter(|_| !printed.contains(&expr.span))?;
        let truth = parse_truth(text)?;
        if context.run.is_some_and(|run| run.output.contains(&**text)) {
            obstacle.get_or_insert(expr.span);
        }
        Some(Expr::truth(truth, expr.span))
    });
    refuse(Cause::Untranslated("a truth value that keeps its letter case"), obstacle)
}

/// `TEST` sets a local variable that has no name.
fn plain_tests(tree: &mut Tree, context: &Context) {
    let tests_at_top = || {
        tree.body.iter().any(|stmt| stmt.is_action() && walk::find_use(stmt.alone(), Control::Test).is_some())
    };
    if (!context.can(Control::Test) && tree.uses(Control::Test))
        || (context.to.forgets_tests && tests_at_top())
    {
        let name = tree.fresh("tested");
        tree.read_from_variable(Control::Tested, &name);
        tree.statements(|_, mut stmt, out| match inputs_of(&mut stmt, Control::Test) {
            Some([condition]) => out.push(declaration(name.clone(), condition.take())),
            _ => out.push(stmt),
        });
    }
    if !context.can(Control::Ignore) {
        drop_commands(&mut tree.body, context, |builtin| builtin == Control::Ignore.into());
    }
}

/// The one expression that a block is, if it is one and is no command.
pub(super) fn value(body: &Block) -> Option<Expr> {
    match &body[..] {
        [Stmt { kind: StmtKind::Do(value), .. }] => {
            Some(value).filter(|value| !value.operation().is_some_and(gives_nothing)).cloned()
        }
        _ => choice(body),
    }
}

/// The conditional expression that a block is, if it is one.
fn choice(body: &Block) -> Option<Expr> {
    let [Stmt { kind: StmtKind::If(branches, otherwise), span }] = &body[..] else { return None };
    let choose = |rest, branch: &Branch| {
        Expr::builtin(Logic::Choose, vec![branch.condition.clone(), value(&branch.body)?, rest], *span)
            .bounded()
            .ok()
    };
    branches.iter().rev().try_fold(value(otherwise)?, choose)
}

fn in_degrees(trig: Trig, mut inputs: Vec<Expr>, span: Span) -> Expr {
    let degree = || Expr::number(180.0 / std::f64::consts::PI, span);
    if matches!(trig, Trig::Sin | Trig::Cos | Trig::Tan) {
        return Expr::builtin(
            Math::Degrees(trig),
            vec![Expr::binary(Operator::Multiply, inputs.remove(0), degree())],
            span,
        );
    }
    Expr::binary(Operator::Divide, Expr::builtin(Math::Degrees(trig), inputs, span), degree())
}
