//! Turns the use of turtle objects into plain turtle commands. Whatever is shared stays as it is,
//! for the emitter to refuse.

use rustc_hash::FxHashSet;

use super::fields::{dissolve_statement, dissolve_value};
use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::analysis::calls::run_once;
use crate::convert::translate::edits::remove_at;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Cause, Unsupported};

fn is_new_turtle(expr: &Expr) -> bool {
    expr.is(Object::New(Class::Turtle))
}

pub fn dissolve_objects(tree: &mut Tree, context: &Context) -> Result {
    let Some(first) = tree.place_of(is_new_turtle) else { return Ok(()) };
    let is_alone = has_one_turtle(tree);
    if !is_alone && !context.can(Object::New(Class::Turtle)) {
        return Err(Unsupported::new(Cause::Lacks("second turtle"), first));
    }
    let parts = color_parts(tree, context, is_alone)?;
    tree.statements(|_, stmt, out| dissolve_statement(stmt, parts.as_ref(), out));
    tree.replace(|_, expr| dissolve_value(expr, parts.as_ref()));
    refuse(Cause::Lacks("translucent colours"), tree.place_of(|expr| expr.is(Object::New(Class::Color))))?;
    if is_alone {
        drop_turtle(tree, context);
    }
    tree.globals.extend(parts.into_iter().flatten());
    Ok(())
}

/// Whether one place makes a turtle, and runs once.
fn has_one_turtle(tree: &Tree) -> bool {
    let makes =
        |body: &[Stmt]| body.iter().filter_map(Stmt::as_assignment).any(|(_, value)| is_new_turtle(value));
    let once = run_once(&tree.body);
    walk::count(&tree.body, is_new_turtle) == 1
        && (makes(&tree.body)
            || procedures(&tree.body).any(|each| makes(&each.body) && once.contains(&each.name)))
}

/// Variables for the parts of the pen's colour, if the program uses them one by one.
fn color_parts(tree: &mut Tree, context: &Context, is_alone: bool) -> Result<Option<[Name; 3]>> {
    let is_part = |expr: &Expr| match expr.operation() {
        Some(Builtin::Object(Object::Get(field) | Object::Set(field))) => Field::RGB.contains(&field),
        _ => false,
    };
    let Some(span) = tree.place_of(is_part) else { return Ok(None) };
    let is_handed_on = |expr: &Expr| match expr.as_builtin() {
        Some((Builtin::Object(Object::Set(Field::Color)), [_, color])) => {
            color.inputs_of(Object::New(Class::Color)).is_none()
        }
        Some((Builtin::Object(Object::New(Class::Pen)), inputs)) => !inputs.is_empty(),
        _ => false,
    };
    if !is_alone || walk::any(&tree.body, is_handed_on) {
        return Err(Unsupported::new(Cause::Lacks("objects that can be shared"), span));
    }
    let names = ["red", "green", "blue"].map(|wish| tree.fresh(wish));
    let start = names
        .iter()
        .zip(context.from.pen.rgb)
        .map(|(name, part)| Stmt::assign(name.clone(), Expr::number(part.into(), span)));
    tree.prepend(start.collect());
    Ok(Some(names))
}

/// With one turtle, nothing needs to say which.
fn drop_turtle(tree: &mut Tree, context: &Context) {
    let types = context.types(tree);
    let is_turtle = |expr: &Expr, within: Option<&Name>| {
        expr.is_leaf() && types.of(expr, within) == Type::TURTLE || is_new_turtle(expr)
    };
    let mut dropped = FxHashSet::default();
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let turtles =
            procedure.parameters.iter().enumerate().filter(|(_, parameter)| {
                types.variable(&parameter.name, Some(&procedure.name)) == Type::TURTLE
            });
        dropped.extend(turtles.map(|(index, _)| (procedure.name.clone(), index)));
        remove_at(&mut procedure.parameters, |index| dropped.contains(&(procedure.name.clone(), index)));
    }
    tree.scopes(|_, block, within| {
        walk::rewrite_expressions(block, &mut |expr| match &mut expr.kind {
            ExprKind::Method(builtin, inputs) if inputs[0].is_leaf() => {
                *expr = Expr::builtin(*builtin, inputs.split_off(1), expr.span);
            }
            ExprKind::Call(name, inputs) => {
                remove_at(inputs, |index| dropped.contains(&(name.clone(), index)));
            }
            _ => {}
        });
        walk::rewrite_blocks(block, &mut |block| {
            block
                .retain(|stmt| !matches!(&stmt.kind, StmtKind::Assign(_, value) if is_turtle(value, within)));
        });
    });
}
