//! Handlers of items, displays, cells and formatted texts.

use super::operands::{Form, Near, Numeric, Operands, Wide};
use super::operators::{contains, is_among, is_same};
use super::words::{self, LOOKUP_STEPS};
use super::{Handler, Quick, Then, nesting};
use crate::ast::{self, Access, Builtin, Display, Logic, Operator};
use crate::runtime::code::{Inputs, Op, Want};
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::objects::*;

use crate::runtime::value::{Array, Dictionary, Key, Other, Text, Value};

/// Texts and displays up to this long are small.
pub(super) const SMALL: usize = 64;

pub(super) fn handler(op: Op, quick: &Quick, constant: Option<&Value>) -> Option<Handler> {
    Some(match op {
        Op::Dyadic(Builtin::Access(Access::Item), _) => {
            fitting!(quick, number_at, handler!(Wide, item, handler!(Wide, nesting::item)))
        }
        Op::SetItem { .. } => {
            fitting!(quick, replace_number, handler!(Wide, set_item, handler!(Wide, set_slice)))
        }
        Op::Builtin(Builtin::Access(Access::Item), Inputs { count: 4, .. }) => handler!(Near, slice),
        Op::Builtin(Builtin::Display(Display::List | Display::Tuple), Inputs { count, want, .. })
            if count as usize <= SMALL && want != Want::Nothing =>
        {
            handler!(Near, display)
        }
        Op::Builtin(Builtin::Display(Display::Set), _) => handler!(Near, |it| keyed(it, set_of)),
        Op::Builtin(Builtin::Display(Display::Dictionary), _) => {
            handler!(Near, |it| keyed(it, dictionary_of))
        }
        Op::Builtin(Builtin::Access(Access::Matches), _) => handler!(Near, |it| {
            let [Value::Instance(exception), Value::Class(class)] = &*it.inputs()? else { return None };
            let matches = exception.class.is_a(class);
            it.put(matches)
        }),
        Op::Builtin(Builtin::Access(Access::Delete), _) => handler!(Near, delete),
        Op::Builtin(Builtin::Display(Display::Slice), Inputs { count: 3, .. }) => handler!(Near, |it| {
            it.afford()?;
            let parts = it.state().first_chunk_mut()?.each_mut().map(Value::take);
            it.put(Other::Slice(parts))
        }),
        Op::Dyadic(Builtin::Access(Access::Spread | Access::SpreadNamed), _) => handler!(Wide, spread),
        Op::Binary(Operator::In, _) => handler!(Wide, contains, handler!(Wide, is_among)),
        Op::Compare { operator: Operator::Is, .. }
            if matches!(constant, Some(Value::Null)) && quick.a.slot().is_none() =>
        {
            handler!(Near, |it| match it.a() {
                Value::Nothing => None,
                value => it.branch(matches!(value, Value::Null)),
            })
        }
        Op::Compare { operator: Operator::Is, .. } => handler!(Wide, |it| it.branch(is_same(it)?)),
        Op::Binary(Operator::Is, _) => handler!(Wide, |it| it.put(is_same(it)?)),
        Op::Unary { builtin: Builtin::Logic(Logic::Not), .. } => {
            handler!(Wide, |it| it.put(!it.a().evident_truth()?))
        }
        Op::Push(..) => fitting!(quick, push),
        Op::Builtin(Builtin::Text(ast::Text::Join), _) => handler!(Near, join_all),
        Op::Dyadic(Builtin::Text(ast::Text::Join), _) => words::joining(quick),
        Op::Builtin(Builtin::Access(Access::Format), Inputs { count: 3, .. }) => handler!(Near, plain_field),
        Op::Unpack { count, rest, .. } if rest == count => handler!(Wide, unpack),
        Op::GetCell { .. } => handler!(Wide, cell),
        Op::SetCell { .. } => handler!(Wide, set_cell),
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
fn number_at(it: &mut Operands<impl Form>) -> Option<Then> {
    let (items, &Value::Integer(index)) = (it.a().as_items()?, it.b()) else { return None };
    let number = Numeric::of(items.items.try_borrow().ok()?.get(index as usize)?)?;
    it.put_numeric(number)
}

#[inline(always)]
fn item(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(1);
    let found = match (it.a(), it.b()) {
        (Value::Array(items) | Value::Tuple(items) | Value::Vector(items), &Value::Integer(index)) => {
            items.get(from_either_end(index, items.len()))?
        }
        (Value::Text(text), &Value::Integer(index)) if text.is_plain() => {
            let letter = *text.as_bytes().get(from_either_end(index, text.len()))?;
            let letter = it.world.symbols.letters.get(letter.into());
            return it.put_alike(letter);
        }
        (Value::Dictionary(dictionary), key) if !dictionary.is_set => {
            let found = dictionary.with_entry(Key::hash_if_small(key)?, key, |found| Some(found?.clone()))?;
            it.spend(lookup_steps(dictionary));
            found
        }
        _ => return None,
    };
    it.put(found)
}

/// The new item is in the result's place.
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
    let (of, key, value) = (it.a(), it.b(), it.copy(it.quick.to)?);
    it.world.cycles.suspect(of, &value);
    match (of, key) {
        (Value::Array(list), &Value::Integer(index)) => {
            let at = from_either_end(index, list.len());
            list.items.borrow_mut().get_mut(at)?.set(value);
        }
        (Value::Dictionary(dictionary), _) if !dictionary.is_set && it.world.meter.has_room(0) => {
            let hash = Key::hash_if_small(key)?;
            it.world.cycles.suspect(of, key);
            dictionary.set_entry(hash, key, value);
            it.spend(lookup_steps(dictionary) + 4);
        }
        _ => return None,
    }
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
        let mut items = list.items.try_borrow_mut().ok()?;
        for (at, item) in stride.positions().zip(&*new) {
            if items[at].set_if_alike(item).is_none() {
                items[at].set(item.clone());
            }
        }
    }
    it.spend(8 + stride.count as i64);
    Some(Then::Next)
}

/// Adds a few items, or no names, to a list that is still being made.
#[inline(always)]
fn spread(it: &mut Operands<Wide>) -> Option<Then> {
    it.afford()?;
    let count = match (it.quick.builtin, it.b()) {
        (Builtin::Access(Access::SpreadNamed), Value::Dictionary(names))
            if !names.is_set && names.len() == 0 =>
        {
            0
        }
        (Builtin::Access(Access::Spread), Value::Array(more) | Value::Tuple(more)) if more.len() <= SMALL => {
            it.a().as_items()?.extend(more);
            more.len()
        }
        _ => return None,
    };
    it.spend(count as i64);
    Some(Then::Next)
}

#[inline(always)]
fn slice(it: &mut Operands<Near>) -> Option<Then> {
    let [of, start, stop, step, ..] = &it.registers[it.quick.to.register()..] else { return None };
    if let Value::Text(text) = of
        && let Some(part) = Stride::new([start, stop, step], text.len()).ok()?.part_of(text)
    {
        it.afford()?;
        return it.put_alike(Value::Text(part));
    }
    let part = part_of(of, [start, stop, step], &mut it.world.meter).ok()??;
    it.put(part)
}

/// Makes a set or a dictionary of the inputs.
#[inline(always)]
fn keyed(it: &mut Operands<Near>, make: fn(&[Value], &mut Meter) -> Result) -> Option<Then> {
    let inputs = it.registers[it.quick.to.register()..].get(..it.quick.count())?;
    let made = make(inputs, &mut it.world.meter).ok()?;
    it.put(made)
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

/// The pieces of a formatted text.
#[inline(always)]
fn join_all(it: &mut Operands<Near>) -> Option<Then> {
    it.afford()?;
    let pieces = it.registers[it.quick.to.register()..].get(..it.quick.count())?;
    let text = joined(pieces, "", &mut it.world.meter).ok()?;
    it.put(text)
}

/// A field with a number or a text, and no conversion.
#[inline(always)]
fn plain_field(it: &mut Operands<Near>) -> Option<Then> {
    it.afford()?;
    let [value, Value::Text(conversion), Value::Text(format), ..] = &it.registers[it.quick.to.register()..]
    else {
        return None;
    };
    let text = match *value {
        _ if !conversion.is_empty() => return None,
        Value::Text(_) if format.is_empty() => return Some(Then::Next),
        Value::Integer(integer) if format.is_empty() => Text::of_integer(integer),
        Value::Text(_) | Value::Integer(_) | Value::Number(_) if !format.is_empty() => {
            Text::new(formatted(value, format, &mut it.world.meter).ok()?)
        }
        _ => return None,
    };
    it.put(Value::Text(text))
}

#[inline(always)]
fn display(it: &mut Operands<Near>) -> Option<Then> {
    it.afford()?;
    it.spend(2 + it.quick.count() as i64);
    let inputs = it.inputs()?;
    let items = Array::filled(inputs.len(), |items| {
        items.extend(inputs.iter().map(|_| Value::Nothing));
        for (item, input) in items.iter_mut().zip(&mut *inputs) {
            item.set_fresh(input);
        }
    });
    it.put(if matches!(it.quick.builtin, Builtin::Display(Display::List)) {
        Value::Array(items)
    } else {
        Value::Tuple(items)
    })
}

#[inline(always)]
pub(super) fn append(it: &mut Operands<Near>) -> Option<Then> {
    it.world.cycles.suspect(it.get(it.quick.to), it.a());
    push(it)?;
    it.put(Value::Null)
}

/// A list that is still being made is in no cycle.
#[inline(always)]
fn push(it: &mut Operands<impl Form>) -> Option<Then> {
    has_room_for_item(it.get(it.quick.to), &it.world.meter).then_some(())?;
    it.get(it.quick.to).as_items()?.push(it.copy(it.quick.a)?);
    Some(Then::Next)
}

/// Whether it is a list to which an item can be added within the limit.
#[inline(always)]
pub(super) fn has_room_for_item(list: &Value, meter: &Meter) -> bool {
    let Value::Array(list) = list else { return false };
    let items = list.items.try_borrow();
    items.is_ok_and(|items| items.len() < items.capacity() || meter.has_room(Array::bytes_for(items.len())))
}

#[inline(always)]
fn unpack(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(2 + it.quick.count() as i64);
    let (items, registers) = (it.a().as_items()?.clone(), it.inputs()?);
    let items = Some(items.items.borrow()).filter(|items| items.len() == registers.len())?;
    for (register, item) in registers.iter_mut().zip(&*items) {
        if register.set_if_alike(item).is_none() {
            register.set(item.clone());
        }
    }
    Some(Then::Next)
}

#[inline(always)]
fn cell(it: &mut Operands<Wide>) -> Option<Then> {
    let Other::Cell(cell) = it.a().as_other()? else { return None };
    let value = Some(&*cell.borrow()).filter(|value| !value.is_nothing())?.clone();
    it.put(value)
}

#[inline(always)]
fn set_cell(it: &mut Operands<Wide>) -> Option<Then> {
    let (holder, value) = (it.get(it.quick.to), it.copy(it.quick.a)?);
    let Other::Cell(cell) = holder.as_other()? else { return None };
    it.world.cycles.suspect(holder, &value);
    cell.replace(value).set(Value::Nothing);
    Some(Then::Next)
}
