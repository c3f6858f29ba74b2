//! Writes operations on lists and texts as Python's subscripts and displays.

use super::{Emitter, Result};
use crate::ast::types::Type;
use crate::ast::*;
use crate::dialect::Unsupported;
use crate::dialect::phrase::{Phrase, Precedence, listed};

impl Emitter<'_> {
    /// A list or a text; Logo would also take a number's digits.
    pub(super) fn sequence(&mut self, expr: &Expr) -> Result<Phrase> {
        if self.type_of(expr).is(Type::LIST | Type::TEXT) {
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
            (Lists::IsEmpty, [of]) => Ok(Phrase::infix(
                Phrase::call("len", [self.sequence(of)?]),
                "==",
                Precedence::Comparison,
                Phrase::atom("0"),
            )),
            (Lists::IsMember, [item, of]) if self.type_of(of).is(Type::LIST) => {
                Ok(Phrase::infix(self.value(item)?, "in", Precedence::Comparison, self.value(of)?))
            }
            _ => Err(expr.into()),
        }
    }

    /// A list of the inputs, where those that are marked are spread out if they are lists.
    fn spliced<'e>(&mut self, inputs: impl IntoIterator<Item = (&'e Expr, bool)>) -> Result<Phrase> {
        let element = |(input, spreads): (&Expr, bool)| match self.type_of(input) {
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
