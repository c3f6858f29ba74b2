//! Frees values that nest without bound, on a bounded native stack.

use std::cell::{Cell, RefCell};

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
