//! The common cases of the common primitives, for the inner loop. Each gives `None`, and changes nothing,
//! where the primitive itself must look at its inputs.

use super::dispatch::Banks;
use crate::ast::{Access, Builtin, Lists, Logic, Math, Operator, Trig, Typing};
use crate::drawing::sin_cos_degrees;
use crate::runtime::code::Sum;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Key, Letters, List, Other, Text, Value};

#[inline(always)]
pub(super) fn truth(value: &Value, typing: Typing) -> Option<bool> {
    match *value {
        Value::Bool(truth) => Some(truth),
        Value::Integer(integer) if typing == Typing::Objects => Some(integer != 0),
        _ => None,
    }
}

/// The result of a comparison that is kept.
#[inline(always)]
pub(super) fn truth_of(banks: &mut Banks, operator: Operator, Sum { to, a, b }: Sum) -> Option<()> {
    let holds = match (banks.get(a), banks.get(b)) {
        (Value::Number(a), Value::Number(b)) if operator.is_comparison() => operator.holds(a, b),
        (Value::Integer(a), Value::Integer(b)) if operator.is_comparison() => operator.holds(a, b),
        (a, Value::Null) if operator == Operator::Is && !a.is_nothing() => matches!(a, Value::Null),
        _ => return None,
    };
    banks.place(to).set(holds.into());
    Some(())
}

#[inline(always)]
pub(super) fn same_text(a: &Text, b: &Text, typing: Typing) -> Option<bool> {
    const LONGEST: usize = 32;
    let (x, y) = (a.as_bytes(), b.as_bytes());
    match (x.first(), y.first()) {
        _ if x.len() > LONGEST => None,
        (Some(p), Some(q))
            if p.is_ascii()
                && q.is_ascii()
                && !p.eq_ignore_ascii_case(q)
                && !(p.is_ascii_digit() && q.is_ascii_digit()) =>
        {
            Some(false)
        }
        // The letters that Logo masks are in a private area, and are no letters of the alphabet.
        (Some(0xee..), Some(letter)) | (Some(letter), Some(0xee..)) if letter.is_ascii_alphabetic() => {
            Some(false)
        }
        _ if a.is_same(b) || x == y => Some(true),
        _ => (typing == Typing::Objects).then_some(false),
    }
}

#[inline(always)]
pub(super) fn unary(builtin: Builtin, input: &Value, typing: Typing) -> Option<Value> {
    match (builtin, input) {
        (Builtin::Lists(Lists::First), Value::List(list)) => list.first(),
        (Builtin::Lists(Lists::ButFirst), Value::List(list)) => list.rest().map(Value::List),
        (Builtin::Lists(Lists::IsEmpty), Value::List(list)) => Some(list.is_empty().into()),
        (Builtin::Lists(Lists::Count), Value::Array(array)) => Some(array.len().into()),
        (Builtin::Lists(Lists::IsEmpty), Value::Number(_)) => Some(false.into()),
        (Builtin::Lists(Lists::IsEmpty), Value::Text(text)) => Some(text.is_empty().into()),
        (Builtin::Logic(Logic::Not), Value::Bool(truth)) => Some((!truth).into()),
        (Builtin::Math(Math::Negate), Value::Integer(integer)) => integer.checked_neg().map(Value::Integer),
        (Builtin::Math(Math::Negate), &Value::Number(number)) if typing == Typing::Objects => {
            Some((-number).into())
        }
        (Builtin::Math(function), &Value::Number(number))
            if typing != Typing::Objects && number.is_finite() =>
        {
            of_number(function, number).map(Value::Number)
        }
        _ => None,
    }
}

#[inline(always)]
fn of_number(function: Math, number: f64) -> Option<f64> {
    Some(
        0.0 + match function {
            Math::Negate => -number,
            Math::Abs => number.abs(),
            Math::Truncate if number.abs() < 1e15 => number as i64 as f64,
            Math::Sqrt if number >= 0.0 => number.sqrt(),
            Math::Degrees(Trig::Sin) => sin_cos_degrees(number).0,
            Math::Degrees(Trig::Cos) => sin_cos_degrees(number).1,
            _ => return None,
        },
    )
}

/// The position in an array of an index that is a whole number.
#[inline(always)]
fn position(index: f64, origin: i64) -> Option<usize> {
    let whole = index as i64;
    (whole as f64 == index).then(|| whole.wrapping_sub(origin) as usize)
}

#[inline(always)]
pub(super) fn dyadic(builtin: Builtin, a: &Value, b: &Value, letters: &mut Letters) -> Option<Value> {
    match (builtin, a, b) {
        (Builtin::Lists(Lists::Item), &Value::Number(index), Value::Array(array)) => {
            array.get(position(index, array.origin)?)
        }
        (
            Builtin::Access(Access::Item),
            Value::Array(items) | Value::Tuple(items) | Value::Vector(items),
            &Value::Integer(index),
        ) => items.get(usize::try_from(index).ok()?),
        (Builtin::Access(Access::Item), Value::Text(text), &Value::Integer(index)) if text.is_plain() => {
            Some(letters.get((*text.as_bytes().get(usize::try_from(index).ok()?)?).into()))
        }
        (
            Builtin::Access(Access::Item),
            Value::Dictionary(dictionary),
            Value::Integer(_) | Value::Text(_),
        ) if !dictionary.is_set => dictionary.get(&Key::of(b).ok()?),
        (Builtin::Logic(Logic::And), Value::Bool(a), Value::Bool(b)) => Some((*a && *b).into()),
        (Builtin::Logic(Logic::Or), Value::Bool(a), Value::Bool(b)) => Some((*a || *b).into()),
        (Builtin::Lists(Lists::Prepend), _, Value::List(rest)) if !a.is_nothing() => {
            Some(Value::List(List::prepend(a.clone(), rest.clone())))
        }
        _ => None,
    }
}

/// Only a value that holds no others is sure to close no cycle.
#[inline(always)]
fn simple(value: &Value) -> Option<Value> {
    Some(value).filter(|value| !value.may_nest() && !value.is_nothing()).cloned()
}

#[inline(always)]
pub(super) fn set_item(of: &Value, index: &Value, value: &Value, typing: Typing) -> Option<()> {
    let Value::Array(array) = of else { return None };
    let at = match *index {
        Value::Number(index) if typing != Typing::Objects => position(index, array.origin)?,
        Value::Integer(index) => usize::try_from(index).ok()?,
        _ => return None,
    };
    array.items.borrow_mut().get_mut(at)?.set(simple(value)?);
    Some(())
}

#[inline(always)]
pub(super) fn push(list: &Value, value: &Value) -> Option<()> {
    let Value::Array(array) = list else { return None };
    let mut items = array.items.borrow_mut();
    if items.len() == items.capacity() {
        return None;
    }
    items.push(simple(value)?);
    Some(())
}

#[inline(always)]
pub(super) fn cell(cell: &Value) -> Option<Value> {
    if let Other::Cell(cell) = cell.as_other()? {
        Some(&*cell.borrow()).filter(|value| !value.is_nothing()).cloned()
    } else {
        None
    }
}

#[inline(always)]
pub(super) fn field(of: &Value, name: Slot) -> Option<Value> {
    if let Value::Instance(instance) = of { instance.field(name) } else { None }
}

#[inline(always)]
pub(super) fn set_field(of: &Value, name: Slot, value: &Value) -> Option<()> {
    let Value::Instance(instance) = of else { return None };
    instance.fields.borrow_mut().iter_mut().find(|field| field.0 == name)?.1.set(simple(value)?);
    Some(())
}
