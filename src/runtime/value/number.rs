//! Python's numbers as one type, whichever way a value holds them.

use super::{HeapObject, Value};
use num_bigint::BigInt;
use num_traits::FromPrimitive;
use std::borrow::Cow;
use std::cmp::Ordering;

#[derive(Clone, Copy)]
pub enum Real<'a> {
    Small(i64),
    BigInt(&'a BigInt),
    Float(f64),
}

impl<'a> Real<'a> {
    #[inline]
    pub fn of(value: &Value) -> Option<Real<'_>> {
        match *value {
            Value::Integer(integer) => Some(Real::Small(integer)),
            Value::Number(number) => Some(Real::Float(number)),
            Value::Bool(truth) => Some(Real::Small(truth.into())),
            _ => value.as_large().map(Real::BigInt),
        }
    }

    /// The integer that it is, or `None` for a float.
    pub fn exact(self) -> Option<Cow<'a, BigInt>> {
        match self {
            Real::Small(integer) => Some(Cow::Owned(integer.into())),
            Real::BigInt(large) => Some(Cow::Borrowed(large)),
            Real::Float(_) => None,
        }
    }

    /// The exact order, even between a big integer and a float. NaN has none.
    #[inline]
    pub fn order(self, other: Real) -> Option<Ordering> {
        match (self, other) {
            (Real::Small(a), Real::Small(b)) => Some(a.cmp(&b)),
            (Real::Float(a), Real::Float(b)) => a.partial_cmp(&b),
            _ => self.mixed_order(other),
        }
    }

    fn mixed_order(self, other: Real) -> Option<Ordering> {
        match (self, other) {
            (Real::Small(a), Real::Float(b)) if a.unsigned_abs() < 1 << 53 => (a as f64).partial_cmp(&b),
            (Real::Float(_), _) => other.order(self).map(Ordering::reverse),
            (_, Real::Float(b)) => {
                BigInt::from_f64(b).map_or(0.0.partial_cmp(&b), |b| self.exact().map(|a| (*a).cmp(&b)))
            }
            _ => self.exact().partial_cmp(&other.exact()),
        }
    }
}

impl Value {
    /// An integer of any size, in its shortest form.
    pub fn large(integer: BigInt) -> Value {
        i64::try_from(&integer).map_or_else(|_| HeapObject::BigInt(integer).into(), Value::Integer)
    }
}
