//! What a function with a cache remembers.

use std::rc::Rc;

use super::{Array, Dictionary, Function, Key, Value};

pub struct Memory {
    /// By [`Memory::key`].
    pub results: Rc<Dictionary>,
    /// They find a new result and add it: one for a lone argument, and one for any others.
    pub learners: [Rc<Function>; 2],
}

pub enum Recall<'m> {
    Known(Value),
    /// This takes the same arguments.
    Learn(&'m Rc<Function>),
}

impl Memory {
    /// A lone argument is quicker to find as it is, unless it is a tuple itself.
    #[inline(always)]
    fn lone(arguments: &[Value]) -> Option<&Value> {
        if let [only] = arguments { Some(only).filter(|only| only.as_items().is_none()) } else { None }
    }

    pub fn key(arguments: &[Value]) -> Value {
        let all =
            || Value::Tuple(Array::filled(arguments.len(), |items| Array::add_copies(items, arguments)));
        Memory::lone(arguments).map_or_else(all, Value::clone)
    }

    /// `None` if the arguments take long to look for.
    #[inline(always)]
    pub fn recall(&self, arguments: &[Value]) -> Option<Recall<'_>> {
        match Memory::lone(arguments) {
            Some(only) => self.look_up(only, &self.learners[0]),
            None => self.recall_several(arguments),
        }
    }

    #[inline(never)]
    fn recall_several(&self, arguments: &[Value]) -> Option<Recall<'_>> {
        let key = Memory::key(arguments);
        let outcome = self.look_up(&key, &self.learners[1]);
        key.discard();
        outcome
    }

    #[inline(always)]
    fn look_up<'m>(&self, key: &Value, learner: &'m Rc<Function>) -> Option<Recall<'m>> {
        Some(self.results.with_entry(
            Key::hash_if_small(key)?,
            key,
            #[inline(always)]
            |found| found.map_or(Recall::Learn(learner), |result| Recall::Known(result.clone())),
        ))
    }
}
