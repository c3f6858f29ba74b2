//! The common cases of the common primitives, for the inner loop. Each gives `None`, and changes nothing,
//! where the primitive itself must look at its inputs.

use crate::ast::{Access, Builtin, Lists, Logic, Math, Trig, Typing};
use crate::drawing::sin_cos_degrees;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{List, Other, Text, Value};

#[inline(always)]
pub(super) fn truth(value: &Value, typing: Typing) -> Option<bool> {
    match value {
        Value::Bool(truth) => Some(*truth),
        _ if typing != Typing::Objects => None,
        Value::Integer(integer) => Some(*integer != 0),
        Value::Null => Some(false),
        Value::Text(text) => Some(!text.is_empty()),
        Value::Array(items) => Some(items.len() > 0),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn same_text(a: &Text, b: &Text, typing: Typing) -> Option<bool> {
    match typing {
        _ if a.is_same(b) => Some(true),
        Typing::Objects => (a.len() <= Text::SHORT).then(|| **a == **b),
        _ => a.is_alike(b),
    }
}

/// For points, and other tuples of two integers.
#[inline(always)]
pub(super) fn same_integers(a: &[Value], b: &[Value]) -> Option<bool> {
    use Value::Integer;
    let ([Integer(ax), Integer(ay)], [Integer(bx), Integer(by)]) = (a, b) else { return None };
    Some((ax, ay) == (bx, by))
}

/// A text, or the digits of a whole number if numbers are words.
#[inline(always)]
pub(super) fn spelling<'t>(
    value: &'t Value,
    has_words: bool,
    digits: &'t mut itoa::Buffer,
) -> Option<&'t str> {
    match *value {
        Value::Text(ref text) => Some(text),
        Value::Number(number) if has_words && number == f64::from(number as i32) => {
            Some(digits.format(number as i32))
        }
        _ => None,
    }
}

#[inline(always)]
pub(super) fn remainder(value: &Value, by: u32) -> Option<Value> {
    let &Value::Number(number) = value else { return None };
    crate::ast::small_natural(number).map(|whole| f64::from(whole % by).into())
}

#[inline(always)]
pub(super) fn negated(value: &Value, typing: Typing) -> Option<Value> {
    match *value {
        Value::Number(number) if typing == Typing::Objects => Some((-number).into()),
        Value::Number(number) if number.is_finite() => Some((0.0 - number).into()),
        Value::Integer(integer) => integer.checked_neg().map(Value::Integer),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn is_empty(value: &Value) -> Option<bool> {
    match value {
        Value::List(list) => Some(list.is_empty()),
        Value::Text(text) => Some(text.is_empty()),
        Value::Number(_) => Some(false),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn first(value: &Value) -> Option<Value> {
    if let Value::List(list) = value { list.first() } else { None }
}

#[inline(always)]
pub(super) fn rest(value: &Value) -> Option<List> {
    if let Value::List(list) = value { list.rest() } else { None }
}

#[inline(always)]
pub(super) fn unary(builtin: Builtin, input: &Value, typing: Typing) -> Option<Value> {
    match (builtin, input) {
        (Builtin::Lists(Lists::First), _) => first(input),
        (Builtin::Lists(Lists::ButFirst), _) => rest(input).map(Value::List),
        (Builtin::Lists(Lists::IsEmpty), _) => is_empty(input).map(Value::Bool),
        (Builtin::Lists(Lists::IsList), _) if !input.is_nothing() => {
            Some(matches!(input, Value::List(_)).into())
        }
        (Builtin::Lists(Lists::Count), Value::Array(array)) => Some(array.len().into()),
        (Builtin::Logic(Logic::Not), _) => truth(input, typing).map(|truth| (!truth).into()),
        (Builtin::Math(Math::Negate), _) => negated(input, typing),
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
    crate::ast::small_natural(index).map(|whole| i64::from(whole).wrapping_sub(origin) as usize)
}

/// The position of an index that counts from the end if it is negative.
#[inline(always)]
pub(super) fn from_either_end(index: i64, length: usize) -> usize {
    if index < 0 { length.wrapping_add(index as usize) } else { index as usize }
}

#[inline(always)]
pub(super) fn item(of: &Value, index: &Value) -> Option<Value> {
    let (Value::Array(array), &Value::Number(index)) = (of, index) else { return None };
    array.get(position(index, array.origin)?)
}

#[inline(always)]
pub(super) fn subscript(of: &Value, index: &Value) -> Option<Value> {
    let (items, &Value::Integer(index)) = (of.as_items()?, index) else { return None };
    items.get(from_either_end(index, items.len()))
}

#[inline(always)]
pub(super) fn dyadic(builtin: Builtin, a: &Value, b: &Value) -> Option<Value> {
    match (builtin, a, b) {
        (Builtin::Lists(Lists::Item), ..) => item(b, a),
        (Builtin::Access(Access::Item), ..) => subscript(a, b),
        (Builtin::Logic(Logic::And), Value::Bool(a), Value::Bool(b)) => Some((*a && *b).into()),
        (Builtin::Logic(Logic::Or), Value::Bool(a), Value::Bool(b)) => Some((*a || *b).into()),
        _ => None,
    }
}

/// Only a value that holds no others is sure to close no cycle.
#[inline(always)]
pub(super) fn simple(value: &Value) -> Option<Value> {
    if value.may_nest() || value.is_nothing() { None } else { Some(value.clone()) }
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
pub(super) fn cell(cell: &Value) -> Option<Value> {
    if let Other::Cell(cell) = cell.as_other()? {
        Some(&*cell.borrow()).filter(|value| !value.is_nothing()).cloned()
    } else {
        None
    }
}

#[inline(always)]
pub(super) fn field(of: &Value, name: Slot) -> Option<Value> {
    match of {
        Value::Instance(instance) => instance.field(name),
        Value::Class(class) => class
            .with_attribute(name, |found| simple(found).filter(|found| !matches!(found, Value::Native(_)))),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn set_field(of: &Value, name: Slot, value: &Value) -> Option<()> {
    let Value::Instance(instance) = of else { return None };
    instance.fields.borrow_mut().iter_mut().find(|field| field.0 == name)?.1.set(simple(value)?);
    Some(())
}
