//! Arithmetic on integers of any size and on floats.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::{exception, type_error, type_name, unsupported, value_error};
use crate::ast::Operator;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::meter::Meter;
use crate::runtime::printf;
use crate::runtime::value::Value;

/// Finding a word of a quotient takes about as long as multiplying it by a number of this many bits.
const DIVISION_BITS: u64 = 320;

#[derive(Clone, Copy)]
pub(in crate::runtime) enum Real<'a> {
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
pub(in crate::runtime) fn real(value: &Value) -> Result<f64> {
    Real::of(value).ok_or_else(|| wrong("a number", value))?.float()
}

#[inline]
pub(in crate::runtime) fn integer(value: &Value) -> Result<i64> {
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
pub(in crate::runtime) fn whole(number: f64) -> Result {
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
pub(in crate::runtime) fn rounded(number: f64, decimals: i64) -> f64 {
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

fn zero_division(message: &str) -> Fault {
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
pub(in crate::runtime) fn arithmetic(
    operator: Operator,
    a: Real,
    b: Real,
    meter: &mut Meter,
) -> Result<Option<Value>> {
    if let Some(result) = on_wide(operator, a, b) {
        meter.reserve(0)?;
        return meter.steps(12).map(|()| Some(Value::wide(result)));
    }
    match (a, b) {
        (Real::Float(_), _) | (_, Real::Float(_)) => {}
        (_, Real::Small(..0)) if operator == Operator::Power => {}
        (_, Real::Large(exponent)) if operator == Operator::Power && exponent.is_negative() => {}
        (Real::Large(a), Real::Large(b)) => return on_large(operator, a, b, meter),
        (Real::Large(a), Real::Small(2)) if operator == Operator::Power => {
            return on_large(Operator::Multiply, a, a, meter);
        }
        (Real::Small(_), Real::Large(_)) if matches!(operator, Operator::Add | Operator::Multiply) => {
            return arithmetic(operator, b, a, meter);
        }
        _ => {
            if let (Real::Large(a), Real::Small(b)) = (a, b)
                && let Some(result) = with_small(operator, a, b)
            {
                let divides = matches!(operator, Operator::FloorDivide | Operator::Modulo);
                return meter
                    .afford_bits(a.bits(), if divides { DIVISION_BITS } else { 0 })
                    .map(|()| Some(result));
            }
            return a.exact().zip(b.exact()).map_or(Ok(None), |(a, b)| on_large(operator, &a, &b, meter));
        }
    }
    meter.steps(if a.float()?.abs() < 1e15 { 12 } else { 200 })?;
    Ok(on_floats(operator, a.float()?, b.float()?)?.map(Value::Number))
}

/// The common operations that need not make the second integer a large one.
fn with_small(operator: Operator, a: &BigInt, b: i64) -> Option<Value> {
    let divides_plainly = b > 0 && a.is_positive();
    Some(Value::large(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::ShiftRight if b >= 0 => a >> b,
        Operator::FloorDivide if divides_plainly => a / b,
        Operator::Modulo if divides_plainly => {
            let carry = |rest: u128, digit: u64| (rest << 64 | u128::from(digit)) % b as u128;
            return Some(Value::Integer(a.iter_u64_digits().rev().fold(0, carry) as i64));
        }
        _ => return None,
    }))
}

fn on_large(operator: Operator, a: &BigInt, b: &BigInt, meter: &mut Meter) -> Result<Option<Value>> {
    use Operator::*;
    if operator == FloorDivide
        && let Some(quotient) = short_quotient(a, b)
    {
        return meter.steps(60).map(|()| Some(Value::large(quotient.into())));
    }
    let count = b.to_u64().unwrap_or(u64::MAX);
    match operator {
        Power if a.bits() > 1 => {
            let bits = a.bits().saturating_mul(count);
            meter.afford_bits(bits, bits)?;
        }
        ShiftLeft if !a.is_zero() && !b.is_negative() => {
            meter.afford_bits(a.bits().saturating_add(count), 0)?;
        }

        FloorDivide | Modulo => {
            let quotient = a.bits().saturating_sub(b.bits()) + 1024;
            meter.afford_bits(
                quotient.max(b.bits()),
                quotient.min(b.bits()) + DIVISION_BITS * u64::from(quotient > b.bits()),
            )?;
        }
        Multiply | Divide => {
            meter.afford_bits(a.bits().max(b.bits()), a.bits().min(b.bits()))?;
        }
        _ => meter.afford_bits(a.bits().max(b.bits()), 0)?,
    }
    let result = match operator {
        Divide if b.is_zero() => return Err(zero_division("division by zero")),
        FloorDivide if b.is_zero() => return Err(zero_division("integer division or modulo by zero")),
        Modulo if b.is_zero() => return Err(zero_division("integer modulo by zero")),
        ShiftLeft | ShiftRight if b.is_negative() => return Err(value_error("negative shift count")),
        Divide => return ratio(a, b).map(|ratio| Some(ratio.into())),
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        FloorDivide => a.div_floor(b),
        Modulo if a.sign() == b.sign() => a % b,
        Modulo => a.mod_floor(b),
        Power => a.pow(b.to_u32().unwrap_or(2 + u32::from(b.is_odd()))),
        BitAnd => a & b,
        BitOr => a | b,
        BitXor => a ^ b,
        ShiftLeft => a << count,
        ShiftRight => a >> count,
        _ => return Ok(None),
    };
    Ok(Some(Value::large(result)))
}

/// That of two positive numbers of about one size, if their first bits decide it.
fn short_quotient(a: &BigInt, b: &BigInt) -> Option<u128> {
    let dropped = a
        .bits()
        .checked_sub(120)
        .filter(|_| a.is_positive() && b.is_positive() && a.bits() < b.bits() + 32)?;
    let (a, b) = ((a >> dropped).to_u128()?, (b >> dropped).to_u128()?);
    Some(a / b.checked_add(1)?).filter(|&least| least == (a + 1) / b)
}

/// `a / b`, rounded once.
fn ratio(a: &BigInt, b: &BigInt) -> Result<f64> {
    let shift = 66 + b.bits() as i64 - a.bits() as i64;
    let (quotient, rest) = (a.magnitude() << shift.max(0)).div_rem(&(b.magnitude() << (-shift).max(0)));
    let digits = (quotient.to_u128().unwrap_or(0) | u128::from(!rest.is_zero())) as f64;
    let half = |shift: i64| 2_f64.powi(-shift.clamp(-2000, 2000) as i32);
    let size = digits * half(shift / 2) * half(shift - shift / 2);
    if size.is_infinite() {
        return Err(exception("OverflowError", "integer division result too large for a float"));
    }
    Ok(if a.is_negative() == b.is_negative() { size } else { -size })
}
