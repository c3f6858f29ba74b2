//! Makes the target show the source's colours, or the nearest that it has.

use super::palette::{resolve_colors, respell_borrowed_colors};
use crate::ast::types::Within;
use crate::ast::*;

use crate::convert::translate::edits::{drop_commands, returning};
use crate::convert::translate::{Context, Result, Tree, TurtleForm};
use crate::dialect::Feature;
use crate::drawing::Color;
use crate::runtime::Quirk;
use crate::source::Span;

pub fn adapt_colors(tree: &mut Tree, context: &Context) -> Result {
    if context.is_tidying {
        respell_borrowed_colors(tree, context);
    } else if context.can(Motion::Forward) {
        resolve_colors(tree, context)?;
        set_background(tree, context);
        set_first_pen(tree, context);
        map_inks(tree, context);
    }
    Ok(())
}

/// Lets `change` alter each value that is taken as a colour.
pub(super) fn each_color(tree: &mut Tree, mut change: impl FnMut(&mut Tree, &mut Expr, Within)) {
    tree.expressions(|tree, expr, within| {
        if expr.operation().is_some_and(Builtin::takes_color)
            && let Some(color) = expr.inputs_mut().last_mut()
        {
            change(tree, color, within);
        }
    });
    tree.scopes(&mut |tree, block, within| {
        walk::rewrite_blocks(block, &mut |block| {
            for stmt in block {
                if let StmtKind::Fill(color, _) = &mut stmt.kind {
                    change(tree, color, within);
                }
            }
        });
    });
}

/// Only the last background shows, so where that is known it is set once, before anything is drawn.
fn set_background(tree: &mut Tree, context: &Context) {
    tree.substitute(Screen::Repaint, Screen::SetBackground);
    let varies =
        walk::any(&tree.body, |expr| expr.is(Screen::SetBackground) && expr.inputs()[0].as_color().is_none());
    let is_early = !context.may_rely_on(Quirk::LateBackground);
    let is_only = walk::count(&tree.body, |expr| expr.is(Screen::SetBackground)) == 1
        && tree.body.iter().any(|stmt| stmt.is_command(Screen::SetBackground));
    let stays_in_place = context.can(Screen::SetBackground)
        && context.ink_map.exchange.is_none()
        && context.has(Feature::Expressions)
        && (context.may_rely_on(Quirk::Erased)
            || (varies && (is_early || !context.to.background_clears))
            || (is_only && is_early && context.has(Feature::Repainting)));
    if !stays_in_place {
        drop_commands(&mut tree.body, context, |builtin| builtin == Screen::SetBackground.into());
    }
    let first = match context.run {
        Some(run) if !stays_in_place => run.execution.drawing.background,
        _ => context.from.background,
    };
    let draws = !context.expected.drawing.marks.is_empty()
        || (!context.is_fully_known() && tree.uses(Motion::Forward));
    let is_set_in_time = stays_in_place
        && is_early
        && context.run.is_some_and(|run| run.execution.has_own_background)
        && context.quirk(Quirk::Erased).is_none();
    if draws
        && context.can(Screen::SetBackground)
        && !is_set_in_time
        && context.ink_map.color(first, &mut |_| {}) != context.to.background
    {
        let mut set_up = vec![setting(Screen::SetBackground, first)];
        if !context.has(Feature::Repainting) && context.can(Screen::Clean) {
            set_up.push(Stmt::command(Screen::Clean, vec![], Span::NONE));
        }
        tree.prepend(set_up);
    }
}

fn set_first_pen(tree: &mut Tree, context: &Context) {
    let first = context.ink_map.color(context.from.pen, &mut |_| {});
    let draws = |expr: &Expr| expr.operation().is_some_and(Builtin::needs_turtle);
    if matches!(tree.turtles, TurtleForm::One(_))
        && first != context.to.pen
        && may_show(context, first)
        && walk::any(&tree.body, draws)
    {
        tree.prepend(vec![setting(Pen::SetColor, context.from.pen)]);
    }
}

fn may_show(context: &Context, color: Color) -> bool {
    !context.is_fully_known() || context.expected.drawing.marks.heads().any(|mark| mark.ink.color == color)
}

/// Not every dialect's run notes the colours that it mixes.
fn may_be_mixed(context: &Context, color: Color) -> bool {
    let noted = context
        .journal()
        .map(|journal| &journal.mixed_colors)
        .filter(|mixed| !mixed.is_empty() && context.is_fully_known());
    noted.is_none_or(|mixed| mixed.iter().any(|other| other.resembles(color)))
}

fn map_inks(tree: &mut Tree, context: &Context) {
    tree.replace(|tree, expr| {
        let shown = context.ink_map.color(expr.as_color()?, &mut |loss| tree.losses.add(loss, expr.span));
        Some(Expr::color(shown, expr.span))
    });
    // A computed colour can be exchanged only when the program runs.
    if let Some((ours, theirs)) = context.ink_map.exchange
        && let Some(span) = tree.place_of(|expr| expr.is(Colors::Rgb))
        && [(ours, theirs), (theirs, ours)]
            .into_iter()
            .any(|(mixed, shown)| may_be_mixed(context, mixed) && may_show(context, shown))
    {
        let name = tree.fresh("pen_color");
        tree.replace(|_, expr| {
            Some(Expr::call(name.clone(), expr.inputs_of(Colors::Rgb)?.to_vec(), expr.span))
        });
        tree.prepend(vec![exchanging(name, ours, theirs, span)]);
    }
}

fn setting(command: impl Into<Builtin>, color: Color) -> Stmt {
    Stmt::command(command, vec![Expr::color(color, Span::NONE)], Span::NONE)
}

/// A procedure that mixes a colour, with two colours exchanged.
fn exchanging(name: Name, ours: Color, theirs: Color, span: Span) -> Stmt {
    let parts = ["red", "green", "blue"].map(Name::from);
    let values = parts.clone().map(|part| Expr::variable(part, span));
    let exchange =
        |from, to| Stmt::branch(rounds_to(&values, from), vec![returning(Expr::color(to, span))], vec![]);
    let body = vec![
        Stmt::comment(
            &format!(" The background is {theirs} here, so it changes places with {ours}."),
            false,
            span,
        ),
        exchange(ours, theirs),
        exchange(theirs, ours),
        returning(Expr::builtin(Colors::Rgb, values.to_vec(), span)),
    ];
    Stmt::define(Procedure::new(name, parts, body), span)
}

/// The condition that three values round to the parts of `color`.
fn rounds_to(values: &[Expr; 3], color: Color) -> Expr {
    let mut tests = Vec::new();
    for (value, part) in values.iter().zip(color.rgb) {
        let test = |operator, margin| {
            Expr::binary(operator, value.clone(), Expr::number(f64::from(part) + margin, value.span))
        };
        if part > 0 {
            tests.push(test(Operator::GreaterOrEqual, -0.5));
        }
        if part < 255 {
            tests.push(test(Operator::Less, 0.5));
        }
    }
    let all = tests.into_iter().reduce(|all, next| Expr::binary(Operator::AndThen, all, next));
    all.unwrap_or(Expr::truth(true, Span::NONE))
}
