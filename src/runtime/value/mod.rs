//! The values of a running program.

mod array;
mod assignment;
mod class;
mod cycles;
pub mod dictionary;
mod equality;
mod heap_object;
mod holders;
mod iterator;
mod list;
mod number;
mod pool;
pub mod printf;
mod record;
mod release;
mod text;

use std::rc::Rc;

use num_bigint::BigInt;

use super::bytecode::Code;
use crate::ast::{Datum, DatumKind, Escapes, Literal, Notation, word_text};
use crate::drawing::{Color, Point};

pub use array::Array;
pub use class::{Class, Hook, Instance};
pub use cycles::Cycles;
pub use dictionary::{Dictionary, Entries, Key};
pub use heap_object::{Function, HeapObject};
pub use iterator::{IteratorKind, IteratorState, View};
pub use list::{CELL_BYTES, List};
pub use number::Real;
pub use record::Record;
pub use text::characters::Characters;
pub use text::{Letters, Text};

/// With a tag as wide as a word, a value moves as two words and never in odd pieces.
#[derive(Default)]
#[repr(u64)]
pub enum Value {
    /// What an unset variable holds and a command gives. A program never has it in hand.
    #[default]
    Nothing,
    Null,
    Bool(bool),
    Number(f64),
    Integer(i64),
    Color(Color),
    /// One of the library's functions, by its number.
    Native(usize),
    Text(Text),
    List(List),
    /// Logo's array, or a list that can grow.
    Array(Rc<Array>),
    Tuple(Rc<Array>),
    /// A tuple of two numbers, with a vector's arithmetic.
    Vector(Rc<Array>),
    Dictionary(Rc<Dictionary>),
    Record(Rc<Record>),
    Instance(Rc<Instance>),
    Class(Rc<Class>),
    /// A template that was compiled with the program.
    Code(Rc<Code>),
    Function(Rc<Function>),
    Heap(Rc<HeapObject>),
}

impl Clone for Value {
    /// Inline, so that a copy stays in the processor's registers. One that is put together in memory is slow
    /// to read back.
    #[inline(always)]
    fn clone(&self) -> Value {
        // With this known, no arm below has a check of its own, and the optimiser makes one of them all. A jump to the
        // right one would take longer than the copy.
        assert!(self.holders() < usize::MAX);
        match self {
            Value::Nothing => Value::Nothing,
            Value::Null => Value::Null,
            Value::Bool(it) => Value::Bool(*it),
            Value::Number(it) => Value::Number(*it),
            Value::Integer(it) => Value::Integer(*it),
            Value::Color(it) => Value::Color(*it),
            Value::Native(it) => Value::Native(*it),
            Value::Text(it) => Value::Text(it.clone()),
            Value::List(it) => Value::List(it.clone()),
            Value::Array(it) => Value::Array(it.clone()),
            Value::Tuple(it) => Value::Tuple(it.clone()),
            Value::Vector(it) => Value::Vector(it.clone()),
            Value::Dictionary(it) => Value::Dictionary(it.clone()),
            Value::Record(it) => Value::Record(it.clone()),
            Value::Instance(it) => Value::Instance(it.clone()),
            Value::Class(it) => Value::Class(it.clone()),
            Value::Code(it) => Value::Code(it.clone()),
            Value::Function(it) => Value::Function(it.clone()),
            Value::Heap(it) => Value::Heap(it.clone()),
        }
    }
}

impl Value {
    pub const EMPTY: Value = Value::List(List::EMPTY);

    /// A list that can grow.
    pub fn array(items: Vec<Value>) -> Value {
        Array::value(items, 0)
    }

    pub fn tuple(items: impl Into<Vec<Value>>) -> Value {
        Value::Tuple(Array::new(items.into(), 0))
    }

    #[inline(always)]
    pub fn pair(first: Value, second: Value) -> Value {
        Value::Tuple(Array::filled(2, |items| items.extend([first, second])))
    }

    /// Whether it counts as true among objects, if that is plain to see.
    #[inline(always)]
    pub fn try_truth_fast(&self) -> Option<bool> {
        if let Value::Bool(truth) = self {
            return Some(*truth);
        }
        Some(match self {
            Value::Null => false,
            Value::Integer(integer) => *integer != 0,
            Value::Number(number) => *number != 0.0,
            Value::Text(text) => !text.is_empty(),
            Value::Array(items) | Value::Tuple(items) => items.len() > 0,
            Value::Dictionary(dictionary) => dictionary.len() > 0,
            Value::Instance(instance) if !instance.class.may_have(Hook::Truth) => true,
            Value::Heap(other) if matches!(**other, HeapObject::BigInt(_)) => true,
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn as_heap_object(&self) -> Option<&HeapObject> {
        if let Value::Heap(other) = self { Some(other) } else { None }
    }

    /// Whether it is one of the program's or of the library's.
    #[inline(always)]
    pub fn is_function(&self) -> bool {
        matches!(self, Value::Function(_) | Value::Native(_))
    }

    pub fn as_large(&self) -> Option<&BigInt> {
        if let HeapObject::BigInt(large) = self.as_heap_object()? { Some(large) } else { None }
    }

    /// The items of an array or a tuple.
    #[inline(always)]
    pub fn as_items(&self) -> Option<&Rc<Array>> {
        if let Value::Array(items) | Value::Tuple(items) | Value::Vector(items) = self {
            Some(items)
        } else {
            None
        }
    }

    /// A dictionary that is no set, or a view of one, and which of its parts are the members.
    #[inline(always)]
    pub fn as_view(&self) -> Option<(&Dictionary, View)> {
        match (self, self.as_heap_object()) {
            (Value::Dictionary(dictionary), _) if !dictionary.is_set => Some((dictionary, View::Keys)),
            (_, Some(HeapObject::View(Value::Dictionary(dictionary), view))) => Some((dictionary, *view)),
            _ => None,
        }
    }

    /// Whether it may hold other values.
    #[inline(always)]
    pub fn may_nest(&self) -> bool {
        !self.is_plain() && !matches!(self, Value::Text(_))
    }

    /// Whether there is nothing to free.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        matches!(
            self,
            Value::Nothing
                | Value::Null
                | Value::Bool(_)
                | Value::Number(_)
                | Value::Integer(_)
                | Value::Color(_)
                | Value::Native(_)
        )
    }

    /// Where it is in memory, or its bits if it is nowhere.
    pub fn address(&self) -> usize {
        match self {
            Value::Nothing | Value::Null | Value::Color(_) => 0,
            Value::Bool(truth) => usize::from(*truth),
            Value::Number(number) => number.to_bits() as usize,
            Value::Integer(integer) => *integer as usize,
            Value::Native(number) => *number,
            Value::Text(text) => text.address(),
            Value::List(list) => list.identity(),
            Value::Array(it) | Value::Tuple(it) | Value::Vector(it) => Rc::as_ptr(it) as usize,
            Value::Dictionary(it) => Rc::as_ptr(it) as usize,
            Value::Record(it) => Rc::as_ptr(it) as usize,
            Value::Instance(it) => Rc::as_ptr(it) as usize,
            Value::Class(it) => Rc::as_ptr(it) as usize,
            Value::Code(it) => Rc::as_ptr(it) as usize,
            Value::Function(it) => Rc::as_ptr(it) as usize,
            Value::Heap(it) => Rc::as_ptr(it) as usize,
        }
    }

    /// Whether the two are one object.
    #[inline]
    pub fn is_same(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Integer(a), Value::Integer(b)) => a == b,
            (Value::Number(a), Value::Number(b)) => a.to_bits() == b.to_bits(),
            _ => {
                std::mem::discriminant(self) == std::mem::discriminant(other)
                    && self.address() == other.address()
            }
        }
    }

    #[inline]
    pub fn text(text: impl Into<Characters>) -> Value {
        Value::Text(Text::new(text))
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
            Literal::Large(large) => Value::large((**large).clone()),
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

    /// An optional argument, unless it was left out or is null.
    pub fn given(&self) -> Option<&Value> {
        Some(self).filter(|value| !matches!(value, Value::Nothing | Value::Null))
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Value::Bool(_) | Value::Number(_) | Value::Integer(_) | Value::Text(_))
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
