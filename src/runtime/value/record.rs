//! Objects: turtles, pens, positions and colours, shared by reference.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use super::Value;
use crate::ast::{Class, Field};
use crate::runtime::meter;

/// What an object takes.
const BYTES: usize = 128;

/// Each field takes only one type, so objects cannot form a cycle or a long chain.
pub(in crate::runtime) struct Record {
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

    fn index(&self, field: Field) -> Option<usize> {
        self.class.fields().iter().position(|&own| own == field)
    }

    pub fn get(&self, field: Field) -> Option<Value> {
        Some(self.fields.borrow()[self.index(field)?].clone())
    }

    /// Does nothing if the class has no such field.
    pub fn set(&self, field: Field, value: Value) {
        if let Some(index) = self.index(field) {
            self.fields.borrow_mut()[index].set(value);
        }
    }

    pub fn number(&self, field: Field) -> f64 {
        match self.get(field) {
            Some(Value::Number(number)) => number,
            _ => 0.0,
        }
    }

    pub fn part(&self, field: Field) -> Option<Rc<Record>> {
        match self.get(field)? {
            Value::Record(part) => Some(part),
            _ => None,
        }
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        meter::freed(BYTES);
    }
}
