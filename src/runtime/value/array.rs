//! Arrays: Logo's, and the lists and tuples of languages with objects.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::release::{Container, release};
use super::{CELL_BYTES, Value};
use crate::runtime::meter;

pub(in crate::runtime) struct Array {
    pub items: RefCell<Vec<Value>>,
    /// The index of the first item.
    pub origin: i64,
    bytes: Cell<usize>,
}

impl Array {
    pub fn bytes_for(count: usize) -> usize {
        count.saturating_mul(size_of::<Value>()).saturating_add(2 * CELL_BYTES)
    }

    #[inline]
    pub fn new(items: Vec<Value>, origin: i64) -> Rc<Array> {
        let bytes = Array::bytes_for(items.capacity());
        meter::allocated(bytes);
        Rc::new(Array { items: RefCell::new(items), origin, bytes: bytes.into() })
    }

    pub fn value(items: Vec<Value>, origin: i64) -> Value {
        Value::Array(Array::new(items, origin))
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.items.borrow().len()
    }

    #[inline(always)]
    pub fn get(&self, position: usize) -> Option<Value> {
        Some(self.items.borrow().get(position)?.clone())
    }

    pub fn to_vec(&self) -> Vec<Value> {
        self.items.borrow().clone()
    }

    /// The position in `items` of `index`.
    pub fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.origin)?).ok().filter(|&at| at < self.len())
    }

    /// Lets `change` alter the items, and counts the memory that they then take.
    pub fn change<T>(&self, change: impl FnOnce(&mut Vec<Value>) -> T) -> T {
        let mut items = self.items.borrow_mut();
        let result = change(&mut items);
        meter::resized(&self.bytes, Array::bytes_for(items.capacity()));
        result
    }
}

impl Container for Array {
    fn empty(&self) {
        release(self.items.take());
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        meter::freed(self.bytes.get());
        if self.items.get_mut().iter().any(Value::may_nest) {
            self.empty();
        }
    }
}
