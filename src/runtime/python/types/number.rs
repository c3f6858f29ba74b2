//! `float`, and arithmetic on numbers of any kind.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use super::int::on_integers;
use crate::ast::Operator;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::exceptions::{exception, needed, unsupported, value_error};
use crate::runtime::value::{Real, Value, printf};

impl Real<'_> {
    #[inline(always)]
    pub fn float(self) -> Result<f64> {
        match self {
            Real::Small(integer) => Ok(integer as f64),
            Real::Float(number) => Ok(number),
            Real::BigInt(large) => float_of(large),
        }
    }
}

#[cold]
fn float_of(large: &BigInt) -> Result<f64> {
    let number = large.to_f64().filter(|number| number.is_finite());
    number.ok_or_else(|| exception("OverflowError", "int too large to convert to float"))
}

#[inline]
pub fn real(value: &Value) -> Result<f64> {
    Real::of(value).ok_or_else(|| wrong("a number", value))?.float()
}

#[inline]
pub fn integer(value: &Value) -> Result<i64> {
    match Real::of(value) {
        Some(Real::Small(integer)) => Ok(integer),
        Some(Real::BigInt(_)) => Err(unsupported("an integer beyond 64 bits in this place")),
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
    needed(wanted, got).help(help.map(String::from))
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

/// The quotient, rounded down, and the modulo, for a divisor that is not zero. A zero has the sign that CPython gives it.
fn divided(a: f64, b: f64) -> (f64, f64) {
    let (rest, modulo) = (a % b, Operator::Modulo.on_numbers(a, b).unwrap_or(f64::NAN));
    let quotient = (a - rest) / b - f64::from(modulo != rest);
    let whole = quotient.floor() + f64::from(quotient - quotient.floor() > 0.5);
    (
        if quotient == 0.0 { 0_f64.copysign(a / b) } else { whole },
        if modulo == 0.0 { 0_f64.copysign(b) } else { modulo },
    )
}

/// The length of a vector, rounded correctly in nearly all cases, as CPython's is. It keeps what each step rounds away.
pub fn hypot(parts: &[f64]) -> f64 {
    let largest = parts.iter().fold(0.0_f64, |largest, part| largest.max(part.abs()));
    if !(1e-140..1e140).contains(&largest) {
        return parts.iter().fold(0.0, |length, part| length.hypot(*part));
    }
    let (mut sum, mut error) = (0.0, 0.0);
    for &part in parts {
        let (square, before) = (part * part, sum);
        sum += square;
        error += part.mul_add(part, -square) + (before - (sum - (sum - before))) + (square - (sum - before));
    }
    let root = f64::sqrt(sum + error);
    root + ((-root).mul_add(root, sum) + error) / (2.0 * root)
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

/// `None` if the operator does not take such numbers.
pub fn arithmetic(operator: Operator, a: Real, b: Real, meter: &mut Meter) -> Result<Option<Value>> {
    if let (Real::Small(a), Real::Small(b)) = (a, b)
        && let Some(result) = operator.on_integers(a, b)
    {
        return Ok(Some(Value::Integer(result)));
    }
    match (a, b) {
        (Real::Float(_), _) | (_, Real::Float(_)) => {}
        (_, Real::Small(..0)) if operator == Operator::Power => {}
        (_, Real::BigInt(exponent)) if operator == Operator::Power && exponent.is_negative() => {}
        _ => return on_integers(operator, a, b, meter),
    }
    meter.steps(if a.float()?.abs() < 1e15 { 12 } else { 200 })?;
    Ok(on_floats(operator, a.float()?, b.float()?)?.map(Value::Number))
}
