//! Fills dictionaries and sets, and finds their entries.

use std::rc::Rc;

use super::set::set_members;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::exceptions::{type_error, unsupported};
use crate::runtime::python::protocols::repr::type_name;
use crate::runtime::value::{Dictionary, Entries, Key, Other, Value, Walk};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

/// A set is given room for at most so many members beforehand, as most of them may be the same.
const LIKELY_DISTINCT: usize = 128;

#[inline(always)]
fn hash(key: &Value, meter: &mut Meter) -> Result<u64> {
    match Key::hash_if_small(key) {
        Some(hash) => meter.steps(8).map(|()| hash),
        None => hash_of_large(key, meter),
    }
}

#[inline(never)]
fn hash_of_large(key: &Value, meter: &mut Meter) -> Result<u64> {
    meter.items(2 + key.as_items().map_or(0, |items| items.len()))?;
    Key::hash_of(key).map_err(|part| match part {
        Value::Null => unsupported("a key with so many parts"),
        Value::Instance(_) => unsupported("an object with its own `__eq__` as a key"),
        part => type_error(format!("unhashable type: '{}'", type_name(&part))),
    })
}

pub fn key(value: Value, meter: &mut Meter) -> Result<Key> {
    Ok(Key { hash: hash(&value, meter)?, value })
}

pub fn entry(dictionary: &Dictionary, key: &Value, meter: &mut Meter) -> Result<Option<Value>> {
    Ok(dictionary.with_entry(hash(key, meter)?, key, |found| found.cloned()))
}

pub fn set_entry(dictionary: &Dictionary, key: &Value, value: Value, meter: &mut Meter) -> Result<()> {
    hash(key, meter).map(|hash| dictionary.set_entry(hash, key, value))
}

pub fn remove_entry(dictionary: &Dictionary, key: &Value, meter: &mut Meter) -> Result<Option<Value>> {
    hash(key, meter).map(|hash| dictionary.change(|entries| entries.remove(hash, key)))
}

pub fn set_of(members: &[Value], meter: &mut Meter) -> Result {
    meter.afford_items(4 * members.len())?;
    let set = Dictionary::with_capacity(members.len().min(LIKELY_DISTINCT), true);
    set.change(|entries| members.iter().try_for_each(|member| insert(entries, member, &Value::Null, meter)))?;
    Ok(Value::Dictionary(set))
}

/// Of keys and values in turn.
pub fn dictionary_of(parts: &[Value], meter: &mut Meter) -> Result {
    meter.afford_items(2 * parts.len())?;
    let (pairs, dictionary) = (parts.as_chunks().0, Dictionary::with_capacity(parts.len() / 2, false));
    dictionary
        .change(|entries| pairs.iter().try_for_each(|[key, value]| insert(entries, key, value, meter)))?;
    Ok(Value::Dictionary(dictionary))
}

/// Of the pairs of a `zip` of two lists that has given none yet. It is then at its end.
pub fn dictionary_of_zip(zip: &Value, meter: &mut Meter) -> Option<Value> {
    let mut cursor = zip.as_cursor()?.try_borrow_mut().ok()?;
    let (Walk::Abreast, [keys, values], 0) = (&cursor.walk, &cursor.held[..], cursor.position) else {
        return None;
    };
    let dictionary = {
        let (keys, values) = (keys.as_items()?.items.borrow(), values.as_items()?.items.borrow());
        let count = keys.len().min(values.len());
        meter.afford_items(4 * count).ok()?;
        let (mut pairs, dictionary) = (keys.iter().zip(&*values), Dictionary::with_capacity(count, false));
        dictionary
            .change(|entries| pairs.try_for_each(|(key, value)| insert(entries, key, value, meter)))
            .ok()?;
        dictionary
    };
    cursor.walk = Walk::Ended;
    Some(Value::Dictionary(dictionary))
}

#[inline(always)]
fn insert(entries: &mut Entries, key: &Value, value: &Value, meter: &mut Meter) -> Result<()> {
    hash(key, meter).map(|hash| entries.insert(hash, key, value))
}

impl World<'_> {
    /// Adds to a dictionary the entries of another, or to a set the members of another.
    pub fn merge(&mut self, to: &Value, other: &Rc<Dictionary>) -> Result<()> {
        let Value::Dictionary(own) = to else { return Ok(()) };
        if Rc::ptr_eq(own, other) {
            return Ok(());
        }
        self.meter.afford_items(6 * other.len())?;
        for (key, value) in other.entries.borrow().iter() {
            self.cycles.suspect(to, &key.value);
            self.cycles.suspect(to, value);
        }
        // The order in which members come decides which of two gets a place that both want.
        if own.is_set && other.len() > 1 {
            for member in &*set_members(other, &mut self.meter)?.items.borrow() {
                set_entry(own, member, Value::Null, &mut self.meter)?;
            }
        } else {
            own.change(|entries| entries.add_all(&other.entries.borrow()));
        }
        self.meter.reserve(0)
    }
}

impl Machine<'_> {
    /// Adds to a dictionary the entries of another, or pairs; or to a set, members.
    pub fn add_entries(&mut self, to: &Value, many: &Value) -> Result<()> {
        let Value::Dictionary(own) = to else {
            return Err(type_error(format!("a dictionary is needed here, not `{}`", type_name(to))));
        };
        match many {
            Value::Dictionary(other) if other.is_set == own.is_set => self.world.merge(to, other),
            _ => {
                // One that is still being made is in no cycle.
                if Rc::strong_count(own) > 1 {
                    self.world.cycles.add(to);
                }
                self.add_members(own, many)?;
                self.world.meter.reserve(0)
            }
        }
    }

    fn add_members(&mut self, to: &Dictionary, many: &Value) -> Result<()> {
        let members = self.sequence(many)?;
        self.world.meter.afford_items(4 * members.len())?;
        if to.len() == 0 && members.len() > 8 {
            let are_distinct = !to.is_set || matches!(many.as_other(), Some(Other::Range { .. }));
            let room = if are_distinct { members.len() } else { members.len().min(LIKELY_DISTINCT) };
            to.change(|entries| *entries = Entries::with_capacity(room));
        }
        if to.is_set {
            for member in &*members.items.borrow() {
                set_entry(to, member, Value::Null, &mut self.world.meter)?;
            }
        } else {
            // Taking a pair apart may run the program, and so change the list.
            for pair in (0..).map_while(|at| members.get(at)) {
                let [key, value] = self.pair_in(&pair)?;
                set_entry(to, &key, value, &mut self.world.meter)?;
                key.discard();
                pair.discard();
            }
        }
        Value::Tuple(members).discard();
        Ok(())
    }
}
