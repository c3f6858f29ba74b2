//! Makes the target print what the source prints.

use super::lines::gather_lines;
use super::spelling::spell_values;
use super::texts::{join_only_texts, pieces_of};
use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::edits::drop_commands;
use crate::convert::translate::{Context, Result, Tree};
use crate::dialect::{Cause, Feature, Unsupported};
use crate::drawing::compare::text::numbers_in;
use crate::drawing::{Mark, Shape};

pub fn adapt_printing(tree: &mut Tree, context: &Context) -> Result {
    if !context.can(Output::Print) && !context.can(Output::Write) {
        tree.losses
            .add_at(Loss::Text, tree.place_of(|expr| matches!(expr.operation(), Some(Builtin::Output(_)))));
        drop_commands(&mut tree.body, context, |builtin| matches!(builtin, Builtin::Output(_)));
    }
    note_digits(tree, context)?;
    spell_values(tree, context)?;
    if !context.from.has_words() || !context.to.has_words() {
        gather_lines(tree, context);
    }
    if context.to.has_words() && !context.has(Feature::VerbatimNumbers) {
        keep_numbers_apart(tree, context);
    }
    if context.can(Text::Join) && !context.has(Feature::MixedJoins) {
        join_only_texts(tree, context)?;
    }
    if context.can(Output::Write) && !context.has(Feature::Colons) {
        tree.replace(|_, expr| Some(Expr::text(&expr.as_text()?.replace(':', ";"), expr.span)));
    }
    Ok(())
}

/// Languages that print the same number with other digits differ only in long ones.
fn note_digits(tree: &mut Tree, context: &Context) -> Result {
    let Some(run) = context.run else { return Ok(()) };
    let has_long_number = |mark: &Mark| matches!(&mark.shape, Shape::Label(label) if numbers_in(&label.text).any(|(_, number)| number.len() > 6));
    if context.from.notation.has_few_digits() != context.to.notation.has_few_digits()
        && let Some(label) = context.expected.drawing.marks.iter().position(|mark| has_long_number(&mark))
    {
        return Err(Unsupported::new(
            Cause::Differs("the digits of this label"),
            context.expected.place_of(label),
        ));
    }

    let Some((at, number)) =
        numbers_in(&run.output).find(|(_, number)| number.len() > 14 || number.contains('e'))
    else {
        return Ok(());
    };
    let span = run.execution.journal.printer_of(at);
    if !context.has(Feature::Fractions) && !number.contains('.') {
        return Err(Unsupported::new(Cause::Lacks("numbers this large"), span));
    }
    if context.from.notation.digits != context.to.notation.digits
        && context.can(Output::Print)
        && !context.has(Feature::SourceDigits)
    {
        tree.losses.add(Loss::Digits, span);
    }
    Ok(())
}

/// A target that takes a number with spaces around it for that number must be given the two one after the other.
fn keep_numbers_apart(tree: &mut Tree, context: &Context) {
    let respelt = context.run.and_then(|run| {
        let (at, _) = numbers_in(&run.output).find(|(_, number)| is_respelt_by_java(number))?;
        Some(run.execution.journal.printer_of(at))
    });
    tree.losses.add_at(Loss::Digits, respelt.or(tree.place_of(|expr| expr.is(Math::Format))));
    let is_space = |piece: &Expr| piece.as_text().is_some_and(|text| unmasked(text).trim().is_empty());
    let split = |piece: Expr| match piece.as_text().map(|text| unmasked(text)) {
        Some(text) if parse_number(text.trim()).is_some() => {
            let (start, end) = (text.len() - text.trim_start().len(), text.trim_end().len());
            let parts =
                [&text[..start], &text[start..end], &text[end..]].into_iter().filter(|part| !part.is_empty());
            parts.map(|part| Expr::text(part, piece.span)).collect()
        }
        _ => vec![piece.clone()],
    };
    tree.statements(|_, stmt, out| {
        let Some((Builtin::Output(output @ (Output::Print | Output::Write)), [text])) = stmt.as_command()
        else {
            return out.push(stmt);
        };
        let pieces: Vec<Expr> = pieces_of(text.clone()).into_iter().flat_map(split).collect();
        let mut others = pieces.iter().filter(|piece| !is_space(piece));
        let may_be_number = |piece: &Expr| piece.as_text().is_none_or(|text| parse_number(text).is_some());
        if pieces.len() < 2 || !others.next().is_some_and(may_be_number) || others.next().is_some() {
            return out.push(stmt);
        }
        out.push(Stmt::command(Output::Write, pieces, stmt.span));
        out.extend(
            (output == Output::Print)
                .then(|| Stmt::command(Output::Print, vec![Expr::list(vec![], stmt.span)], stmt.span)),
        );
    });
}

/// Whether an interpreter that prints Java's `int` and `double` gives it an exponent, or drops its first zeros.
fn is_respelt_by_java(number: &str) -> bool {
    let size: f64 = number.parse().unwrap_or(0.0);
    if number.contains('.') {
        size != 0.0 && !(1e-3..1e7).contains(&size)
    } else {
        size > f64::from(i32::MAX) || (number.len() > 1 && number.starts_with('0'))
    }
}
