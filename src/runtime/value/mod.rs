//! The values of a running program.

mod equality;
mod format;
mod list;
mod object;
mod text;

use std::rc::Rc;

pub(super) use format::{Brackets, Printer};
pub(super) use list::{Array, CELL_BYTES, List};
pub(super) use object::Instance;
pub(super) use text::Text;

use super::code::Code;
use crate::ast::{Datum, DatumKind, Escapes, Literal, Notation, word_text};
use crate::drawing::{Color, Point};

/// With a tag as wide as a word, a value moves as two words and never in odd pieces.
#[derive(Clone, Default)]
#[repr(u64)]
pub(super) enum Value {
    /// What an unset variable holds and a command gives. A program never has it in hand.
    #[default]
    Nothing,
    Null,
    Bool(bool),
    Number(f64),
    Integer(i64),
    Color(Color),
    Text(Text),
    List(List),
    Array(Rc<Array>),
    Object(Rc<Instance>),
    /// A template that was compiled with the program.
    Code(Rc<Code>),
}

impl Value {
    pub const EMPTY: Value = Value::List(List::EMPTY);

    pub fn text(text: impl Into<String>) -> Value {
        Value::Text(Text::new(text.into()))
    }

    /// A word, held as a number if it prints the same that way.
    pub fn word(text: &str, notation: &Notation) -> Value {
        notation.number_printed_as(text).map_or_else(|| Value::text(text), Value::Number)
    }

    pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        Value::List(List::new(items, List::EMPTY))
    }

    pub fn numbers<const N: usize>(numbers: [f64; N]) -> Value {
        Value::list(numbers.map(Value::Number))
    }

    pub fn point(point: Point) -> Value {
        Value::numbers([point.x, point.y])
    }

    /// Without a `notation`, numerals stay words.
    pub fn of_literal(literal: &Literal, held: &[Value], notation: Option<&Notation>) -> Value {
        match literal {
            Literal::Null => Value::Null,
            Literal::Bool(truth) => Value::Bool(*truth),
            Literal::Number(number) => Value::Number(*number),
            Literal::Integer(integer) => Value::Integer(*integer),
            Literal::Text(text) => Value::text(&**text),
            Literal::Color(color) => Value::Color(*color),
            Literal::Data(datum) => Value::of_datum(datum, held, notation),
        }
    }

    pub fn of_data<'n>(
        data: &[Datum],
        held: &[Value],
        notation: impl Into<Option<&'n Notation>>,
    ) -> Vec<Value> {
        let notation = notation.into();
        data.iter()
            .filter(|datum| !datum.is_comment())
            .map(|datum| Value::of_datum(datum, held, notation))
            .collect()
    }

    fn of_datum(datum: &Datum, held: &[Value], notation: Option<&Notation>) -> Value {
        match &datum.kind {
            DatumKind::Word(raw) => {
                let word = word_text(raw, Escapes::Lasting);
                notation.map_or_else(|| Value::text(&*word), |notation| Value::word(&word, notation))
            }
            DatumKind::List(items) => Value::list(Value::of_data(items, held, notation)),
            DatumKind::Array { items, origin } => {
                Array::value(Value::of_data(items, held, notation), *origin)
            }
            DatumKind::Held(index) => held.get(*index).cloned().unwrap_or(Value::EMPTY),
            DatumKind::Comment { .. } => Value::EMPTY,
        }
    }

    #[inline(always)]
    pub fn is_nothing(&self) -> bool {
        matches!(self, Value::Nothing)
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Value::Bool(_) | Value::Number(_) | Value::Integer(_) | Value::Text(_))
    }

    #[inline(always)]
    pub fn take(&mut self) -> Value {
        std::mem::take(self)
    }

    /// Assigns, skipping the call to the destructor where there is nothing to free.
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        let old = std::mem::replace(self, value);
        if matches!(old, Value::Nothing | Value::Null | Value::Bool(_) | Value::Number(_) | Value::Integer(_))
        {
            std::mem::forget(old);
        }
    }

    /// Writes only the number where there is one already: a whole value that is read just after it
    /// was written in parts stalls the processor.
    #[inline(always)]
    pub fn set_number(&mut self, number: f64) {
        match self {
            Value::Number(old) => *old = number,
            _ => self.set(Value::Number(number)),
        }
    }

    /// Swaps two values, and likewise only their numbers where it can.
    #[inline(always)]
    pub fn exchange(&mut self, other: &mut Value) {
        match (self, other) {
            (Value::Number(a), Value::Number(b)) => std::mem::swap(a, b),
            (a, b) => std::mem::swap(a, b),
        }
    }

    #[inline(always)]
    pub fn set_integer(&mut self, integer: i64) {
        match self {
            Value::Integer(old) => *old = integer,
            _ => self.set(Value::Integer(integer)),
        }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Bool(truth)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Value {
        Value::Number(number)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Value {
        Value::Number(count as f64)
    }
}
