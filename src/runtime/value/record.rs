//! Objects: turtles, pens, positions and colours, shared by reference.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::Value;
use crate::ast::{Class, Field};
use crate::runtime::meter;

/// What an object takes.
const BYTES: usize = 128;

/// Each field takes only one type, so objects cannot form a cycle or a long chain.
pub struct Record {
    pub class: Class,
    fields: RefCell<[Value; 4]>,
    /// A turtle's pen width, which no field shows.
    pub width: Cell<f32>,
    /// What the journal calls a turtle.
    pub number: OnceCell<usize>,
}

impl Record {
    /// With `values` in the order of the class's fields.
    pub fn value(class: Class, values: impl IntoIterator<Item = Value>) -> Value {
        let mut values = values.into_iter();
        let fields = RefCell::new(std::array::from_fn(|_| values.next().unwrap_or_default()));
        meter::allocated(BYTES);
        Value::Record(Rc::new(Record { class, fields, width: 1.0.into(), number: OnceCell::new() }))
    }

    /// Where the field is among those of its class, if that has it.
    #[inline(always)]
    fn index(&self, field: Field) -> Option<usize> {
        let index = match field {
            Field::Pen | Field::Enabled | Field::X | Field::Opacity => 0,
            Field::Position | Field::Color | Field::Y | Field::Red => 1,
            Field::Angle | Field::Green => 2,
            Field::Blue => 3,
        };
        (self.class.fields().get(index) == Some(&field)).then_some(index)
    }

    #[inline(always)]
    pub fn get(&self, field: Field) -> Option<Value> {
        Some(self.fields.borrow()[self.index(field)?].clone())
    }

    #[inline(always)]
    pub fn has(&self, field: Field) -> bool {
        self.index(field).is_some()
    }

    /// Does nothing if the class has no such field.
    #[inline]
    pub fn set(&self, field: Field, value: Value) {
        if let Some(index) = self.index(field) {
            self.fields.borrow_mut()[index].set(value);
        }
    }

    #[inline]
    pub fn number(&self, field: Field) -> f64 {
        let fields = self.fields.borrow();
        if let Some(&Value::Number(number)) = self.index(field).map(|index| &fields[index]) {
            number
        } else {
            0.0
        }
    }

    #[inline]
    pub fn part(&self, field: Field) -> Option<Rc<Record>> {
        match &self.fields.borrow()[self.index(field)?] {
            Value::Record(part) => Some(part.clone()),
            _ => None,
        }
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        meter::freed(BYTES);
    }
}
