//! Handlers that lengthen and shorten words and lists. Where nothing else can see the old one, they change it in place.

use std::rc::Rc;

use super::operands::{Form, Operands, Place};
use super::{Then, Threaded};
use crate::ast::{Builtin, Lists, Typing};
use crate::runtime::bytecode::Holding;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::value::{List, Text, Value};

/// Two lists of up to this many items in all are joined at once.
const SMALL: usize = 64;

/// Lets `grow` change an input that nothing reads afterwards, and makes that the result if it did.
#[inline(always)]
fn in_place(
    it: &mut Operands<impl Form>,
    input: Place,
    is_worth_a_search: bool,
    grow: impl FnOnce(&mut Value, &mut Meter) -> Result<bool>,
) -> Option<Then> {
    let to = it.threaded.to;
    let place = if input == to || it.threaded.holding == Holding::Result {
        input
    } else {
        (it.threaded.holding == Holding::Copy && it.get(input).is_same(it.get(to))).then_some(())?;
        it.place(input).set(Value::Nothing);
        to
    };
    if is_worth_a_search {
        forget_leftovers(it.get(place).address(), &mut it.registers[it.threaded.first_free.into()..]);
    }
    let (value, meter) = it.place_and_meter(place);
    match grow(value, meter) {
        Ok(true) if place == to => Some(Then::Next),
        Ok(true) => {
            let grown = it.place(place).take();
            it.put(grown)
        }
        Ok(false) => {
            *it.place(input) = it.get(place).clone();
            None
        }
        Err(fault) => it.conclude(Err(fault)),
    }
}

/// A call that has ended leaves its inputs in its registers, where they would count as other holders.
#[cold]
fn forget_leftovers(address: usize, free: &mut [Value]) {
    const SEARCHED: usize = 32;
    for leftover in free.iter_mut().take(SEARCHED).filter(|leftover| leftover.address() == address) {
        leftover.set(Value::Nothing);
    }
}

#[inline(always)]
pub(super) fn grow_text(it: &mut Operands<impl Form>) -> Option<Then> {
    if let Some(then) = grow_in_registers(it) {
        return Some(then);
    }
    let more = match (it.a(), it.b()) {
        (Value::Text(_), Value::Text(more)) => more.clone(),
        (Value::Text(_), Value::Number(_)) if it.world.profile.typing == Typing::Words => digits_of(it.b())?,
        _ => return None,
    };
    it.spend(10 + more.len() as i64 / 16);
    it.world.meter.has_room(more.len()).then_some(())?;
    let holders = 1 + usize::from(it.threaded.holding == Holding::Copy);
    let is_long = matches!(it.a(), Value::Text(text) if text.holders() > holders && text.len() > 4 * SMALL);
    in_place(
        it,
        it.threaded.a,
        is_long,
        #[inline(always)]
        |first, _| Ok(if let Value::Text(text) = first { text.grow(&more) } else { false }),
    )
}

/// The usual case, in which a variable or a result gets a few letters from elsewhere.
#[inline(always)]
fn grow_in_registers(it: &mut Operands<impl Form>) -> Option<Then> {
    let Threaded { to, a, b, holding, .. } = *it.threaded;
    ((to == a || holding == Holding::Result) && a.slot().is_none()).then_some(())?;
    let (text, more) = match b.slot() {
        Some(slot) => (&mut it.registers[a.register()], it.world.symbols.value(slot)),
        None => it.registers.get_disjoint_mut([a.register(), b.register()]).map(|[a, b]| (a, &*b)).ok()?,
    };
    let (Value::Text(text), Value::Text(more)) = (text, more) else { return None };
    (more.len() <= Text::SHORT && text.grow(more)).then_some(())?;
    it.spend(10);
    if to == a {
        return Some(Then::Next);
    }
    let grown = it.place(a).take_fresh();
    it.put(grown)
}

/// Makes one of two short texts.
#[inline(always)]
pub(super) fn join_texts(it: &mut Operands<impl Form>) -> Option<Then> {
    it.pay_for_value();
    let (Value::Text(a), Value::Text(b)) = (it.a(), it.b()) else { return None };
    let length = Some(a.len() + b.len()).filter(|&length| length <= 4 * SMALL)?;
    let joined = a.followed_by(b);
    it.spend(length as i64 / 8);
    it.put(Value::Text(joined))
}

#[inline(never)]
fn digits_of(number: &Value) -> Option<Text> {
    spelling(number, &mut itoa::Buffer::new()).map(Text::new)
}

/// A text, or the digits of a whole number.
#[inline(always)]
pub(super) fn spelling<'t>(value: &'t Value, digits: &'t mut itoa::Buffer) -> Option<&'t str> {
    match *value {
        Value::Text(ref text) => Some(text),
        Value::Number(number) if number == f64::from(number as i32) => Some(digits.format(number as i32)),
        _ => None,
    }
}

/// Makes a short text of two words.
#[inline(always)]
pub(super) fn join(it: &mut Operands<impl Form>) -> Option<Then> {
    it.pay_for_value();
    let (mut first, mut second) = (itoa::Buffer::new(), itoa::Buffer::new());
    let parts = [spelling(it.a(), &mut first)?, spelling(it.b(), &mut second)?];
    let length = Some(parts[0].len() + parts[1].len()).filter(|&length| length <= 4 * SMALL)?;
    let joined = if length <= Text::SHORT { Text::joined(&parts) } else { Text::new(parts.concat()) };
    it.spend(length as i64 / 8);
    it.put(Value::Text(joined))
}

/// `lput` and `sentence`.
#[inline(always)]
pub(super) fn grow_list(it: &mut Operands<impl Form>) -> Option<Then> {
    let is_sentence = matches!(it.threaded.builtin, Builtin::Lists(Lists::Sentence));
    let (list, more) =
        if is_sentence { (it.threaded.a, it.threaded.b) } else { (it.threaded.b, it.threaded.a) };
    it.pay_for_value();
    let more = match (it.get(list), it.copy(more)?) {
        (Value::List(_), Value::List(more)) if is_sentence => more,
        (Value::List(_), item) => List::prepend(item, List::EMPTY),
        _ => return None,
    };
    let is_shared = matches!(it.get(list), Value::List(list) if list.is_shared() && !list.is_empty());
    in_place(it, list, is_shared, |first, meter| {
        if let Value::List(list) = first { list.grow(more, meter) } else { Ok(false) }
    })
}

/// `butlast`
#[inline(always)]
pub(super) fn shrink_list(it: &mut Operands<impl Form>) -> Option<Then> {
    let Value::List(list) = it.a() else { return None };
    let is_shared = list.is_shared();
    it.spend(8);
    in_place(it, it.threaded.a, is_shared, |first, meter| {
        if let Value::List(list) = first { list.shrink(meter) } else { Ok(false) }
    })
}

/// Makes one of two small tuples, or lists that can change.
#[inline(always)]
pub(super) fn concatenate(it: &mut Operands<impl Form>) -> Option<Then> {
    it.pay_for_value();
    let (a, b) = (it.a().as_items()?, it.b().as_items()?);
    let length = Some(a.len() + b.len()).filter(|&length| length <= SMALL)?;
    let joined = if it.threaded.holding == Holding::Result && Rc::strong_count(a) == 1 {
        a.extend(b);
        it.place(it.threaded.a).take()
    } else {
        it.a().like(a.followed_by(b))
    };
    it.spend(2 * length as i64);
    it.put(joined)
}
