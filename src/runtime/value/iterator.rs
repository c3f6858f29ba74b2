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
pub struct Cursor {
    pub walk: Walk,
    pub position: i64,
    /// What it goes through; a generator's registers.
    pub held: Vec<Value>,
}

#[derive(Clone, Default)]
pub enum Walk {
    #[default]
    Ended,
    Sequence,
    /// A sequence, from the member before its position.
    Backward,
    /// Rows of the members that some sequences have at one position. An integer stands for those from it on.
    Abreast,
    /// One member, as many more times as its position says.
    Repetition,
    Range {
        stop: i64,
        step: i64,
    },
    /// A dictionary, a view of one or a set, with the size that it must keep.
    Entries(usize),
    /// The members of each member of an iterator. It holds that, and a cell with the one that it has reached.
    Chain,
    /// Those of an iterator whose numbers are in a range. Its position is the number of the iterator's next.
    Part {
        start: i64,
        stop: i64,
        step: i64,
    },
    Enumerate,
    Zip,
    /// Likewise until all have ended. It first holds what stands in for their members.
    Longest,
    Map,
    Filter,
    /// It holds a pool for each member of a row.
    Rows(Box<Rows>),
    /// An object with a method for the next member.
    Object,
    /// Its position is its next instruction.
    Generator(Rc<Code>),
}

/// How far a product, or some permutations or combinations, have come.
#[derive(Clone)]
pub struct Rows {
    pub picking: Picking,
    /// Where in their pools the members of the last row are, or at first those of the first.
    pub places: Vec<usize>,
    /// That row and the one before it. One that nothing else holds by then becomes the next.
    pub recent: [Value; 2],
    /// How many members those two are known to start with alike.
    pub alike: usize,
}

/// Which positions the members of a row may have, each in its own pool.
#[derive(Clone, Copy, PartialEq)]
pub enum Picking {
    Any,
    Distinct,
    Rising,
    NeverFalling,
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

impl Cursor {
    /// The list, tuple or text of which it has given nothing yet.
    pub fn whole_sequence(&self) -> Option<&Value> {
        match (&self.walk, &self.held[..], self.position) {
            (Walk::Sequence, [all], 0) if !matches!(all, Value::Instance(_)) => Some(all),
            _ => None,
        }
    }

    /// Likewise, and ends it.
    pub fn take_rest(&mut self) -> Option<Value> {
        let all = self.whole_sequence()?.clone();
        *self = Cursor::default();
        Some(all)
    }
}
