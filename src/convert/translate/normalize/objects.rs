//! Turns the use of turtle objects into plain turtle commands. Whatever is shared stays as it is,
//! for the emitter to refuse.

use rustc_hash::{FxHashMap, FxHashSet};

use super::selection::select_turtles;

use super::fields::{dissolve_statement, dissolve_value};
use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::translate::analysis::calls::run_once;
use crate::convert::translate::edits::{drop_command, drop_commands, remove_at};
use crate::convert::translate::{Context, Result, Tree, TurtleForm, refuse};
use crate::dialect::{Cause, Unsupported};
use crate::runtime::Quirk;
use crate::source::Span;

fn is_new_turtle(expr: &Expr) -> bool {
    expr.is(Object::New(Class::Turtle))
}

pub fn dissolve_objects(tree: &mut Tree, context: &Context) -> Result {
    let Some(first) = tree.place_of(is_new_turtle) else { return Ok(()) };
    drop_idle_turtles(tree, context);
    let is_alone = has_one_turtle(tree, context);
    let parts = color_parts(tree, context, is_alone)?;
    tree.statements(|_, stmt, out| dissolve_statement(stmt, parts.as_ref(), out));
    tree.replace(|_, expr| dissolve_value(expr, parts.as_ref()));
    refuse(Cause::Lacks("translucent colours"), tree.place_of(|expr| expr.is(Object::New(Class::Color))))?;
    tree.globals.extend(parts.into_iter().flatten());
    if is_alone {
        drop_turtle(tree, context);
        return Ok(());
    }
    let clearing = context.quirk(Quirk::Redrawn);
    refuse(Cause::Lacks("way to clear what just one of several turtles drew"), clearing)?;
    drop_commands(&mut tree.body, context, |builtin| builtin == Screen::Clean.into());
    if !context.can(Object::New(Class::Turtle)) {
        refuse(Cause::Lacks("second turtle"), Some(first).filter(|_| !context.can(Properties::Put)))?;
        return select_turtles(tree, context);
    }
    tree.turtles = TurtleForm::Objects;
    if context.ink_map.color(context.from.pen, &mut |_| {}) != context.to.pen {
        tree.statements(|_, stmt, out| {
            let made = stmt
                .as_assignment()
                .filter(|(_, value)| is_new_turtle(value))
                .map(|(name, _)| Expr::variable(name.clone(), Span::NONE));
            let pen = made.map(|turtle| {
                Expr::method(
                    &turtle,
                    Pen::SetColor,
                    vec![Expr::color(context.from.pen, Span::NONE)],
                    Span::NONE,
                )
            });
            out.extend(std::iter::once(stmt).chain(pen.map(Stmt::from)));
        });
    }
    Ok(())
}

/// Drops each turtle that is only set up, and never draws or is asked anything.
fn drop_idle_turtles(tree: &mut Tree, context: &Context) {
    let is_setting = |builtin: Builtin| {
        !builtin.is_pure()
            && !builtin.travels()
            && (!builtin.draws() || matches!(builtin, Builtin::Motion(_)))
    };
    let concerned = |stmt: &Stmt| match stmt.as_assignment() {
        Some((name, value)) => value
            .inputs_of(Object::New(Class::Turtle))
            .filter(|inputs| inputs.is_empty())
            .map(|_| name.clone()),
        None => stmt
            .as_expr()
            .filter(|expr| expr.operation().is_some_and(is_setting))?
            .receiver()?
            .as_variable()
            .cloned(),
    };
    // For each variable, its mentions apart from those statements.
    let (mut others, mut made) = (FxHashMap::<Name, isize>::default(), FxHashSet::default());
    walk::nodes(&tree.body, &mut |node| {
        let (read, idle) = match node {
            walk::Node::Expr(expr) => (expr.as_variable(), None),
            walk::Node::Stmt(stmt) => (None, concerned(stmt)),
        };
        node.introduces().chain(read).for_each(|name| *others.entry(name.clone()).or_default() += 1);
        if let Some(name) = idle {
            *others.entry(name).or_default() -= 1;
        }
        made.extend(node.binds().iter().cloned());
    });
    tree.statements(|_, stmt, out| match concerned(&stmt) {
        Some(name) if others[&name] == 0 && made.contains(&name) => drop_command(context, stmt, out),
        _ => out.push(stmt),
    });
}

/// Whether one place makes a turtle, and runs once.
fn has_one_turtle(tree: &Tree, context: &Context) -> bool {
    let makes =
        |body: &[Stmt]| body.iter().filter_map(Stmt::as_assignment).any(|(_, value)| is_new_turtle(value));
    let once = run_once(&tree.body);
    let is_once = makes(&tree.body)
        || procedures(&tree.body).any(|each| makes(&each.body) && once.contains(&each.name))
        || (context.is_fully_known() && context.journal().is_some_and(|journal| journal.turtles == 1));
    let (all, named) =
        (walk::count(&tree.body, is_new_turtle), walk::any_statement(&tree.body, |stmt| makes(stmt.alone())));
    all == 0 || (all == 1 && named && is_once)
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
    let made = walk::find_statement(&tree.body, |stmt| {
        stmt.as_assignment().is_some_and(|(_, value)| is_new_turtle(value))
    });
    tree.turtles = TurtleForm::One(made.and_then(Stmt::assigned).cloned());
    let mut dropped = FxHashSet::default();
    for procedure in tree.body.iter_mut().filter_map(Stmt::as_procedure_mut) {
        let turtles =
            procedure.parameters.iter().enumerate().filter(|(_, parameter)| {
                types.variable(&parameter.name, Some(&procedure.name)) == Type::TURTLE
            });
        dropped.extend(turtles.map(|(index, _)| (procedure.name.clone(), index)));
        remove_at(&mut procedure.parameters, |index| dropped.contains(&(procedure.name.clone(), index)));
    }
    tree.scopes(&mut |_, block, within| {
        walk::rewrite_expressions(block, &mut |expr| match &mut expr.kind {
            ExprKind::Method(builtin, inputs) if inputs[0].is_leaf() => {
                *expr = Expr::builtin(*builtin, inputs.split_off(1), expr.span);
            }
            ExprKind::Call(name, inputs) => {
                remove_at(inputs, |index| dropped.contains(&(name.clone(), index)));
            }
            _ => {}
        });
        walk::rewrite_statements(block, &mut |mut stmt, out| match &mut stmt.kind {
            StmtKind::Assign(_, value) if is_turtle(value, within) => {}
            StmtKind::Assign(_, call)
                if call.callee().is_some() && types.of(call, within) == Type::TURTLE =>
            {
                out.push(call.take().into());
            }
            StmtKind::Return(Some(value)) if is_turtle(value, within) => {
                out.push(Stmt::new(StmtKind::Return(None), stmt.span));
            }
            _ => out.push(stmt),
        });
        if let Some(procedure) = block.first_mut().and_then(Stmt::as_procedure_mut) {
            procedure.body.pop_if(|last| matches!(last.kind, StmtKind::Return(None)));
        }
    });
}
