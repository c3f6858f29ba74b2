//! Procedures that are defined twice, asked about, or given optional inputs.

use rustc_hash::FxHashMap;

use crate::ast::*;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Cause, Feature, Unsupported};

pub fn define_once(tree: &mut Tree, context: &Context) -> Result {
    let Some(reader) = context.from.reader else { return Ok(()) };
    refuse(
        Cause::Untranslated("macros"),
        procedures(&tree.body).find(|each| each.is_macro).map(|each| each.extent),
    )?;
    let mut places: FxHashMap<Name, usize> = FxHashMap::default();
    for at in 0..tree.body.len() {
        let Some(name) = tree.body[at].as_procedure().map(|procedure| procedure.name.clone()) else {
            continue;
        };
        if let Some(earlier) = places.insert(name.clone(), at) {
            rename_earlier(tree, &name, earlier, at)?;
        }
    }
    let names: Vec<String> = places.keys().map(|name| name.to_lowercase()).collect();
    tree.replace(|_, expr| {
        let (Builtin::Reflect(question), [name]) = expr.as_builtin()? else { return None };
        let name = name.as_text()?.to_lowercase();
        let (is_defined, is_primitive) = (names.contains(&name), reader.primitive(&name).is_some());
        let answer = match question {
            Reflect::IsDefined => is_defined,
            Reflect::IsPrimitive => is_primitive,
            Reflect::IsProcedure => is_defined || is_primitive,
            _ => return None,
        };
        Some(Expr::truth(answer, expr.span))
    });
    Ok(())
}

/// Gives another name to the definition at `earlier`, which holds until the one at `later`.
fn rename_earlier(tree: &mut Tree, name: &Name, earlier: usize, later: usize) -> Result {
    let other = tree.fresh(&format!("earlier_{name}"));
    let mut before: Block = tree.body.drain(..later).collect();
    let calls_it = |stmt: &Stmt| walk::any(stmt.alone(), |expr| expr.callee() == Some(name));
    let is_caller = |(at, stmt): &(usize, &Stmt)| *at != earlier && !stmt.is_action() && calls_it(stmt);
    let caller = before.iter().enumerate().find(is_caller).map(|(_, stmt)| stmt.span);
    refuse(Cause::Untranslated("a call of a procedure that is defined again later"), caller)?;
    rename::rename_procedures(&mut before, &mut |old| (old == name).then(|| other.clone()));
    tree.body.splice(..0, before);
    Ok(())
}

pub fn adapt_optional_inputs(tree: &mut Tree, context: &Context) -> Result {
    if !context.has(Feature::OptionalInputs) {
        return pass_all_inputs(tree);
    }
    if !context.to.has_words() {
        tree.body.iter_mut().filter_map(Stmt::as_procedure_mut).for_each(work_out_defaults_inside);
    }
    Ok(())
}

/// Where a default is worked out only once, any but a constant becomes null, for which the body looks.
fn work_out_defaults_inside(procedure: &mut Procedure) {
    let mut tests = Vec::new();
    for Parameter { name, default } in &mut procedure.parameters {
        let Some(default) =
            default.as_mut().filter(|default| default.as_literal().is_none() || default.as_data().is_some())
        else {
            continue;
        };
        let value = default.take();
        let is_missing =
            Expr::binary(Operator::Is, Expr::variable(name.clone(), value.span), default.clone());
        tests.push(Stmt::branch(is_missing, vec![Stmt::assign(name.clone(), value)], vec![]));
    }
    procedure.body.splice(..0, tests);
}

/// Where inputs cannot be optional, each call passes those that it left out, and a list of any further ones.
fn pass_all_inputs(tree: &mut Tree) -> Result {
    let mut titles: FxHashMap<Name, Procedure> = FxHashMap::default();
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let required =
            procedure.parameter_names().map(|name| Parameter { name: name.clone(), default: None }).collect();
        let (parameters, rest) =
            (std::mem::replace(&mut procedure.parameters, required), procedure.rest.take());
        procedure.usual_inputs = None;
        titles.insert(
            procedure.name.clone(),
            Procedure { parameters, rest, ..Procedure::new(procedure.name.clone(), [], vec![]) },
        );
    }
    let mut outcome = Ok(());
    tree.expressions(|_, expr, _| {
        if let ExprKind::Call(name, inputs) = &mut expr.kind
            && let Some(title) = titles.get(name).filter(|title| title.arity().min < title.arity().max)
            && complete(inputs, title).is_none()
        {
            outcome = Err(Unsupported::new(
                Cause::Untranslated("optional inputs whose defaults are computed"),
                expr.span,
            ));
        }
    });
    outcome
}

/// Fails if a default needs an input that cannot be worked out twice.
fn complete(inputs: &mut Vec<Expr>, title: &Procedure) -> Option<()> {
    if let Some([list]) = inputs.first().and_then(|first| first.inputs_of(Access::Spread)) {
        *inputs = vec![list.clone()];
        return title.parameters.is_empty().then_some(());
    }
    for parameter in title.parameters.iter().skip(inputs.len()) {
        let (mut value, mut is_safe) = (parameter.default.clone()?, true);
        walk::rewrite_expression(&mut value, &mut |part| {
            let position = title.parameter_names().position(|name| part.as_variable() == Some(name));
            if let Some(input) = position.and_then(|position| inputs.get(position)) {
                is_safe &= input.is_pure();
                *part = input.clone();
            }
        });
        inputs.push(is_safe.then_some(value)?);
    }
    if title.rest.is_some() {
        let further = inputs.split_off(title.parameters.len());
        inputs.push(Expr::list(further, title.extent));
    }
    Some(())
}
