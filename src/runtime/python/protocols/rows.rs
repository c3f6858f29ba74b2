//! The rows of products, permutations and combinations. Each member is from a pool of its own, and a row is known by
//! its members' places there.

use std::rc::Rc;

use crate::runtime::value::{Array, Picking, Rows, Value};

#[inline(always)]
pub fn size_of_pool(pool: &Value) -> usize {
    if let Value::Tuple(members) = pool { members.len() } else { 0 }
}

impl Picking {
    /// Those of the first row, if there is one. For distinct members, the places that are not picked follow, and then for
    /// each member how many others it has given way to.
    pub fn first_places(self, pools: &[Value]) -> Option<Vec<usize>> {
        let needed = if matches!(self, Picking::Distinct | Picking::Rising) { pools.len() } else { 1 };
        pools.iter().all(|pool| size_of_pool(pool) >= needed).then(|| match self {
            Picking::Any | Picking::NeverFalling => vec![0; pools.len()],
            Picking::Rising => (0..pools.len()).collect(),
            Picking::Distinct => {
                (0..pools.first().map_or(0, size_of_pool)).chain(pools.iter().map(|_| 0)).collect()
            }
        })
    }

    /// Moves them on to the next row, if there is one, and says which is the first to change.
    fn advance(self, places: &mut [usize], pools: &[Value]) -> Option<usize> {
        let (size, count) = (size_of_pool(pools.first()?), pools.len());
        match self {
            Picking::Any => {
                let at = (0..count).rfind(|&at| places[at] + 1 < size_of_pool(&pools[at]))?;
                places[at] += 1;
                places[at + 1..].fill(0);
                Some(at)
            }
            Picking::Rising => {
                let at = (0..count).rfind(|&at| places[at] + count - at < size)?;
                let first = places[at] + 1;
                places[at..].iter_mut().zip(first..).for_each(|(place, next)| *place = next);
                Some(at)
            }
            Picking::NeverFalling => {
                let at = places.iter().rposition(|place| place + 1 < size)?;
                let next = places[at] + 1;
                places[at..].fill(next);
                Some(at)
            }
            Picking::Distinct => {
                let (places, turns) = places.split_at_mut(size);
                next_arrangement(places, turns)
            }
        }
    }
}

/// The places after each one are in rising order whenever it gives way, so its turns pick the next larger.
#[inline(always)]
fn next_arrangement(places: &mut [usize], turns: &mut [usize]) -> Option<usize> {
    for (at, turn) in turns.iter_mut().enumerate().rev() {
        let rest = &mut places[at..];
        *turn += 1;
        if *turn < rest.len() {
            rest.swap(0, *turn);
            return Some(at);
        }
        *turn = 0;
        for next in 1..rest.len() {
            rest.swap(next - 1, next);
        }
    }
    None
}

impl Rows {
    #[inline(always)]
    pub fn next(&mut self, pools: &[Value]) -> Option<Value> {
        self.move_on(pools).map(|()| self.recent[0].clone())
    }

    #[inline(never)]
    fn move_on(&mut self, pools: &[Value]) -> Option<()> {
        let Rows { picking, places, recent: [last, older], alike } = self;
        let mut changed = if last.is_nothing() { 0 } else { picking.advance(places, pools)? };
        if matches!(last, Value::Tuple(row) if Rc::strong_count(row) == 1) {
            *alike = changed.min(*alike);
        } else {
            std::mem::swap(last, older);
            (changed, *alike) = (changed.min(*alike), changed);
        }
        match last {
            Value::Tuple(row) if Rc::strong_count(row) == 1 => {
                let mut members = row.items.borrow_mut();
                for ((member, pool), &at) in
                    members[changed..].iter_mut().zip(&pools[changed..]).zip(&places[changed..])
                {
                    let pool = pool.as_items()?.items.borrow();
                    if member.set_if_alike(pool.get(at)?).is_none() {
                        member.set(pool[at].clone());
                    }
                }
            }
            _ => last.set(row_at(*picking, places, pools)),
        }
        Some(())
    }
}

/// Only a product's pools differ.
#[inline(always)]
fn row_at(picking: Picking, places: &[usize], pools: &[Value]) -> Value {
    let fill = |row: &mut Vec<Value>| match pools {
        [Value::Tuple(first), ..] if picking != Picking::Any => {
            let members = first.items.borrow();
            Array::add_copies(
                row,
                places[..pools.len()].iter().map(|&at| members.get(at).unwrap_or(&Value::Null)),
            );
        }
        _ => row.extend(pools.iter().zip(places).filter_map(|(pool, &at)| pool.as_items()?.get(at))),
    };
    Value::Tuple(Array::filled(pools.len(), fill))
}
