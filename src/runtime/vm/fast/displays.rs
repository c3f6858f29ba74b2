//! Handlers of displays, cells and formatted texts.

use super::operands::{Form, Near, Operands, Wide};
use super::operators::{contains, is_among, is_same};
use super::{Handler, Quick, Then, classic, frameless_calls};
use crate::ast;
use crate::ast::{Access, Builtin, Display, Logic, Operator};
use crate::runtime::bytecode::{Inputs, Op, Want};
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::joined;
use crate::runtime::python::protocols::repr::evident_repr;
use crate::runtime::python::types::dict::{dictionary_of, set_of};
use crate::runtime::python::types::str::specification::formatted;
use crate::runtime::value::{Array, Other, Text, Value};

/// Texts and displays up to this long are small.
pub(super) const SMALL: usize = 64;

pub(super) fn handler(op: Op, quick: &Quick, constant: Option<&Value>) -> Option<Handler> {
    Some(match op {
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
        Op::Builtin(Builtin::Display(Display::Slice), Inputs { count: 3, .. }) => handler!(Near, |it| {
            it.afford()?;
            let parts = it.state().first_chunk_mut()?.each_mut().map(Value::take);
            it.put(Other::Slice(parts))
        }),
        Op::Dyadic(Builtin::Access(Access::Spread | Access::SpreadNamed), _) => handler!(Wide, spread),
        Op::Binary(Operator::In, _) => {
            handler!(Wide, contains, handler!(Wide, is_among, handler!(Wide, frameless_calls::contains)))
        }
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
        Op::Dyadic(Builtin::Text(ast::Text::Join), _) => classic::joining(quick),
        Op::Builtin(Builtin::Access(Access::Format), Inputs { count: 3, .. }) => handler!(Near, plain_field),
        Op::Unpack { count, rest, .. } if rest == count => handler!(Wide, unpack),
        Op::Unpack { count, rest, .. } if rest + 1 == count => handler!(Wide, unpack_first),
        Op::GetCell { .. } => handler!(Wide, cell),
        Op::SetCell { .. } => handler!(Wide, set_cell),
        _ => return None,
    })
}

/// Adds a few items, or no names, to a list that is still being made. For names, null stands for an empty one.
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

/// Makes a set or a dictionary of the inputs.
#[inline(always)]
fn keyed(it: &mut Operands<Near>, make: fn(&[Value], &mut Meter) -> Result) -> Option<Then> {
    let inputs = it.registers[it.quick.to.register()..].get(..it.quick.count())?;
    let made = make(inputs, &mut it.world.meter).ok()?;
    it.put(made)
}

/// The pieces of a formatted text.
#[inline(always)]
fn join_all(it: &mut Operands<Near>) -> Option<Then> {
    it.afford()?;
    let pieces = it.registers[it.quick.to.register()..].get(..it.quick.count())?;
    let text = joined(pieces, "", &mut it.world.meter).ok()?;
    it.put(text)
}

/// A field with a value that is no object.
#[inline(always)]
fn plain_field(it: &mut Operands<Near>) -> Option<Then> {
    it.afford()?;
    let [value, Value::Text(conversion), Value::Text(format), ..] = &it.registers[it.quick.to.register()..]
    else {
        return None;
    };
    let text = match *value {
        _ if format.is_empty() && **conversion == *"r" => evident_repr(value, &mut it.world.meter)?,
        _ if !conversion.is_empty() => return None,
        Value::Text(_) if format.is_empty() => return Some(Then::Next),
        Value::Integer(integer) if format.is_empty() => Text::of_integer(integer),
        _ if format.is_empty() => evident_repr(value, &mut it.world.meter)?,
        Value::Text(_) | Value::Integer(_) | Value::Number(_) => {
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
    let items = Array::filled(
        inputs.len(),
        #[inline(always)]
        |items| {
            for input in inputs {
                // Where the list cannot need to grow, the item is built in place.
                assert!(items.len() < items.capacity());
                items.push(input.take_fresh());
            }
        },
    );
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
    let items = items.items.try_borrow_mut().ok().filter(|items| items.len() == registers.len())?;
    for (register, item) in registers.iter_mut().zip(&*items) {
        if register.set_if_alike(item).is_none() {
            register.set(item.clone());
        }
    }
    Some(Then::Next)
}

/// The last register gets a list of the others.
#[inline(always)]
fn unpack_first(it: &mut Operands<Wide>) -> Option<Then> {
    let source = it.a().as_items()?.clone();
    let items = source.items.try_borrow().ok()?;
    let (first, others) = items.split_at_checked(it.quick.count() - 1)?;
    it.world.meter.afford_items(items.len()).ok()?;
    let (last, registers) = it.inputs()?.split_last_mut()?;
    registers.iter_mut().zip(first).for_each(|(register, item)| register.set(item.clone()));
    last.set(Value::Array(Array::filled(others.len(), |list| Array::add_copies(list, others))));
    drop(items);
    Value::Array(source).discard();
    Some(Then::Next)
}

#[inline(always)]
fn cell(it: &mut Operands<Wide>) -> Option<Then> {
    let Other::Cell(cell) = it.a().as_other()? else { return None };
    let value = Some(&*cell.borrow()).filter(|value| !value.is_nothing())?.clone();
    it.put_copy(value)
}

#[inline(always)]
fn set_cell(it: &mut Operands<Wide>) -> Option<Then> {
    let (holder, value) = (it.get(it.quick.to), it.copy(it.quick.a)?);
    let Other::Cell(cell) = holder.as_other()? else { return None };
    it.world.cycles.suspect(holder, &value);
    cell.replace(value).set(Value::Nothing);
    Some(Then::Next)
}
