//! Sets, and the order in which CPython goes through them.

use std::rc::Rc;

use super::remove_entry;
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::value::{Array, Dictionary, Entries, Value};

/// CPython's hash, where that is the same in every run: for whole numbers, and tuples of them.
fn hash(value: &Value) -> Option<u64> {
    const PRIMES: [u64; 3] =
        [11_400_714_785_074_694_791, 14_029_467_366_897_019_727, 2_870_177_450_012_600_261];
    match value {
        Value::Integer(-1) => Some(-2_i64 as u64),
        Value::Integer(integer) => Some((integer % ((1 << 61) - 1)) as u64),
        Value::Bool(truth) => Some((*truth).into()),
        Value::Number(number) if *number == *number as i64 as f64 => hash(&Value::Integer(*number as i64)),
        Value::Tuple(items) | Value::Vector(items) => {
            let mix = |sum: u64, item| {
                Some(
                    sum.wrapping_add(hash(item)?.wrapping_mul(PRIMES[1]))
                        .rotate_left(31)
                        .wrapping_mul(PRIMES[0]),
                )
            };
            Some(
                items
                    .items
                    .borrow()
                    .iter()
                    .try_fold(PRIMES[2], mix)?
                    .wrapping_add(items.len() as u64 ^ PRIMES[2] ^ 3_527_539),
            )
        }
        _ => None,
    }
}

/// A member, and its hash.
type Entry<'a> = (u64, &'a Value);

/// Tries ten places in a row, and then jumps.
fn insert<'a>(table: &mut [Option<&'a Entry<'a>>], entry: &'a Entry<'a>) {
    let mask = table.len() - 1;
    let (mut start, mut unused) = (entry.0 as usize & mask, entry.0);
    loop {
        let last = if start + 9 <= mask { start + 9 } else { start };
        if let Some(free) = table[start..=last].iter_mut().find(|place| place.is_none()) {
            return *free = Some(entry);
        }
        unused >>= 5;
        start = (start * 5 + 1).wrapping_add(unused as usize) & mask;
    }
}

/// In the order of a hash table to which they were added one by one.
fn ordered(set: &Dictionary) -> Rc<Array> {
    let entries = set.entries.borrow();
    let members = || entries.keys().map(|key| &key.value);
    let mut hashed: Vec<Entry> = Vec::with_capacity(set.len());
    hashed.extend(members().map_while(|member| Some((hash(member)?, member))));
    if hashed.len() < set.len() {
        return Array::filled(set.len(), |items| Array::add_copies(items, members()));
    }
    let mut table = vec![None; 8];
    for (count, entry) in (1_usize..).zip(&hashed) {
        insert(&mut table, entry);
        if count * 5 >= (table.len() - 1) * 3 {
            let size = (count * if count > 50_000 { 2 } else { 4 } + 1).next_power_of_two();
            for entry in std::mem::replace(&mut table, vec![None; size]).into_iter().flatten() {
                insert(&mut table, entry);
            }
        }
    }
    Array::filled(set.len(), |items| Array::add_copies(items, table.iter().flatten().map(|entry| entry.1)))
}

/// In CPython's order. They must not be changed.
pub(in crate::runtime) fn set_members(set: &Dictionary, meter: &mut Meter) -> Result<Rc<Array>> {
    if let Some(known) = set.entries.borrow().order.as_ref().and_then(|order| order.members.clone()) {
        return Ok(known);
    }
    meter.afford_items(8 * set.len())?;
    let members = ordered(set);
    set.entries.borrow_mut().order.get_or_insert_default().members = Some(members.clone());
    Ok(members)
}

/// Removes a member, if there is one. Like CPython, it goes on from where it took the last.
pub(in crate::runtime) fn pop_member(set: &Dictionary, meter: &mut Meter) -> Result<Option<Value>> {
    while set.len() > 0 {
        let next = set.entries.borrow_mut().order.as_mut().and_then(|order| order.unpopped.pop());
        match next {
            Some(member) if remove_entry(set, &member, meter)?.is_some() => return Ok(Some(member)),
            Some(_) => {}
            None => {
                let mut unpopped = set_members(set, meter)?.to_vec();
                unpopped.reverse();
                set.entries.borrow_mut().order.get_or_insert_default().unpopped = unpopped;
            }
        }
    }
    Ok(None)
}

pub(super) fn combine_sets(
    operator: Operator,
    a: &Dictionary,
    b: &Dictionary,
    meter: &mut Meter,
) -> Result<Option<Value>> {
    // Whether to keep what only the first has, what both have, and what only the second has.
    let (first, both, second) = match operator {
        Operator::BitOr => (true, true, true),
        Operator::BitAnd if b.len() < a.len() => return combine_sets(operator, b, a, meter),
        Operator::BitAnd => (false, true, false),
        Operator::BitXor => (true, false, true),
        Operator::Subtract => (true, false, false),
        _ => return Ok(None),
    };
    let most = a.len() + if second { b.len() } else { 0 };
    meter.afford_items(6 * most)?;
    let (a, b) = (a.entries.borrow(), b.entries.borrow());
    let mut entries = Entries::with_capacity(if first { most } else { most.min(8) });
    for key in a.keys().filter(|key| if first == both || b.contains(key) { both } else { first }) {
        entries.push(key.clone(), Value::Null);
    }
    for key in b.keys().take_while(|_| second).filter(|key| !a.contains(key)) {
        entries.push(key.clone(), Value::Null);
    }
    Ok(Some(Dictionary::value(entries, true)))
}
