//! Linked lists and arrays. Both can nest without bound, so nothing here recurses, dropping included.

use std::cell::RefCell;
use std::rc::Rc;

use super::Value;
use crate::runtime::meter;

/// What one item of a list takes.
pub(in crate::runtime) const CELL_BYTES: usize = 64;

#[derive(Clone, Default)]
pub(in crate::runtime) struct List(Option<Rc<Cell>>);

struct Cell(RefCell<(Value, List)>);

impl List {
    pub const EMPTY: List = List(None);

    /// `items`, followed by `rest`.
    pub fn new(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>, rest: List) -> List {
        items.into_iter().rev().fold(rest, |rest, first| List::prepend(first, rest))
    }

    pub fn prepend(first: Value, rest: List) -> List {
        meter::allocated(CELL_BYTES);
        List(Some(Rc::new(Cell(RefCell::new((first, rest))))))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn split(&self) -> Option<(Value, List)> {
        self.0.as_ref().map(|cell| cell.0.borrow().clone())
    }

    /// Tells lists apart for as long as they are alive.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |cell| Rc::as_ptr(cell) as usize)
    }

    /// Changes the first cell in place, for every list that shares it.
    pub fn replace(&self, first: Value, rest: List) {
        if let Some(cell) = &self.0 {
            drop(cell.0.replace((first, rest)));
        }
    }

    /// The items. A list can be made circular, so whoever walks one must count the steps.
    pub fn iter(&self) -> impl Iterator<Item = Value> + use<> {
        let mut rest = self.clone();
        std::iter::from_fn(move || {
            let first;
            (first, rest) = rest.split()?;
            Some(first)
        })
    }
}

pub(in crate::runtime) struct Array {
    pub items: RefCell<Vec<Value>>,
    /// The index of the first item.
    pub origin: i64,
    bytes: usize,
}

impl Array {
    pub fn bytes_for(count: usize) -> usize {
        count.saturating_mul(size_of::<Value>()).saturating_add(2 * CELL_BYTES)
    }

    pub fn value(items: Vec<Value>, origin: i64) -> Value {
        let bytes = Array::bytes_for(items.len());
        meter::allocated(bytes);
        Value::Array(Rc::new(Array { items: RefCell::new(items), origin, bytes }))
    }

    /// The position in `items` of `index`.
    pub fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.origin)?).ok().filter(|&at| at < self.items.borrow().len())
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        meter::freed(CELL_BYTES);
        let (first, rest) = std::mem::take(self.0.get_mut());
        if !rest.is_empty() || is_container(&first) {
            dismantle(Value::List(rest), if is_container(&first) { vec![first] } else { Vec::new() });
        }
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        meter::freed(self.bytes);
        dismantle(Value::Nothing, std::mem::take(self.items.get_mut()));
    }
}

fn is_container(value: &Value) -> bool {
    matches!(value, Value::List(List(Some(_))) | Value::Array(_))
}

/// Drops values, emptying each container before it goes so that its own drop has nothing to do.
fn dismantle(mut next: Value, mut waiting: Vec<Value>) {
    loop {
        let mut following = None;
        match next {
            Value::List(List(Some(cell))) => {
                if let Some(mut cell) = Rc::into_inner(cell) {
                    let (first, rest) = std::mem::take(cell.0.get_mut());
                    waiting.extend(Some(first).filter(is_container));
                    following = Some(Value::List(rest));
                }
            }
            Value::Array(array) => {
                if let Some(mut array) = Rc::into_inner(array) {
                    waiting.append(array.items.get_mut());
                }
            }
            _ => {}
        }
        match following.or_else(|| waiting.pop()) {
            Some(value) => next = value,
            None => return,
        }
    }
}
