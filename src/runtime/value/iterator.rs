//! The state of an iterator.

use std::rc::Rc;

use super::{Key, Value};
use crate::runtime::bytecode::Code;

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Keys,
    Values,
    Items,
}

/// How far something has been gone through, and what it takes to go on.
#[derive(Default)]
pub struct IteratorState {
    pub walk: IteratorKind,
    pub position: i64,
    /// What it goes through; a generator's registers.
    pub held: Vec<Value>,
}

#[derive(Clone, Default)]
pub enum IteratorKind {
    #[default]
    Ended,
    Sequence,
    /// A sequence, from the member before its position.
    Backward,
    Range {
        stop: i64,
        step: i64,
    },
    /// A dictionary, a view of one or a set, with the size that it must keep.
    Entries(usize),
    Enumerate,
    Zip,
    Map,
    Filter,
    /// The results of a function, until one equals a sentinel.
    Calls,
    /// An object with a `__next__` method.
    Object,
    /// Its position is its next instruction.
    Generator(Rc<Code>),
}

impl View {
    #[inline(always)]
    pub fn member(self, (key, value): &(Key, Value)) -> Value {
        match self {
            View::Keys => key.value.clone(),
            View::Values => value.clone(),
            View::Items => Value::pair(key.value.clone(), value.clone()),
        }
    }
}
