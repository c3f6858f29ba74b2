//! The module `math`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::python::builtins::aggregates::fold;
use crate::runtime::python::builtins::exact;
use crate::runtime::python::native::{Native, native, plain};
use crate::runtime::python::protocols::exceptions::{exception, value_error};
use crate::runtime::python::types::number::{hypot, integer, real, whole};
use crate::runtime::value::{Real, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

/// Declares a function of one float.
macro_rules! of_one {
    ($signature:literal, $function:path) => {
        plain($signature, |_, a| real(&a[0]).and_then(|x| checked($function(x), [x; 2]))).fast_path(|_, a| {
            let &[Value::Number(x)] = a else { return None };
            Some($function(x)).filter(|result| result.is_finite()).map(Value::Number)
        })
    };
}

pub static FUNCTIONS: &[Native] = &[
    of_one!("sin(x)", f64::sin),
    of_one!("cos(x)", f64::cos),
    of_one!("tan(x)", f64::tan),
    of_one!("asin(x)", f64::asin),
    of_one!("acos(x)", f64::acos),
    of_one!("atan(x)", f64::atan),
    of_one!("sinh(x)", f64::sinh),
    of_one!("cosh(x)", f64::cosh),
    of_one!("tanh(x)", f64::tanh),
    of_one!("asinh(x)", f64::asinh),
    of_one!("acosh(x)", f64::acosh),
    of_one!("atanh(x)", f64::atanh),
    of_one!("sqrt(x)", f64::sqrt),
    of_one!("cbrt(x)", f64::cbrt),
    of_one!("exp(x)", f64::exp),
    of_one!("exp2(x)", f64::exp2),
    of_one!("expm1(x)", f64::exp_m1),
    of_one!("log1p(x)", f64::ln_1p),
    of_one!("fabs(x)", f64::abs),
    of_one!("degrees(x)", f64::to_degrees),
    of_one!("radians(x)", f64::to_radians),
    plain("log(x base?)", |w, a| {
        let natural = logarithm(&a[0], f64::ln)?;
        a[1].given().map_or(Ok(natural.clone()), |base| {
            calculated(w, Operator::Divide, &natural, &logarithm(base, f64::ln)?)
        })
    }),
    plain("log2(x)", |_, a| logarithm(&a[0], f64::log2)),
    plain("log10(x)", |_, a| logarithm(&a[0], f64::log10)),
    plain("atan2(y x)", |_, a| of_two(a, f64::atan2)),
    plain("pow(x y)", |_, a| of_two(a, f64::powf)),
    plain("fmod(x y)", |_, a| of_two(a, |x, y| x % y)),
    plain("remainder(x y)", |_, a| of_two(a, |x, y| x - y * (x / y).round_ties_even())),
    plain("copysign(x y)", |_, a| of_two(a, f64::copysign)),
    plain("ldexp(x i)", |_, a| of_two(a, |x, exponent| x * exponent.exp2())),
    plain("floor(x)", |_, a| to_whole(&a[0], f64::floor)),
    plain("ceil(x)", |_, a| to_whole(&a[0], f64::ceil)),
    plain("trunc(x)", |_, a| to_whole(&a[0], f64::trunc)),
    plain("modf(x)", |_, a| real(&a[0]).map(|x| Value::tuple([x.fract().into(), x.trunc().into()]))),
    plain("isfinite(x)", |_, a| Ok(real(&a[0])?.is_finite().into())),
    plain("isinf(x)", |_, a| Ok(real(&a[0])?.is_infinite().into())),
    plain("isnan(x)", |_, a| Ok(real(&a[0])?.is_nan().into())),
    plain("isclose(a b * rel_tol? abs_tol?)", is_close),
    plain("hypot(*)", |_, a| Ok(hypot(&a.iter().map(real).collect::<Result<Vec<_>>>()?).into())),
    native("dist(p q)", distance),
    native("fsum(seq)", exact_sum),
    native("prod(iterable * start?)", |m, a| {
        fold(m, &a[0], a[1].given().cloned().unwrap_or(Value::Integer(1)), Operator::Multiply)
    }),
    plain("gcd(*)", |w, a| of_integers(w, a, 0, Integer::gcd)),
    plain("lcm(*)", |w, a| of_integers(w, a, 1, Integer::lcm)),
    plain("isqrt(n)", |w, a| {
        if exact(&a[0])?.is_negative() {
            Err(value_error("isqrt() argument must be nonnegative"))
        } else {
            of_integers(w, a, 0, |_, n| n.sqrt())
        }
    }),
    plain("factorial(n)", |w, a| arrangements(w, &a[0], &a[0])),
    plain("perm(n k?)", |w, a| arrangements(w, &a[0], a[1].given().unwrap_or(&a[0]))),
    plain("comb(n k)", |w, a| {
        let (all, chosen) = (integer(&a[0])?, integer(&a[1])?);
        let fewer =
            &Value::Integer(if (0..=all).contains(&chosen) { chosen.min(all - chosen) } else { chosen });
        let (ordered, orders) = (arrangements(w, &a[0], fewer)?, arrangements(w, fewer, fewer)?);
        calculated(w, Operator::FloorDivide, &ordered, &orders)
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
    if matches!(Real::of(value), Some(Real::Small(_) | Real::BigInt(_))) {
        exact(value).map(Value::large)
    } else {
        whole(rounding(real(value)?))
    }
}

fn is_close(_: &mut World, inputs: &[Value]) -> Result {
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
    let steps = from.iter().zip(&to).map(|(a, b)| Ok(real(a)? - real(b)?));
    Ok(hypot(&steps.collect::<Result<Vec<_>>>()?).into())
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
    world: &mut World,
    inputs: &[Value],
    start: i64,
    combine: fn(&BigInt, &BigInt) -> BigInt,
) -> Result {
    let step = |result: BigInt, input| {
        let next = exact(input)?;
        let bits = next.bits().max(result.bits());
        world.meter.afford_bits(64 * bits, bits).map(|()| combine(&result, &next))
    };
    inputs.iter().try_fold(start.into(), step).map(Value::large)
}

/// The ways to put `chosen` of `all` things in a row.
fn arrangements(world: &mut World, all: &Value, chosen: &Value) -> Result {
    let (all, chosen) = (integer(all)?, integer(chosen)?);
    if all.min(chosen) < 0 {
        return Err(value_error("this is not defined for negative values"));
    }
    // As many factors as fit in a word are multiplied there first.
    let (mut product, mut last) = (Value::Integer(1), 1_i64);
    for factor in ((all - chosen).max(-1)..all).map(|below| below + 1) {
        last = match last.checked_mul(factor) {
            Some(0) => return Ok(Value::Integer(0)),
            Some(fitting) => fitting,
            None => {
                product = calculated(world, Operator::Multiply, &product, &Value::Integer(last))?;
                factor
            }
        };
    }
    calculated(world, Operator::Multiply, &product, &Value::Integer(last))
}

/// For two numbers.
fn calculated(world: &mut World, operator: Operator, a: &Value, b: &Value) -> Result {
    Ok(world.calculate(operator, a, b)?.unwrap_or(Value::Null))
}
