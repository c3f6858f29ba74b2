//! Handlers that get, set and look for the items of Python's containers.

use super::classic::LOOKUP_STEPS;
use super::operands::{Form, Near, Numeric, Operands, Wide};
use super::{Handler, Then, Threaded};
use crate::ast::{Access, Builtin, Operator};
use crate::runtime::bytecode::{Inputs, Op};
use crate::runtime::python::protocols::comparison::try_contains_fast;
use crate::runtime::python::protocols::items::{Stride, part_of};
use crate::runtime::value::{Dictionary, Value};

const GET: Handler = adapting!(|it| match it.a() {
    Value::Text(text) if text.is_plain() => fitting!(it.threaded, letter_at, GET),

    Value::Dictionary(_) => fitting!(it.threaded, value_at, GET),
    Value::Instance(_) => return None,
    _ if number_at(it).is_some() => fitting!(it.threaded, |it| it.put_numeric(number_at(it)?), GET),
    _ => fitting!(it.threaded, item_at, GET),
});

/// The new item is in the result's place.
const SET: Handler = adapting!(|it| match (it.a(), it.b()) {
    (Value::Dictionary(_), _) => fitting!(it.threaded, set_value, SET),

    _ => fitting!(it.threaded, replace_number, handler!(Wide, set_item, SET)),
});

pub(super) fn handler(op: Op) -> Option<Handler> {
    Some(match op {
        Op::CallBuiltin2(Builtin::Access(Access::Item), _) => GET,
        Op::SetItem { .. } => SET,
        Op::Builtin(Builtin::Access(Access::Item), Inputs { count: 4, .. }) => handler!(Near, slice),
        Op::Binary(Operator::In, _) => handler!(Wide, contains),
        _ => return None,
    })
}

fn contains(it: &mut Operands<Wide>) -> Option<Then> {
    let (is_in, steps) = match (it.a(), it.b()) {
        (key, Value::Dictionary(dictionary)) => (
            dictionary.with_entry(dictionary.try_hash_fast(key)?, key, |found| found.is_some()),
            lookup_steps(dictionary),
        ),
        (wanted, container) => (try_contains_fast(container, wanted)?, LOOKUP_STEPS),
    };
    it.spend(steps);
    it.put(is_in)
}

/// What finding a small key costs. A large dictionary does not fit in the processor's caches.
#[inline(always)]
pub(super) fn lookup_steps(dictionary: &Dictionary) -> i64 {
    if dictionary.len() < 1 << 17 { LOOKUP_STEPS } else { 4 * LOOKUP_STEPS }
}

/// The position of an index that counts from the end if it is negative.
#[inline(always)]
fn from_either_end(index: i64, length: usize) -> usize {
    if index < 0 { length.wrapping_add(index as usize) } else { index as usize }
}

#[inline(always)]
fn number_at(it: &Operands<impl Form>) -> Option<Numeric> {
    let (items, &Value::Integer(index)) = (it.a().as_items()?, it.b()) else { return None };
    Numeric::of(items.items.try_borrow_mut().ok()?.get(index as usize)?)
}

#[inline(always)]
fn item_at(it: &mut Operands<impl Form>) -> Option<Then> {
    let (items, &Value::Integer(index)) = (it.a().as_items()?, it.b()) else { return None };
    let items = items.items.try_borrow_mut().ok()?;
    let item = items.get(from_either_end(index, items.len()))?.clone();
    drop(items);
    it.put_copy(item)
}

#[inline(always)]
fn letter_at(it: &mut Operands<impl Form>) -> Option<Then> {
    it.spend(1);
    let (Value::Text(text), &Value::Integer(index)) = (it.a(), it.b()) else { return None };
    let letters = Some(text).filter(|text| text.is_plain())?.as_bytes();
    let letter = it.world.symbols.letters.known(*letters.get(from_either_end(index, letters.len()))?)?;
    it.put_copy(letter)
}

#[inline(always)]
fn value_at(it: &mut Operands<impl Form>) -> Option<Then> {
    let (Value::Dictionary(dictionary), key) = (it.a(), it.b()) else { return None };
    let hash = dictionary.try_hash_fast(key).filter(|_| !dictionary.is_set)?;
    let found = dictionary.with_entry(
        hash,
        key,
        #[inline(always)]
        |found| Some(found?.clone()),
    )?;
    it.spend(lookup_steps(dictionary));
    it.put_copy(found)
}

#[inline(always)]
fn replace_number(it: &mut Operands<impl Form>) -> Option<Then> {
    let (Value::Array(list), &Value::Integer(index)) = (it.a(), it.b()) else { return None };
    list.items
        .try_borrow_mut()
        .ok()?
        .get_mut(index as usize)?
        .set_if_alike(it.get(it.threaded.to))
        .map(|()| Then::Next)
}

#[inline(always)]
fn set_item(it: &mut Operands<Wide>) -> Option<Then> {
    let (of @ Value::Array(list), &Value::Integer(index)) = (it.a(), it.b()) else { return None };
    let mut items = list.items.try_borrow_mut().ok()?;
    let at = from_either_end(index, items.len());
    let (item, new) = (items.get_mut(at)?, it.get(it.threaded.to));
    (!new.is_nothing()).then_some(())?;
    it.world.cycles.suspect(of, new);
    let replaced = std::mem::replace(item, new.clone());
    drop(items);
    it.drop_later(replaced)
}

#[inline(always)]
fn set_value(it: &mut Operands<impl Form>) -> Option<Then> {
    let (of @ Value::Dictionary(dictionary), key) = (it.a(), it.b()) else { return None };
    let hash = dictionary.try_hash_fast(key).filter(|_| !dictionary.is_set)?;
    let value = it.copy(it.threaded.to)?;
    it.world.cycles.suspect(of, &value);
    it.world.cycles.suspect(of, key);
    dictionary.set_entry(hash, key, value);
    it.spend(lookup_steps(dictionary) + 4);
    Some(Then::Next)
}

#[inline(always)]
fn slice(it: &mut Operands<Near>) -> Option<Then> {
    let [of, start, stop, step, ..] = &it.registers[it.threaded.to.register()..] else { return None };
    if let Value::Text(text) = of
        && let Some(part) = Stride::new([start, stop, step], text.len()).ok()?.part_of(text)
    {
        it.pay_for_value();
        return it.put(Value::Text(part));
    }
    let part = part_of(of, [start, stop, step], &mut it.world.meter).ok()??;
    it.put(part)
}
