//! Handlers of displays, cells and formatted texts.

use super::operands::{Form, Near, Operands, Wide};
use super::{Handler, Then, Threaded, classic};
use crate::ast;
use crate::ast::{Access, Builtin, Display, Logic, Operator};
use crate::runtime::bytecode::{Inputs, Op, Want};
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::joined;
use crate::runtime::python::types::str::specification::formatted;
use crate::runtime::value::{Array, HeapObject, Text, Value};

/// Texts and displays up to this long are small.
pub(super) const SMALL: usize = 64;

pub(super) fn handler(op: Op, threaded: &Threaded, constant: Option<&Value>) -> Option<Handler> {
    Some(match op {
        Op::Builtin(Builtin::Display(Display::List | Display::Tuple), Inputs { count, want, .. })
            if count as usize <= SMALL && want != Want::Nothing =>
        {
            handler!(Near, display)
        }
        Op::Compare { operator: Operator::Is, .. }
            if matches!(constant, Some(Value::Null)) && threaded.a.slot().is_none() =>
        {
            handler!(Near, |it| match it.a() {
                Value::Nothing => None,
                value => it.branch(matches!(value, Value::Null)),
            })
        }
        Op::Compare { operator: Operator::Is, .. } => handler!(Wide, |it| it.branch(is_same(it)?)),
        Op::Binary(Operator::Is, _) => handler!(Wide, |it| it.put(is_same(it)?)),
        Op::CallBuiltin1 { builtin: Builtin::Logic(Logic::Not), .. } => {
            handler!(Wide, |it| it.put(!it.a().try_truth_fast()?))
        }
        Op::Push(..) => fitting!(threaded, push),
        Op::Builtin(Builtin::Access(Access::Format), _) => handler!(Near, field),
        Op::Builtin(Builtin::Text(ast::Text::Join), _) => handler!(Near, join_all),
        Op::CallBuiltin2(Builtin::Text(ast::Text::Join), _) => classic::joining(threaded),

        Op::Unpack { count, rest, .. } if rest == count => fitting!(threaded, unpack),

        Op::GetCell { .. } => handler!(Wide, cell),
        Op::SetCell { .. } => handler!(Wide, set_cell),
        _ => return None,
    })
}

fn is_same(it: &Operands<Wide>) -> Option<bool> {
    (!it.a().is_nothing() && !it.b().is_nothing()).then(|| it.a().is_same(it.b()))
}

/// Fills in a field of an f-string with a number or a string.
#[inline(always)]
fn field(it: &mut Operands<Near>) -> Option<Then> {
    it.pay_for_value();
    let [value, Value::Text(conversion), Value::Text(format), ..] =
        &it.registers[it.threaded.to.register()..]
    else {
        return None;
    };
    let text = match (value, conversion.is_empty(), format.is_empty()) {
        (Value::Text(_), true, true) => return Some(Then::Next),
        (&Value::Integer(integer), true, true) => Text::of_integer(integer),
        (Value::Integer(_) | Value::Number(_), true, false) => {
            Text::new(formatted(value, format, &mut it.world.meter).ok()?)
        }
        _ => return None,
    };
    it.put(Value::Text(text))
}

/// Joins the pieces of an f-string.
#[inline(always)]
fn join_all(it: &mut Operands<Near>) -> Option<Then> {
    it.pay_for_value();
    let pieces = it.registers[it.threaded.to.register()..].get(..it.threaded.count())?;
    let text = joined(pieces, "", &mut it.world.meter).ok()?;
    it.put(text)
}

#[inline(always)]
fn display(it: &mut Operands<Near>) -> Option<Then> {
    it.pay_for_value();
    it.spend(2 + it.threaded.count() as i64);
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
    it.put(if matches!(it.threaded.builtin, Builtin::Display(Display::List)) {
        Value::Array(items)
    } else {
        Value::Tuple(items)
    })
}

#[inline(always)]
pub(super) fn append(it: &mut Operands<Near>) -> Option<Then> {
    it.world.cycles.suspect(it.get(it.threaded.to), it.a());
    push(it)?;
    it.put(Value::Null)
}

/// A list that is still being made is in no cycle.
#[inline(always)]
fn push(it: &mut Operands<impl Form>) -> Option<Then> {
    has_room_for_item(it.get(it.threaded.to), &it.world.meter).then_some(())?;
    it.get(it.threaded.to).as_items()?.push(it.copy(it.threaded.a)?);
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
fn unpack(it: &mut Operands<impl Form>) -> Option<Then> {
    it.spend(2 + it.threaded.count() as i64);
    let (items, registers) = (it.a().as_items()?.clone(), it.inputs()?);
    let items = items.items.try_borrow_mut().ok().filter(|items| items.len() == registers.len())?;
    for (register, item) in registers.iter_mut().zip(&*items) {
        if register.set_if_alike(item).is_none() {
            register.set(item.clone());
        }
    }
    Some(Then::Next)
}

#[inline(always)]
fn cell(it: &mut Operands<Wide>) -> Option<Then> {
    let HeapObject::Cell(cell) = it.a().as_heap_object()? else { return None };
    let value = Some(&*cell.borrow()).filter(|value| !value.is_nothing())?.clone();
    it.put_copy(value)
}

#[inline(always)]
fn set_cell(it: &mut Operands<Wide>) -> Option<Then> {
    let (holder, value) = (it.get(it.threaded.to), it.copy(it.threaded.a)?);
    let HeapObject::Cell(cell) = holder.as_heap_object()? else { return None };
    it.world.cycles.suspect(holder, &value);
    cell.replace(value).set(Value::Nothing);
    Some(Then::Next)
}
