//! Handlers of the operators on objects that are not plain numbers.

use crate::runtime::python::protocols::operators::combined;
use crate::runtime::python::types::number::arithmetic;
use std::cmp::Ordering;
use std::rc::Rc;

use super::classic::LOOKUP_STEPS;
use super::displays::SMALL;
use super::items::lookup_steps;
use super::operands::{Operands, Wide};
use super::{Then, frameless_calls};
use crate::ast::{Operator, Typing};
use crate::runtime::python::protocols::comparison::{
    evident_comparison, evident_order, evident_position, is_in_range,
};
use crate::runtime::python::types::dict::entry;
use crate::runtime::python::types::int::in_one_pass;
use crate::runtime::python::types::number::Real;
use crate::runtime::python::types::set::remove_members;
use crate::runtime::python::types::str::substrings::occurrences;
use crate::runtime::value::{Key, Value, View};

#[inline(always)]
pub(super) fn is_same(it: &Operands<Wide>) -> Option<bool> {
    match (it.a(), it.b()) {
        (Value::Nothing, _) | (_, Value::Nothing) => None,
        (Value::Instance(a), Value::Instance(b)) => Some(Rc::ptr_eq(a, b)),
        (a, Value::Null) => Some(matches!(a, Value::Null)),
        (a, b) => Some(a.is_same(b)),
    }
}

/// For a first input beyond two words.
#[inline(always)]
pub(super) fn operate_on_large(it: &mut Operands<Wide>) -> Option<Then> {
    let is_long = it.a().as_large()?.iter_u64_digits().len() > 2;
    let operator = it.operator().filter(|_| is_long && !it.world.journal.is_enabled())?;
    let (a, b, meter) = it.metered();
    let result = in_one_pass(operator, Real::of(a)?, Real::of(b)?, meter)?;
    it.put(result)
}

/// For whatever needs none of the program's code. If that fails, the machine tries again, and reports it.
#[inline(always)]
pub(super) fn operate(it: &mut Operands<Wide>) -> Option<Then> {
    (it.world.profile.typing == Typing::Objects && !it.world.journal.is_enabled()).then_some(())?;
    let (operator, is_update) = (it.operator()?, it.quick.is_update);
    let (a, b, meter) = it.metered();
    let result = match (a, b, Real::of(a).zip(Real::of(b))) {
        (Value::Bool(_), Value::Bool(_), _) if operator != Operator::Add => return None,
        (Value::Array(_), Value::Array(_), _) if is_update && operator == Operator::Add => return extend(it),
        (Value::Dictionary(a), Value::Dictionary(b), _) if is_update && a.is_set && b.is_set => {
            return update_set(it, operator);
        }
        (Value::Array(_) | Value::Dictionary(_), ..) if is_update => return None,
        (Value::Instance(_), ..) if !is_update => return frameless_calls::operate(it, operator),
        (.., Some((a, b))) => arithmetic(operator, a, b, meter),
        _ => combined(operator, a, b, meter),
    };
    it.put(result.ok()??)
}

/// Either change comes out the same if it fails, and the machine makes it again.
#[inline(never)]
fn update_set(it: &mut Operands<Wide>, operator: Operator) -> Option<Then> {
    let (set, others) = (it.a().clone(), it.b().clone());
    match (operator, &set, &others) {
        (Operator::BitOr, _, Value::Dictionary(others)) => it.world.merge(&set, others).ok()?,
        (Operator::Subtract, Value::Dictionary(own), _) if !set.is_same(&others) => {
            remove_members(own, &others, &mut it.world.meter).ok()?;
        }
        _ => return None,
    }
    others.discard();
    it.put(set)
}

#[inline(always)]
fn extend(it: &mut Operands<Wide>) -> Option<Then> {
    let (list, more) = (it.a().clone(), it.b().as_items()?.clone());
    it.world.extend_if_room(&list, &more)?;
    it.put(list)
}

#[inline(always)]
pub(super) fn contains(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(if let Value::Dictionary(dictionary) = it.b() {
        lookup_steps(dictionary)
    } else {
        LOOKUP_STEPS
    });
    it.put(match (it.a(), it.b()) {
        (key, Value::Dictionary(dictionary)) => {
            dictionary.with_entry(Key::hash_if_small(key)?, key, |found| found.is_some())
        }
        (Value::Text(part), Value::Text(whole)) if whole.len() <= SMALL && part.len() == 1 => {
            whole.as_bytes().contains(&part.as_bytes()[0])
        }
        (wanted, range) => is_in_range(wanted, range)?,
    })
}

/// For a text, a list, a tuple or any key, and for a small dictionary's values.
#[inline(always)]
pub(super) fn is_among(it: &mut Operands<Wide>) -> Option<Then> {
    let (wanted, container, meter) = it.metered();
    if let (Value::Text(part), Value::Text(whole)) = (wanted, container) {
        let is_found =
            meter.spend(10 + whole.len() / 8).then(|| occurrences(whole, part).next().is_some())?;
        return it.put(is_found);
    }
    let keys = if let Value::Dictionary(keys) = container { Some((&**keys, View::Keys)) } else { None };
    let is_found = match keys.or_else(|| container.as_view()) {
        _ if wanted.is_nothing() => return None,
        Some((dictionary, View::Keys)) => entry(dictionary, wanted, meter).ok()?.is_some(),
        Some((dictionary, View::Values)) if dictionary.len() <= SMALL / 4 => {
            meter.spend(dictionary.len());
            let entries = dictionary.entries.borrow();
            let mut orders = entries.iter().map(|entry| evident_order(&entry.1, wanted));
            orders
                .find(|order| order.is_none_or(Ordering::is_eq))
                .map_or(Some(false), |order| order.map(|_| true))?
        }
        _ => evident_position(&container.as_items()?.items.borrow(), wanted, meter)?.is_some(),
    };
    it.put(is_found)
}

/// Whether a comparison of texts or containers holds.
#[inline(always)]
fn holds(it: &mut Operands<Wide>) -> Option<bool> {
    let operator = it.operator().filter(|_| it.world.profile.typing == Typing::Objects)?;
    let (a, b, meter) = it.metered();
    match evident_order(a, b) {
        Some(order) => meter.spend(4).then(|| operator.holds(order, Ordering::Equal)),
        None => evident_comparison(operator, a, b, meter),
    }
}

#[inline(always)]
pub(super) fn compare(it: &mut Operands<Wide>) -> Option<Then> {
    holds(it).and_then(|holds| it.branch(holds))
}

#[inline(always)]
pub(super) fn test(it: &mut Operands<Wide>) -> Option<Then> {
    holds(it).or_else(|| frameless_calls::holds(it)).and_then(|holds| it.put(holds))
}
