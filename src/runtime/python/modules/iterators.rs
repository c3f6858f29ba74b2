//! The iterators behind those of `itertools`.

use crate::runtime::fault::Result;
use crate::runtime::python::native::{Native, native, plain};
use crate::runtime::python::protocols::exceptions::value_error;
use crate::runtime::python::protocols::rows::size_of_pool;
use crate::runtime::python::protocols::sequences::cursor;
use crate::runtime::python::types::list::or_null;
use crate::runtime::python::types::number::integer;
use crate::runtime::value::{Other, Picking, Rows, Value, Walk};
use crate::runtime::vm::Machine;

pub static FUNCTIONS: &[Native] = &[
    native("chain(iterables)", |m, a| {
        let reached = Other::Cell(cursor(Walk::Ended, 0, Vec::new()).into()).into();
        Ok(cursor(Walk::Chain, 0, vec![m.iterator(&a[0])?, reached]))
    }),
    native("islice(iterable start stop? step?)", part),
    plain("repeat(object times?)", |_, a| {
        Ok(cursor(Walk::Repetition, a[1].given().map_or(Ok(i64::MAX), integer)?, vec![a[0].clone()]))
    }),
    native("zip_longest(* fillvalue?)", |m, a| {
        let filler = Ok(or_null(&a[0]));
        let held = std::iter::once(filler).chain(a[1..].iter().map(|source| m.iterator(source)));
        Ok(cursor(Walk::Longest, 0, held.collect::<Result<_>>()?))
    }),
    native("product(* repeat?)", product),
    native("permutations(iterable r?)", |m, a| choices(m, a, Picking::Distinct)),
    native("combinations(iterable r)", |m, a| choices(m, a, Picking::Rising)),
    native("combinations_with_replacement(iterable r)", |m, a| choices(m, a, Picking::NeverFalling)),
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

/// Takes `repeat` and the sources.
fn product(machine: &mut Machine, inputs: &[Value]) -> Result {
    let times = inputs[0].given().map_or(Ok(1), |times| size(times, "repeat argument cannot be negative"))?;
    let count = times.saturating_mul(inputs.len() - 1);
    machine.world.meter.afford_items(count)?;
    let mut pools = Vec::with_capacity(count);
    for source in inputs[1..].iter().take(count) {
        pools.push(pool(machine, source)?);
    }
    while pools.len() < count {
        pools.extend_from_within(..inputs.len() - 1);
    }
    rows(machine, pools, Picking::Any)
}

/// Rows of `r` members of one source, or of as many as that has.
fn choices(machine: &mut Machine, inputs: &[Value], picking: Picking) -> Result {
    let pool = pool(machine, &inputs[0])?;
    let count = match inputs[1].given() {
        None if picking == Picking::Distinct => size_of_pool(&pool),
        _ => size(&inputs[1], "r must be non-negative")?,
    };
    machine.world.meter.afford_items(count)?;
    rows(machine, vec![pool; count], picking)
}

fn size(value: &Value, complaint: &str) -> Result<usize> {
    usize::try_from(integer(value)?).map_err(|_| value_error(complaint))
}

fn pool(machine: &mut Machine, source: &Value) -> Result {
    if let Value::Tuple(_) = source {
        Ok(source.clone())
    } else {
        machine.own_sequence(source).map(Value::Tuple)
    }
}

/// There is a pool for each place of the rows.
fn rows(machine: &mut Machine, pools: Vec<Value>, picking: Picking) -> Result {
    machine.world.meter.afford_items(40 + pools.len() + pools.first().map_or(0, size_of_pool))?;
    let rows = picking.first_places(&pools).map(|places| Rows {
        picking,
        places,
        recent: Default::default(),
        alike: 0,
    });
    let walk = rows.map_or(Walk::Ended, |rows| Walk::Rows(rows.into()));
    Ok(cursor(walk, 0, pools))
}
