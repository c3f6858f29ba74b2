//! Builds each iteration that the target lacks from `map`, or as a procedure with a loop.

use super::code::code_inputs;
use super::lifting::{define, value_of};
use super::templates::replace_in;
use crate::ast::*;
use crate::convert::translate::edits::{declaration, returning};
use crate::convert::translate::{Context, Tree};
use crate::dialect::Feature;
use crate::source::Span;

pub fn spell_iterations(tree: &mut Tree, context: &Context) {
    if !context.has(Feature::Expressions) {
        return;
    }
    tree.expressions(|tree, expr, _| {
        let ExprKind::Builtin(Builtin::Iterate(operation), inputs) = &mut expr.kind else { return };
        if !context.can(*operation) || !context.to.has_words() {
            write_templates_out(tree, *operation, inputs);
        }
        if !context.can(*operation)
            && let Some(spelt) = spelt(tree, *operation, inputs, expr.span)
        {
            *expr = spelt;
        }
    });
    // Outside templates, `#` is the round of a loop.
    if !walk::any(&tree.body, Expr::is_template) || !context.can(Control::SlotIndex) {
        tree.substitute(Control::SlotIndex, Control::Round);
    }
}

/// Makes a template that is held in a variable into one that runs that.
fn write_templates_out(tree: &mut Tree, operation: Iterate, inputs: &mut [Expr]) {
    for (index, count) in code_inputs(operation.into(), inputs.len()) {
        let is_count = index == 0 && matches!(operation, Iterate::Cascade | Iterate::CascadePair);
        let held = &mut inputs[index];
        if let Some(count) = count.filter(|_| held.as_literal().is_none() && held.is_pure() && !is_count) {
            let around = [held.clone().into()];
            let wish = |slot| if slot == 1 { "each".to_owned() } else { format!("each_{slot}") };
            let names: Vec<Name> = (1..=count).map(|slot| tree.reusable(&wish(slot), &around)).collect();
            let run = Expr::builtin(
                Evaluate::Invoke,
                [held.take()].into_iter().chain(names.iter().map(read)).collect(),
                held.span,
            );
            *held = Expr::template(names, vec![run.into()], held.span);
        }
    }
}

fn spelt(tree: &mut Tree, operation: Iterate, inputs: &[Expr], span: Span) -> Option<Expr> {
    match operation {
        Iterate::Cascade | Iterate::CascadePair => return cascade(tree, inputs, span),
        Iterate::MapSentence => return Some(gathered(inputs.to_vec(), span)),
        Iterate::CrossMap => return crossed(inputs, span),
        Iterate::Transfer => return transfer(tree, inputs, span),
        Iterate::Filter | Iterate::Find | Iterate::Reduce => {}
        _ => return None,
    }
    let (template, data) = inputs.split_first()?;
    let (names, value) = function(tree, template)?;
    let lists: Vec<Name> =
        (0..data.len()).map(|at| tree.reusable(&format!("{}things", "other_".repeat(at)), &[])).collect();
    let (things, each) = (read(&lists[0]), read(names.first()?));
    let walk = |body| for_each(lists.iter().map(read).collect(), names.clone(), body);
    let (wish, body) = match (operation, &names[..]) {
        (Iterate::Filter, _) => {
            let kept = tree.reusable("kept", &[]);
            let keep = Stmt::assign(kept.clone(), apply(Lists::Append, [each, read(&kept)]));
            (
                "filtered",
                collect(kept, Expr::list(vec![], span), walk(Stmt::branch(value, vec![keep], vec![]))),
            )
        }
        (Iterate::Find, _) => (
            "found",
            vec![
                walk(Stmt::branch(value, vec![returning(each)], vec![])),
                returning(Expr::list(vec![], span)),
            ],
        ),
        // It works from the last item to the first.
        (_, [each, result]) if data.len() == 1 => {
            let others = apply(Lists::Reverse, [apply(Lists::ButLast, [things.clone()])]);
            let looping = for_each(vec![others], vec![each.clone()], Stmt::assign(result.clone(), value));
            ("reduced", collect(result.clone(), apply(Lists::Last, [things]), looping))
        }
        _ => return None,
    };
    Some(Expr::call(define(tree, wish, lists, body), data.to_vec(), span))
}

/// A template's inputs, and one expression for its value.
fn function(tree: &mut Tree, template: &Expr) -> Option<(Vec<Name>, Expr)> {
    let (names, body) =
        (walk::Node::Expr(template).binds(), template.block().filter(|_| template.is_template())?);
    Some((names.to_vec(), value_of(tree, names, body.clone(), template.span)))
}

/// A sentence of all that a `map` with these inputs gives.
fn gathered(inputs: Vec<Expr>, span: Span) -> Expr {
    Expr::builtin(Lists::Sentence, vec![Expr::builtin(Iterate::Map, inputs, span).spread()], span)
}

/// A `crossmap` as one `map` inside another.
fn crossed(inputs: &[Expr], span: Span) -> Option<Expr> {
    let (template, data) = inputs.split_first()?;
    let literal = |list: &Datum| Expr::literal(Literal::Data(list.clone().into()), list.span);
    let lists: Vec<Expr> = match data {
        [all] if all.is(Lists::List) => all.inputs().to_vec(),
        [all] => all.as_data()?.as_list()?.iter().map(literal).collect(),
        _ => data.to_vec(),
    };
    let names = walk::Node::Expr(template).binds();
    if names.len() != lists.len() || !lists.iter().skip(1).all(Expr::is_pure) {
        return None;
    }
    let mut levels = names.iter().zip(lists).rev();
    let over = |(name, list): (&Name, Expr), body| vec![Expr::template(vec![name.clone()], body, span), list];
    let innermost = Expr::builtin(Iterate::Map, over(levels.next()?, template.block()?.clone()), span);
    Some(levels.fold(innermost, |inner, level| gathered(over(level, vec![inner.into()]), span)))
}

/// The inputs are an end, then a template and a start for each value, and perhaps a template for the result.
fn cascade(tree: &mut Tree, inputs: &[Expr], span: Span) -> Option<Expr> {
    let (end, pairs) = (&inputs[0], inputs[1..].chunks_exact(2));
    let everything: Block = inputs.iter().cloned().map(Stmt::from).collect();
    let names = walk::Node::Expr(&inputs[1]).binds().to_vec();
    let round =
        walk::find_use(&everything, Control::SlotIndex).map(|_| tree.reusable("round_number", &everything));
    let value = |tree: &mut Tree, template: &Expr| {
        let (own, mut body) = (walk::Node::Expr(template).binds(), template.block()?.clone());
        rename::rename_variables(&mut body, &mut |name| {
            names.get(own.iter().position(|own| own == name)?).cloned()
        });
        replace_in(&mut body, |expr| round.as_ref().filter(|_| expr.is(Control::SlotIndex)));
        Some(value_of(tree, &names, body, template.span))
    };
    let values: Vec<Expr> = pairs.clone().map(|pair| value(tree, &pair[0])).collect::<Option<_>>()?;
    let result =
        pairs.remainder().first().map_or_else(|| names.first().map(read), |last| value(tree, last))?;
    let (mut parameters, mut starts) = (names.clone(), pairs.map(|pair| pair[1].clone()).collect::<Vec<_>>());
    let (mut before, mut body) = (Vec::new(), assigned_together(tree, &names, values)?);
    let one = || Expr::number(1.0, Span::NONE);
    let kind = if end.is_template() {
        before.extend(round.clone().map(|round| declaration(round, one())));
        body.extend(round.as_ref().map(|round| Stmt::assign(round.clone(), read(round).plus(1.0))));
        Loop::While(value(tree, end)?.inverted())
    } else {
        let rounds = tree.reusable("rounds", &everything);
        parameters.insert(0, rounds.clone());
        starts.insert(0, end.clone());
        round.clone().map_or(Loop::Count(read(&rounds)), |variable| Loop::Range {
            variable,
            from: one(),
            to: read(&rounds),
            step: Some(one()),
        })
    };
    before.extend([Stmt::looping(kind, body, Span::NONE), returning(result)]);
    Some(Expr::call(define(tree, "cascaded", parameters, before), starts, span))
}

/// The inputs are a test, which may be empty, a template for the outbox, and the inbox.
fn transfer(tree: &mut Tree, inputs: &[Expr], span: Span) -> Option<Expr> {
    let (names, next) = function(tree, &inputs[1])?;
    let ([each, outbox], inbox) = (<[Name; 2]>::try_from(names.clone()).ok()?, tree.reusable("things", &[]));
    let mut round = vec![Stmt::assign(outbox.clone(), next)];
    if let Some((_, test)) = function(tree, &inputs[0]).filter(|test| test.0 == names) {
        round.insert(0, Stmt::branch(test, vec![returning(read(&outbox))], vec![]));
    }
    let walk =
        Stmt::command(Iterate::ForEach, vec![read(&inbox), Expr::template(vec![each], round, span)], span);
    let body = collect(outbox, Expr::list(vec![], span), walk);
    Some(Expr::call(define(tree, "transferred", vec![inbox], body), vec![inputs[2].clone()], span))
}

/// Works out all the values before any of the variables changes.
fn assigned_together(tree: &mut Tree, names: &[Name], mut values: Vec<Expr>) -> Option<Block> {
    let (last, others) = names.split_last().filter(|_| names.len() == values.len())?;
    let mut body = vec![Stmt::assign(last.clone(), values.pop()?)];
    for (at, (name, value)) in others.iter().zip(values).enumerate() {
        let next = tree.reusable(&format!("next_{name}"), &[]);
        body.insert(at, declaration(next.clone(), value));
        body.push(Stmt::assign(name.clone(), read(&next)));
    }
    Some(body)
}

fn collect(result: Name, start: Expr, looping: Stmt) -> Block {
    vec![declaration(result.clone(), start), looping, returning(read(&result))]
}

fn for_each(mut data: Vec<Expr>, names: Vec<Name>, body: Stmt) -> Stmt {
    data.push(Expr::template(names, vec![body], Span::NONE));
    Stmt::command(Iterate::ForEach, data, Span::NONE)
}

fn apply<const N: usize>(builtin: impl Into<Builtin>, inputs: [Expr; N]) -> Expr {
    Expr::builtin(builtin, inputs.into(), Span::NONE)
}

fn read(name: &Name) -> Expr {
    Expr::variable(name.clone(), Span::NONE)
}
