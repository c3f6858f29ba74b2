//! Dictionaries and sets, which keep their keys in the order in which they came.

use std::cell::{Cell, RefCell};
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};
use rustc_hash::{FxBuildHasher, FxHasher};

use super::release::{Container, release};
use super::{Text, Value};
use crate::runtime::meter;

/// How many values a key may be made of. It bounds the recursion and the time of hashing one.
const LARGEST_KEY: usize = 1000;

pub(in crate::runtime) type Entries = IndexMap<Key, Value, FxBuildHasher>;

pub(in crate::runtime) struct Dictionary {
    pub entries: RefCell<Entries>,
    /// A set's values are all null.
    pub is_set: bool,
    bytes: Cell<usize>,
}

/// A value that cannot change, with its hash.
#[derive(Clone)]
pub(in crate::runtime) struct Key {
    hash: u64,
    pub value: Value,
}

impl Dictionary {
    pub fn value(entries: Entries, is_set: bool) -> Value {
        let dictionary = Dictionary { entries: entries.into(), is_set, bytes: 0.into() };
        dictionary.change(|_| ());
        Value::Dictionary(Rc::new(dictionary))
    }

    pub fn len(&self) -> usize {
        self.entries.borrow().len()
    }

    #[inline]
    pub fn get(&self, key: &Key) -> Option<Value> {
        self.entries.borrow().get(key).cloned()
    }

    /// What `work` makes of the value under a key with this hash.
    #[inline]
    pub fn with_entry<T>(&self, hash: u64, key: &Value, work: impl FnOnce(Option<&mut Value>) -> T) -> T {
        work(self.entries.borrow_mut().get_mut(&Borrowed(hash, key)))
    }

    /// Replaces the value under a key with this hash, or adds it.
    #[inline]
    pub fn set_entry(&self, hash: u64, key: &Value, value: Value) {
        self.change(|entries| match entries.raw_entry_mut_v1().from_key(&Borrowed(hash, key)) {
            RawEntryMut::Occupied(mut entry) => entry.get_mut().set(value),
            RawEntryMut::Vacant(entry) => drop(entry.insert(Key { hash, value: key.clone() }, value)),
        });
    }

    pub fn pairs(&self) -> Vec<(Value, Value)> {
        self.entries.borrow().iter().map(|(key, value)| (key.value.clone(), value.clone())).collect()
    }

    /// Lets `change` alter the entries, and counts the memory that they then take.
    #[inline(always)]
    pub fn change<T>(&self, change: impl FnOnce(&mut Entries) -> T) -> T {
        let mut entries = self.entries.borrow_mut();
        let result = change(&mut entries);
        meter::resized(&self.bytes, 128 + 64 * entries.capacity());
        result
    }
}

impl Key {
    /// Fails with the part of `value` that can change, or with null if it is too large.
    #[inline]
    pub fn of(value: &Value) -> Result<Key, Value> {
        let hash = Key::hash_if_small(value).map_or_else(|| hash_of(value, LARGEST_KEY), Ok)?;
        Ok(Key { hash, value: value.clone() })
    }

    /// The hash of a key that takes hardly any time to hash and to compare.
    #[inline(always)]
    pub fn hash_if_small(value: &Value) -> Option<u64> {
        match value {
            Value::Integer(integer) => Some(*integer as u64),
            Value::Text(text) if text.len() <= 64 => Some(text_hash(text)),
            Value::Tuple(tuple) => match tuple.items.try_borrow().ok()?[..] {
                [Value::Integer(x), Value::Integer(y)] => Some(FxBuildHasher.hash_one((x as u64, y as u64))),
                _ => hash_of(value, 4).ok(),
            },
            _ => None,
        }
    }
}

/// A key's hash and its value, for looking it up.
struct Borrowed<'v>(u64, &'v Value);

impl Hash for Borrowed<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0);
    }
}

impl indexmap::Equivalent<Key> for Borrowed<'_> {
    #[inline]
    fn equivalent(&self, key: &Key) -> bool {
        self.0 == key.hash
            && match (self.1, &key.value) {
                (Value::Integer(a), Value::Integer(b)) => a == b,
                (Value::Text(a), Value::Text(b)) if a.is_same(b) => true,
                (Value::Tuple(a), Value::Tuple(b)) if a.is_same_point(b) == Some(true) => true,
                (a, b) => same(a, b),
            }
    }
}

/// Equal numbers are one key, whatever their types.
fn whole(value: &Value) -> Option<i64> {
    match *value {
        Value::Integer(integer) => Some(integer),
        Value::Bool(truth) => Some(truth.into()),
        Value::Number(number) => {
            Some(number as i64).filter(|&whole| whole as f64 == number && whole != i64::MAX)
        }
        _ => None,
    }
}

#[inline]
fn text_hash(text: &Text) -> u64 {
    let hash = text.hash_by(|text| match text.as_bytes() {
        // The start and the end are enough, and keep the time bounded.
        long if long.len() > 512 => {
            FxBuildHasher.hash_one((long.len(), &long[..256], &long[long.len() - 256..]))
        }
        short => FxBuildHasher.hash_one(short),
    });
    hash.into()
}

/// Fails if the key has more than `room` parts.
fn hash_of(value: &Value, mut room: usize) -> Result<u64, Value> {
    fn within(value: &Value, room: &mut usize) -> Result<u64, Value> {
        *room = room.checked_sub(1).ok_or(Value::Null)?;
        Ok(match (whole(value), value) {
            (Some(whole), _) => whole as u64,
            (_, Value::Number(number)) => number.to_bits().swap_bytes(),
            (_, Value::Text(text)) => text_hash(text),
            (_, Value::Tuple(tuple) | Value::Vector(tuple)) => {
                let mut hasher = FxHasher::default();
                for item in &*tuple.items.borrow() {
                    hasher.write_u64(match *item {
                        Value::Integer(integer) if *room > 0 => {
                            *room -= 1;
                            integer as u64
                        }
                        _ => within(item, room)?,
                    });
                }
                hasher.finish()
            }
            (_, Value::Array(_) | Value::Dictionary(_)) => return Err(value.clone()),
            (_, Value::Instance(instance)) if instance.class.has_own_equality() => return Err(value.clone()),
            _ => value
                .as_large()
                .map_or(value.address() as u64, |large| large.iter_u64_digits().next().unwrap_or(0)),
        })
    }
    within(value, &mut room)
}

fn same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => a == b,
        (Value::Text(a), Value::Text(b)) => a.is_same(b) || a.as_bytes() == b.as_bytes(),
        (Value::Number(a), Value::Number(b)) => a == b,
        (Value::Tuple(a) | Value::Vector(a), Value::Tuple(b) | Value::Vector(b)) => {
            let (a, b) = (a.items.borrow(), b.items.borrow());
            let is_same = |pair: (&Value, &Value)| {
                matches!(pair, (&Value::Integer(a), &Value::Integer(b)) if a == b) || same(pair.0, pair.1)
            };
            a.len() == b.len() && a.iter().zip(&*b).all(is_same)
        }
        _ if a.as_large().is_some() => a.as_large() == b.as_large(),
        _ => whole(a).map_or_else(|| a.is_same(b), |a| whole(b) == Some(a)),
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.hash == other.hash && same(&self.value, &other.value)
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}

impl Container for Dictionary {
    fn empty(&self) {
        release(self.entries.take().into_iter().flat_map(|(key, value)| [key.value, value]));
    }
}

impl Drop for Dictionary {
    fn drop(&mut self) {
        meter::freed(self.bytes.get());
        self.empty();
    }
}
