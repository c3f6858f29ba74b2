//! Goes through sets, takes from them, and combines them.

use std::rc::Rc;

use super::dict::remove_entry;
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::value::{Array, Dictionary, Entries, Value};

/// Makes a set ready to give its members in CPython's order.
#[inline]
pub fn settle_order(set: &Dictionary, meter: &mut Meter) -> Result<()> {
    if set.is_set && !set.entries.borrow().has_order() {
        meter.afford_items(4 * set.len())?;
        meter.steps(8 * set.len())?;
        set.change(Entries::settle_order);
    }
    Ok(())
}

pub fn set_members(set: &Dictionary, meter: &mut Meter) -> Result<Rc<Array>> {
    settle_order(set, meter)?;
    meter.afford_items(set.len())?;
    meter.steps(2 * set.len())?;
    let (entries, mut position) = (set.entries.borrow(), 0);
    let members = std::iter::from_fn(|| entries.next_member(&mut position));
    Ok(Array::filled(set.len(), |items| Array::add_copies(items, members)))
}

/// Removes a member, if there is one.
pub fn pop_member(set: &Dictionary, meter: &mut Meter) -> Result<Option<Value>> {
    settle_order(set, meter)?;
    let Some((member, passed)) = set.entries.borrow_mut().next_to_pop() else { return Ok(None) };
    meter.steps(passed / 8)?;
    remove_entry(set, &member, meter).map(|_| Some(member))
}

/// Removes those of another set.
pub fn remove_members(set: &Dictionary, others: &Value, meter: &mut Meter) -> Result<()> {
    let Value::Dictionary(others) = others else { return Ok(()) };
    meter.steps(8 + 16 * others.len())?;
    set.change(|entries| {
        for key in others.entries.borrow().keys() {
            entries.remove(key.hash, &key.value);
        }
        entries.tidy_order();
    });
    Ok(())
}

pub fn combine_sets(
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
    meter.afford_items(4 * most)?;
    meter.steps(8 * most)?;
    let (a, b) = (a.entries.borrow(), b.entries.borrow());
    let combined = Dictionary::with_capacity(if first { most } else { most.min(8) }, true);
    combined.change(|entries| {
        for key in a.keys().filter(|key| if first == both || b.contains(key) { both } else { first }) {
            entries.push(key.clone(), Value::Null);
        }
        for key in b.keys().take_while(|_| second).filter(|key| !a.contains(key)) {
            entries.push(key.clone(), Value::Null);
        }
    });
    Ok(Some(Value::Dictionary(combined)))
}
