//! Bridges the ways in which languages read a line.

use crate::ast::types::Type;
use crate::ast::*;
use crate::convert::loss::Remark;
use crate::convert::translate::edits::retarget;
use crate::convert::translate::helpers::helper;
use crate::convert::translate::{Context, Result, Tree, refuse};
use crate::dialect::{Cause, Feature};
use crate::runtime::Quirk;
use crate::source::Span;

pub fn adapt_input(tree: &mut Tree, context: &Context) -> Result {
    let reads =
        |expr: &Expr| expr.operation().is_some_and(Builtin::reads_input) || expr.is(Text::LeadingInteger);
    if !walk::any(&tree.body, reads) {
        return Ok(());
    }
    if !context.can(Input::ReadLine) {
        strip_line_ends(tree);
    }
    if !context.can(Input::Ask) {
        write_prompts_first(tree, context);
    }
    if !context.has(Feature::Fractions) {
        read_only_integers(tree, context);
        return Ok(());
    }
    adapt_numbers(tree, context)
}

/// Where a line is read without its end, the end is added wherever the line is used.
fn strip_line_ends(tree: &mut Tree) {
    let (mut lines, mut others) = (Vec::new(), Vec::new());
    walk::statements(&tree.body, |stmt| {
        if let StmtKind::Assign(name, value) = &stmt.kind {
            let names = if value.is(Input::ReadLine) { &mut lines } else { &mut others };
            names.push(name.clone());
        }
    });
    lines.retain(|name| !others.contains(name));
    let with_end =
        |line: Expr| Expr::builtin(Text::Join, vec![line, Expr::text("\n", Span::NONE)], Span::NONE);
    tree.expressions(|_, expr, _| match (expr.as_variable(), expr.operation()) {
        (Some(name), _) if lines.contains(name) => *expr = with_end(expr.take()),
        (_, Some(Builtin::Input(Input::ReadLine))) => {
            *expr = with_end(Expr::builtin(Input::ReadRawLine, vec![], expr.span));
        }
        (_, Some(Builtin::Text(Text::LeadingInteger))) => {
            if let Some([line, _]) = expr.inputs()[0].inputs_of(Text::Join) {
                expr.inputs_mut()[0] = line.clone();
            }
        }
        _ => {}
    });
    tree.statements(|_, mut stmt, out| {
        if let StmtKind::Assign(name, value) = &mut stmt.kind
            && lines.contains(name)
        {
            *value = value.inputs_mut()[0].take();
        }
        out.push(stmt);
    });
}

fn write_prompts_first(tree: &mut Tree, context: &Context) {
    let prompt_of = |value: &Expr| value.inputs_of(Input::Ask).and_then(<[Expr]>::first).cloned();
    tree.statements(|_, mut stmt, out| {
        if let StmtKind::Assign(_, value)
        | StmtKind::Local(_, Some(value))
        | StmtKind::Return(Some(value))
        | StmtKind::Do(value) = &mut stmt.kind
            && let Some(prompt) = prompt_of(value)
        {
            if prompt.as_text().is_none_or(|text| !text.is_empty()) {
                out.push(Stmt::command(Output::Write, vec![prompt], stmt.span));
            }
            *value = Expr::builtin(Input::Ask, vec![], value.span);
        }
        out.push(stmt);
    });
    tree.replace(|tree, expr| {
        prompt_of(expr).map(|prompt| Expr::call(helper(tree, context, "ask_for"), vec![prompt], expr.span))
    });
}

/// The variables that are taken as numbers somewhere.
pub(super) fn numeric_variables(tree: &Tree) -> Vec<Name> {
    let mut names = Vec::new();
    walk::expressions(&tree.body, |expr| {
        let is_numeric = match expr.operation() {
            Some(Builtin::Operator(Operator::Add | Operator::Equal | Operator::NotEqual)) => {
                expr.inputs().iter().any(|input| input.as_number().is_some())
            }
            Some(
                Builtin::Operator(_)
                | Builtin::Math(_)
                | Builtin::Motion(_)
                | Builtin::Text(Text::LeadingInteger),
            ) => true,
            _ => false,
        };
        names.extend(expr.inputs().iter().filter(|_| is_numeric).filter_map(Expr::as_variable).cloned());
    });
    names
}

/// A target whose variables have one type reads a line as an integer, or not at all.
fn read_only_integers(tree: &mut Tree, context: &Context) {
    if context.quirk(Quirk::OtherLine).is_some() {
        return;
    }
    let numeric = numeric_variables(tree);
    tree.statements(|tree, mut stmt, out| {
        if let StmtKind::Assign(name, value) | StmtKind::Local(name, Some(value)) = &mut stmt.kind
            && matches!(
                value.as_builtin(),
                Some((Builtin::Input(Input::Ask | Input::ReadWord | Input::ReadRawLine), []))
            )
            && numeric.contains(name)
        {
            tree.losses.remark(Remark::NumericInput, value.span);
            retarget(value, Input::ReadInteger);
        }
        out.push(stmt);
    });
}

/// Only a target that can take a word apart can read the number with which a line starts.
fn adapt_numbers(tree: &mut Tree, context: &Context) -> Result {
    let (types, partial) = (context.types(tree), context.quirk(Quirk::PartialNumber));
    let takes_words_apart = context.to.has_words();
    refuse(
        Cause::Lacks("way to read the number with which a text starts"),
        partial.filter(|_| !takes_words_apart),
    )?;
    tree.expressions(|tree, expr, within| {
        let span = expr.span;
        match expr.as_builtin() {
            Some((Builtin::Input(Input::ReadInteger), [])) if partial.is_some() => {
                *expr = Expr::builtin(
                    Text::LeadingInteger,
                    vec![Expr::builtin(Input::ReadRawLine, vec![], span)],
                    span,
                );
            }
            Some((Builtin::Input(Input::ReadInteger), _)) => {
                tree.losses.remark(Remark::NumericInput, span);
            }
            Some((Builtin::Text(Text::LeadingInteger), [line]))
                if !takes_words_apart
                    && (context.has(Feature::MixedJoins) || types.of(line, within) == Type::INPUT) =>
            {
                tree.losses.remark(Remark::NumericInput, span);
                if context.has(Feature::MixedJoins) {
                    retarget(expr, Text::ToInteger);
                } else {
                    *expr = line.clone();
                }
            }
            _ => {}
        }
    });
    Ok(())
}
