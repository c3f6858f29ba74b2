//! The module `math`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::builtins::{exact, fold};
use super::native::{Native, native, on_number, to_integer};
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::objects::*;
use crate::runtime::value::Value;

pub(super) static FUNCTIONS: &[Native] = &[
    native("sin(x)", |_, a| of_one(a, f64::sin)).in_place(|x| on_number(x, f64::sin)),
    native("cos(x)", |_, a| of_one(a, f64::cos)).in_place(|x| on_number(x, f64::cos)),
    native("tan(x)", |_, a| of_one(a, f64::tan)).in_place(|x| on_number(x, f64::tan)),
    native("asin(x)", |_, a| of_one(a, f64::asin)),
    native("acos(x)", |_, a| of_one(a, f64::acos)),
    native("atan(x)", |_, a| of_one(a, f64::atan)).in_place(|x| on_number(x, f64::atan)),
    native("sinh(x)", |_, a| of_one(a, f64::sinh)),
    native("cosh(x)", |_, a| of_one(a, f64::cosh)),
    native("tanh(x)", |_, a| of_one(a, f64::tanh)),
    native("asinh(x)", |_, a| of_one(a, f64::asinh)),
    native("acosh(x)", |_, a| of_one(a, f64::acosh)),
    native("atanh(x)", |_, a| of_one(a, f64::atanh)),
    native("sqrt(x)", |_, a| of_one(a, f64::sqrt)).in_place(|x| on_number(x, f64::sqrt)),
    native("cbrt(x)", |_, a| of_one(a, f64::cbrt)),
    native("exp(x)", |_, a| of_one(a, f64::exp)).in_place(|x| on_number(x, f64::exp)),
    native("exp2(x)", |_, a| of_one(a, f64::exp2)),
    native("expm1(x)", |_, a| of_one(a, f64::exp_m1)),
    native("log1p(x)", |_, a| of_one(a, f64::ln_1p)),
    native("fabs(x)", |_, a| of_one(a, f64::abs)).in_place(|x| on_number(x, f64::abs)),
    native("degrees(x)", |_, a| of_one(a, f64::to_degrees)).in_place(|x| on_number(x, f64::to_degrees)),
    native("radians(x)", |_, a| of_one(a, f64::to_radians)).in_place(|x| on_number(x, f64::to_radians)),
    native("log(x base?)", |m, a| {
        let natural = logarithm(&a[0], f64::ln)?;
        a[1].given().map_or(Ok(natural.clone()), |base| {
            m.binary(Operator::Divide, &natural, &logarithm(base, f64::ln)?)
        })
    }),
    native("log2(x)", |_, a| logarithm(&a[0], f64::log2)),
    native("log10(x)", |_, a| logarithm(&a[0], f64::log10)),
    native("atan2(y x)", |_, a| of_two(a, f64::atan2)),
    native("pow(x y)", |_, a| of_two(a, f64::powf)),
    native("fmod(x y)", |_, a| of_two(a, |x, y| x % y)),
    native("remainder(x y)", |_, a| of_two(a, |x, y| x - y * (x / y).round_ties_even())),
    native("copysign(x y)", |_, a| of_two(a, f64::copysign)),
    native("ldexp(x i)", |_, a| of_two(a, |x, exponent| x * exponent.exp2())),
    native("floor(x)", |_, a| to_whole(&a[0], f64::floor)).in_place(|x| to_integer(x, f64::floor)),
    native("ceil(x)", |_, a| to_whole(&a[0], f64::ceil)).in_place(|x| to_integer(x, f64::ceil)),
    native("trunc(x)", |_, a| to_whole(&a[0], f64::trunc)),
    native("modf(x)", |_, a| real(&a[0]).map(|x| Value::tuple([x.fract().into(), x.trunc().into()]))),
    native("isfinite(x)", |_, a| Ok(real(&a[0])?.is_finite().into())),
    native("isinf(x)", |_, a| Ok(real(&a[0])?.is_infinite().into())),
    native("isnan(x)", |_, a| Ok(real(&a[0])?.is_nan().into())),
    native("isclose(a b * rel_tol? abs_tol?)", is_close),
    native("hypot(*)", |_, a| {
        a.iter().try_fold(0.0_f64, |length, part| Ok(length.hypot(real(part)?))).map(Value::Number)
    }),
    native("dist(p q)", distance)
        .in_place(|x| plane_distance(x).map(|length| x[0].set_number(length)).is_some()),
    native("fsum(seq)", exact_sum),
    native("prod(iterable * start?)", |m, a| {
        fold(m, &a[0], a[1].given().cloned().unwrap_or(Value::Integer(1)), Operator::Multiply)
    }),
    native("gcd(*)", |m, a| of_integers(m, a, 0, Integer::gcd)),
    native("lcm(*)", |m, a| of_integers(m, a, 1, Integer::lcm)),
    native("isqrt(n)", |m, a| {
        if exact(&a[0])?.is_negative() {
            Err(value_error("isqrt() argument must be nonnegative"))
        } else {
            of_integers(m, a, 0, |_, n| n.sqrt())
        }
    }),
    native("factorial(n)", |m, a| arrangements(m, &a[0], &a[0])),
    native("perm(n k?)", |m, a| arrangements(m, &a[0], a[1].given().unwrap_or(&a[0]))),
    native("comb(n k)", |m, a| {
        let (ordered, orders) = (arrangements(m, &a[0], &a[1])?, arrangements(m, &a[1], &a[1])?);
        m.binary(Operator::FloorDivide, &ordered, &orders)
    }),
];

#[inline]
fn checked(result: f64, inputs: [f64; 2]) -> Result {
    match result {
        _ if result.is_finite() => Ok(result.into()),
        _ if result.is_nan() && !inputs.iter().any(|input| input.is_nan()) => {
            Err(value_error("math domain error"))
        }
        _ if inputs.iter().all(|input| input.is_finite()) => {
            Err(exception("OverflowError", "math range error"))
        }
        _ => Ok(result.into()),
    }
}

#[inline]
fn of_one(inputs: &[Value], function: fn(f64) -> f64) -> Result {
    real(&inputs[0]).and_then(|x| checked(function(x), [x; 2]))
}

fn of_two(inputs: &[Value], function: fn(f64, f64) -> f64) -> Result {
    let (x, y) = (real(&inputs[0])?, real(&inputs[1])?);
    checked(function(x, y), [x, y])
}

fn logarithm(value: &Value, function: fn(f64) -> f64) -> Result {
    let excess = value.as_large().map_or(0, |large| large.bits().saturating_sub(1000));
    match value
        .as_large()
        .map_or_else(|| real(value), |large| Ok((large >> excess).to_f64().unwrap_or(0.0)))?
    {
        ..=0.0 => Err(value_error("math domain error")),
        number => Ok((function(number) + function(2.0) * excess as f64).into()),
    }
}

fn to_whole(value: &Value, rounding: fn(f64) -> f64) -> Result {
    if matches!(Real::of(value), Some(Real::Small(_) | Real::Large(_))) {
        exact(value).map(Value::large)
    } else {
        whole(rounding(real(value)?))
    }
}

fn is_close(_: &mut Machine, inputs: &[Value]) -> Result {
    let (a, b, relative, absolute) = (
        real(&inputs[0])?,
        real(&inputs[1])?,
        inputs[2].given().map_or(Ok(1e-9), real)?,
        inputs[3].given().map_or(Ok(0.0), real)?,
    );
    Ok((a == b || ((a - b).is_finite() && (a - b).abs() <= absolute.max(relative * a.abs().max(b.abs()))))
        .into())
}

fn distance(machine: &mut Machine, inputs: &[Value]) -> Result {
    let from = machine.members(&inputs[0])?;
    let to = machine.unpacked(&inputs[1], from.len(), from.len())?;
    from.iter()
        .zip(&to)
        .try_fold(0.0_f64, |length, (a, b)| Ok(length.hypot(real(a)? - real(b)?)))
        .map(Value::Number)
}

fn plane_distance(arguments: &[Value]) -> Option<f64> {
    let [from, to] = arguments else { return None };
    let ([ax, ay], [bx, by]) = (&from.as_items()?.items.borrow()[..], &to.as_items()?.items.borrow()[..])
    else {
        return None;
    };
    let step = |a, b| Some(real(a).ok()? - real(b).ok()?);
    Some(step(ax, bx)?.hypot(step(ay, by)?))
}

/// Keeps what each addition rounds away as a further term.
fn exact_sum(machine: &mut Machine, inputs: &[Value]) -> Result {
    let mut terms: Vec<f64> = Vec::new();
    machine.find(&inputs[0], |machine, member| {
        let mut total = real(member)?;
        terms.retain_mut(|term| {
            let (sum, before) = (total + *term, total);
            (total, *term) = (sum, (before - (sum - (sum - before))) + (*term - (sum - before)));
            *term != 0.0 && term.is_finite()
        });
        terms.push(total);
        machine.world.meter.items(terms.len()).map(|()| false)
    })?;
    Ok(terms.iter().fold(0.0, |sum, term| sum + term).into())
}

fn of_integers(
    machine: &mut Machine,
    inputs: &[Value],
    start: i64,
    combine: fn(&BigInt, &BigInt) -> BigInt,
) -> Result {
    let step = |result: BigInt, input| {
        let next = exact(input)?;
        let bits = next.bits().max(result.bits());
        machine.afford_bits(64 * bits, bits).map(|()| combine(&result, &next))
    };
    inputs.iter().try_fold(start.into(), step).map(Value::large)
}

/// The ways to put `chosen` of `all` things in a row.
fn arrangements(machine: &mut Machine, all: &Value, chosen: &Value) -> Result {
    let (all, chosen) = (integer(all)?, integer(chosen)?);
    if all.min(chosen) < 0 {
        return Err(value_error("this is not defined for negative values"));
    }
    ((all - chosen).max(-1)..all).try_fold(Value::Integer(1), |product, below| {
        machine.binary(Operator::Multiply, &product, &Value::Integer(below + 1))
    })
}
