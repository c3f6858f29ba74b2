//! Lets a procedure that ends in `fput x` and a call of itself be a loop. Each `x` waits in the procedure's registers,
//! and is put in front of the result when that is known. The first of two registers holds them, the newest first, and
//! the second how many they are. Both are empty while none waits.

use crate::ast::Lists;
use crate::runtime::classic::builtins;
use crate::runtime::fault::{Cause, Result};
use crate::runtime::value::Value;
use crate::runtime::world::World;

pub const REGISTERS: usize = 2;

/// `None` if `most` wait already. Each stands for a call in progress.
#[inline(always)]
pub fn count_one_more(registers: &mut [Value], most: u64) -> Option<()> {
    match registers {
        [_, Value::Integer(count), ..] if count.unsigned_abs() < most => *count += 1,
        [items @ Value::Nothing, count, ..] => (*items, *count) = (Value::EMPTY, Value::Integer(1)),
        _ => return None,
    }
    Some(())
}

/// For one that has been counted.
#[inline(always)]
pub fn add(items: &mut Value, item: Value) {
    if let Value::List(items) = items {
        items.push_front(item);
    }
}

/// `None`, and no change, if some wait and the result is no list.
#[inline(always)]
pub fn prepend_to_list(items: &mut Value, result: &mut Value) -> Option<()> {
    match (&mut *items, result) {
        (Value::List(items), Value::List(result)) => items.reverse_onto(result),
        (Value::List(_), _) => return None,
        _ => {}
    }
    Some(())
}

pub fn prepend_all(world: &mut World, mut items: Value, mut result: Value) -> Result {
    if let (None, Value::List(items)) = (prepend_to_list(&mut items, &mut result), &items) {
        for item in items.iter() {
            let rest = Some(result).filter(|result| !result.is_nothing()).ok_or(Cause::NoOutput)?;
            result = builtins::apply(world, Lists::Prepend.into(), &[item, rest])?;
        }
    }
    Ok(result)
}
