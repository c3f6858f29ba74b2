//! The built-in functions.

use num_bigint::BigInt;
use num_traits::Signed;

use super::Kind;
use super::native::{Native, count, done, native, on_number, to_integer};
use super::system::{exit, read_line};
use crate::ast::{Math, Operator};
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::objects::*;
use crate::runtime::value::{Array, Other, Text, Value, Walk};

// The numbers of the functions that the quick instructions know.
pub(in crate::runtime) const LENGTH: usize = Kind::Builtins.first_native();
pub(in crate::runtime) const ENUMERATE: usize = LENGTH + 1;
pub(in crate::runtime) const ZIP: usize = LENGTH + 2;

pub(super) static FUNCTIONS: &[Native] = &[
    native("len(obj)", |m, a| {
        m.length(&a[0])?
            .map(count)
            .ok_or_else(|| type_error(format!("object of type '{}' has no len()", type_name(&a[0]))))
    })
    .in_place(|x| {
        if let [value] = x { evident_length(value).map(|length| value.set(length)).is_some() } else { false }
    }),
    native("enumerate(iterable start?)", |m, a| {
        Ok(cursor(Walk::Enumerate, a[1].given().map_or(Ok(0), integer)?, vec![m.iterator(&a[0])?]))
    }),
    native("zip(*)", |m, a| Ok(cursor(Walk::Zip, 0, iterators(m, a)?))),
    native("abs(x)", |m, a| absolute(m, &a[0])).in_place(|x| match x {
        [Value::Integer(integer)] => integer.checked_abs().map(|size| *integer = size).is_some(),
        _ => on_number(x, f64::abs),
    }),
    native("all(iterable)", |m, a| Ok(m.find(&a[0], |m, each| Ok(!m.truth(each)?))?.is_none().into())),
    native("any(iterable)", |m, a| Ok(m.find(&a[0], Machine::truth)?.is_some().into())),
    native("bin(number)", |m, a| m.field(&a[0], "", "#b")),
    native("callable(obj)", |m, a| {
        Ok((matches!(Kind::of_value(&a[0]), Kind::Function | Kind::Type)
            || m.special(&a[0], "__call__").is_some())
        .into())
    }),
    native("chr(i)", |m, a| {
        u32::try_from(integer(&a[0])?)
            .ok()
            .and_then(char::from_u32)
            .map(|letter| m.world.symbols.letters.get(letter))
            .ok_or_else(|| value_error("chr() arg not in range(0x110000)"))
    })
    .in_place(|x| {
        let [Value::Integer(code @ 0..128)] = *x else { return false };
        x[0].set(Value::Text(Text::of_ascii([code as u8].into_iter())));
        true
    }),
    native("classmethod(function)", |_, a| Ok(Other::ClassMethod(a[0].clone()).into())),
    native("divmod(x y)", |m, a| {
        Ok(Value::pair(
            m.binary(Operator::FloorDivide, &a[0], &a[1])?,
            m.binary(Operator::Modulo, &a[0], &a[1])?,
        ))
    }),
    native("exit quit(code?)", exit),
    native("filter(function iterable)", |m, a| {
        Ok(cursor(Walk::Filter, 0, vec![a[0].clone(), m.iterator(&a[1])?]))
    }),
    native("format(value format_spec?)", |m, a| {
        m.field(&a[0], "", a[1].given().map_or(Ok(""), |format| string(format).map(|text| &**text))?)
    }),
    native("getattr(object name default?)", |m, a| {
        if a[2].is_nothing() {
            attribute(m, a)
        } else {
            Ok(m.unless_raised("AttributeError", |m| attribute(m, a))?.unwrap_or(a[2].clone()))
        }
    }),
    native("hasattr(obj name)", |m, a| {
        Ok(m.unless_raised("AttributeError", |m| attribute(m, a))?.is_some().into())
    }),
    native("hex(number)", |m, a| m.field(&a[0], "", "#x")),
    native("input(prompt?)", input),
    native("isinstance(obj classinfo)", |m, a| m.is_instance(&a[0], &a[1]).map(Value::from))
        .in_place(is_instance),
    native("issubclass(cls classinfo)", |m, a| {
        if let Value::Class(class) = &a[0] {
            m.is_subclass(class, &a[1]).map(Value::from)
        } else {
            Err(type_error("issubclass() arg 1 must be a class"))
        }
    }),
    native("iter(object)", |m, a| {
        m.call_special(&a[0], "__iter__", &[])?.map_or_else(|| m.iterator(&a[0]), Ok)
    }),
    native("map(function iterable *)", |m, a| {
        Ok(cursor(Walk::Map, 0, [vec![a[0].clone()], iterators(m, &a[1..])?].concat()))
    }),
    native("max(first second? * key? default?)", |m, a| extreme(m, a, Operator::Greater))
        .in_place(|x| extreme_of_numbers(x, Operator::Greater)),
    native("min(first second? * key? default?)", |m, a| extreme(m, a, Operator::Less))
        .in_place(|x| extreme_of_numbers(x, Operator::Less)),
    native("next(iterator default?)", next),
    native("oct(number)", |m, a| m.field(&a[0], "", "#o")),
    native("ord(c)", |_, a| {
        string(&a[0])?
            .parse::<char>()
            .map(|letter| count(letter as usize))
            .map_err(|_| type_error("ord() expected a character"))
    })
    .in_place(|x| {
        let [Value::Text(text)] = &*x else { return false };
        if let [letter] = *text.as_bytes() {
            x[0].set_integer(letter.into());
            true
        } else {
            false
        }
    }),
    native("pow(base exp mod?)", power),
    native("print(* sep? end? file? flush?)", print),
    native("repr(obj)", |m, a| m.repr(&a[0]).map(Value::text)),
    native("reversed(sequence)", reversed).in_place(reverse_short),
    native("round(number ndigits?)", round).in_place(|x| to_integer(x, f64::round_ties_even)),
    native("setattr(obj name value)", |m, a| {
        done(m.slot_named(&a[1]).and_then(|name| m.set_attribute(&a[0], name, a[2].clone())))
    }),
    native("sorted(iterable * key? reverse?)", |m, a| sorted(m, a).map(Value::array)),
    native("staticmethod(function)", |_, a| Ok(Other::StaticMethod(a[0].clone()).into())),
    native("sum(iterable start?)", |m, a| {
        fold(m, &a[0], a[1].given().cloned().unwrap_or(Value::Integer(0)), Operator::Add)
    }),
    native("super(type object)", |_, a| Ok(Other::Super(a[0].clone(), a[1].clone()).into())).in_place(|x| {
        let [class, object] = x else { return false };
        *class = Other::Super(class.take(), object.take()).into();
        true
    }),
];

#[inline(always)]
pub(in crate::runtime) fn evident_length(value: &Value) -> Option<Value> {
    Some(count(match value {
        Value::Array(items) | Value::Tuple(items) => items.items.try_borrow().ok()?.len(),
        Value::Text(text) if text.is_plain() => text.len(),
        Value::Dictionary(dictionary) => dictionary.len(),
        _ => return None,
    }))
}

fn is_instance(arguments: &mut [Value]) -> bool {
    let [object, Value::Class(class)] = &*arguments else { return false };
    let verdict = match (object, Kind::of_value(object)) {
        (Value::Instance(instance), _) => instance.class.is_a(class),
        // The classes that inherit from more than `object`.
        (_, Kind::Bool | Kind::Vec2D) => return false,
        (_, kind) => Kind::of(class).is_some_and(|own| own == kind || own == Kind::Object),
    };
    arguments[0].set(verdict.into());
    true
}

fn attribute(machine: &mut Machine, inputs: &[Value]) -> Result {
    machine.slot_named(&inputs[1]).and_then(|name| machine.attribute(&inputs[0], name))
}

fn iterators(machine: &mut Machine, sources: &[Value]) -> Result<Vec<Value>> {
    sources.iter().map(|source| machine.iterator(source)).collect()
}

pub(super) fn next(machine: &mut Machine, inputs: &[Value]) -> Result {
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
            machine.afford_bits(number.bits(), number.bits())?;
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

pub(super) fn exact(value: &Value) -> Result<BigInt> {
    value.as_large().cloned().map_or_else(|| integer(value).map(BigInt::from), Ok)
}

pub(super) fn fold(machine: &mut Machine, source: &Value, mut total: Value, operator: Operator) -> Result {
    machine.find(source, |machine, each| {
        match (&mut total, each) {
            (Value::Number(total), &Value::Number(each)) if operator == Operator::Add => *total += each,
            (Value::Integer(total), &Value::Integer(each))
                if operator == Operator::Add && total.unsigned_abs().max(each.unsigned_abs()) < 1 << 52 =>
            {
                *total += each;
            }
            _ => total = machine.binary(operator, &total, each)?,
        }
        Ok(false)
    })?;
    Ok(total)
}

fn key_of(machine: &mut Machine, key: &Value, member: &Value) -> Result {
    key.given().map_or_else(|| Ok(member.clone()), |key| machine.call_on(key, &[member]))
}

fn extreme(machine: &mut Machine, inputs: &[Value], beats: Operator) -> Result {
    let mut best: Option<(Value, Value)> = None;
    let mut consider = |machine: &mut Machine, member: &Value| {
        let key = key_of(machine, &inputs[2], member)?;
        if best.as_ref().map_or(Ok(true), |best| machine.compare(beats, &key, &best.0))? {
            best = Some((key, member.clone()));
        }
        Ok(false)
    };
    if inputs[1].is_nothing() {
        machine.find(&inputs[0], consider)?;
    } else {
        for member in inputs[..2].iter().chain(&inputs[4..]) {
            consider(machine, member)?;
        }
    }
    let name = if beats == Operator::Less { "min" } else { "max" };
    best.map(|best| best.1)
        .or_else(|| Some(inputs[3].clone()).filter(|default| !default.is_nothing()))
        .ok_or_else(|| value_error(format!("{name}() arg is an empty sequence")))
}

/// Takes `members, key, reverse`.
pub(super) fn sorted(machine: &mut Machine, inputs: &[Value]) -> Result<Vec<Value>> {
    if inputs.len() > 3 {
        return Err(type_error("`key` and `reverse` must be given by name"));
    }
    let is_reversed = machine.flag(&inputs[2])?;
    let mut pairs = machine
        .members(&inputs[0])?
        .into_iter()
        .map(|member| Ok((key_of(machine, &inputs[1], &member)?, member)))
        .collect::<Result<Vec<_>>>()?;
    // Reversing twice keeps equal members in their order.
    if is_reversed {
        pairs.reverse();
    }
    machine.sort(&mut pairs)?;
    if is_reversed {
        pairs.reverse();
    }
    Ok(pairs.into_iter().map(|pair| pair.1).collect())
}

fn reversed(machine: &mut Machine, inputs: &[Value]) -> Result {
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

fn reverse_short(arguments: &mut [Value]) -> bool {
    let members = match &*arguments {
        [Value::Text(text)] if text.is_plain() && text.len() <= Text::SHORT => {
            Value::Text(Text::of_ascii(text.as_bytes().iter().rev().copied()))
        }
        [Value::Array(list)] if list.len() <= 8 => Value::Array(Array::filled(list.len(), |items| {
            Array::add_copies(items, list.items.borrow().iter().rev());
        })),
        _ => return false,
    };
    arguments[0].set(cursor(Walk::Sequence, 0, vec![members]));
    true
}

fn print(machine: &mut Machine, inputs: &[Value]) -> Result {
    let [between, end] = [(&inputs[0], " "), (&inputs[1], "\n")]
        .map(|(given, usual)| given.given().map_or(Ok(usual), |text| string(text).map(|text| &**text)));
    let parts =
        inputs[4..].iter().map(|input| machine.str(input).map(Value::Text)).collect::<Result<Vec<_>>>()?;
    let line = [&**string(&machine.joined(&parts, between?)?)?, end?].concat();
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

#[inline(always)]
fn extreme_of_numbers(arguments: &mut [Value], beats: Operator) -> bool {
    let best = match &*arguments {
        [only] => only.as_items().and_then(|items| best_number(&items.items.borrow(), beats)),
        several => best_number(several, beats),
    };
    best.map(|best| arguments[0].set(best)).is_some()
}

/// Of a few integers, or a few floats.
#[inline(always)]
fn best_number(numbers: &[Value], beats: Operator) -> Option<Value> {
    let (first, others) = numbers.split_first().filter(|_| numbers.len() <= 12)?;
    let best = others.iter().try_fold(first, |best, other| {
        let is_better = match (other, best) {
            (Value::Integer(other), Value::Integer(best)) => beats.holds(other, best),
            (Value::Number(other), Value::Number(best)) => beats.holds(other, best),
            _ => return None,
        };
        Some(if is_better { other } else { best })
    })?;
    match *best {
        Value::Integer(best) => Some(Value::Integer(best)),
        Value::Number(best) => Some(Value::Number(best)),
        _ => None,
    }
}
