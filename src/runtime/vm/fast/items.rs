//! Handlers that get, set and delete the items and the slices of objects.

use super::classic::LOOKUP_STEPS;
use super::displays::SMALL;
use super::operands::{Form, Near, Numeric, Operands, Wide};
use super::{Handler, Quick, Then, frameless_calls};
use crate::ast::{Access, Builtin};
use crate::runtime::bytecode::{Inputs, Op};
use crate::runtime::python::protocols::items::{Stride, part_of};
use crate::runtime::python::types::dict::{entry, remove_entry, set_entry};
use crate::runtime::value::{Dictionary, Key, Other, Value};

const GET: Handler = adapting!(
    |it| match it.a() {
        Value::Text(text) if text.is_plain() => fitting!(it.quick, letter_at, GET),
        Value::Text(_) => handler!(Wide, any_letter_at, GET),
        Value::Dictionary(_) => fitting!(it.quick, value_at, GET),
        Value::Instance(_) => return None,
        _ if number_at(it).is_some() => fitting!(it.quick, |it| it.put_numeric(number_at(it)?), GET),
        _ => fitting!(it.quick, item_at, GET),
    },
    handler!(Wide, value_at_any_key, handler!(Wide, frameless_calls::item))
);

/// The new item is in the result's place.
const SET: Handler = adapting!(
    |it| match (it.a(), it.b()) {
        (Value::Dictionary(_), _) => fitting!(it.quick, set_value, SET),
        (Value::Instance(_), _) => handler!(Wide, frameless_calls::set_item, SET),
        (_, Value::Other(_)) => handler!(Wide, set_slice, SET),
        _ => fitting!(it.quick, replace_number, handler!(Wide, set_item, SET)),
    },
    handler!(Wide, set_value_at_any_key)
);

pub(super) fn handler(op: Op) -> Option<Handler> {
    Some(match op {
        Op::Dyadic(Builtin::Access(Access::Item), _) => GET,
        Op::SetItem { .. } => SET,
        Op::Builtin(Builtin::Access(Access::Item), Inputs { count: 4, .. }) => handler!(Near, slice),
        Op::Builtin(Builtin::Access(Access::Delete), _) => handler!(Near, delete),
        _ => return None,
    })
}

/// A large one does not fit in the processor's caches.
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
fn any_letter_at(it: &mut Operands<Wide>) -> Option<Then> {
    it.afford()?;
    let (Value::Text(text), &Value::Integer(index), meter) = it.metered() else { return None };
    let at = if index < 0 { from_either_end(index, text.count(meter)) } else { index as usize };
    let letter = text.letters(at..at.checked_add(1)?, meter).chars().next()?;
    let letter = it.world.symbols.letters.get(letter);
    it.put(letter)
}

#[inline(always)]
fn value_at(it: &mut Operands<impl Form>) -> Option<Then> {
    let (Value::Dictionary(dictionary), key) = (it.a(), it.b()) else { return None };
    let hash = Key::hash_if_small(key).filter(|_| !dictionary.is_set)?;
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
fn value_at_any_key(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Dictionary(dictionary), key, meter) = it.metered() else { return None };
    let found =
        (!dictionary.is_set && !key.is_nothing()).then(|| entry(dictionary, key, meter).ok())???;
    it.put(found)
}

#[inline(always)]
fn set_value_at_any_key(it: &mut Operands<Wide>) -> Option<Then> {
    let value = it.copy(it.quick.to).filter(|_| it.world.meter.has_room(0))?;
    matches!((it.a(), it.b()), (Value::Dictionary(dictionary), Value::Tuple(_)) if !dictionary.is_set)
        .then_some(())?;
    it.world.cycles.suspect(it.a(), &value);
    it.world.cycles.suspect(it.a(), it.b());
    let (Value::Dictionary(dictionary), key, meter) = it.metered() else { return None };
    set_entry(dictionary, key, value, meter).ok().map(|()| Then::Next)
}

#[inline(always)]
fn replace_number(it: &mut Operands<impl Form>) -> Option<Then> {
    let (Value::Array(list), &Value::Integer(index)) = (it.a(), it.b()) else { return None };
    list.items
        .try_borrow_mut()
        .ok()?
        .get_mut(index as usize)?
        .set_if_alike(it.get(it.quick.to))
        .map(|()| Then::Next)
}

#[inline(always)]
fn set_item(it: &mut Operands<Wide>) -> Option<Then> {
    let (of @ Value::Array(list), &Value::Integer(index)) = (it.a(), it.b()) else { return None };
    let mut items = list.items.try_borrow_mut().ok()?;
    let at = from_either_end(index, items.len());
    let (item, new) = (items.get_mut(at)?, it.get(it.quick.to));
    (!new.is_nothing()).then_some(())?;
    it.world.cycles.suspect(of, new);
    let replaced = std::mem::replace(item, new.clone());
    drop(items);
    it.drop_later(replaced)
}

#[inline(always)]
fn set_value(it: &mut Operands<impl Form>) -> Option<Then> {
    let (of @ Value::Dictionary(dictionary), key) = (it.a(), it.b()) else { return None };
    let hash = Key::hash_if_small(key).filter(|_| !dictionary.is_set && it.world.meter.has_room(0))?;
    let value = it.copy(it.quick.to)?;
    it.world.cycles.suspect(of, &value);
    it.world.cycles.suspect(of, key);
    dictionary.set_entry(hash, key, value);
    it.spend(lookup_steps(dictionary) + 4);
    Some(Then::Next)
}

/// For a few items in place of as many.
#[inline(always)]
fn set_slice(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Array(list), Other::Slice(parts)) = (it.a(), it.b().as_other()?) else { return None };
    let stride = Stride::new(parts.each_ref(), list.len()).ok()?;
    {
        let new = it.get(it.quick.to).as_items()?.items.try_borrow().ok()?;
        (stride.count == new.len() && new.len() <= SMALL && !new.iter().any(Value::may_nest)).then_some(())?;
        stride.assign(&mut list.items.try_borrow_mut().ok()?, &new);
    }
    it.spend(8 + stride.count as i64);
    Some(Then::Next)
}

#[inline(always)]
fn slice(it: &mut Operands<Near>) -> Option<Then> {
    let [of, start, stop, step, ..] = &it.registers[it.quick.to.register()..] else { return None };
    if let Value::Text(text) = of
        && let Some(part) = Stride::new([start, stop, step], text.len()).ok()?.part_of(text)
    {
        it.afford()?;
        return it.put(Value::Text(part));
    }
    let part = part_of(of, [start, stop, step], &mut it.world.meter).ok()??;
    it.put(part)
}

/// For a key that a dictionary has, and for an item near a list's end.
#[inline(always)]
fn delete(it: &mut Operands<Near>) -> Option<Then> {
    let removed = match &it.registers[it.quick.to.register()..] {
        [Value::Bool(false), Value::Dictionary(dictionary), key, ..] if !dictionary.is_set => {
            remove_entry(dictionary, key, &mut it.world.meter).ok()??
        }
        [Value::Bool(false), Value::Array(list), Value::Integer(index), ..] => {
            let at = from_either_end(*index, list.len());
            (1..SMALL).contains(&list.len().checked_sub(at)?).then(|| list.items.borrow_mut().remove(at))?
        }
        _ => return None,
    };
    removed.discard();
    it.spend(LOOKUP_STEPS);
    it.put(Value::Null)
}
