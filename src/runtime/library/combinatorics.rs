//! The iterators behind the products, permutations and combinations of `itertools`.

use super::native::{Native, native};
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::meter::Meter;
use crate::runtime::objects::cursor;
use crate::runtime::value::{Array, Picking, Value, Walk};

/// Each takes a pool for each place of the rows.
pub(super) static FUNCTIONS: &[Native] = &[
    native("product(pools)", |m, a| rows(m, &a[0], Picking::Any)),
    native("permutations(pools)", |m, a| rows(m, &a[0], Picking::Distinct)),
    native("combinations(pools)", |m, a| rows(m, &a[0], Picking::Rising)),
    native("combinations_with_replacement(pools)", |m, a| rows(m, &a[0], Picking::NeverFalling)),
];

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
    let members = pools.iter().zip(&*positions).filter_map(|(pool, &at)| pool.as_items()?.get(at));
    Ok(from.map(|_| Value::Tuple(Array::filled(pools.len(), |row| row.extend(members)))))
}
