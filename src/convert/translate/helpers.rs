//! Replaces each operation that the target lacks with a helper from the library.

use crate::ast::*;
use crate::convert::translate::{Context, Tree};
use crate::dialect::{Feature, NameKind, library};
use crate::source::Span;

pub fn supply_helpers(tree: &mut Tree, context: &Context) {
    // A helper may need others, but never itself again.
    while supply(tree, context, |_| true) {}
}

pub fn supply_helper(tree: &mut Tree, context: &Context, builtin: impl Into<Builtin>) {
    let builtin = builtin.into();
    supply(tree, context, |needed| needed == builtin);
}

/// Says whether anything was supplied.
fn supply(tree: &mut Tree, context: &Context, is_wanted: impl Fn(Builtin) -> bool) -> bool {
    let mut has_supplied = false;
    tree.replace(|tree, expr| {
        let (builtin, inputs) =
            expr.as_builtin().filter(|&(builtin, _)| is_wanted(builtin) && !context.can(builtin))?;
        stand_in(tree, context, builtin, inputs, expr.span).inspect(|_| has_supplied = true)
    });
    has_supplied
}

fn stand_in(
    tree: &mut Tree,
    context: &Context,
    builtin: Builtin,
    inputs: &[Expr],
    span: Span,
) -> Option<Expr> {
    let name = library::helper_for(builtin, context.target)?;
    let definition = library::named(name).filter(|helper| helper.parameters.len() == inputs.len())?;
    match in_place(definition, inputs, span) {
        // Two ways of reading a line are each other's helpers, which is of no use if the target has
        // neither.
        Some(other) if builtin.reads_input() => {
            other.operation().is_some_and(|other| context.can(other)).then_some(other)
        }
        None if context.has(Feature::Expressions) => {
            Some(Expr::call(helper(tree, context, name), inputs.to_vec(), span))
        }
        replacement => replacement,
    }
}

pub(super) fn call_helper(
    tree: &mut Tree,
    context: &Context,
    library_name: &'static str,
    inputs: Vec<Expr>,
) -> Expr {
    let span = inputs.first().map_or(Span::NONE, |first| first.span);
    Expr::call(helper(tree, context, library_name), inputs, span)
}

/// The name under which a helper is called. Its definition is added the first time.
pub fn helper(tree: &mut Tree, context: &Context, library_name: &'static str) -> Name {
    if let Some(name) = tree.helpers.get(library_name) {
        return name.clone();
    }
    let is_reserved = (context.target.writer().is_reserved)(library_name, NameKind::Procedure);
    let name = tree.fresh(&if is_reserved { format!("my_{library_name}") } else { library_name.to_owned() });
    tree.helpers.insert(library_name, name.clone());
    if let Some(definition) = library::named(library_name) {
        let mut body = definition.body.clone();
        walk::rewrite_expressions(&mut body, &mut |expr| {
            if let Some(callee) = expr.callee().and_then(|callee| library::named(callee)) {
                *expr =
                    Expr::call(helper(tree, context, &callee.name[1..]), expr.inputs().to_vec(), expr.span);
            }
        });
        tree.body.push(Stmt::define(
            Procedure::new(name.clone(), definition.parameter_names().cloned(), body),
            Span::NONE,
        ));
    }
    name
}

/// The one instruction of a helper that has nothing else, with the inputs put in.
fn in_place(helper: &Procedure, inputs: &[Expr], span: Span) -> Option<Expr> {
    let [Stmt { kind: StmtKind::Do(expr) | StmtKind::Return(Some(expr)), .. }] = &helper.body[..] else {
        return None;
    };
    let mut expr = expr.clone();
    walk::rewrite_expression(&mut expr, &mut |part| {
        let parameter = helper.parameter_names().position(|name| part.as_variable() == Some(name));
        match parameter {
            Some(index) => *part = inputs[index].clone(),
            None => part.span = span,
        }
    });
    Some(expr)
}
