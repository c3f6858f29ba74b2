//! The built-in functions.

pub mod aggregates;
mod eval;

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Signed;

use super::modules::system::{exit, read_line};
use super::native::kinds::Kind;
use super::native::{Native, count, done, native, plain};
use super::protocols::exceptions::{exception, type_error, value_error};
use super::protocols::repr::type_name;
use super::protocols::sequences::cursor;
use super::protocols::{joined, string};
use super::types::list::sort::sorted;
use super::types::number::{hypot, integer, real, rounded, whole};
use crate::ast::{Math, Operator};
use crate::runtime::fault::Result;
use crate::runtime::value::{HeapObject, IteratorKind, Real, Value};
use crate::runtime::vm::Machine;
use aggregates::{extreme, fold, try_extreme_fast};

/// The number of `len`, which has a superinstruction.
pub const LENGTH: usize = Kind::Builtins.first_native();

pub static FUNCTIONS: &[Native] = &[
    native("len(obj)", |m, a| {
        m.length(&a[0])?
            .map(Value::Integer)
            .ok_or_else(|| type_error(format!("object of type '{}' has no len()", type_name(&a[0]))))
    })
    .fast_path(|_, x| if let [only] = x { try_length_fast(only) } else { None }),
    native("enumerate(iterable start?)", |m, a| {
        Ok(cursor(IteratorKind::Enumerate, a[1].given().map_or(Ok(0), integer)?, vec![m.iterator(&a[0])?]))
    }),
    native("zip(*)", |m, a| Ok(cursor(IteratorKind::Zip, 0, iterators(m, a)?))),
    native("next(iterator default?)", next),
    native("abs(x)", |m, a| absolute(m, &a[0])).fast_path(|_, x| match x {
        [Value::Integer(integer)] => integer.checked_abs().map(Value::Integer),
        [Value::Number(number)] => Some(number.abs().into()),
        _ => None,
    }),
    native("all(iterable)", |m, a| Ok(m.find(&a[0], |m, each| Ok(!m.truth(each)?))?.is_none().into())),
    native("any(iterable)", |m, a| Ok(m.find(&a[0], Machine::truth)?.is_some().into())),
    native("bin(number)", |m, a| m.field(&a[0], "", "#b")),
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
    }),
    plain("classmethod(function)", |_, a| Ok(HeapObject::ClassMethod(a[0].clone()).into())),
    native("divmod(x y)", |m, a| {
        Ok(Value::pair(
            m.binary(Operator::FloorDivide, &a[0], &a[1])?,
            m.binary(Operator::Modulo, &a[0], &a[1])?,
        ))
    }),
    native("exit quit(code?)", exit),
    native("filter(function iterable)", |m, a| {
        Ok(cursor(IteratorKind::Filter, 0, vec![a[0].clone(), m.iterator(&a[1])?]))
    }),
    native("format(value format_spec?)", |m, a| {
        m.field(&a[0], "", a[1].given().map_or(Ok(""), |format| string(format).map(|text| &**text))?)
    }),
    native("getattr(object name default?)", |m, a| {
        if a[2].is_nothing() { attribute(m, a) } else { Ok(attribute_if_any(m, a)?.unwrap_or(a[2].clone())) }
    }),
    native("hasattr(obj name)", |m, a| Ok(attribute_if_any(m, a)?.is_some().into())),
    native("hash(obj)", |m, a| m.hash(&a[0]).map(|hash| Value::Integer(hash as i64))),
    native("hex(number)", |m, a| m.field(&a[0], "", "#x")),
    native("input(prompt?)", input).waiting(),
    native("isinstance(obj classinfo)", |m, a| m.is_instance(&a[0], &a[1]).map(Value::from)),
    native("issubclass(cls classinfo)", |m, a| {
        if let Value::Class(class) = &a[0] {
            m.is_subclass(class, &a[1]).map(Value::from)
        } else {
            Err(type_error("issubclass() arg 1 must be a class"))
        }
    }),
    native("id(obj)", |m, a| {
        let known = &mut m.world.python.identities;
        let next = 0x7f00_0000 + 16 * known.len();
        let number = known
            .entry((std::mem::discriminant(&a[0]), a[0].address()))
            .or_insert_with(|| (next, a[0].clone()))
            .0;
        m.world.meter.keep(if number == next { 64 } else { 0 }).map(|()| Value::Integer(number as i64))
    }),
    native("eval(source globals? locals?)", eval::eval),
    native("iter(object sentinel?)", |m, a| {
        if !a[1].is_nothing() {
            return Ok(cursor(IteratorKind::Calls, 0, a.to_vec()));
        }
        m.call_special(&a[0], "__iter__", &[])?.map_or_else(|| m.iterator(&a[0]), Ok)
    }),
    native("map(function iterable *)", |m, a| {
        Ok(cursor(IteratorKind::Map, 0, [vec![a[0].clone()], iterators(m, &a[1..])?].concat()))
    }),
    native("max(first second? * key? default?)", |m, a| extreme(m, a, Operator::Greater))
        .fast_path(|_, x| try_extreme_fast(x, Ordering::Greater)),
    native("min(first second? * key? default?)", |m, a| extreme(m, a, Operator::Less))
        .fast_path(|_, x| try_extreme_fast(x, Ordering::Less)),
    native("oct(number)", |m, a| m.field(&a[0], "", "#o")),
    plain("ord(c)", |_, a| {
        string(&a[0])?
            .parse::<char>()
            .map(|letter| count(letter as usize))
            .map_err(|_| type_error("ord() expected a character"))
    }),
    native("pow(base exp mod?)", power),
    native("print(* sep? end? file? flush?)", print),
    native("repr(obj)", |m, a| m.repr(&a[0]).map(Value::text)),
    native("reversed(sequence)", reversed),
    native("round(number ndigits?)", round),
    native("setattr(obj name value)", |m, a| {
        done(m.slot_named(&a[1]).and_then(|name| m.set_attribute(&a[0], name, a[2].clone())))
    }),
    native("sorted(iterable * key? reverse?)", |m, a| sorted(m, a).map(Value::Array)),
    plain("staticmethod(function)", |_, a| Ok(HeapObject::StaticMethod(a[0].clone()).into())),
    native("sum(iterable start?)", |m, a| {
        fold(m, &a[0], a[1].given().cloned().unwrap_or(Value::Integer(0)), Operator::Add)
    }),
    plain("super(type object)", |_, a| Ok(HeapObject::Super(a[0].clone(), a[1].clone()).into())),
];

#[inline(always)]
pub fn try_length_fast(value: &Value) -> Option<Value> {
    Some(count(match value {
        Value::Array(items) | Value::Tuple(items) => items.items.try_borrow().ok()?.len(),
        Value::Text(text) if text.is_plain() => text.len(),
        Value::Dictionary(dictionary) => dictionary.len(),
        _ => return None,
    }))
}

fn attribute(machine: &mut Machine, inputs: &[Value]) -> Result {
    machine.slot_named(&inputs[1]).and_then(|name| machine.attribute(&inputs[0], name))
}

fn attribute_if_any(machine: &mut Machine, inputs: &[Value]) -> Result<Option<Value>> {
    machine.slot_named(&inputs[1]).and_then(|name| machine.attribute_if_any(&inputs[0], name))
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
        (Value::Vector(parts), _) => {
            Ok(hypot(&parts.to_vec().iter().map(real).collect::<Result<Vec<_>>>()?).into())
        }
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

pub fn exact(value: &Value) -> Result<BigInt> {
    value.as_large().cloned().map_or_else(|| integer(value).map(BigInt::from), Ok)
}

fn reversed(machine: &mut Machine, inputs: &[Value]) -> Result {
    if let Some(items) = inputs[0].as_items() {
        return Ok(cursor(IteratorKind::Backward, items.len() as i64, inputs.to_vec()));
    }
    let backward = [&Value::Null, &Value::Null, &Value::Integer(-1)];
    let is_mapping = matches!(Kind::of_value(&inputs[0]), Kind::Dict | Kind::View);
    let source = if is_mapping { Value::array(machine.members(&inputs[0])?) } else { inputs[0].clone() };
    let own = machine.call_special(&source, "__reversed__", &[])?;
    own.map_or_else(|| machine.slice(&source, backward), Ok).and_then(|members| machine.iterator(&members))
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
    if !inputs[0].is_nothing() && machine.world.shows_prompt() {
        let prompt = machine.str(&inputs[0])?;
        machine.world.write(&prompt)?;
    }
    let help = || Some("the program reads a line, but its standard input has ended".into());
    read_line(machine)?
        .map(Value::text)
        .ok_or_else(|| exception("EOFError", "EOF when reading a line").help(help()))
}
