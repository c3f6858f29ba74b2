//! Makes integers beyond 64 bits. One that goes leaves its digits' memory to the next, which is worked out in place.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use super::pool::Pool;
use super::{Other, Value};
use crate::runtime::meter;

/// With more bits than this, the work on the digits outweighs finding memory for them.
pub const MOST_BITS_KEPT: u64 = 8192;

thread_local! {
    pub static SPARE: Pool<Other> = const { Pool::new() };
}

impl Value {
    /// An integer of any size, in its shortest form.
    pub fn large(integer: BigInt) -> Value {
        i64::try_from(&integer).map_or_else(|_| worked_out(|large| *large = integer), Value::Integer)
    }

    #[inline]
    pub fn wide(integer: i128) -> Value {
        i64::try_from(integer).map_or_else(|_| of_two_words(integer), Value::Integer)
    }

    /// What `change` makes of a copy of an integer.
    #[inline(always)]
    pub fn large_from(original: &BigInt, change: impl FnOnce(&mut BigInt)) -> Value {
        worked_out(
            #[inline(always)]
            |copy| {
                // Room that is not needed would not be counted.
                if copy.iter_u64_digits().len() > original.iter_u64_digits().len() + 1 {
                    *copy = BigInt::ZERO;
                }
                copy.clone_from(original);
                change(copy);
            },
        )
    }
}

fn of_two_words(integer: i128) -> Value {
    let halves = [0, 32, 64, 96].map(|shift| (integer.unsigned_abs() >> shift) as u32);
    worked_out(|large| large.assign_from_slice(if integer < 0 { Sign::Minus } else { Sign::Plus }, &halves))
}

/// `work` gets some integer that is no longer needed.
#[inline(always)]
fn worked_out(work: impl FnOnce(&mut BigInt)) -> Value {
    let mut other = Pool::take(&SPARE).unwrap_or_else(blank);
    if let Some(Other::Large(large)) = Rc::get_mut(&mut other) {
        meter::freed(bytes_of_digits(large));
        work(large);
        meter::allocated(bytes_of_digits(large));
        if let Ok(small) = i64::try_from(&*large) {
            Pool::keep(&SPARE, other);
            return Value::Integer(small);
        }
    }
    Value::Other(other)
}

#[inline(never)]
fn blank() -> Rc<Other> {
    Other::Large(BigInt::ZERO).stored()
}

#[inline(always)]
pub fn bytes_of_digits(large: &BigInt) -> usize {
    8 * large.iter_u64_digits().len()
}
