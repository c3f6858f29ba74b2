//! Lets a procedure that ends in `fput x` and a call of itself be a loop. Each `x` waits in the procedure's registers,
//! and is put in front of the result when that is known. The first of two registers holds them, the newest first, and
//! the second how many they are. Both are empty while none waits.

use super::fault::{Cause, Result};
use super::primitives;
use super::value::Value;
use super::world::World;
use crate::ast::Lists;

pub(super) const REGISTERS: usize = 2;

/// `None` if `most` wait already. Each stands for a call in progress.
#[inline(always)]
pub(super) fn count_one_more(registers: &mut [Value], most: u64) -> Option<()> {
    match registers {
        [_, Value::Integer(count), ..] if count.unsigned_abs() < most => *count += 1,
        [items @ Value::Nothing, count, ..] => (*items, *count) = (Value::EMPTY, Value::Integer(1)),
        _ => return None,
    }
    Some(())
}

/// For one that has been counted.
#[inline(always)]
pub(super) fn add(items: &mut Value, item: Value) {
    if let Value::List(items) = items {
        items.push_front(item);
    }
}

/// `None`, and no change, if some wait and the result is no list.
#[inline(always)]
pub(super) fn prepend_to_list(items: &mut Value, result: &mut Value) -> Option<()> {
    match (&mut *items, result) {
        (Value::List(items), Value::List(result)) => items.reverse_onto(result),
        (Value::List(_), _) => return None,
        _ => {}
    }
    Some(())
}

pub(super) fn prepend_all(world: &mut World, mut items: Value, mut result: Value) -> Result {
    if let (None, Value::List(items)) = (prepend_to_list(&mut items, &mut result), &items) {
        for item in items.iter() {
            let rest = Some(result).filter(|result| !result.is_nothing()).ok_or(Cause::NoOutput)?;
            result = primitives::apply(world, Lists::Prepend.into(), &[item, rest])?;
        }
    }
    Ok(result)
}
