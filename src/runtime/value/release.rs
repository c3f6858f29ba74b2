//! Frees values that nest without bound, and those that hold themselves.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::Value;

/// How deep freeing recurses before it puts values aside.
const DEEPEST: u32 = 48;

thread_local! {
static DEPTH: Cell<u32> = const { Cell::new(0) };
static WAITING: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// Drops what a container held.
pub fn release(values: impl IntoIterator<Item = Value>) {
    let depth = DEPTH.get();
    if depth == DEEPEST {
        let nesting: Vec<Value> = values.into_iter().filter(Value::may_nest).collect();
        return WAITING.with_borrow_mut(|waiting| waiting.extend(nesting));
    }
    DEPTH.set(depth + 1);
    values.into_iter().for_each(Value::discard);
    while depth == 0
        && let Some(value) = WAITING.with_borrow_mut(Vec::pop)
    {
        drop(value);
    }
    DEPTH.set(depth);
}

/// A value that can be changed to hold others.
pub trait Container {
    fn empty(&self);
}

/// Only changing a container can close a cycle. Those that were are emptied when the run ends, which frees
/// it.
#[derive(Default)]
pub struct Cycles {
    suspects: RefCell<Vec<Weak<dyn Container>>>,
    /// How many there were when those that had gone were last forgotten.
    swept: Cell<usize>,
}

impl Cycles {
    /// Takes note that `content` is put into `container`.
    #[inline(always)]
    pub fn suspect(&self, container: &Value, content: &Value) {
        if content.may_nest() {
            self.add_unless_flat(container, content);
        }
    }

    /// For a container that is no list of cells.
    #[inline(always)]
    pub fn is_suspect<T>(container: &Rc<T>) -> bool {
        Rc::weak_count(container) > 0
    }

    /// A tuple cannot change, so one that holds nothing that nests never will.
    fn add_unless_flat(&self, container: &Value, content: &Value) {
        if !matches!(content, Value::Tuple(tuple) if tuple.len() <= 4 && !tuple.items.borrow().iter().any(Value::may_nest))
        {
            self.add(container);
        }
    }

    pub fn add(&self, container: &Value) {
        match container {
            // A list's last cell may have one weak reference that is not ours.
            Value::List(list) => list.head().into_iter().for_each(|cell| self.note(cell, 1)),
            Value::Array(array) => self.note(array, 0),
            Value::Dictionary(dictionary) => self.note(dictionary, 0),
            Value::Instance(instance) => self.note(instance, 0),
            Value::Class(class) => self.note(class, 0),
            Value::Other(other) => self.note(other, 0),
            _ => {}
        }
    }

    /// A container is noted already if it has more weak references than `others` may hold.
    fn note<T: Container + 'static>(&self, container: &Rc<T>, others: usize) {
        if Rc::weak_count(container) > others {
            return;
        }
        let mut suspects = self.suspects.borrow_mut();
        suspects.push(Rc::<T>::downgrade(container));
        if suspects.len() > 2 * self.swept.get() + 1024 {
            suspects.retain(|suspect| suspect.strong_count() > 0);
            self.swept.set(suspects.len());
        }
    }
}

impl Drop for Cycles {
    fn drop(&mut self) {
        for container in self.suspects.get_mut().iter().filter_map(Weak::upgrade) {
            container.empty();
        }
    }
}
