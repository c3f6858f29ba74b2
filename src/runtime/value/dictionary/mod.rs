//! Dictionaries and sets, which keep their keys in the order in which they came.

mod index;
pub mod key;
mod set_table;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Value;
use super::release::release;
use crate::runtime::meter;
use index::Positions;
use set_table::SetTable;

/// Up to this many entries are searched one by one.
const FEW: usize = 8;

pub use key::{Key, TupleHasher};

pub struct Dictionary {
    pub entries: RefCell<Entries>,
    /// A set's values are all null.
    pub is_set: bool,
    bytes: Cell<usize>,
}

impl Dictionary {
    fn new(entries: Entries, is_set: bool) -> Rc<Dictionary> {
        let bytes = entries.bytes();
        meter::allocated(bytes);
        Rc::new(Dictionary { entries: entries.into(), is_set, bytes: bytes.into() })
    }

    /// An empty one, with room for so many entries.
    pub fn with_capacity(count: usize, is_set: bool) -> Rc<Dictionary> {
        Dictionary::new(Entries::with_capacity(count), is_set)
    }

    /// The hash by which `key` can be looked for without running any of the program's code.
    #[inline(always)]
    pub fn try_hash_fast(&self, key: &Value) -> Option<u64> {
        Key::hash_if_small(key).filter(|_| !self.entries.borrow().has_complex_keys)
    }

    pub fn copy(&self) -> Rc<Dictionary> {
        Dictionary::new(self.entries.borrow().clone(), self.is_set)
    }

    pub fn blank(is_set: bool) -> Value {
        Value::Dictionary(Dictionary::with_capacity(0, is_set))
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.entries.borrow().len
    }

    /// What `look` makes of the value under a key with this hash.
    #[inline(always)]
    pub fn with_entry<T>(&self, hash: u64, key: &Value, look: impl FnOnce(Option<&Value>) -> T) -> T {
        let entries = self.entries.borrow();
        look(entries.position(hash, key).map(|at| &entries.all[at].1))
    }

    /// Replaces the value under a key with this hash, or adds it.
    #[inline(always)]
    pub fn set_entry(&self, hash: u64, key: &Value, value: Value) {
        let mut entries = self.entries.borrow_mut();
        match entries.position(hash, key) {
            Some(at) => entries.all[at].1.set(value),
            None => {
                entries.push(Key { hash, value: key.clone() }, value);
                meter::resized(&self.bytes, entries.bytes());
            }
        }
    }

    pub fn pairs(&self) -> Vec<(Value, Value)> {
        self.entries.borrow().iter().map(|(key, value)| (key.value.clone(), value.clone())).collect()
    }

    /// Lets `change` alter the entries, and counts the memory that they then take.
    #[inline(always)]
    pub fn change<T>(&self, change: impl FnOnce(&mut Entries) -> T) -> T {
        let mut entries = self.entries.borrow_mut();
        let result = change(&mut entries);
        meter::resized(&self.bytes, entries.bytes());
        result
    }
}

/// An entry that is removed leaves a gap, with nothing as its key, so that the others keep their positions.
#[derive(Clone, Default)]
pub struct Entries {
    all: Vec<(Key, Value)>,
    /// The position of each, once there are more than a few.
    positions: Option<Positions>,
    /// How many have been added to that.
    added: usize,
    len: usize,
    /// There are only gaps before it.
    first: usize,
    order: Order,
    /// Whether a key has ever been added that is not [small](Key::hash_if_small). That may say it equals any other.
    pub has_complex_keys: bool,
}

/// The order in which a set gives its members. It is worked out when it is first needed, and then kept up.
#[derive(Default)]
enum Order {
    #[default]
    Unsettled,
    /// CPython's would differ from run to run.
    Insertion,
    Hashed(Box<SetTable>),
}

impl Clone for Order {
    /// A copy may never need it.
    fn clone(&self) -> Order {
        Order::Unsettled
    }
}

impl Entries {
    pub fn with_capacity(count: usize) -> Entries {
        let positions = (count > FEW).then(|| Positions::with_room_for(count));
        Entries { all: Vec::with_capacity(count), positions, ..Entries::default() }
    }

    /// Drops the entries, and leaves the tables as they are.
    fn clear(&mut self) {
        while let Some((key, value)) = self.all.last_mut()
            && key.value.vacate()
            && value.vacate()
        {
            std::mem::forget(self.all.pop());
        }
        if !self.all.is_empty() {
            release(self.all.drain(..).flat_map(|(key, value)| [key.value, value]));
        }
        (self.len, self.added, self.first) = (0, 0, 0);
    }

    fn bytes(&self) -> usize {
        128 + 48 * self.all.capacity()
            + if let Order::Hashed(table) = &self.order { table.bytes() } else { 0 }
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Key, Value)> {
        self.all[self.first..].iter().filter(|entry| !entry.0.value.is_nothing())
    }

    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.iter().map(|entry| &entry.0)
    }

    /// A position before which it has nothing to give.
    pub fn start(&self) -> i64 {
        if let Order::Hashed(_) = self.order { 0 } else { self.first as i64 }
    }

    /// The next entry from a position on, which is moved past it.
    #[inline(always)]
    pub fn next(&self, position: &mut i64) -> Option<&(Key, Value)> {
        let start = self.first.max(*position as usize);
        let at = start + self.all.get(start..)?.iter().position(|entry| !entry.0.value.is_nothing())?;
        *position = at as i64 + 1;
        Some(&self.all[at])
    }

    /// Looks up a member of a set.
    #[inline]
    pub fn next_member(&self, position: &mut i64) -> Option<&Value> {
        match &self.order {
            Order::Hashed(table) => table.next(position),
            _ => self.next(position).map(|entry| &entry.0.value),
        }
    }

    /// The member that a set would pop, and how many places were looked at.
    pub fn next_to_pop(&mut self) -> Option<(Value, usize)> {
        match &mut self.order {
            Order::Hashed(table) => table.next_to_pop(),
            _ => self.keys().next().map(|key| (key.value.clone(), 1)),
        }
    }

    pub fn tidy_order(&mut self) {
        if let Order::Hashed(table) = &mut self.order {
            table.tidy();
        }
    }

    pub fn has_order(&self) -> bool {
        !matches!(self.order, Order::Unsettled)
    }

    pub fn settle_order(&mut self, is_constant_display: bool) {
        let table =
            if is_constant_display { SetTable::of_constants(self.keys()) } else { SetTable::of(self.keys()) };
        self.order = table.map_or(Order::Insertion, |table| Order::Hashed(table.into()));
    }

    /// The keys that have this hash.
    pub fn keys_with(&self, hash: u64) -> Vec<Value> {
        let mut found = Vec::new();
        let mut look = |at: usize| {
            let key = &self.all[at].0;
            found.extend((key.hash == hash && !key.value.is_nothing()).then(|| key.value.clone()));
            false
        };
        match &self.positions {
            Some(positions) => positions.find(hash, look),
            None => (0..self.all.len()).find(|&at| look(at)),
        };
        found
    }

    /// Each value that it holds, as often as it holds it.
    pub fn held(&self) -> impl Iterator<Item = &Value> {
        let table = if let Order::Hashed(table) = &self.order { Some(table) } else { None };
        let ordered = table.into_iter().flat_map(|table| table.members()).map(|key| &key.value);
        self.iter().flat_map(|(key, value)| [&key.value, value]).chain(ordered)
    }

    #[inline(always)]
    fn position(&self, hash: u64, key: &Value) -> Option<usize> {
        match &self.positions {
            Some(positions) => self.look_up(positions, hash, key),
            None => {
                let mut at = 0;
                while !self.all.get(at)?.0.is(hash, key) {
                    at += 1;
                }
                Some(at)
            }
        }
    }

    fn look_up(&self, positions: &Positions, hash: u64, key: &Value) -> Option<usize> {
        positions.find(hash, |at| self.all[at].0.is(hash, key))
    }

    /// Adds a key that it does not have.
    #[inline(always)]
    pub fn push(&mut self, key: Key, value: Value) {
        let hash = key.hash;
        // Where the list cannot need to grow, the entry is built in place.
        self.all.reserve(1);
        assert!(self.all.len() < self.all.capacity());
        self.all.push((key, value));
        (self.len, self.added) = (self.len + 1, self.added + 1);
        if self.positions.is_some() || self.all.len() > FEW || self.has_order() {
            self.enter_newest(hash);
        }
    }

    /// Adds it to the tables.
    #[inline(never)]
    fn enter_newest(&mut self, hash: u64) {
        if let (Order::Hashed(table), Some((key, _))) = (&mut self.order, self.all.last())
            && table.add(key).is_none()
        {
            self.order = Order::Insertion;
        }
        match &mut self.positions {
            Some(positions) if self.added <= positions.room() => positions.add(hash, self.all.len() - 1),
            None if self.all.len() <= FEW => {}
            _ => self.rebuild(),
        }
    }

    /// Closes the gaps, and makes a table with room for more.
    #[inline(never)]
    fn rebuild(&mut self) {
        self.all.retain(|entry| !entry.0.value.is_nothing());
        (self.first, self.added) = (0, self.len);
        let room = if self.len < 1000 { self.len.max(FEW) * 3 } else { self.len * 3 / 2 };
        let positions = self.positions.insert(Positions::with_room_for(room));
        for (at, (key, _)) in self.all.iter().enumerate() {
            positions.add(key.hash, at);
        }
    }

    pub fn remove(&mut self, hash: u64, key: &Value) -> Option<Value> {
        let (key, value) = self.remove_at(self.position(hash, key)?);
        key.discard();
        Some(value)
    }

    /// Removes the newest.
    pub fn pop(&mut self) -> Option<(Value, Value)> {
        Some(self.remove_at(self.all.len().checked_sub(1)?))
    }

    fn remove_at(&mut self, at: usize) -> (Value, Value) {
        let (key, value) = &mut self.all[at];
        match &mut self.order {
            Order::Hashed(table) if !table.is_sparse() => table.remove(key),
            Order::Insertion if self.len > 1 => {}
            Order::Unsettled => {}
            _ => self.order = Order::Unsettled,
        }
        if let Some(positions) = &mut self.positions {
            positions.remove(key.hash, at);
        }
        let removed = (key.value.take(), value.take());
        self.len -= 1;
        while self.all.pop_if(|last| last.0.value.is_nothing()).is_some() {}
        self.first = self.first.min(self.all.len());
        self.first += self.all[self.first..].iter().take_while(|entry| entry.0.value.is_nothing()).count();
        if self.all.len() > 2 * self.len + FEW {
            self.rebuild();
        }
        removed
    }
}

impl Dictionary {
    pub(super) fn empty(&self) {
        self.entries.take().clear();
    }
}

impl Drop for Dictionary {
    fn drop(&mut self) {
        meter::freed(self.bytes.get());
        self.entries.get_mut().clear();
    }
}
