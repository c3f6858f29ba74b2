//! Handlers that get and replace Logo's properties, and its variables whose names are computed.

use super::classic::{self, LOOKUP_STEPS};
use super::operands::{Near, Operands, Place, Wide};
use super::{Handler, Then, Threaded};
use crate::runtime::bytecode::Want;
use crate::runtime::classic::builtins;
use crate::runtime::classic::property_lists::PropertyList;
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::Value;

const GET: Handler = handler!(Wide, get, handler!(Wide, classic::dyadic));
const PUT: Handler = handler!(Wide, replace, handler!(Wide, add));

/// A list's names are mostly all numbers or all words, so the first name that an instruction meets decides its handler.
pub(super) const FIRST_GET: Handler =
    adapting!(|it| if let Value::Number(_) = it.b() { handler!(Wide, get_numbered, GET) } else { GET });

/// The new value is in the result's place.
pub(super) const FIRST_PUT: Handler =
    adapting!(|it| if let Value::Number(_) = it.a() { handler!(Wide, replace_numbered, PUT) } else { PUT });

pub(super) const THING: Handler = handler!(Near, thing, classic::VARIADIC);

pub(super) const MAKE: Handler = handler!(Near, make, classic::VARIADIC);

/// The slot that the first input names, if that text has been looked up before.
#[inline(always)]
fn variable(it: &Operands<Near>) -> Option<Slot> {
    if let Value::Text(name) = it.get(it.threaded.to) { name.slot() } else { None }
}

#[inline(always)]
fn thing(it: &mut Operands<Near>) -> Option<Then> {
    let value = Some(it.world.symbols.value(variable(it)?)).filter(|value| !value.is_nothing())?.clone();
    it.put_copy(value)
}

#[inline(always)]
fn make(it: &mut Operands<Near>) -> Option<Then> {
    let slot = variable(it)?;
    it.world.symbols.values[slot.index()].set_fresh(&mut it.registers[it.threaded.a.register()]);
    it.put_copy(Value::Nothing)
}

/// The list whose name is at a place, if that name has been looked up before, and the name of one of its properties.
#[inline(always)]
fn list_and_name<'o>(
    it: &'o mut Operands<Wide>,
    list: Place,
    name: Place,
) -> Option<(&'o mut PropertyList, &'o Value)> {
    let Value::Text(list) = it.get(list) else { return None };
    let list = list.slot()?;
    let Symbols { properties, values, .. } = &mut it.world.symbols;
    let name = name.slot().map_or(&it.registers[name.register()], |slot| &values[slot.index()]);
    Some((properties.get_mut(list)?, name))
}

/// The value of one that is there, and serves as an item of an array.
#[inline(always)]
fn numbered<'o>(it: &'o mut Operands<Wide>, list: Place, name: Place) -> Option<&'o mut Value> {
    let (list, &Value::Number(number)) = list_and_name(it, list, name)? else { return None };
    list.numbered(number)
}

/// The value of any that is there.
#[inline(always)]
fn named<'o>(it: &'o mut Operands<Wide>, list: Place, name: Place) -> Option<&'o mut Value> {
    it.spend(LOOKUP_STEPS);
    let Value::Text(text) = it.get(list) else { return None };
    it.world.symbols.find_text(text)?;
    let (list, name) = list_and_name(it, list, name)?;
    list.evident(name)
}

#[inline(always)]
fn get_numbered(it: &mut Operands<Wide>) -> Option<Then> {
    let value = numbered(it, it.threaded.a, it.threaded.b)?.clone();
    it.put_copy(value)
}

#[inline(always)]
fn get(it: &mut Operands<Wide>) -> Option<Then> {
    let value = named(it, it.threaded.a, it.threaded.b)?.clone();
    it.put_copy(value)
}

#[inline(always)]
fn replace_numbered(it: &mut Operands<Wide>) -> Option<Then> {
    let &Value::Number(new) = it.get(it.threaded.to) else { return None };
    numbered(it, it.threaded.b, it.threaded.a)?.set_if_plain(new.into()).then_some(Then::Next)
}

#[inline(always)]
fn replace(it: &mut Operands<Wide>) -> Option<Then> {
    let value = it.copy(it.threaded.to)?;
    named(it, it.threaded.b, it.threaded.a)?.set(value);
    Some(Then::Next)
}

#[inline(always)]
fn add(it: &mut Operands<Wide>) -> Option<Then> {
    let mut inputs = [it.copy(it.threaded.b)?, it.copy(it.threaded.a)?, it.copy(it.threaded.to)?];
    it.attempt(|it| builtins::apply_in_place(it.world, it.threaded.builtin, &mut inputs, 3, Want::Nothing))
}
