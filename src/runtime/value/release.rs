//! Frees values that nest without bound, and those that hold themselves.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::Value;

/// How deep freeing recurses before it puts values aside.
const DEEPEST: u32 = 48;

thread_local! {
static DEPTH: Cell<u32> = const { Cell::new(0) };
static WAITING: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// Drops what a container held.
pub(super) fn release(values: impl IntoIterator<Item = Value>) {
    let depth = DEPTH.get();
    if depth == DEEPEST {
        let nesting: Vec<Value> = values.into_iter().filter(Value::may_nest).collect();
        return WAITING.with_borrow_mut(|waiting| waiting.extend(nesting));
    }
    DEPTH.set(depth + 1);
    values.into_iter().for_each(drop);
    while depth == 0
        && let Some(value) = WAITING.with_borrow_mut(Vec::pop)
    {
        drop(value);
    }
    DEPTH.set(depth);
}

/// A value that can be changed to hold others.
pub(super) trait Container {
    fn empty(&self);
}

/// Only changing a container can close a cycle. Those that were are emptied when the run ends, which frees
/// it.
#[derive(Default)]
pub(in crate::runtime) struct Cycles {
    suspects: FxHashMap<usize, Weak<dyn Container>>,
    last: usize,
    /// How many there were when those that had gone were last forgotten.
    swept: usize,
}

impl Cycles {
    /// Takes note that `content` is put into `container`.
    #[inline]
    pub fn suspect(&mut self, container: &Value, content: &Value) {
        if content.may_nest() {
            self.add(container);
        }
    }

    pub fn add(&mut self, container: &Value) {
        fn weak<T: Container + 'static>(container: &Rc<T>) -> Weak<dyn Container> {
            Rc::<T>::downgrade(container)
        }
        let address = container.address();
        if std::mem::replace(&mut self.last, address) == address {
            return;
        }
        self.suspects.insert(
            address >> 4,
            match container {
                Value::List(list) => match list.head() {
                    Some(cell) => weak(cell),
                    None => return,
                },
                Value::Array(array) => weak(array),
                Value::Dictionary(dictionary) => weak(dictionary),
                Value::Instance(instance) => weak(instance),
                Value::Class(class) => weak(class),
                Value::Other(other) => weak(other),
                _ => return,
            },
        );
        if self.suspects.len() > 2 * self.swept + 1024 {
            self.suspects.retain(|_, suspect| suspect.strong_count() > 0);
            self.swept = self.suspects.len();
        }
    }
}

impl Drop for Cycles {
    fn drop(&mut self) {
        for container in self.suspects.values().filter_map(Weak::upgrade) {
            container.empty();
        }
    }
}
