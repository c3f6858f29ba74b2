//! Writes texts and other constants, and what joins or formats them.

use super::arrays::ArrayForm;
use super::{Emitter, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::escapes::quoted;
use crate::dialect::phrase::{Phrase, Precedence, listed};

impl Emitter<'_> {
    /// The value as the source dialect prints it.
    pub(super) fn shown(&mut self, expr: &Expr) -> Result<Phrase> {
        let value = self.value(expr)?;
        // Python gives a tiny number an exponent.
        let is_tiny = expr.as_number().is_some_and(|number| number != 0.0 && number.abs() < 1e-4);
        let is_plain = !self.type_of(expr).may_be(Type::FRACTION | Type::INPUT)
            || (expr.as_literal().is_some() && !is_tiny);
        Ok(if is_plain { value } else { self.call("show", [value]) })
    }

    pub(super) fn caseless(&mut self, expr: &Expr) -> Result<Phrase> {
        if let Some(text) = expr.as_text() {
            return Ok(Phrase::atom(quoted(&text.to_lowercase())));
        }
        let (value, kind) = (self.value(expr)?, self.type_of(expr));
        Ok(match kind {
            Type::TEXT => Phrase::atom(format!("{}.lower()", value.within(Precedence::Atom))),
            _ if kind.is(Type::NUMBER) => value,
            _ => self.call("caseless", [value]),
        })
    }

    /// One text of a list's items.
    pub(super) fn all_joined(&mut self, list: &Expr) -> Result<Phrase> {
        if self.types.member_of(list, self.within) != Type::TEXT {
            return self.value(list).map(|list| self.call("joined", [list]));
        }
        if let Some(words) = list.as_data().and_then(Datum::as_list) {
            let spelt = words.iter().filter_map(Datum::as_word).map(|word| word_text(word, Escapes::Lasting));
            return Ok(Phrase::atom(quoted(&spelt.collect::<String>())));
        }
        if let Some(pieces) = list.inputs_of(Lists::List) {
            return self.joined(pieces);
        }
        Ok(Phrase::call("\"\".join", [self.iterable(list)?]))
    }

    /// An f-string. Before Python 3.12 its fields can hold neither backslashes nor its own quotes, so with such a
    /// piece the texts are added together.
    pub(super) fn joined(&mut self, pieces: &[Expr]) -> Result<Phrase> {
        let shown: Vec<Phrase> = pieces.iter().map(|piece| self.shown(piece)).collect::<Result<_>>()?;
        let is_field = |piece: &Expr| piece.as_text().is_none();
        let fields = || pieces.iter().zip(&shown).filter(|pair| is_field(pair.0)).map(|pair| &pair.1.text);
        let is_awkward = |field: &String| field.contains(['\'', '\\', '#', '{']) || field.len() > 60;
        if pieces.len() < 2 || fields().next().is_none() || fields().any(is_awkward) {
            let text = |(piece, shown)| {
                if self.type_of(piece).is(Type::TEXT) { shown } else { Phrase::call("str", [shown]) }
            };
            return Ok(Phrase::concatenation(pieces.iter().zip(shown).map(text).collect()));
        }
        let part = |(piece, shown): (&Expr, Phrase)| {
            if is_field(piece) {
                format!("{{{}}}", shown.text.replace('"', "'"))
            } else {
                shown.text[1..shown.text.len() - 1].replace('{', "{{").replace('}', "}}")
            }
        };
        Ok(Phrase::atom(format!("f\"{}\"", pieces.iter().zip(shown).map(part).collect::<String>())))
    }

    /// A number in a width and with so many decimals, or else by one of C's formats and with a line end.
    pub(super) fn formatted(&mut self, [number, width, decimals]: &[Expr; 3]) -> Result<Phrase> {
        if let Some(format) = decimals.as_text().filter(|_| width.as_number() < Some(0.0)) {
            let (before, rest) = format.split_once('%').ok_or(decimals)?;
            let (field, after) = rest.split_at(rest.find(['e', 'f', 'g']).ok_or(decimals)? + 1);
            let field =
                Phrase::call("format", [self.value(number)?, Phrase::atom(quoted(&field.replace('-', "<")))]);
            let before = (!before.is_empty()).then(|| Phrase::atom(quoted(before)));
            return Ok(Phrase::concatenation(
                before.into_iter().chain([field, Phrase::atom(quoted(&format!("{after}\n")))]).collect(),
            ));
        }
        let mut size = |size: &Expr| {
            Ok(if size.as_number().is_some() {
                self.value(size)?.text
            } else {
                format!("{{{}}}", self.whole(size)?.text)
            })
        };
        let sizes = [size(width), size(decimals)].into_iter().collect::<Result<Vec<_>>>()?.join(".");
        let format = format!(
            "{}\"{}f\"",
            if sizes.contains('{') { "f" } else { "" },
            sizes.trim_start_matches('0').replace('"', "'")
        );
        Ok(Phrase::call("format", [self.value(number)?, Phrase::atom(format)]))
    }

    pub(super) fn constant(&mut self, literal: &Literal) -> Option<Phrase> {
        Some(match literal {
            Literal::Large(large) => Phrase::atom(large.to_string()),
            Literal::Null => Phrase::atom("None"),
            Literal::Bool(truth) => Phrase::atom(if *truth { "True" } else { "False" }),
            Literal::Number(number) if *number != 0.0 && !(1e-6..1e16).contains(&number.abs()) => {
                Phrase { text: format!("{number:e}"), ..Phrase::number(*number) }
            }
            Literal::Number(number) => Phrase::number(*number),
            Literal::Integer(integer) if *integer >= 0 => Phrase::atom(integer.to_string()),
            Literal::Integer(integer) => Phrase::atom(integer.unsigned_abs().to_string()).negated(),
            Literal::Text(text) => Phrase::atom(quoted(&unmasked(text))),
            Literal::Color(color) => {
                Phrase::atom(quoted(&color.name().map_or_else(|| color.to_string(), String::from)))
            }
            Literal::Data(datum) => self.data(datum)?,
        })
    }

    pub(super) fn data(&mut self, datum: &Datum) -> Option<Phrase> {
        if let Some(word) = datum.as_word().map(|word| word_text(word, Escapes::Spent)) {
            let number = parse_number(&word).filter(|number| number.to_string() == word).map(Literal::Number);
            let truth = parse_truth(&word)
                .filter(|&truth| self.truths[usize::from(truth)] == word)
                .map(Literal::Bool);
            return self.constant(&number.or(truth).unwrap_or_else(|| Literal::Text(word.into())));
        }
        let (DatumKind::List(items) | DatumKind::Array { items, .. }) = &datum.kind else { return None };
        let items: Option<Vec<Phrase>> =
            items.iter().filter(|item| !item.is_comment()).map(|item| self.data(item)).collect();
        let list = Phrase::atom(format!("[{}]", listed(items?)));
        Some(match datum.kind {
            DatumKind::Array { origin, .. } if self.arrays == ArrayForm::Objects => self.call(
                "Array",
                [list].into_iter().chain((origin != 1).then(|| Phrase::number(origin as f64))),
            ),
            _ => list,
        })
    }
}
