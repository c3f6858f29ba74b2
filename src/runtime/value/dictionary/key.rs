//! The keys of dictionaries and sets: their hashes, and when two are the same.

use std::hash::{BuildHasher, Hasher};
use std::rc::Rc;

use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHasher};

use crate::runtime::value::{Text, Value};

/// How many values a key may be made of. It bounds the recursion and the time of hashing one.
const LARGEST_KEY: usize = 1000;

/// One of up to this many is small.
const SMALL_KEY: usize = 10;

/// A value that cannot change, with its hash.
#[derive(Clone)]
pub struct Key {
    pub hash: u64,
    pub value: Value,
}

impl Key {
    /// Fails with the part of `value` that can change, or with null if it is too large.
    pub fn hash_of(value: &Value) -> Result<u64, Value> {
        hash_of(value, LARGEST_KEY)
    }

    /// The hash of a key that takes hardly any time to hash and to compare.
    #[inline(always)]
    pub fn hash_if_small(value: &Value) -> Option<u64> {
        match value {
            Value::Integer(integer) => Some(*integer as u64),
            Value::Text(text) if text.len() <= 256 => Some(text_hash(text)),
            Value::Tuple(tuple) => {
                let items = tuple.items.try_borrow().ok().filter(|items| items.len() < SMALL_KEY)?;
                hash_of_point(&items)
                    .or_else(|| hash_of_few(&items).or_else(|| hash_of(value, SMALL_KEY).ok()))
            }
            Value::Instance(instance) if !instance.class.has_own_equality() => Some(address_hash(value)),
            Value::Number(number) => Some(float_hash(*number)),
            Value::Bool(_) | Value::Null | Value::Class(_) => hash_of(value, 1).ok(),
            _ => None,
        }
    }

    /// Whether it is the one with this hash and this value.
    #[inline(always)]
    pub fn is(&self, hash: u64, value: &Value) -> bool {
        self.hash == hash
            && match (value, &self.value) {
                (Value::Integer(a), Value::Integer(b)) => a == b,
                (Value::Number(a), Value::Number(b)) => a == b,
                (Value::Text(a), Value::Text(b)) if a.is_same(b) => true,
                (Value::Tuple(a), Value::Tuple(b))
                    if Rc::ptr_eq(a, b) || a.is_same_point(b) == Some(true) =>
                {
                    true
                }
                (a, b) => same(a, b),
            }
    }
}

/// Equal numbers are one key, whatever their types.
#[inline(always)]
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
fn float_hash(number: f64) -> u64 {
    whole(&Value::Number(number))
        .map_or_else(|| FxBuildHasher.hash_one(number.to_bits().swap_bytes()), |whole| whole as u64)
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
    // Its lowest bit is always set.
    (hash >> 1).into()
}

/// A few digits from each end are enough, and keep the time bounded.
fn large_hash(large: &BigInt) -> u64 {
    let mut hasher = FxHasher::default();
    for digit in large.iter_u64_digits().take(4).chain(large.iter_u64_digits().rev().take(4)) {
        hasher.write_u64(digit);
    }
    hasher.finish()
}

fn address_hash(value: &Value) -> u64 {
    (value.address() as u64).rotate_right(4)
}

/// That of a small tuple of integers, short texts and points, as most are.
#[inline(never)]
fn hash_of_few(items: &[Value]) -> Option<u64> {
    let mut hasher = FxHasher::default();
    for item in items {
        hasher.write_u64(match item {
            Value::Integer(integer) => *integer as u64,
            Value::Text(text) => text_hash(text),
            Value::Tuple(inner) => hash_of_point(&inner.items.borrow())?,
            _ => return None,
        });
    }
    Some(hasher.finish())
}

#[inline(always)]
fn hash_of_point(items: &[Value]) -> Option<u64> {
    let &[Value::Integer(x), Value::Integer(y)] = items else { return None };
    Some(FxBuildHasher.hash_one((x as u64, y as u64)))
}

/// Fails if the key has more than `room` parts.
fn hash_of(value: &Value, mut room: usize) -> Result<u64, Value> {
    fn within(value: &Value, room: &mut usize) -> Result<u64, Value> {
        let Some(left) = room.checked_sub(1) else { return Err(Value::Null) };
        *room = left;
        Ok(match (whole(value), value) {
            (Some(whole), _) => whole as u64,
            (_, Value::Number(number)) => float_hash(*number),
            (_, Value::Text(text)) => text_hash(text),
            (_, Value::Tuple(tuple) | Value::Vector(tuple)) => {
                let mut hasher = FxHasher::default();
                for item in &*tuple.items.borrow() {
                    hasher.write_u64(match *item {
                        Value::Integer(integer) if *room > 0 => {
                            *room -= 1;
                            integer as u64
                        }
                        Value::Text(ref text) if *room > 0 => {
                            *room -= 1;
                            text_hash(text)
                        }
                        _ => within(item, room)?,
                    });
                }
                hasher.finish()
            }
            (_, Value::Array(_) | Value::Dictionary(_)) => return Err(value.clone()),
            (_, Value::Instance(instance)) if instance.class.has_own_equality() => return Err(value.clone()),
            _ => value.as_large().map_or(address_hash(value), large_hash),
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
            if Rc::ptr_eq(a, b) {
                return true;
            }
            let (a, b) = (a.items.borrow(), b.items.borrow());
            let is_same = |pair: (&Value, &Value)| match pair {
                (Value::Integer(a), Value::Integer(b)) => a == b,
                (Value::Text(a), Value::Text(b)) if a.is_same(b) => true,
                (Value::Tuple(a), Value::Tuple(b)) if a.is_same_point(b) == Some(true) => true,
                (a, b) => same(a, b),
            };
            a.len() == b.len() && a.iter().zip(&*b).all(is_same)
        }
        _ if a.as_large().is_some() => a.as_large() == b.as_large(),
        _ => whole(a).map_or_else(|| a.is_same(b), |a| whole(b) == Some(a)),
    }
}
