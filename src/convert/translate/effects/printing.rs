//! Makes the target print what the source prints.

use super::lines::gather_lines;
use super::spelling::spell_values;
use super::texts::join_only_texts;
use crate::ast::*;
use crate::convert::loss::{Loss, Losses};
use crate::convert::translate::edits::drop_commands;
use crate::convert::translate::{Context, Result, Tree};
use crate::dialect::{Feature, Unsupported};
use crate::drawing::compare::text::leading_number;

pub(super) fn adapt_printing(tree: &mut Tree, context: &Context, losses: &mut Losses) -> Result {
    if context.is_tidying {
        return Ok(());
    }
    if !context.can(Output::Print) && !context.can(Output::Write) {
        losses.add_at(Loss::Text, tree.place_of(|expr| matches!(expr.operation(), Some(Builtin::Output(_)))));
        drop_commands(&mut tree.body, context, |builtin| matches!(builtin, Builtin::Output(_)));
    }
    note_digits(context, losses)?;
    spell_values(tree, context)?;
    if !context.from.has_words() || !context.to.has_words() {
        gather_lines(tree, context);
    }
    if context.can(Text::Join) && !context.has(Feature::MixedJoins) {
        join_only_texts(tree, context, losses)?;
    }
    if context.can(Output::Write) && !context.has(Feature::Colons) {
        tree.replace(|_, expr| Some(Expr::text(&expr.as_text()?.replace(':', ";"), expr.span)));
    }
    Ok(())
}

/// Languages that print the same number with other digits differ only in long ones.
fn note_digits(context: &Context, losses: &mut Losses) -> Result {
    let Some(run) = context.run else { return Ok(()) };
    let Some((at, number)) =
        numbers_in(&run.output).find(|(_, number)| number.len() > 14 || number.contains('e'))
    else {
        return Ok(());
    };
    let span = run.execution.journal.printer_of(at);
    if !context.has(Feature::Fractions) && !number.contains('.') {
        return Err(Unsupported::new("numbers this large", span));
    }
    if context.from.notation.digits != context.to.notation.digits
        && context.can(Output::Print)
        && !context.has(Feature::SourceDigits)
    {
        losses.add(Loss::Digits, span);
    }
    Ok(())
}

/// Each number in a text, with its offset.
fn numbers_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let digits = text.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at);
    let starts = digits.filter(|&at| !text[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.'));
    starts.filter_map(|at| Some((at, leading_number(&text[at..])?)))
}
