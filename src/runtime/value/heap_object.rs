//! Functions, and the rarer kinds of value, which share one variant.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::release::release;
use super::{IteratorState, Value, View};
use crate::ast::Name;
use crate::runtime::bytecode::Code;
use crate::runtime::meter;
use crate::runtime::symbols::Slot;

/// What an object takes, besides what it holds.
const BYTES: usize = 160;
const ATTRIBUTE_BYTES: usize = 64;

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
    /// What the program has set on it, as in `count.calls = 0`.
    pub attributes: RefCell<FxHashMap<Slot, Value>>,
    _counted: Counted,
}

impl Function {
    pub fn value(code: Rc<Code>, held: Vec<Value>) -> Value {
        let attributes = RefCell::default();
        Value::Function(Rc::new(Function { code, _counted: Counted::new(held.len()), held, attributes }))
    }

    /// Sets an attribute, or with no value removes it, and gives what it was.
    pub fn replace_attribute(&self, name: Slot, value: Option<Value>) -> Option<Value> {
        let mut attributes = self.attributes.borrow_mut();
        meter::freed(ATTRIBUTE_BYTES * attributes.len());
        let old = match value {
            Some(value) => attributes.insert(name, value),
            None => attributes.remove(&name),
        };
        meter::allocated(ATTRIBUTE_BYTES * attributes.len());
        old
    }

    pub(super) fn empty(&self) {
        let attributes = self.attributes.take();
        meter::freed(ATTRIBUTE_BYTES * attributes.len());
        release(attributes.into_values());
    }
}

impl Drop for Function {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.held));
        if !self.attributes.get_mut().is_empty() {
            self.empty();
        }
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
