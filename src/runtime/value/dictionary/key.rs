//! The hashes of keys. Those of numbers and tuples are CPython's, as they decide the order of a set's members.

use std::hash::BuildHasher;

use num_traits::{Float, Signed, ToPrimitive};
use rustc_hash::FxBuildHasher;

use crate::runtime::value::{Array, Hook, Real, Text, Value};

/// Numbers are hashed modulo this prime, so that equal ones hash alike whatever their types.
const MODULUS: u64 = (1 << 61) - 1;

/// A small key is a string of up to so many bytes, or a tuple of fewer items.
const SMALL_TEXT: usize = 256;
const SMALL_TUPLE: usize = 8;

/// A hashable value with its hash.
#[derive(Clone)]
pub struct Key {
    pub hash: u64,
    pub value: Value,
}

impl Key {
    /// The hash of a key that takes hardly any time to hash and to compare, and runs none of the program's code.
    #[inline(always)]
    pub fn hash_if_small(value: &Value) -> Option<u64> {
        if let Value::Tuple(items) = value { small_tuple_hash(items, true) } else { small_scalar_hash(value) }
    }

    /// The hash of a value that holds no others. All but numbers and strings go by their addresses.
    pub fn scalar_hash(value: &Value) -> u64 {
        match (value, Real::of(value)) {
            (_, Some(Real::Small(integer))) => signed(integer.unsigned_abs() % MODULUS, integer < 0),
            (_, Some(Real::Float(number))) => float_hash(number),
            (_, Some(Real::BigInt(large))) => {
                signed((large.magnitude() % MODULUS).to_u64().unwrap_or(0), large.is_negative())
            }
            (Value::Text(text), _) => text_hash(text),
            _ => (value.address() as u64).rotate_right(4),
        }
    }

    /// Whether it is the key with this hash and this value, which is small or else the very one that is stored.
    #[inline(always)]
    pub fn is(&self, hash: u64, value: &Value) -> bool {
        self.hash == hash && (value.is_same(&self.value) || are_equal(value, &self.value, 2))
    }
}

/// Combines the hashes of a tuple's items, by xxHash.
pub struct TupleHasher(u64);

impl TupleHasher {
    const PRIMES: [u64; 3] =
        [11_400_714_785_074_694_791, 14_029_467_366_897_019_727, 2_870_177_450_012_600_261];
    pub const EMPTY: TupleHasher = TupleHasher(Self::PRIMES[2]);

    #[inline]
    pub fn with(self, item: u64) -> TupleHasher {
        TupleHasher(
            self.0
                .wrapping_add(item.wrapping_mul(Self::PRIMES[1]))
                .rotate_left(31)
                .wrapping_mul(Self::PRIMES[0]),
        )
    }

    #[inline]
    pub fn finish(self, length: usize) -> u64 {
        self.0.wrapping_add(length as u64 ^ Self::PRIMES[2] ^ 3_527_539)
    }
}

#[inline(always)]
fn small_scalar_hash(value: &Value) -> Option<u64> {
    match value {
        Value::Integer(small @ 0..0x1_0000_0000) => Some(*small as u64),
        Value::Text(text) => (text.len() <= SMALL_TEXT).then(|| text_hash(text)),
        Value::Instance(instance) if instance.class.may_have(Hook::Hash) => None,
        Value::Instance(_) | Value::Class(_) | Value::Function(_) => Some(Key::scalar_hash(value)),
        Value::Nothing => None,
        _ => value.is_plain().then(|| Key::scalar_hash(value)),
    }
}

#[inline(never)]
fn small_tuple_hash(tuple: &Array, may_nest: bool) -> Option<u64> {
    let items = tuple.items.try_borrow().ok().filter(|items| items.len() < SMALL_TUPLE)?;
    let mut hasher = TupleHasher::EMPTY;
    for item in &*items {
        hasher = hasher.with(match item {
            Value::Tuple(inner) if may_nest => small_tuple_hash(inner, false)?,
            _ => small_scalar_hash(item)?,
        });
    }
    Some(hasher.finish(items.len()))
}

/// Goes into tuples up to `depth` deep.
fn are_equal(a: &Value, b: &Value, depth: u8) -> bool {
    let (Some(a), Some(b), 1..) = (a.as_items(), b.as_items(), depth) else {
        return a.try_equal_fast(b) == Some(true);
    };
    let (a, b) = (a.items.borrow(), b.items.borrow());
    a.len() == b.len() && a.iter().zip(&*b).all(|(a, b)| a.is_same(b) || are_equal(a, b, depth - 1))
}

/// CPython keeps −1 for errors.
fn signed(size: u64, is_negative: bool) -> u64 {
    if is_negative { (size + u64::from(size == 1)).wrapping_neg() } else { size }
}

fn float_hash(number: f64) -> u64 {
    if !number.is_finite() {
        return signed(314_159, number < 0.0);
    }
    let (mantissa, exponent, sign) = number.integer_decode();
    signed(((u128::from(mantissa) << exponent.rem_euclid(61)) % u128::from(MODULUS)) as u64, sign < 0)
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
