//! Makes the target spell lists, truth values and null as the source does.

use super::texts::joined;
use crate::ast::types::{Type, Types, Within};
use crate::ast::*;
use crate::convert::translate::helpers::call_helper;
use crate::convert::translate::{Context, Result, Tree};
use crate::dialect::{Cause, Feature, Unsupported};
use crate::runtime::Quirk;
use crate::source::Span;

pub fn spell_values(tree: &mut Tree, context: &Context) -> Result {
    let (types, mut outcome) = (context.types(tree), Ok(()));
    tree.expressions(|tree, expr, within| {
        if outcome.is_ok() {
            outcome = Speller { tree, context, types: &types, within }.operation(expr);
        }
    });
    outcome
}

struct Speller<'s, 'a> {
    tree: &'s mut Tree,
    context: &'s Context<'a>,
    types: &'s Types,
    within: Within<'s>,
}

/// Whether a list is printed with its outer brackets.
#[derive(Clone, Copy, PartialEq)]
enum Brackets {
    Shown,
    Omitted,
}

impl Speller<'_, '_> {
    /// Spells the inputs of `expr`, if it makes a text of them.
    fn operation(&mut self, expr: &mut Expr) -> Result {
        let span = expr.span;
        let may_be =
            |inputs: &[Expr], kind| inputs.iter().any(|input| self.types.of(input, self.within).may_be(kind));
        match expr.as_builtin() {
            _ if expr.spread_input().is_some() => {}
            Some((Builtin::Operator(Operator::Add), inputs))
                if !self.context.from.has_words() && may_be(inputs, Type::TEXT) =>
            {
                if may_be(inputs, Type::NUMBER) {
                    return Err(Unsupported::new(
                        Cause::Untranslated("a `+` that both adds and joins"),
                        span,
                    ));
                }
                *expr = joined(inputs.to_vec(), span);
            }
            Some((
                builtin @ (Builtin::Text(Text::Join) | Builtin::Pen(Pen::Label | Pen::LabelAlong)),
                inputs,
            )) => {
                *expr = Expr::builtin(builtin, self.values(inputs, Brackets::Omitted)?, span);
            }
            Some((Builtin::Output(output), _)) if self.prints_alike() && self.context.can(output) => {}
            Some((Builtin::Output(output), inputs)) => {
                let brackets = if output.shows_brackets() { Brackets::Shown } else { Brackets::Omitted };
                let mut values = self.values(inputs, brackets)?;
                if !self.prints_lists() {
                    values =
                        vec![joined(if output.ends_line() { spaced(values, span) } else { values }, span)];
                }
                *expr = Expr::builtin(
                    if output.ends_line() { Output::Print } else { Output::Write },
                    values,
                    span,
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn prints_alike(&self) -> bool {
        let (ours, theirs) = (self.context.from, self.context.to);
        ours.has_words() == theirs.has_words() && ours.notation == theirs.notation && self.prints_lists()
    }

    fn prints_lists(&self) -> bool {
        self.context.to.has_words()
    }

    fn values<'e>(
        &mut self,
        values: impl IntoIterator<Item = &'e Expr>,
        brackets: Brackets,
    ) -> Result<Vec<Expr>> {
        values.into_iter().map(|value| self.value(value, brackets)).collect()
    }

    /// What makes the target print `value` as the source does.
    fn value(&mut self, value: &Expr, brackets: Brackets) -> Result<Expr> {
        let (span, notation) = (value.span, self.context.from.notation);
        let is_flat = |list: &Datum| {
            list.as_list().is_some_and(|items| items.iter().all(|item| item.as_word().is_some()))
        };
        // Whether a space goes beside such a piece is known only when it is printed.
        let may_be_empty = |piece: &Expr| {
            value.is(Lists::Sentence)
                && piece.as_literal().is_none()
                && !piece.is(Lists::Sentence)
                && !piece.is(Lists::List)
                && self.types.of(piece, self.within).may_be(Type::LIST)
        };
        match (value.as_literal(), value.as_builtin()) {
            (Some(Literal::Bool(truth)), _) => Ok(self.truth(*truth, span)),
            (Some(Literal::Null), _) => Ok(Expr::text("null", span)),
            (Some(Literal::Data(list)), _)
                if !self.prints_lists() || brackets == Brackets::Shown || !is_flat(list) =>
            {
                match list_text(list, &notation, brackets) {
                    Some(text) => Ok(Expr::text(&text, span)),
                    None => self.computed(value.clone(), brackets),
                }
            }
            (_, Some((Builtin::Lists(list @ (Lists::Sentence | Lists::List)), items)))
                if !self.prints_lists()
                    && brackets == Brackets::Omitted
                    && value.spread_input().is_none()
                    && !items.iter().any(may_be_empty) =>
            {
                let items = if list == Lists::List {
                    self.values(items, Brackets::Shown)?
                } else {
                    let is_empty =
                        |item: &Expr| item.as_data().and_then(Datum::as_list).is_some_and(<[_]>::is_empty);
                    self.values(items.iter().filter(|item| !is_empty(item)), Brackets::Omitted)?
                };
                Ok(joined(spaced(items, span), span))
            }
            _ => self.computed(value.clone(), brackets),
        }
    }

    /// Spells a value of which only the type is known.
    fn computed(&mut self, mut value: Expr, brackets: Brackets) -> Result<Expr> {
        let (span, mut kind) = (value.span, self.types.of(&value, self.within));
        if kind.may_be(Type::INPUT) && self.context.quirk(Quirk::EndOfInput).is_some() {
            kind = kind | Type::LIST;
        }
        let (ours, theirs) = (self.context.from.notation, self.context.to.notation);
        let items = if kind.may_be(Type::LIST | Type::ARRAY) { self.types.items() } else { Type::NONE };
        if kind == Type::TRUTH && (ours.truth != theirs.truth || !self.context.has(Feature::MixedJoins)) {
            return Ok(Expr::builtin(
                Logic::Choose,
                vec![value, self.truth(true, span), self.truth(false, span)],
                span,
            ));
        }
        let is_shown = |wanted, text| (kind | items).may_be(wanted) && self.context.was_printed(text);
        let shows_truth =
            ours.truth != theirs.truth && ours.truth.iter().any(|truth| is_shown(Type::TRUTH, truth));
        let shows_array = is_shown(Type::ARRAY, "{");
        let may_show_brackets =
            (kind.may_be(Type::LIST) && brackets == Brackets::Shown) || items.may_be(Type::LIST);
        let needs_spelling = if self.prints_lists() {
            if shows_array && !self.context.can(Arrays::New) {
                value =
                    call_helper(self.tree, self.context, "with_braces", vec![value, Expr::text("", span)]);
            }
            if shows_truth {
                let inputs = vec![value, self.truth(false, span), self.truth(true, span)];
                value = call_helper(self.tree, self.context, "respelt", inputs);
            }
            may_show_brackets && (self.context.was_printed("[") || !self.context.is_fully_known())
        } else if self.context.can(Text::Spaced) {
            kind.may_be(Type::LIST) || shows_truth || shows_array
        } else if shows_truth {
            return Err(Unsupported::new(
                Cause::Untranslated("printing a value that may be a truth value"),
                span,
            ));
        } else {
            false
        };
        if needs_spelling {
            let padding = Expr::text(if ours.padded_lists && may_show_brackets { " " } else { "" }, span);
            let operation = if brackets == Brackets::Shown { Text::Bracketed } else { Text::Spaced };
            return Ok(Expr::builtin(operation, vec![value, padding], span));
        }
        if self.prints_lists() && (kind.may_be(Type::LIST) || !kind.may_be(Type::COLOR | Type::TURTLE)) {
            return Ok(value);
        }
        if kind.may_be(Type::LIST | Type::COLOR | Type::TURTLE | Type::OTHER) {
            return Err(Unsupported::new(
                Cause::Untranslated("the printing of a list, a colour or a turtle"),
                span,
            ));
        }
        // A function that ends without `return` gives null, which its type does not show.
        if (kind.may_be(Type::NULL) || kind == Type::NONE || value.callee().is_some())
            && self.context.was_printed("null")
        {
            return Err(Unsupported::new(Cause::Untranslated("printing a value that may be null"), span));
        }
        Ok(value)
    }

    fn truth(&self, truth: bool, span: Span) -> Expr {
        Expr::text(self.context.from.notation.truth[usize::from(truth)], span)
    }
}

fn spaced(items: Vec<Expr>, span: Span) -> Vec<Expr> {
    items.into_iter().flat_map(|item| [Expr::text(" ", span), item]).skip(1).collect()
}

/// A literal list as the source prints it.
fn list_text(datum: &Datum, notation: &Notation, brackets: Brackets) -> Option<String> {
    if let Some(word) = datum.as_word() {
        return Some(unmasked(&word_text(word, Escapes::Spent)).into_owned());
    }
    let items = datum.as_list()?.iter().filter(|item| !item.is_comment());
    let items: Vec<String> =
        items.map(|item| list_text(item, notation, Brackets::Shown)).collect::<Option<_>>()?;
    let padding = if notation.padded_lists { " " } else { "" };
    Some(match brackets {
        Brackets::Omitted => items.join(" "),
        Brackets::Shown if items.is_empty() => format!("[{padding}]"),
        Brackets::Shown => format!("[{padding}{}{padding}]", items.join(" ")),
    })
}
