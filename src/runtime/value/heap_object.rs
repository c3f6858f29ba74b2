//! Functions, and the rarer kinds of value, which share one variant.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;

use super::release::release;
use super::{IteratorState, Value, View};
use crate::ast::Name;
use crate::runtime::bytecode::Code;
use crate::runtime::meter;

/// What an object takes, besides what it holds.
const BYTES: usize = 160;

/// Counts an object's memory for as long as it lives.
pub(super) struct Counted(usize);

impl Counted {
    pub fn new(values: usize) -> Counted {
        meter::allocated(BYTES + values * size_of::<Value>());
        Counted(values)
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        meter::freed(BYTES + self.0 * size_of::<Value>());
    }
}

/// A closure.
pub struct Function {
    pub code: Rc<Code>,
    /// The default of each parameter, or nothing; and then the cells that it shares.
    pub held: Vec<Value>,
    _counted: Counted,
}

impl Function {
    pub fn value(code: Rc<Code>, held: Vec<Value>) -> Value {
        Value::Function(Rc::new(Function { code, _counted: Counted::new(held.len()), held }))
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.held));
    }
}

pub enum HeapObject {
    /// An integer beyond 64 bits.
    BigInt(BigInt),
    /// A variable that functions share.
    Cell(RefCell<Value>),
    /// A bound method: an object, and a function that takes it first.
    Bound(Value, Value),
    Range {
        start: i64,
        stop: i64,
        step: i64,
    },
    Slice([Value; 3]),
    /// A dictionary's keys, values or pairs.
    View(Value, View),
    Iterator(RefCell<IteratorState>),
    /// One of the program's modules, whose variables are slots.
    Module(Name),
    /// A class, and an object whose attributes are looked for after that class.
    Super(Value, Value),
    /// A getter and a setter.
    Property(Value, Value),
    StaticMethod(Value),
    ClassMethod(Value),
}

impl HeapObject {
    fn bytes(&self) -> usize {
        BYTES + if let HeapObject::BigInt(large) = self { 8 * large.iter_u64_digits().len() } else { 0 }
    }

    pub(super) fn empty(&self) {
        match self {
            HeapObject::Cell(cell) => release([cell.take()]),
            HeapObject::Iterator(cursor) => release(cursor.take().held),
            _ => {}
        }
    }
}

impl From<HeapObject> for Value {
    fn from(other: HeapObject) -> Value {
        meter::allocated(other.bytes());
        Value::Heap(Rc::new(other))
    }
}

impl Drop for HeapObject {
    fn drop(&mut self) {
        meter::freed(self.bytes());
        match self {
            HeapObject::Bound(a, b) | HeapObject::Super(a, b) | HeapObject::Property(a, b) => {
                release([a.take(), b.take()]);
            }
            HeapObject::Slice(parts) => release(std::mem::take(parts)),
            HeapObject::View(held, _) | HeapObject::StaticMethod(held) | HeapObject::ClassMethod(held) => {
                release([held.take()]);
            }
            _ => self.empty(),
        }
    }
}
