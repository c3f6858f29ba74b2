//! Writes operations on lists and texts as Python's subscripts and displays.

use super::{Emitter, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::Unsupported;
use crate::dialect::phrase::{Phrase, Precedence, listed};

impl Emitter<'_> {
    /// A list or a text. Logo would also take a number's digits, but a run that did is not translated.
    pub(super) fn sequence(&mut self, expr: &Expr) -> Result<Phrase> {
        if self.is_fully_known || self.type_of(expr).is(Type::LIST | Type::TEXT) {
            self.value(expr)
        } else {
            Err(Unsupported::new("this use of a word", expr.span))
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
            (Lists::Sentence, _) => self.spliced(inputs.iter().map(|input| (input, true))),
            (Lists::Prepend, [item, list]) if self.type_of(list).is(Type::LIST) => {
                self.spliced([(item, false), (list, true)])
            }
            (Lists::Append, [item, list]) if self.type_of(list).is(Type::LIST) => {
                self.spliced([(list, true), (item, false)])
            }
            (Lists::First, [of]) => subscript(self, of, "0"),
            (Lists::Last, [of]) => subscript(self, of, "-1"),
            (Lists::ButFirst, [of]) => subscript(self, of, "1:"),
            (Lists::ButLast, [of]) => subscript(self, of, ":-1"),
            (Lists::Reverse, [of]) => subscript(self, of, "::-1"),
            (Lists::Item, [index, of]) => {
                self.whole(&index.clone().plus(-1.0)).and_then(|index| subscript(self, of, &index.text))
            }
            (Lists::Count, [of]) => Ok(Phrase::call("len", [self.sequence(of)?])),
            (Lists::Pick, [of]) => self.sequence(of).map(|of| self.call("random.choice", [of])),
            (Lists::IsEmpty, [of]) => self.length_test(of, "=="),
            (Lists::IsMember, [item, of]) if self.type_of(of).is(Type::LIST) => {
                Ok(Phrase::infix(self.value(item)?, "in", Precedence::Comparison, self.value(of)?))
            }
            _ => Err(expr.into()),
        }
    }

    /// Compares a length with 0.
    pub(super) fn length_test(&mut self, of: &Expr, symbol: &str) -> Result<Phrase> {
        let length = Phrase::call("len", [self.sequence(of)?]);
        Ok(Phrase::infix(length, symbol, Precedence::Comparison, Phrase::atom("0")))
    }

    pub(super) fn comprehension(
        &mut self,
        operation: Iterate,
        template: &Expr,
        list: &Expr,
        expr: &Expr,
    ) -> Result<Phrase> {
        let Some(([each], value)) = template.as_function().filter(|_| self.type_of(list).is(Type::LIST))
        else {
            return Err(expr.into());
        };
        let (list, value) = (self.value(list)?.above(Precedence::Open), self.value(value)?);
        Ok(Phrase::atom(match operation {
            Iterate::Map => format!("[{} for {each} in {list}]", value.text),
            Iterate::Filter => format!("[{each} for {each} in {list} if {}]", value.above(Precedence::Open)),
            _ => return Err(expr.into()),
        }))
    }

    /// A list of the inputs, where those that are marked are spread out if they are lists.
    fn spliced<'e>(&mut self, inputs: impl IntoIterator<Item = (&'e Expr, bool)>) -> Result<Phrase> {
        let element = |(input, spreads): (&Expr, bool)| match self.type_of(input) {
            // A literal's own items need no star.
            Type::LIST if spreads && has_items(input) => {
                self.value(input).map(|list| Phrase::atom(&list.text[1..list.text.len() - 1]))
            }
            list if spreads && list.is(Type::LIST) => {
                Ok(Phrase::atom(format!("*{}", self.value(input)?.within(Precedence::Atom))))
            }
            either if spreads && either.may_be(Type::LIST) => {
                Err(Unsupported::new("a value that may or may not be a list", input.span))
            }
            _ => self.value(input),
        };
        Ok(Phrase::atom(format!(
            "[{}]",
            listed(inputs.into_iter().map(element).collect::<Result<Vec<_>>>()?)
        )))
    }
}

fn has_items(list: &Expr) -> bool {
    list.as_data().and_then(Datum::as_list).is_some_and(|items| items.iter().any(|item| !item.is_comment()))
}
