//! The built-in functions that go through all the members of something: sums, extremes and sorts.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::visiting_steps;
use crate::runtime::python::native::only;
use crate::runtime::python::protocols::comparison::evident_order;
use crate::runtime::python::protocols::exceptions::{type_error, value_error};
use crate::runtime::python::protocols::sequences::evident_sequence;
use crate::runtime::python::types::list::copy;
use crate::runtime::python::types::list::sort::sort_evidently;
use crate::runtime::value::{Array, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

/// Adds in place, if both are integers that stay exact as floats, or either is a float.
#[inline(always)]
fn add_evidently(total: &mut Value, more: &Value) -> Option<()> {
    match (&mut *total, more) {
        (Value::Integer(total), &Value::Integer(more)) => {
            *total = total.checked_add(more).filter(|sum| sum.unsigned_abs() <= 1 << 53)?;
        }
        (Value::Number(total), &Value::Number(more)) => *total += more,
        (Value::Number(total), &Value::Integer(more)) => *total += more as f64,
        (&mut Value::Integer(whole), &Value::Number(more)) => total.set_number(whole as f64 + more),
        (Value::Integer(total @ ..0x1_0000_0000), &Value::Bool(more)) => *total += i64::from(more),
        _ => return None,
    }
    Some(())
}

pub fn fold(machine: &mut Machine, source: &Value, mut total: Value, operator: Operator) -> Result {
    let evidently =
        |total: &mut Value, more: &Value| operator == Operator::Add && add_evidently(total, more).is_some();
    machine.reduce(source, &mut total, evidently, |machine, total, more| {
        if !evidently(total, &more) {
            let sum = machine.binary(operator, total, &more)?;
            total.set(sum);
        }
        more.discard();
        Ok(())
    })?;
    Ok(total)
}

/// What `look` makes of the members of the only argument, if that is a container whose members are there already.
#[inline(always)]
fn with_members<T>(
    world: &mut World,
    arguments: &[Value],
    look: impl FnOnce(&[Value]) -> Option<T>,
) -> Option<T> {
    let source =
        only(arguments).filter(|source| source.as_items().is_some() || source.as_view().is_some())?;
    let members = evident_sequence(source, world).ok()??;
    let steps = members.items.borrow().last().map_or(0, |last| visiting_steps(last, members.len()));
    world.meter.spend(steps * members.len());
    let result = look(&members.items.borrow());
    Value::Tuple(members).discard();
    result
}

pub fn evident_sum(world: &mut World, arguments: &[Value]) -> Option<Value> {
    with_members(world, arguments, |members| {
        let mut total = Value::Integer(0);
        members.iter().try_for_each(|member| add_evidently(&mut total, member)).map(|()| total)
    })
}

/// Whether a list or a tuple has a member of this truth.
pub fn has_evident(world: &mut World, arguments: &[Value], truth: bool) -> Option<bool> {
    let members = only(arguments)?.as_items()?.items.borrow();
    let passed = members.iter().take_while(|member| member.evident_truth() == Some(!truth)).count();
    world.meter.spend(passed);
    members.get(passed).map_or(Some(false), |member| member.evident_truth().map(|_| true))
}

/// The first of the members that no other `beats`.
#[inline(always)]
pub fn evident_extreme(world: &mut World, arguments: &[Value], beats: Ordering) -> Option<Value> {
    #[inline(always)]
    fn best(members: &[Value], beats: Ordering) -> Option<Value> {
        let (mut best, others) = members.split_first()?;
        for other in others {
            let order = match (other, best) {
                (Value::Integer(other), Value::Integer(best)) => other.cmp(best),
                (Value::Number(other), Value::Number(best)) => other.partial_cmp(best)?,
                _ => order_of_others(other, best)?,
            };
            best = if order == beats { other } else { best };
        }
        Some(best.clone())
    }
    if arguments.len() > 1 {
        best(arguments, beats)
    } else {
        with_members(world, arguments, |members| best(members, beats))
    }
}

#[inline(never)]
fn order_of_others(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (&Value::Integer(a @ -0xffff_ffff..0xffff_ffff), Value::Number(b)) => (a as f64).partial_cmp(b),
        (Value::Number(_), Value::Integer(_)) => order_of_others(b, a).map(Ordering::reverse),
        _ => evident_order(a, b),
    }
}

/// The least or the greatest member so far.
struct Best {
    key: Value,
    member: Value,
}

/// Takes `first, second, key, default` and further members.
pub fn extreme(machine: &mut Machine, inputs: &[Value], beats: Operator) -> Result {
    let key = inputs[2].given();
    let evidently = |best: &mut Best, member: &Value| {
        let Some(order) = evident_order(member, &best.key).filter(|_| key.is_none()) else { return false };
        if beats.holds(order, Ordering::Equal) {
            best.key.set(member.clone());
            best.member.set(member.clone());
        }
        true
    };
    let consider = |machine: &mut Machine, best: &mut Best, mut member: Value| {
        let mut key = key.map_or_else(|| Ok(member.clone()), |key| machine.call_on(key, &[&member]))?;
        if best.key.is_nothing() || machine.compare(beats, &key, &best.key)? {
            best.key.set(key.take());
            best.member.set(member.take());
        }
        key.discard();
        member.discard();
        Ok(())
    };
    let mut best = Best { key: Value::Nothing, member: inputs[3].clone() };
    if inputs[1].is_nothing() {
        machine.reduce(&inputs[0], &mut best, evidently, consider)?;
    } else {
        for member in inputs[..2].iter().chain(&inputs[4..]) {
            consider(machine, &mut best, member.clone())?;
        }
    }
    let name = if beats == Operator::Less { "min" } else { "max" };
    Some(best.member)
        .filter(|best| !best.is_nothing())
        .ok_or_else(|| value_error(format!("{name}() arg is an empty sequence")))
}

pub fn evidently_sorted(world: &mut World, arguments: &[Value]) -> Option<Value> {
    let sorted = copy(world, only(arguments)?)?;
    let is_sorted = sort_evidently(&mut sorted.items.borrow_mut(), &mut world.meter).ok()?;
    is_sorted.then_some(Value::Array(sorted))
}

/// Takes `members, key, reverse`.
pub fn sorted(machine: &mut Machine, inputs: &[Value]) -> Result<Rc<Array>> {
    if inputs.len() > 3 {
        return Err(type_error("`key` and `reverse` must be given by name"));
    }
    let (is_reversed, sorted) = (machine.flag(&inputs[2])?, machine.own_sequence(&inputs[0])?);
    let mut members = sorted.items.borrow_mut();
    let mut keys = Vec::with_capacity(inputs[1].given().map_or(0, |_| members.len()));
    if let Some(key) = inputs[1].given() {
        for member in &*members {
            keys.push(machine.call_on(key, &[member])?);
        }
    }
    // Reversing twice keeps equal members in their order.
    if is_reversed {
        members.reverse();
        keys.reverse();
    }
    machine.sort(&mut members, inputs[1].given().map(|_| &keys[..]))?;
    if is_reversed {
        members.reverse();
    }
    keys.into_iter().for_each(Value::discard);
    drop(members);
    Ok(sorted)
}
