//! Arithmetic on integers of any size.

use arrayvec::ArrayVec;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::number::{Real, zero_division};
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::exceptions::{exception, value_error};
use crate::runtime::value::{Characters, Value};

/// Finding a word of a quotient takes about as long as multiplying it by a number of this many bits.
const DIVISION_BITS: u64 = 320;

/// `None` if the operator does not take integers.
#[inline(never)]
pub fn on_integers(operator: Operator, a: Real, b: Real, meter: &mut Meter) -> Result<Option<Value>> {
    if let Some(result) = in_one_pass(operator, a, b, meter) {
        return Ok(Some(result));
    }
    match (operator, a, b) {
        (Operator::Power, Real::Large(a), Real::Small(2)) => on_large(Operator::Multiply, a, a, meter),
        (_, Real::Large(a), Real::Large(b)) => on_large(operator, a, b, meter),
        _ => a.exact().zip(b.exact()).map_or(Ok(None), |(a, b)| on_large(operator, &a, &b, meter)),
    }
}

/// The common operations with a long integer, which go through its digits once. `None` for others, and at a limit.
#[inline(always)]
pub fn in_one_pass(operator: Operator, a: Real, b: Real, meter: &mut Meter) -> Option<Value> {
    use Operator::*;
    use Real::{Large, Small};
    let (a, b) = match (operator, a, b) {
        (_, Large(a), b) | (Add | Multiply, b, Large(a)) => (a, b),
        _ => return None,
    };
    let other_bits = match (operator, b) {
        (Add | Subtract, Large(b)) => b.bits(),
        (Add | Subtract | Multiply, Small(_)) | (ShiftRight, Small(0..)) => 0,
        (FloorDivide | Modulo, Small(1..)) if a.is_positive() => 0,
        _ => return None,
    };
    let divides = matches!(operator, FloorDivide | Modulo);
    meter.afford_bits(a.bits().max(other_bits), if divides { DIVISION_BITS } else { 0 }).ok()?;
    if let (Modulo, Small(b)) = (operator, b) {
        return Some(Value::Integer(short_remainder(a, b as u64) as i64));
    }
    Some(Value::large_from(
        a,
        #[inline(always)]
        |result| match (operator, b) {
            (Add, Large(b)) => *result += b,
            (_, Large(b)) => *result -= b,
            (Add, Small(b)) => *result += b,
            (Subtract, Small(b)) => *result -= b,
            (Multiply, Small(b)) => *result *= b,
            (ShiftRight, Small(b)) => *result >>= b,
            (_, Small(b)) => *result /= b as u64,
            (_, Real::Float(_)) => {}
        },
    ))
}

fn short_remainder(a: &BigInt, b: u64) -> u64 {
    let mut digits = a.iter_u64_digits();
    if b.is_power_of_two() {
        return digits.next().unwrap_or(0) & (b - 1);
    }
    digits.rev().fold(0, |rest, digit| ((u128::from(rest) << 64 | u128::from(digit)) % u128::from(b)) as u64)
}

/// The digits of one of a few words. The general way finds each digit by a division of its own.
pub fn short_decimal(integer: &BigInt) -> Option<Characters> {
    const DIGITS: usize = 19;
    const BASE: u128 = 10_u128.pow(DIGITS as u32);
    let mut words: ArrayVec<u64, 24> = ArrayVec::new();
    integer.iter_u64_digits().try_for_each(|word| words.try_push(word)).ok()?;
    let mut groups: ArrayVec<u64, 26> = ArrayVec::new();
    while !words.is_empty() {
        let mut rest = 0;
        for word in words.iter_mut().rev() {
            let both = u128::from(rest) << 64 | u128::from(*word);
            *word = (both / BASE) as u64;
            rest = (both - u128::from(*word) * BASE) as u64;
        }
        groups.push(rest);
        words.truncate(words.len() - usize::from(words.last() == Some(&0)));
    }
    let (mut text, mut buffer) = (Characters::with_capacity(1 + DIGITS * groups.len()), itoa::Buffer::new());
    text += if integer.is_negative() { "-" } else { "" };
    text += buffer.format(groups.pop()?);
    for &group in groups.iter().rev() {
        let digits = buffer.format(group);
        text.push_many('0', DIGITS - digits.len());
        text += digits;
    }
    Some(text)
}

#[inline(never)]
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
