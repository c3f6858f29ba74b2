//! The built-in functions that go through all the members of something: sums, products and extremes.

use std::cmp::Ordering;

use crate::ast::Operator;
use crate::runtime::bytecode::EXACT_INTEGERS;
use crate::runtime::fault::Result;
use crate::runtime::python::protocols::exceptions::value_error;
use crate::runtime::value::Value;
use crate::runtime::vm::Machine;

pub fn fold(machine: &mut Machine, source: &Value, mut total: Value, operator: Operator) -> Result {
    machine.for_each(source, |machine, member| {
        match (&mut total, &member, operator) {
            (Value::Number(sum), Value::Number(next), Operator::Add) => *sum += next,
            (Value::Integer(sum), &Value::Integer(next), Operator::Add)
                if EXACT_INTEGERS.contains(&sum.saturating_add(next)) =>
            {
                *sum += next;
            }
            _ => total = machine.binary(operator, &total, &member)?,
        }
        member.discard();
        Ok(())
    })?;
    Ok(total)
}

/// `min` or `max`, which take `first, second, key, default` and further members.
pub(super) fn extreme(machine: &mut Machine, inputs: &[Value], beats: Operator) -> Result {
    let (mut best_key, mut best) = (Value::Nothing, inputs[3].clone());
    let mut consider = |machine: &mut Machine, member: Value| {
        let key =
            inputs[2].given().map_or_else(|| Ok(member.clone()), |key| machine.call_on(key, &[&member]))?;
        if best_key.is_nothing() || machine.compare(beats, &key, &best_key)? {
            best_key.set(key);
            best.set(member);
        }
        Ok(())
    };
    if inputs[1].is_nothing() {
        machine.for_each(&inputs[0], consider)?;
    } else {
        inputs[..2].iter().chain(&inputs[4..]).try_for_each(|member| consider(machine, member.clone()))?;
    }
    let name = if beats == Operator::Less { "min" } else { "max" };
    Some(best)
        .filter(|best| !best.is_nothing())
        .ok_or_else(|| value_error(format!("{name}() arg is an empty sequence")))
}

/// `min` or `max` of two numbers.
pub(super) fn try_extreme_fast(arguments: &[Value], beats: Ordering) -> Option<Value> {
    let [a, b] = arguments else { return None };
    (a.is_plain() && b.is_plain()).then_some(if b.scalar_order(a)? == Some(beats) { b } else { a }).cloned()
}
