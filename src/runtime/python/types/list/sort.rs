//! Sorts values stably by their keys.

use std::cmp::Ordering;
use std::mem::{discriminant, take};

use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::comparison::evident_order;
use crate::runtime::value::{Text, Value};
use crate::runtime::vm::Machine;

/// What sorting takes for each member, besides the member.
const WORKING_BYTES: usize = 96;

/// Sorts members that are their own keys, and says that it did, unless that might run the program's code.
pub fn sort_evidently(members: &mut [Value], meter: &mut Meter) -> Result<bool> {
    let is_letter = |member: &Value| matches!(member, Value::Text(text) if text.len() == 1);
    if members.iter().all(|member| matches!(member, Value::Integer(_))) || members.iter().all(is_letter) {
        afford(members.len(), meter)?;
        // Equal integers or letters cannot be told apart.
        members.sort_unstable_by_key(|member| match member {
            Value::Integer(integer) => *integer,
            Value::Text(letter) => letter.as_bytes().first().map_or(0, |&code| code.into()),
            _ => 0,
        });
        return Ok(true);
    }
    Ok(evident_places(members, meter)?.map(|places| arrange(members, places)).is_some())
}

fn afford(count: usize, meter: &mut Meter) -> Result<()> {
    meter.reserve(count * WORKING_BYTES)?;
    meter.steps(2 * count * (1 + count.max(1).ilog2() as usize))
}

/// The keys' present places in the order in which they belong, if that is evident.
fn evident_places(keys: &[Value], meter: &mut Meter) -> Result<Option<Vec<usize>>> {
    afford(keys.len(), meter)?;
    let mut order = Vec::with_capacity(keys.len());
    for (place, key) in keys.iter().enumerate() {
        let Some(rank) = rank(key, &keys[0]) else { return Ok(None) };
        order.push((rank, place));
    }
    let mut ties = 0;
    order.sort_by(
        #[inline(always)]
        |a, b| {
            a.0.cmp(&b.0).then_with(|| match (&keys[a.1], &keys[b.1]) {
                (Value::Integer(_) | Value::Number(_), _) => Ordering::Equal,
                (a, b) => break_tie(a, b, &mut ties),
            })
        },
    );
    meter.items(4 * ties)?;
    Ok(Some(order.into_iter().map(|ranked| ranked.1).collect()))
}

#[inline(never)]
fn break_tie(a: &Value, b: &Value, ties: &mut usize) -> Ordering {
    *ties += 1;
    evident_order(a, b).unwrap_or(Ordering::Equal)
}

/// Brings the members from these places to the first, the second and so on.
fn arrange(members: &mut [Value], places: Vec<usize>) {
    let arranged: Vec<Value> = places.iter().map(|&place| take(&mut members[place])).collect();
    members.iter_mut().zip(arranged).for_each(|(member, new)| member.set(new));
}

impl Machine<'_> {
    /// Without `keys`, the members are their own.
    pub fn sort(&mut self, members: &mut [Value], keys: Option<&[Value]>) -> Result<()> {
        let places = match keys {
            Some(keys) => evident_places(keys, &mut self.world.meter)?,
            None if sort_evidently(members, &mut self.world.meter)? => return Ok(()),
            None => None,
        };
        let places = places.map_or_else(
            || {
                let mut places: Vec<usize> = (0..members.len()).collect();
                self.merge_sort(keys.unwrap_or(members), &mut places, &mut Vec::new()).map(|()| places)
            },
            Ok,
        )?;
        arrange(members, places);
        Ok(())
    }

    /// Unlike the standard sort, it bears an order that fails or contradicts itself.
    fn merge_sort(&mut self, keys: &[Value], places: &mut [usize], left: &mut Vec<usize>) -> Result<()> {
        if places.len() < 2 {
            return Ok(());
        }
        self.world.meter.steps(places.len())?;
        let middle = places.len() / 2;
        self.merge_sort(keys, &mut places[..middle], left)?;
        self.merge_sort(keys, &mut places[middle..], left)?;
        // Halves that are in order already take one comparison. For short ones, that would mostly be one more.
        if middle >= 4 && !self.compare(Operator::Less, &keys[places[middle]], &keys[places[middle - 1]])? {
            return Ok(());
        }
        places[..middle].clone_into(left);
        let (mut next, mut right) = (0, middle);
        for &first in &*left {
            while right < places.len() && self.compare(Operator::Less, &keys[places[right]], &keys[first])? {
                places[next] = places[right];
                (next, right) = (next + 1, right + 1);
            }
            places[next] = first;
            next += 1;
        }
        Ok(())
    }
}

/// Two numbers whose order is the keys' own, except that keys which differ may have the same. They spare fetching the keys
/// from memory. `None` unless the key has an evident order with any that is made like `model`.
#[inline(always)]
fn rank(key: &Value, model: &Value) -> Option<u128> {
    let ((Value::Tuple(key), Value::Tuple(model)) | (Value::Array(key), Value::Array(model))) = (key, model)
    else {
        return rank_of_item(key, model);
    };
    // The list that is being sorted may be among its own members.
    let (items, models) = (key.items.try_borrow().ok()?, model.items.try_borrow().ok()?);
    (items.len() == models.len() && items.len() <= 4).then_some(())?;
    let mut ranks = [0; 4];
    for (rank, (item, model)) in ranks.iter_mut().zip(items.iter().zip(&*models)) {
        *rank = rank_of_item(item, model)?;
    }
    Some(if matches!(items.first(), Some(Value::Text(_))) { ranks[0] } else { ranks[0] | ranks[1] >> 64 })
}

#[inline(always)]
fn rank_of_item(item: &Value, model: &Value) -> Option<u128> {
    const SIGN: u64 = 1 << 63;
    (discriminant(item) == discriminant(model)).then_some(())?;
    let high = match item {
        Value::Integer(integer) => *integer as u64 ^ SIGN,
        Value::Number(number) if *number < 0.0 => !number.to_bits(),
        Value::Number(number) if !number.is_nan() => number.to_bits() | SIGN,
        Value::Text(text) if text.len() <= Text::SHORT => {
            let (mut start, length) = ([0; 16], text.len().min(16));
            start[..length].copy_from_slice(&text.as_bytes()[..length]);
            return Some(u128::from_be_bytes(start));
        }
        _ => return None,
    };
    Some(u128::from(high) << 64)
}
