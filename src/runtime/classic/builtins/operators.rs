//! Operators and logic, for whatever the machine's own instructions do not handle.

use std::mem::discriminant;

use crate::ast::{Logic, Operator, Typing};
use crate::runtime::bytecode::EXACT_INTEGERS;
use crate::runtime::fault::{Cause, ErrorCode, Result, bad_input, failure};
use crate::runtime::journal::Quirk;
use crate::runtime::value::Value;
use crate::runtime::world::World;

pub(super) fn operate(world: &mut World, operator: Operator, inputs: &[Value]) -> Result {
    let identity = Value::Number(if operator == Operator::Add { 0.0 } else { 1.0 });
    match inputs {
        [a, b] => binary(world, operator, a, b),
        _ => inputs.iter().try_fold(identity, |result, input| binary(world, operator, &result, input)),
    }
}

fn binary(world: &mut World, operator: Operator, a: &Value, b: &Value) -> Result {
    let is_strict = world.profile.typing == Typing::Strict;
    match (operator, a, b) {
        (Operator::Equal, ..) => Ok(world.equal(a, b)?.into()),
        (Operator::NotEqual, ..) => Ok((!world.equal(a, b)?).into()),
        (_, Value::Integer(a), Value::Integer(b)) if operator.is_comparison() => {
            Ok(operator.holds(a, b).into())
        }
        (_, &Value::Integer(a), &Value::Integer(b)) => integers(world, operator, a, b),
        (Operator::Add, Value::Text(_), Value::Text(_)) if is_strict => {
            super::text::join(world, &[a.clone(), b.clone()])
        }
        (Operator::Add, Value::Text(_), _) | (Operator::Add, _, Value::Text(_))
            if world.profile.mixes_types =>
        {
            super::text::join(world, &[a.clone(), b.clone()])
        }
        (Operator::Add, Value::Text(_), other) if is_strict => {
            Err(bad_input("another text to join to a text", other))
        }
        (_, Value::Text(x), Value::Text(y)) if is_strict && operator.is_comparison() => {
            world.meter.text(x.len().min(y.len()))?;
            world.relies_on(Quirk::Coerced, true);
            Ok(operator.holds(&**x, &**y).into())
        }
        _ if world.profile.mixes_types && operator.is_comparison() && discriminant(a) != discriminant(b) => {
            Ok((!world.relies_on(Quirk::Unportable("this comparison of different types"), true)).into())
        }
        _ => numbers(operator, world.number(a)?, world.number(b)?),
    }
}

fn numbers(operator: Operator, a: f64, b: f64) -> Result {
    if operator.is_comparison() {
        return Ok(operator.holds(a, b).into());
    }
    operator.on_numbers(a, b).map(Value::Number).ok_or_else(|| match operator {
        Operator::Power if a != 0.0 => {
            failure(ErrorCode::BadArithmetic, format!("{a} to the power {b} is not a finite number"))
        }
        _ => Cause::DivisionByZero.into(),
    })
}

fn integers(world: &mut World, operator: Operator, a: i64, b: i64) -> Result {
    let result = operator.on_integers(a, b);
    world.relies_on(Quirk::WIDE_INTEGER, result.is_some_and(|result| !EXACT_INTEGERS.contains(&result)));
    result.map(Value::Integer).ok_or_else(|| match b {
        0 => Cause::DivisionByZero.into(),
        _ => failure(ErrorCode::BadArithmetic, "the result does not fit in a 64-bit integer"),
    })
}

pub(super) fn logic(world: &mut World, operation: Logic, inputs: &[Value]) -> Result {
    let mut trues = || {
        inputs.iter().try_fold(0, |count, input| world.truth(input).map(|truth| count + usize::from(truth)))
    };
    Ok(match operation {
        Logic::Not => (trues()? == 0).into(),
        Logic::And => (trues()? == inputs.len()).into(),
        Logic::Or => (trues()? > 0).into(),
        Logic::Xor => (trues()? % 2 == 1).into(),
        Logic::Choose => inputs[if world.truth(&inputs[0])? { 1 } else { 2 }].clone(),
    })
}
