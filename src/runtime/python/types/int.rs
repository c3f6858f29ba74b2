//! Arithmetic on integers of any size.

use Operator::*;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::number::zero_division;
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::exceptions::{exception, value_error};
use crate::runtime::value::{Real, Value};

/// Finding a word of a quotient takes about as long as multiplying it by a number of this many bits.
const DIVISION_BITS: u64 = 320;

/// `None` if the operator does not take integers.
pub fn on_integers(operator: Operator, a: Real, b: Real, meter: &mut Meter) -> Result<Option<Value>> {
    let Some((a, b)) = a.exact().zip(b.exact()) else { return Ok(None) };
    let (a, b) = (&*a, &*b);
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
