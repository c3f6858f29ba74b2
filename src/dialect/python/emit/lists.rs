//! Writes operations on lists and texts as Python's subscripts, displays and comprehensions.

use super::{Emitter, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::phrase::{Phrase, Precedence, listed};
use crate::dialect::{Cause, Unsupported};

impl Emitter<'_> {
    /// A list or a text. Only a whole run shows that Logo would not have taken a number's digits here.
    pub(super) fn sequence(&mut self, expr: &Expr) -> Result<Phrase> {
        if self.is_fully_known || self.type_of(expr).is(Type::LIST | Type::TEXT | Type::ARRAY) {
            self.value(expr)
        } else {
            Err(Unsupported::new(
                Cause::Untranslated("a value that may be either a word or a list"),
                expr.span,
            ))
        }
    }

    pub(super) fn list_operation(
        &mut self,
        operation: Lists,
        inputs: &[Expr],
        expr: &Expr,
    ) -> Result<Phrase> {
        let subscript = |emitter: &mut Self, of, index: &str| {
            Ok(Phrase::atom(format!("{}[{index}]", emitter.sequence(of)?.within(Precedence::Atom))))
        };
        match (operation, inputs) {
            (Lists::List, _) => Ok(Phrase::atom(format!("[{}]", listed(self.values(inputs)?)))),
            (Lists::Sentence, _) => self.sentence(inputs, expr),
            (Lists::Prepend, [item, list]) => self.display([(item, false), (list, true)]),
            (Lists::Append, [item, list]) => self.display([(list, true), (item, false)]),
            (Lists::First, [of]) => subscript(self, of, "0"),
            (Lists::Last, [of]) => subscript(self, of, "-1"),
            (Lists::ButFirst, [of]) => subscript(self, of, "1:"),
            (Lists::ButLast, [of]) => subscript(self, of, ":-1"),
            (Lists::Reverse, [of]) => subscript(self, of, "::-1"),
            (Lists::Item, [index, of]) => self.item(index, of),
            (Lists::Count, [of]) => Ok(Phrase::call("len", [self.sequence(of)?])),
            (Lists::Pick, [of]) => self.sequence(of).map(|of| self.call("random.choice", [of])),
            (Lists::IsEmpty, [of]) => self.length_test(of, "=="),
            (Lists::IsMember, [item, of]) => self.membership(item, "in", of),
            _ => self.by_pattern(operation.into(), inputs, expr),
        }
    }

    pub(super) fn membership(&mut self, item: &Expr, symbol: &str, of: &Expr) -> Result<Phrase> {
        if let Some([only]) = of.as_data().and_then(Datum::as_list) {
            let symbol = if symbol == "in" { "==" } else { "!=" };
            return Ok(Phrase::infix(
                self.value(item)?,
                symbol,
                Precedence::Comparison,
                self.data(only).ok_or(of)?,
            ));
        }
        Ok(Phrase::infix(self.value(item)?, symbol, Precedence::Comparison, self.sequence(of)?))
    }

    /// Compares a length with 0.
    pub(super) fn length_test(&mut self, of: &Expr, symbol: &str) -> Result<Phrase> {
        let kind = self.type_of(of);
        if kind.may_be(Type::NUMBER | Type::INPUT) {
            // A number has no length.
            let (symbols, empty) = if kind.may_be(Type::TEXT | Type::INPUT) {
                (["in", "not in"], "(\"\", [])")
            } else {
                (["==", "!="], "[]")
            };
            return Ok(Phrase::infix(
                self.value(of)?,
                symbols[usize::from(symbol != "==")],
                Precedence::Comparison,
                Phrase::atom(empty),
            ));
        }
        let length = Phrase::call("len", [self.sequence(of)?]);
        Ok(Phrase::infix(length, symbol, Precedence::Comparison, Phrase::atom("0")))
    }

    /// `for a, b in zip(x, y)`
    pub(super) fn for_clause(&mut self, names: &[Name], data: &[Expr]) -> Result<String> {
        let (mut names, mut data) = (names.to_vec(), data);
        let is_counted = data.len() == 2 && data[1].is(Implicit::Positions);
        if is_counted {
            names.reverse();
            data = &data[..1];
        }
        let source = match data {
            [only] if is_counted => Phrase::call("enumerate", [self.sequence(only)?, Phrase::number(1.0)]),
            [only] => self.range(only)?.map_or_else(|| self.sequence(only), Ok)?,
            _ => {
                Phrase::call("zip", data.iter().map(|each| self.sequence(each)).collect::<Result<Vec<_>>>()?)
            }
        };
        Ok(format!("for {} in {}", names.join(", "), source.above(Precedence::Open)))
    }

    /// A `range` for whole numbers that surely go upward.
    pub(super) fn range(&mut self, expr: &Expr) -> Result<Option<Phrase>> {
        match expr.inputs_of(Math::Integers) {
            Some([from, to]) if from.as_number().zip(to.as_number()).is_some_and(|(from, to)| from <= to) => {
                let bounds = [self.whole(from)?, self.whole(&to.clone().plus(1.0))?];
                Ok(Some(Phrase::call(
                    "range",
                    bounds.into_iter().skip(usize::from(from.as_number() == Some(0.0))),
                )))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn comprehension(
        &mut self,
        operation: Iterate,
        inputs: &[Expr],
        expr: &Expr,
    ) -> Result<Phrase> {
        if let (Iterate::Map, [template, data]) = (operation, inputs)
            && let Some(([each], value)) = template.as_function()
            && value.as_variable() == Some(each)
        {
            let members = self.sequence(data)?;
            return Ok(if self.type_of(data) == Type::LIST && !data.is_leaf() {
                members
            } else {
                Phrase::call("list", [members])
            });
        }
        let generator = self.generator(operation, inputs, expr)?;
        Ok(Phrase::atom(if operation == Iterate::Find {
            format!("next(({generator}), [])")
        } else {
            format!("[{generator}]")
        }))
    }

    /// What is between a comprehension's brackets.
    pub(super) fn generator(&mut self, operation: Iterate, inputs: &[Expr], expr: &Expr) -> Result<String> {
        let (names, value) =
            inputs[0].as_function().filter(|(names, _)| names.len() == inputs.len() - 1).ok_or(expr)?;
        let (clause, value) = (self.for_clause(names, &inputs[1..])?, self.value(value)?);
        match operation {
            Iterate::Map => Ok(format!("{} {clause}", value.text)),
            Iterate::Filter | Iterate::Find => {
                Ok(format!("{} {clause} if {}", names[0], value.above(Precedence::Open)))
            }
            _ => Err(expr.into()),
        }
    }

    fn sentence(&mut self, inputs: &[Expr], expr: &Expr) -> Result<Phrase> {
        if let Some(map) = expr.spread_input()
            && let Some([template, data @ ..]) = map.inputs_of(Iterate::Map)
            && let Some((names, value)) = template.as_function()
        {
            let kind = self.type_of(value);
            if !kind.may_be(Type::LIST) {
                return self.value(map);
            } else if kind == Type::LIST {
                let (clause, inner) =
                    (self.for_clause(names, data)?, self.value(value)?.above(Precedence::Open));
                return Ok(Phrase::atom(format!("[inner {clause} for inner in {inner}]")));
            }
        }
        let is_known =
            |input: &Expr| self.type_of(input) == Type::LIST || !self.type_of(input).may_be(Type::LIST);
        if expr.spread_input().is_none() && inputs.iter().all(is_known) {
            let elements: Vec<_> =
                inputs.iter().map(|input| (input, self.type_of(input) == Type::LIST)).collect();
            return self.display(elements);
        }
        self.values(inputs).map(|inputs| self.call("spliced", inputs))
    }

    /// A list of the inputs, where those that are marked are spread out.
    fn display<'e>(&mut self, inputs: impl IntoIterator<Item = (&'e Expr, bool)>) -> Result<Phrase> {
        let mut elements = Vec::new();
        for (input, is_spread) in inputs {
            let value = self.value(input)?;
            // A display's own items need no star.
            let is_display =
                input.as_data().is_some_and(|data| data.as_list().is_some()) || input.is(Lists::List);
            elements.push(match (is_spread, is_display) {
                (false, _) => value.text,
                (true, true) => value.text[1..value.text.len() - 1].to_owned(),
                (true, false) => format!("*{}", value.within(Precedence::Atom)),
            });
        }
        elements.retain(|element| !element.is_empty());
        Ok(Phrase::atom(format!("[{}]", elements.join(", "))))
    }
}
