//! Numbers of all kinds, and arithmetic on floats and on integers of up to two words.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use super::int::on_integers;
use crate::ast::Operator;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::exceptions::{exception, type_error, unsupported, value_error};
use crate::runtime::python::protocols::repr::type_name;
use crate::runtime::value::{Value, printf};

#[derive(Clone, Copy)]
pub enum Real<'a> {
    Small(i64),
    Large(&'a BigInt),
    Float(f64),
}

impl<'a> Real<'a> {
    #[inline]
    pub fn of(value: &Value) -> Option<Real<'_>> {
        match *value {
            Value::Integer(integer) => Some(Real::Small(integer)),
            Value::Number(number) => Some(Real::Float(number)),
            Value::Bool(truth) => Some(Real::Small(truth.into())),
            _ => value.as_large().map(Real::Large),
        }
    }

    #[inline]
    pub fn float(self) -> Result<f64> {
        match self {
            Real::Small(integer) => Ok(integer as f64),
            Real::Float(number) => Ok(number),
            Real::Large(large) => large
                .to_f64()
                .filter(|number| number.is_finite())
                .ok_or_else(|| exception("OverflowError", "int too large to convert to float")),
        }
    }

    /// `None` for a float.
    pub fn exact(self) -> Option<Cow<'a, BigInt>> {
        match self {
            Real::Small(integer) => Some(Cow::Owned(integer.into())),
            Real::Large(large) => Some(Cow::Borrowed(large)),
            Real::Float(_) => None,
        }
    }

    /// An integer that fits in two words.
    #[inline]
    fn wide(self) -> Option<i128> {
        match self {
            Real::Small(integer) => Some(integer.into()),
            Real::Large(large) if large.magnitude().iter_u64_digits().len() > 2 => None,
            Real::Large(large) => large.to_i128(),
            Real::Float(_) => None,
        }
    }
}

#[inline]
pub fn real(value: &Value) -> Result<f64> {
    Real::of(value).ok_or_else(|| wrong("a number", value))?.float()
}

#[inline]
pub fn integer(value: &Value) -> Result<i64> {
    match Real::of(value) {
        Some(Real::Small(integer)) => Ok(integer),
        Some(Real::Large(_)) => Err(unsupported("an integer beyond 64 bits in this place")),
        _ => Err(wrong("an integer", value)),
    }
}

#[cold]
fn wrong(wanted: &str, got: &Value) -> Fault {
    let help = match got {
        Value::Text(_) => Some("`int(…)` or `float(…)` makes a number of a string"),
        Value::Number(_) => Some("`int(…)` drops a fraction, and `//` divides without one"),
        _ => None,
    };
    type_error(format!("{wanted} is needed here, not `{}`", type_name(got))).help(help.map(String::from))
}

/// The integer of a float without its fraction.
#[inline]
pub fn whole(number: f64) -> Result {
    if number.abs() < 9e18 {
        return Ok(Value::Integer(number as i64));
    }
    let error = || {
        if number.is_nan() {
            value_error("cannot convert float NaN to integer")
        } else {
            exception("OverflowError", "cannot convert float infinity to integer")
        }
    };
    BigInt::from_f64(number).map(Value::large).ok_or_else(error)
}

/// The float nearest to `number` with so many decimals, going by its exact value.
pub fn rounded(number: f64, decimals: i64) -> f64 {
    match usize::try_from(decimals) {
        Ok(decimals) if decimals > 330 || number == number as i64 as f64 => number,
        Ok(decimals) => match printf::scaled(number.abs(), decimals) {
            // Both are exact, so the quotient is the nearest float.
            Some(scaled) => (scaled as f64 / 10_f64.powi(decimals as i32)).copysign(number),
            None => format!("{number:.decimals$}").parse().unwrap_or(number),
        },
        Err(_) => {
            let unit = 10_f64.powi(-decimals.max(-308) as i32);
            (number / unit).round_ties_even() * unit
        }
    }
}

pub fn zero_division(message: &str) -> Fault {
    exception("ZeroDivisionError", message)
}

/// The quotient, rounded down, and the rest.
fn divided(a: f64, b: f64) -> (f64, f64) {
    let rest = a % b;
    let quotient = (a - rest) / b;
    match rest {
        0.0 => (quotient.round(), 0.0_f64.copysign(b)),
        _ if (rest < 0.0) != (b < 0.0) => (quotient.round() - 1.0, rest + b),
        _ => (quotient.round(), rest),
    }
}

fn on_floats(operator: Operator, a: f64, b: f64) -> Result<Option<f64>> {
    Ok(Some(match operator {
        Operator::Divide if b == 0.0 => return Err(zero_division("float division by zero")),
        Operator::FloorDivide if b == 0.0 => return Err(zero_division("float floor division by zero")),
        Operator::Modulo if b == 0.0 => return Err(zero_division("float modulo")),
        Operator::FloorDivide => divided(a, b).0,
        Operator::Modulo => divided(a, b).1,
        Operator::Power if a == 0.0 && b < 0.0 => {
            return Err(zero_division("0.0 cannot be raised to a negative power"));
        }
        Operator::Power => match a.powf(b) {
            power if power.is_finite() || !a.is_finite() || !b.is_finite() => power,
            power if power.is_nan() => return Err(unsupported("a complex number, which this power is,")),
            _ => return Err(exception("OverflowError", "(34, 'Numerical result out of range')")),
        },
        _ => return Ok(operator.on_numbers(a, b)),
    }))
}

/// Hashes and random number generators pass 64 bits for a moment, and need not be given digits of any length for that.
#[inline]
fn on_wide(operator: Operator, a: Real, b: Real) -> Option<i128> {
    let (a, b) = (a.wide()?, b.wide()?);
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Modulo if b > 0 && b.count_ones() == 1 => Some(a & (b - 1)),
        Operator::FloorDivide if b > 0 => Some(a.div_euclid(b)),
        Operator::Modulo if b > 0 => Some(a.rem_euclid(b)),
        Operator::BitAnd => Some(a & b),
        Operator::BitOr => Some(a | b),
        Operator::BitXor => Some(a ^ b),
        Operator::ShiftRight if b >= 0 => Some(a >> b.min(127)),
        Operator::ShiftLeft if (0..127).contains(&b) => a.checked_mul(1 << b),
        Operator::Power if a == 2 && (0..127).contains(&b) => Some(1 << b),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

/// `None` if the operator does not take such numbers.
pub fn arithmetic(operator: Operator, a: Real, b: Real, meter: &mut Meter) -> Result<Option<Value>> {
    if let Some(result) = on_wide(operator, a, b) {
        meter.reserve(0)?;
        return meter.steps(12).map(|()| Some(Value::wide(result)));
    }
    match (a, b) {
        (Real::Float(_), _) | (_, Real::Float(_)) => {}
        (_, Real::Small(..0)) if operator == Operator::Power => {}
        (_, Real::Large(exponent)) if operator == Operator::Power && exponent.is_negative() => {}
        _ => return on_integers(operator, a, b, meter),
    }
    meter.steps(if a.float()?.abs() < 1e15 { 12 } else { 200 })?;
    Ok(on_floats(operator, a.float()?, b.float()?)?.map(Value::Number))
}
