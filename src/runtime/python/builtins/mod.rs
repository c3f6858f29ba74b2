//! The built-in functions.

pub mod aggregates;

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Signed;

use super::modules::system::{exit, read_line};
use super::native::kinds::Kind;
use super::native::{Native, count, done, native, on_number, only, only_letter, plain, to_integer};
use super::protocols::exceptions::{exception, type_error, value_error};
use super::protocols::items::range_length;
use super::protocols::repr::{evident_repr, type_name};
use super::protocols::sequences::{cursor, evident_iterator};
use super::protocols::{joined, string};
use super::types::number::{Real, integer, real, rounded, whole};
use super::types::str::specification::in_radix;
use crate::ast::{Math, Operator};
use crate::runtime::fault::Result;
use crate::runtime::value::{Other, Text, Value, Walk};
use crate::runtime::vm::Machine;
use crate::runtime::vm::loop_state::is_indexed;
use crate::runtime::world::World;
use aggregates::{evident_extreme, evident_sum, evidently_sorted, extreme, fold, has_evident, sorted};

// The numbers of the functions that the quick instructions know.
pub const LENGTH: usize = Kind::Builtins.first_native();
pub const ENUMERATE: usize = LENGTH + 1;
pub const ZIP: usize = LENGTH + 2;
pub const NEXT: usize = LENGTH + 3;

pub static FUNCTIONS: &[Native] = &[
    native("len(obj)", |m, a| {
        m.length(&a[0])?
            .map(count)
            .ok_or_else(|| type_error(format!("object of type '{}' has no len()", type_name(&a[0]))))
    })
    .shortcut(|w, x| match only(x)? {
        Value::Text(text) => Some(count(text.count(&mut w.meter))),
        other => evident_length(other),
    }),
    native("enumerate(iterable start?)", |m, a| {
        let start = a[1].given().map_or(Ok(0), integer)?;
        numbered(&mut m.world, &a[0], start)
            .map_or_else(|| Ok(cursor(Walk::Enumerate, start, vec![m.iterator(&a[0])?])), Ok)
    })
    .shortcut(|w, x| numbered(w, only(x)?, 0)),
    native("zip(*)", |m, a| {
        in_step(&mut m.world, a).map_or_else(|| Ok(cursor(Walk::Zip, 0, iterators(m, a)?)), Ok)
    })
    .shortcut(in_step),
    native("next(iterator default?)", next).shortcut(|w, x| {
        let mut cursor =
            x.first().filter(|_| x.len() <= 2 && w.meter.has_room(0))?.as_cursor()?.try_borrow_mut().ok()?;
        cursor.evident_next(&mut w.symbols.letters, &mut w.meter)?
    }),
    native("abs(x)", |m, a| absolute(m, &a[0])).shortcut(|_, x| match x {
        [Value::Integer(integer)] => integer.checked_abs().map(Value::Integer),
        _ => on_number(x, f64::abs),
    }),
    native("all(iterable)", |m, a| Ok(m.find(&a[0], |m, each| Ok(!m.truth(each)?))?.is_none().into()))
        .shortcut(|w, x| has_evident(w, x, false).map(|has| (!has).into())),
    native("any(iterable)", |m, a| Ok(m.find(&a[0], Machine::truth)?.is_some().into()))
        .shortcut(|w, x| has_evident(w, x, true).map(Value::from)),
    native("bin(number)", |m, a| m.field(&a[0], "", "#b")).shortcut(|w, x| with_mark(w, x, "0b", 2)),
    native("callable(obj)", |m, a| {
        Ok((matches!(Kind::of_value(&a[0]), Kind::Function | Kind::Type)
            || m.special(&a[0], "__call__").is_some())
        .into())
    }),
    plain("chr(i)", |w, a| {
        u32::try_from(integer(&a[0])?)
            .ok()
            .and_then(char::from_u32)
            .map(|letter| w.symbols.letters.get(letter))
            .ok_or_else(|| value_error("chr() arg not in range(0x110000)"))
    })
    .shortcut(|w, x| {
        if let [Value::Integer(code @ 0..128)] = *x {
            Some(w.symbols.letters.get((code as u8).into()))
        } else {
            None
        }
    }),
    plain("classmethod(function)", |_, a| Ok(Other::ClassMethod(a[0].clone()).into())),
    native("divmod(x y)", |m, a| {
        Ok(Value::pair(
            m.binary(Operator::FloorDivide, &a[0], &a[1])?,
            m.binary(Operator::Modulo, &a[0], &a[1])?,
        ))
    })
    .shortcut(|w, x| match *x {
        [Value::Integer(a), Value::Integer(b @ 1..)] if w.meter.has_room(0) => {
            Some(Value::pair(Value::Integer(a.div_euclid(b)), Value::Integer(a.rem_euclid(b))))
        }
        _ => None,
    }),
    native("exit quit(code?)", exit),
    native("filter(function iterable)", |m, a| {
        Ok(cursor(Walk::Filter, 0, vec![a[0].clone(), m.iterator(&a[1])?]))
    })
    .shortcut(|w, x| applying(w, x, Walk::Filter)),
    native("format(value format_spec?)", |m, a| {
        m.field(&a[0], "", a[1].given().map_or(Ok(""), |format| string(format).map(|text| &**text))?)
    }),
    native("getattr(object name default?)", |m, a| {
        if a[2].is_nothing() { attribute(m, a) } else { Ok(attribute_if_any(m, a)?.unwrap_or(a[2].clone())) }
    })
    .shortcut(|w, x| field(w, x.get(..2).filter(|_| x.len() <= 3)?)),
    native("hasattr(obj name)", |m, a| Ok(attribute_if_any(m, a)?.is_some().into()))
        .shortcut(|w, x| field(w, x).map(|_| true.into())),
    native("hex(number)", |m, a| m.field(&a[0], "", "#x")).shortcut(|w, x| with_mark(w, x, "0x", 16)),
    native("input(prompt?)", input),
    native("isinstance(obj classinfo)", |m, a| m.is_instance(&a[0], &a[1]).map(Value::from))
        .shortcut(is_instance),
    native("issubclass(cls classinfo)", |m, a| {
        if let Value::Class(class) = &a[0] {
            m.is_subclass(class, &a[1]).map(Value::from)
        } else {
            Err(type_error("issubclass() arg 1 must be a class"))
        }
    }),
    native("iter(object)", |m, a| {
        m.call_special(&a[0], "__iter__", &[])?.map_or_else(|| m.iterator(&a[0]), Ok)
    })
    .shortcut(|w, x| w.meter.afford_items(12).ok().and_then(|()| evident_iterator(only(x)?))),
    native("map(function iterable *)", |m, a| {
        Ok(cursor(Walk::Map, 0, [vec![a[0].clone()], iterators(m, &a[1..])?].concat()))
    })
    .shortcut(|w, x| applying(w, x, Walk::Map)),
    native("max(first second? * key? default?)", |m, a| extreme(m, a, Operator::Greater))
        .shortcut(|w, x| evident_extreme(w, x, Ordering::Greater)),
    native("min(first second? * key? default?)", |m, a| extreme(m, a, Operator::Less))
        .shortcut(|w, x| evident_extreme(w, x, Ordering::Less)),
    native("oct(number)", |m, a| m.field(&a[0], "", "#o")).shortcut(|w, x| with_mark(w, x, "0o", 8)),
    plain("ord(c)", |_, a| {
        string(&a[0])?
            .parse::<char>()
            .map(|letter| count(letter as usize))
            .map_err(|_| type_error("ord() expected a character"))
    })
    .shortcut(|_, x| Some(Value::Integer(only_letter(x)?.into()))),
    native("pow(base exp mod?)", power),
    native("print(* sep? end? file? flush?)", print),
    native("repr(obj)", |m, a| m.repr(&a[0]).map(Value::text))
        .shortcut(|w, x| evident_repr(only(x)?, &mut w.meter).map(Value::Text)),
    native("reversed(sequence)", reversed).shortcut(backward),
    native("round(number ndigits?)", round).shortcut(|w, x| match *x {
        [Value::Number(number), Value::Integer(decimals @ 0..10)] if number.abs() < 1e15 => {
            w.meter.spend(60).then(|| rounded(number, decimals).into())
        }
        _ => to_integer(x, f64::round_ties_even),
    }),
    native("setattr(obj name value)", |m, a| {
        done(m.slot_named(&a[1]).and_then(|name| m.set_attribute(&a[0], name, a[2].clone())))
    }),
    native("sorted(iterable * key? reverse?)", |m, a| sorted(m, a).map(Value::Array))
        .shortcut(evidently_sorted),
    plain("staticmethod(function)", |_, a| Ok(Other::StaticMethod(a[0].clone()).into())),
    native("sum(iterable start?)", |m, a| {
        fold(m, &a[0], a[1].given().cloned().unwrap_or(Value::Integer(0)), Operator::Add)
    })
    .shortcut(evident_sum),
    native("super(type object)", |_, a| Ok(Other::Super(a[0].clone(), a[1].clone()).into())).shortcut(
        |_, x| {
            if let [class, object] = x {
                Some(Other::Super(class.clone(), object.clone()).into())
            } else {
                None
            }
        },
    ),
];

#[inline(always)]
pub fn evident_length(value: &Value) -> Option<Value> {
    Some(count(match value {
        Value::Array(items) | Value::Tuple(items) => items.items.try_borrow().ok()?.len(),
        Value::Text(text) if text.is_plain() => text.len(),
        Value::Dictionary(dictionary) => dictionary.len(),
        _ => return None,
    }))
}

fn is_instance(_: &mut World, arguments: &[Value]) -> Option<Value> {
    let [object, classes] = arguments else { return None };
    let is_a = |class: &Value| match (object, Kind::of_value(object), class) {
        (Value::Instance(instance), _, Value::Class(class)) => Some(instance.class.is_a(class)),
        // The classes that inherit from more than `object`.
        (_, Kind::Bool | Kind::Vec2D, _) => None,
        (_, kind, Value::Class(class)) => {
            Some(Kind::of(class).is_some_and(|own| own == kind || own == Kind::Object))
        }
        _ => None,
    };
    match classes {
        Value::Tuple(few) if few.len() <= 8 => {
            few.items.borrow().iter().try_fold(false, |is, class| Some(is || is_a(class)?))
        }
        _ => is_a(classes),
    }
    .map(Value::from)
}

fn attribute(machine: &mut Machine, inputs: &[Value]) -> Result {
    machine.slot_named(&inputs[1]).and_then(|name| machine.attribute(&inputs[0], name))
}

fn attribute_if_any(machine: &mut Machine, inputs: &[Value]) -> Result<Option<Value>> {
    machine.slot_named(&inputs[1]).and_then(|name| machine.attribute_if_any(&inputs[0], name))
}

/// An instance's own, by its name.
fn field(world: &mut World, arguments: &[Value]) -> Option<Value> {
    let [Value::Instance(instance), Value::Text(name)] = arguments else { return None };
    world.meter.spend(instance.fields.borrow().len() + name.len());
    instance.field(world.symbols.find_text(name)?)
}

/// An integer that is not negative, in a radix that this mark announces.
#[inline(always)]
fn with_mark(world: &mut World, arguments: &[Value], mark: &str, radix: u32) -> Option<Value> {
    let [Value::Integer(integer @ 0..)] = *arguments else { return None };
    let digits = in_radix(integer as u64, radix);
    world.meter.afford_text(2 * digits.len()).ok()?;
    Some(Value::Text(Text::written(mark.len() + digits.len(), true, |text| {
        *text += mark;
        text.push_ascii(digits);
    })))
}

/// A `map` or a `filter` of one source.
fn applying(world: &mut World, arguments: &[Value], walk: Walk) -> Option<Value> {
    let [function, source] = arguments else { return None };
    world.meter.afford_items(24).ok()?;
    Some(cursor(walk, 0, vec![function.clone(), evident_iterator(source)?]))
}

/// An `enumerate` of a sequence.
fn numbered(world: &mut World, source: &Value, start: i64) -> Option<Value> {
    is_indexed(source).then(|| abreast(world, vec![Value::Integer(start), source.clone()]))?
}

/// A `zip` of sequences.
fn in_step(world: &mut World, sources: &[Value]) -> Option<Value> {
    sources.iter().all(is_indexed).then(|| abreast(world, sources.to_vec()))?
}

fn abreast(world: &mut World, sequences: Vec<Value>) -> Option<Value> {
    world.meter.afford_items(12 + sequences.len()).ok().filter(|()| !sequences.is_empty())?;
    Some(cursor(Walk::Abreast, 0, sequences))
}

fn iterators(machine: &mut Machine, sources: &[Value]) -> Result<Vec<Value>> {
    sources.iter().map(|source| machine.iterator(source)).collect()
}

pub fn next(machine: &mut Machine, inputs: &[Value]) -> Result {
    let default = || inputs.get(1).filter(|default| !default.is_nothing()).cloned();
    machine.advance(&inputs[0])?.or_else(default).ok_or_else(|| exception("StopIteration", ""))
}

fn absolute(machine: &mut Machine, value: &Value) -> Result {
    match (value, Real::of(value)) {
        (Value::Number(number), _) => Ok(number.abs().into()),
        (Value::Vector(parts), _) => parts
            .to_vec()
            .iter()
            .try_fold(0.0_f64, |length, part| Ok(length.hypot(real(part)?)))
            .map(Value::Number),
        (_, Some(Real::Small(small))) if small > i64::MIN => Ok(Value::Integer(small.abs())),
        (_, Some(large)) => machine.prefix(
            if large.exact().is_some_and(|large| large.is_negative()) { Math::Negate } else { Math::Plus },
            value,
        ),
        _ => machine
            .call_special(value, "__abs__", &[])?
            .ok_or_else(|| type_error(format!("bad operand type for abs(): '{}'", type_name(value)))),
    }
}

fn round(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (number, decimals) = (&inputs[0], inputs[1].given().map(integer).transpose()?);
    machine.world.meter.steps(decimals.map_or(0, |_| 60))?;
    match (number, decimals) {
        (Value::Number(number), None) => whole(number.round_ties_even()),
        (Value::Number(number), Some(decimals)) => Ok(rounded(*number, decimals).into()),
        (_, None | Some(0..)) if Real::of(number).is_some() => machine.prefix(Math::Plus, number),
        (_, Some(decimals)) if Real::of(number).is_some() => {
            let number = exact(number)?;
            machine.world.meter.afford_bits(number.bits(), number.bits())?;
            Ok(Value::large(to_nearest_power_of_ten(&number, decimals.unsigned_abs())))
        }
        _ => whole(rounded(real(number)?, decimals.unwrap_or(0))),
    }
}

/// The nearest multiple of ten to the `power`; of two, the even one.
fn to_nearest_power_of_ten(number: &BigInt, power: u64) -> BigInt {
    let unit = BigInt::from(10).pow(power.min(number.bits() + 1) as u32);
    let (count, twice_rest) = (number.abs() / &unit, number.abs() % &unit * 2);
    let goes_up = twice_rest > unit || (twice_rest == unit && count.bit(0));
    (count + u8::from(goes_up)) * unit * number.signum()
}

fn power(machine: &mut Machine, inputs: &[Value]) -> Result {
    if inputs[2].given().is_none() {
        return machine.binary(Operator::Power, &inputs[0], &inputs[1]);
    }
    if let [Value::Integer(base), Value::Integer(exponent @ 0..), Value::Integer(modulus @ 1..)] = inputs[..]
    {
        machine.world.meter.steps(8 * (64 - exponent.leading_zeros()) as usize)?;
        return Ok(Value::Integer(
            small_power(base.rem_euclid(modulus) as u64, exponent as u64, modulus as u64) as i64,
        ));
    }
    let [base, exponent, modulus]: [BigInt; 3] = [exact(&inputs[0])?, exact(&inputs[1])?, exact(&inputs[2])?];
    if modulus.bits() == 0 {
        return Err(value_error("pow() 3rd argument cannot be 0"));
    }
    machine
        .world
        .meter
        .afford_bits((64 + modulus.bits()).saturating_mul(exponent.bits()) + base.bits(), modulus.bits())?;
    let base = if exponent.is_negative() {
        base.modinv(&modulus).ok_or_else(|| value_error("base is not invertible for the given modulus"))?
    } else {
        base
    };
    Ok(Value::large(base.modpow(&exponent.abs(), &modulus)))
}

fn small_power(base: u64, exponent: u64, modulus: u64) -> u64 {
    let times = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64;
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1 % modulus, |power, bit| {
        let square = times(power, power);
        if exponent >> bit & 1 == 1 { times(square, base) } else { square }
    })
}

pub fn exact(value: &Value) -> Result<BigInt> {
    value.as_large().cloned().map_or_else(|| integer(value).map(BigInt::from), Ok)
}

fn reversed(machine: &mut Machine, inputs: &[Value]) -> Result {
    if let Some(members) = backward(&mut machine.world, inputs) {
        return Ok(members);
    }
    let backward = [&Value::Null, &Value::Null, &Value::Integer(-1)];
    let source = if matches!(Kind::of_value(&inputs[0]), Kind::Dict | Kind::View) {
        Value::array(machine.members(&inputs[0])?)
    } else {
        inputs[0].clone()
    };
    machine
        .call_special(&source, "__reversed__", &[])?
        .map_or_else(|| machine.slice(&source, backward), Ok)
        .and_then(|members| machine.iterator(&members))
}

fn backward(world: &mut World, arguments: &[Value]) -> Option<Value> {
    world.meter.afford_items(12).ok()?;
    let length = match (only(arguments)?, only(arguments)?.as_other()) {
        // It may be joined again, which then takes no more work.
        (Value::Text(text), _) if text.is_plain() && text.len() <= Text::SHORT => {
            let letters = Text::of_ascii(text.as_bytes().iter().rev().copied());
            return Some(cursor(Walk::Sequence, 0, vec![Value::Text(letters)]));
        }
        (Value::Text(text), _) if text.is_plain() => text.len(),
        (_, Some(&Other::Range { start, stop, step })) => range_length(start, stop, step),
        (sequence, _) => sequence.as_items()?.len(),
    };
    Some(cursor(Walk::Backward, length as i64, arguments.to_vec()))
}

fn print(machine: &mut Machine, inputs: &[Value]) -> Result {
    let [between, end] = [(&inputs[0], " "), (&inputs[1], "\n")]
        .map(|(given, usual)| given.given().map_or(Ok(usual), |text| string(text).map(|text| &**text)));
    let parts =
        inputs[4..].iter().map(|input| machine.str(input).map(Value::Text)).collect::<Result<Vec<_>>>()?;
    let line = [&**string(&joined(&parts, between?, &mut machine.world.meter)?)?, end?].concat();
    let Some(file) = inputs[2].given() else { return done(machine.world.write(&line)) };
    let write = attribute(machine, &[file.clone(), Value::text("write")])?;
    done(machine.call_value(&write, vec![Value::text(line)], Vec::new()))
}

fn input(machine: &mut Machine, inputs: &[Value]) -> Result {
    if !inputs[0].is_nothing() {
        let prompt = machine.str(&inputs[0])?;
        machine.world.write(&prompt)?;
    }
    let help = || Some("the program reads a line, but its standard input has ended".into());
    read_line(machine)?
        .map(Value::text)
        .ok_or_else(|| exception("EOFError", "EOF when reading a line").help(help()))
}
