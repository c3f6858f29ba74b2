//! Turns the idioms of a language that runs lists into forms that others have too.

use rustc_hash::{FxHashMap, FxHashSet};

use super::iterations::spell_iterations;
use super::refusals::{refuse_computed_code, refuse_introspection};
use super::templates::name_template_inputs;
use crate::ast::*;
use crate::convert::translate::edits::{declaration, drop_commands, inputs_of};
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Feature, Unsupported};
use crate::source::Span;

pub(super) fn plain_idioms(tree: &mut Tree, context: &Context) -> Result {
    let Some(reader) = context.from.reader else { return Ok(()) };
    if context.is_tidying {
        return refuse_introspection(tree);
    }
    tree.expressions(|tree, expr, _| plain_expression(tree, context, expr, reader));
    spell_iterations(tree, context);
    plain_tests(tree, context);
    fill_optional_inputs(tree, context)?;
    refuse_computed_code(tree)?;
    if context.to.notation.truth != context.from.notation.truth || !context.to.has_words() {
        plain_truths(tree, context)?;
    }
    Ok(())
}

fn plain_expression(tree: &mut Tree, context: &Context, expr: &mut Expr, reader: &dyn Reader) {
    let span = expr.span;
    match &mut expr.kind {
        ExprKind::Block(body) => *expr = choice(body).unwrap_or_else(|| expr.take()),
        ExprKind::Literal(Literal::Text(text))
            if !context.to.has_words()
                && let Some(number) = context.from.notation.number_printed_as(text) =>
        {
            *expr = Expr::number(number, span);
        }
        ExprKind::Literal(Literal::Text(text)) if !context.to.has_words() => {
            *text = unmasked(text).into();
        }
        ExprKind::Builtin(Builtin::Iterate(_) | Builtin::Evaluate(Evaluate::Invoke), _) => {
            name_template_inputs(tree, expr, reader);
        }
        ExprKind::Builtin(builtin, inputs) => {
            if let Some(plain) = plain_arithmetic(context, *builtin, inputs, span) {
                *expr = plain;
                plain_expression(tree, context, expr, reader);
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

/// Where inputs cannot be optional, each call passes the constants that it left out.
fn fill_optional_inputs(tree: &mut Tree, context: &Context) -> Result {
    if context.has(Feature::OptionalInputs) {
        return Ok(());
    }
    let mut defaults: FxHashMap<Name, Vec<Option<Expr>>> = FxHashMap::default();
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let own: Vec<_> = procedure.parameters.iter_mut().map(|parameter| parameter.default.take()).collect();
        if procedure.rest.is_some() || own.iter().flatten().any(|default| default.as_literal().is_none()) {
            return Err(Unsupported::new("these optional inputs", procedure.extent));
        }
        procedure.usual_inputs = None;
        defaults.insert(procedure.name.clone(), own);
    }
    tree.expressions(|_, expr, _| {
        if let ExprKind::Call(name, inputs) = &mut expr.kind {
            inputs.extend(defaults.get(name).into_iter().flatten().skip(inputs.len()).flatten().cloned());
        }
    });
    Ok(())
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
    refuse("a truth value that keeps its letter case", obstacle)
}

/// `TEST` sets a local variable that has no name.
fn plain_tests(tree: &mut Tree, context: &Context) {
    if !walk::any(&tree.body, Expr::is_template) {
        tree.substitute(Control::SlotIndex, Control::Round);
    }
    if !context.can(Control::Test) && tree.uses(Control::Test) {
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

/// The conditional expression that a block is, if it is one.
fn choice(body: &Block) -> Option<Expr> {
    let value = |block: &Block| match &block[..] {
        [Stmt { kind: StmtKind::Do(value), .. }] => Some(value.clone()),
        _ => choice(block),
    };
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
