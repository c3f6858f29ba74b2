//! Python's equality and order, for the values that hold no others. Containers and the program's own classes build on
//! these, in `python::protocols::comparison`.

use std::cmp::Ordering;

use super::{Real, Value};

impl Value {
    /// The order of two numbers or of two strings, in which NaN has none. `None` for other values.
    #[inline]
    pub fn scalar_order(&self, other: &Value) -> Option<Option<Ordering>> {
        match (self, other) {
            (Value::Text(a), Value::Text(b)) => Some(Some(a.as_bytes().cmp(b.as_bytes()))),
            _ => Some(Real::of(self)?.order(Real::of(other)?)),
        }
    }

    /// Whether two values are equal, unless that depends on their members or on a method.
    #[inline(always)]
    pub fn try_equal_fast(&self, other: &Value) -> Option<bool> {
        use Value::{Array, Dictionary, Heap, Instance, Tuple, Vector};
        match (self, other) {
            (Value::Integer(a), Value::Integer(b)) => Some(a == b),
            (Value::Text(a), Value::Text(b)) => Some(a.is_same(b) || a.as_bytes() == b.as_bytes()),
            _ if Real::of(self).is_some() && Real::of(other).is_some() => {
                Some(self.scalar_order(other)? == Some(Ordering::Equal))
            }
            (Instance(it), _) | (_, Instance(it)) if !it.class.compares_by_identity() => None,
            (Array(_), Array(_))
            | (Tuple(_) | Vector(_), Tuple(_) | Vector(_))
            | (Dictionary(_) | Heap(_), Dictionary(_) | Heap(_)) => None,
            _ => Some(self.is_same(other)),
        }
    }

    /// How many steps a comparison with it may take, beyond the usual.
    #[inline]
    pub fn comparison_steps(&self) -> usize {
        match self {
            Value::Text(text) => text.len() / 16,
            _ => self.as_large().map_or(0, |large| large.iter_u64_digits().len()),
        }
    }
}
