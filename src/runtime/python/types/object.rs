//! The built-in classes that have few methods or none, and the conversions into numbers.

use num_bigint::BigInt;

use super::number::{integer, real, whole};
use crate::ast::Math;
use crate::runtime::fault::Result;
use crate::runtime::python::builtins::{exact, next};
use crate::runtime::python::native::{Native, count, done, native, nothing, plain};
use crate::runtime::python::protocols::exceptions::{type_error, value_error};
use crate::runtime::python::protocols::repr::{text_repr, type_name};
use crate::runtime::value::{HeapObject, Value};
use crate::runtime::vm::Machine;

pub static OBJECT: &[Native] = &[native("__init__(self)", nothing)];

pub static EXCEPTION: &[Native] = &[
    native("__init__(self *)", |m, a| done(m.set_arguments(&a[0], a[1..].to_vec()))),
    native("__str__(self)", |m, a| match &m.arguments_of(&a[0])?[..] {
        [] => Ok(Value::text("")),
        [key] if type_name(&a[0]) == "KeyError" => m.repr(key).map(Value::text),
        [only] => m.str(only).map(Value::Text),
        several => m.repr(&Value::tuple(several)).map(Value::text),
    }),
    native("__repr__(self)", |m, a| {
        let arguments = m.arguments_of(&a[0]).and_then(|arguments| m.repr(&Value::array(arguments)))?;
        Ok(Value::text(format!("{}({})", type_name(&a[0]), &arguments[1..arguments.len() - 1])))
    }),
];

pub static TYPE: &[Native] = &[native("__new__(object)", |m, a| Ok(Value::Class(m.class_of(&a[0]))))];

pub static INT: &[Native] = &[
    native("__new__(x? base?)", to_integer).fast_path(|_, x| match x {
        [Value::Number(number)] => whole(*number).ok(),
        [Value::Text(text)] => short_integer(text).map(Value::Integer),
        _ => None,
    }),
    plain("bit_length(self)", |_, a| match a[0] {
        Value::Integer(small) => Ok(count((u64::BITS - small.unsigned_abs().leading_zeros()) as usize)),
        _ => Ok(count(exact(&a[0])?.bits() as usize)),
    }),
    plain("bit_count(self)", |_, a| Ok(count(exact(&a[0])?.magnitude().count_ones() as usize))),
];

pub static BOOL: &[Native] = &[native("__new__(x?)", |m, a| m.flag(&a[0]).map(Value::from))];

pub static FLOAT: &[Native] = &[
    native("__new__(x?)", to_float),
    plain("is_integer(self)", |_, a| Ok((real(&a[0])?.fract() == 0.0).into())),
];

pub static RANGE: &[Native] = &[plain("__new__(start stop? step?)", |_, a| {
    let (start, stop) =
        if a[1].is_nothing() { (0, integer(&a[0])?) } else { (integer(&a[0])?, integer(&a[1])?) };
    match a[2].given().map_or(Ok(1), integer)? {
        0 => Err(value_error("range() arg 3 must not be zero")),
        step => Ok(HeapObject::Range { start, stop, step }.into()),
    }
})];

pub static SLICE: &[Native] = &[native("__new__(start stop? step?)", |_, a| {
    let order = if a[1].is_nothing() { [1, 0, 2] } else { [0, 1, 2] };
    Ok(HeapObject::Slice(order.map(|index| a[index].given().cloned().unwrap_or(Value::Null))).into())
})];

pub static PROPERTY: &[Native] = &[
    native("__new__(fget fset?)", |_, a| {
        Ok(HeapObject::Property(a[0].clone(), a[1].given().cloned().unwrap_or(Value::Null)).into())
    }),
    native("setter(self fset)", |_, a| {
        if let Some(HeapObject::Property(getter, _)) = a[0].as_heap_object() {
            Ok(HeapObject::Property(getter.clone(), a[1].clone()).into())
        } else {
            Err(type_error("a property is needed here"))
        }
    }),
];

pub static ITERATOR: &[Native] =
    &[native("__next__(self)", next), native("__iter__(self)", |_, a| Ok(a[0].clone()))];

/// A numeral without the spaces around it, and without the underscores that stand between its digits.
fn numeral(text: &str, radix: u32) -> Option<String> {
    let is_digit = |letter: char| letter.is_digit(radix);
    let text = text.trim();
    text.match_indices('_')
        .all(|(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit))
        .then(|| text.replace('_', ""))
}

fn parse_integer(text: &str, base: u32) -> Option<BigInt> {
    let text = text.trim().to_ascii_lowercase();
    let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find(|&(prefix, own)| digits.starts_with(prefix) && (base == own || base == 0));
    let (digits, radix) =
        prefixed.map_or((digits, if base == 0 { 10 } else { base }), |(_, own)| (&digits[2..], own));
    let size = BigInt::parse_bytes(
        numeral(digits, radix)
            .filter(|_| digits.starts_with(|first: char| first.is_digit(radix)))?
            .as_bytes(),
        radix,
    )?;
    Some(if text.starts_with('-') { -size } else { size })
}

fn short_integer(text: &str) -> Option<i64> {
    Some(text).filter(|text| text.len() < 18)?.parse().ok()
}

fn to_integer(machine: &mut Machine, inputs: &[Value]) -> Result {
    match (&inputs[0], inputs[1].given().map(integer).transpose()?) {
        (Value::Number(number), None) => whole(*number),
        (Value::Nothing, _) => Ok(Value::Integer(0)),
        (Value::Text(text), base @ (None | Some(0 | 2..=36))) => {
            if base.is_none()
                && let Some(small) = short_integer(text)
            {
                return Ok(Value::Integer(small));
            }
            let base = base.unwrap_or(10);
            machine.world.meter.afford_bits(64 * text.len() as u64, 4 * text.len() as u64)?;
            parse_integer(text, base as u32).map(Value::large).ok_or_else(|| {
                value_error(format!("invalid literal for int() with base {base}: {}", text_repr(text, false)))
            })
        }
        (_, Some(_)) => Err(value_error("`int` takes a base from 2 to 36, and only with a string")),
        (other, _) => machine
            .call_special(other, "__int__", &[])?
            .map_or_else(|| exact(other).and_then(|_| machine.prefix(Math::Plus, other)), Ok),
    }
}

fn to_float(machine: &mut Machine, inputs: &[Value]) -> Result {
    match &inputs[0] {
        Value::Nothing => Ok(Value::Number(0.0)),
        Value::Text(text) => {
            machine.world.meter.afford_text(8 * text.len())?;
            text.parse().ok().or_else(|| numeral(text, 10)?.parse().ok()).map(Value::Number).ok_or_else(
                || value_error(format!("could not convert string to float: {}", text_repr(text, false))),
            )
        }
        other => {
            machine.call_special(other, "__float__", &[])?.map_or_else(|| real(other).map(Value::Number), Ok)
        }
    }
}
