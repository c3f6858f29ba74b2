//! Makes the target print what the source prints.

use crate::ast::*;
use crate::convert::loss::Loss;
use crate::convert::translate::{Result, Rewrite};
use crate::dialect::{Feature, Limitation, Unsupported};
use crate::drawing::compare::text::leading_number;

impl Rewrite<'_> {
    pub(super) fn adapt_printing(&mut self) -> Result {
        if self.is_tidying {
            return Ok(());
        }
        if !self.can(Output::Print) && !self.can(Output::Write) {
            self.drop_commands(|builtin| matches!(builtin, Builtin::Output(_)), Some(Loss::Text));
        }
        self.note_digits()?;
        self.spell_values()?;
        if !self.from.has_words() || !self.has(Feature::PrintsLists) {
            self.gather_lines();
        }
        if self.can(Text::Join) && !self.has(Feature::MixedJoins) {
            self.join_only_texts()?;
        }
        if self.target.writer().is_limited_by(Limitation::NoColons) {
            self.replace(|_, expr| Some(Expr::text(&expr.as_text()?.replace(':', ";"), expr.span)));
        }
        Ok(())
    }

    /// Languages that print the same number with other digits differ only in long ones.
    fn note_digits(&mut self) -> Result {
        let Some(run) = self.run else { return Ok(()) };
        let Some((at, number)) =
            numbers_in(&run.output).find(|(_, number)| number.len() > 14 || number.contains('e'))
        else {
            return Ok(());
        };
        let span = run.execution.journal.printer_of(at);
        if !self.has(Feature::Fractions) && !number.contains('.') {
            return Err(Unsupported::new("numbers this large", span));
        }
        if self.from.notation.digits != self.to.notation.digits
            && self.can(Output::Print)
            && !self.has(Feature::SourceDigits)
        {
            self.losses.add(Loss::Digits, span);
        }
        Ok(())
    }
}

/// Each number in a text, with its offset.
fn numbers_in(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let digits = text.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at);
    let starts = digits.filter(|&at| !text[..at].ends_with(|c: char| c.is_ascii_digit() || c == '.'));
    starts.filter_map(|at| Some((at, leading_number(&text[at..])?)))
}
