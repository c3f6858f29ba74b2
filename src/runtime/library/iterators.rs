//! The iterators behind those of `itertools`.

use super::native::{Native, native, plain};
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::meter::Meter;
use crate::runtime::objects::{cursor, integer, value_error};
use crate::runtime::value::{Array, Other, Picking, Value, Walk};

pub(super) static FUNCTIONS: &[Native] = &[
    native("chain(iterables)", |m, a| {
        let reached = Other::Cell(cursor(Walk::Ended, 0, Vec::new()).into()).into();
        Ok(cursor(Walk::Chain, 0, vec![m.iterator(&a[0])?, reached]))
    }),
    native("islice(iterable start stop? step?)", part),
    plain("repeat(object times?)", |_, a| {
        Ok(cursor(Walk::Repetition, a[1].given().map_or(Ok(i64::MAX), integer)?, vec![a[0].clone()]))
    }),
    // These take a pool for each place of the rows.
    native("product(pools)", |m, a| rows(m, &a[0], Picking::Any)),
    native("permutations(pools)", |m, a| rows(m, &a[0], Picking::Distinct)),
    native("combinations(pools)", |m, a| rows(m, &a[0], Picking::Rising)),
    native("combinations_with_replacement(pools)", |m, a| rows(m, &a[0], Picking::NeverFalling)),
];

fn part(machine: &mut Machine, inputs: &[Value]) -> Result {
    let bound = |value: &Value, default| match value.given().map_or(Ok(default), integer) {
        Ok(bound @ 0..) => Ok(bound),
        _ => Err(value_error("the bounds of `islice` must be None, or integers that are not negative")),
    };
    let (start, stop) =
        if inputs[2].is_nothing() { (&Value::Null, &inputs[1]) } else { (&inputs[1], &inputs[2]) };
    let (start, stop, step) = (bound(start, 0)?, bound(stop, i64::MAX)?, bound(&inputs[3], 1)?);
    if step == 0 {
        return Err(value_error("the step of `islice` cannot be zero"));
    }
    Ok(cursor(Walk::Part { start, stop, step }, 0, vec![machine.iterator(&inputs[0])?]))
}

fn rows(machine: &mut Machine, pools: &Value, picking: Picking) -> Result {
    let pools = machine.members(pools)?;
    let needed = if matches!(picking, Picking::Distinct | Picking::Rising) { pools.len() } else { 1 };
    let has_rows = pools.iter().all(|pool| size_of_pool(pool) >= needed);
    Ok(cursor(if has_rows { Walk::Rows(picking, None) } else { Walk::Ended }, 0, pools))
}

fn size_of_pool(pool: &Value) -> usize {
    if let Value::Tuple(members) = pool { members.len() } else { 0 }
}

/// The row after the one whose members are at `positions`, which are moved on. Before the first there are none.
pub(in crate::runtime) fn next_row(
    picking: Picking,
    positions: &mut Option<Vec<usize>>,
    pools: &[Value],
    meter: &mut Meter,
) -> Result<Option<Value>> {
    let mut from = positions.as_mut().map_or(Some(0), |positions| Some(positions.pop()? + 1));
    let positions = positions.get_or_insert_default();
    while let (Some(start), Some(pool)) = (from, pools.get(positions.len())) {
        let (size, last) = (size_of_pool(pool), positions.last().copied());
        let (least, end) = match picking {
            Picking::Rising => (last.map_or(0, |last| last + 1), size + positions.len() + 1 - pools.len()),
            Picking::NeverFalling => (last.unwrap_or(0), size),
            Picking::Any | Picking::Distinct => (0, size),
        };
        let compared = if picking == Picking::Distinct { &positions[..] } else { &[] };
        let found = (start.max(least)..end).find(|position| !compared.contains(position));
        meter.steps(2 + compared.len().saturating_pow(2) / 8)?;
        from = if found.is_some() { Some(0) } else { positions.pop().map(|last| last + 1) };
        positions.extend(found);
    }
    meter.steps(8 + pools.len())?;
    let fill = |row: &mut Vec<Value>| {
        for (pool, &at) in pools.iter().zip(&*positions) {
            row.extend(pool.as_items().and_then(|pool| pool.get(at)));
        }
    };
    Ok(from.map(|_| Value::Tuple(Array::filled(pools.len(), fill))))
}
