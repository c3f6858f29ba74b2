//! Counts a value's holders, and lets go of one that has others. The arms of each `match` here come to the same machine
//! code, so that it takes no jump through a table.

use std::any::Any;
use std::mem::forget;
use std::rc::Rc;

use super::{List, Text, Value};

/// The same work on what any kind of value shares with its copies.
macro_rules! with_shared {
    ($value:expr, |$shared:ident| $work:expr, $plain:pat => $otherwise:expr) => {
        match $value {
            Value::Text(Text($shared)) => $work,
            Value::List(List(Some($shared))) => $work,
            Value::Array($shared) | Value::Tuple($shared) | Value::Vector($shared) => $work,
            Value::Dictionary($shared) => $work,
            Value::Record($shared) => $work,
            Value::Instance($shared) => $work,
            Value::Class($shared) => $work,
            Value::Code($shared) => $work,
            Value::Function($shared) => $work,
            Value::Heap($shared) => $work,
            $plain => $otherwise,
        }
    };
}

impl Value {
    /// How many hold it, or 0 if it takes no memory of its own. With `inline(always)`, the optimiser would not merge
    /// the arms.
    #[inline]
    pub fn holders(&self) -> usize {
        with_shared!(self, |shared| Rc::strong_count(shared), _ => 0)
    }

    #[inline(always)]
    fn into_shared(self) -> Option<Rc<dyn Any>> {
        with_shared!(self, |shared| Some(shared), plain => {
            forget(plain);
            None
        })
    }

    /// Leaves nothing in its place unless it is the last holder, and so calls no destructor.
    #[inline(always)]
    fn let_go(&mut self) -> bool {
        let has_others = self.holders() != 1;
        if has_others && let Some(shared) = self.take().into_shared() {
            if Rc::strong_count(&shared) == 1 { forget(shared) } else { drop(shared) }
        }
        has_others
    }

    /// Makes it plain if that calls no destructor, and says whether it is.
    #[inline(always)]
    pub fn vacate(&mut self) -> bool {
        self.is_plain() || self.let_go()
    }
}
