//! Sorts values stably by their keys.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::protocols::exceptions::type_error;
use crate::runtime::value::{Array, Value};
use crate::runtime::vm::Machine;

/// What sorting takes for each member, besides the member.
const WORKING_BYTES: usize = 96;

/// Takes `members, key, reverse`.
pub fn sorted(machine: &mut Machine, inputs: &[Value]) -> Result<Rc<Array>> {
    if inputs.len() > 3 {
        return Err(type_error("`key` and `reverse` must be given by name"));
    }
    let (is_reversed, members) = (machine.flag(&inputs[2])?, machine.members(&inputs[0])?);
    machine.world.meter.reserve(members.len() * WORKING_BYTES)?;
    let key_of =
        |key| members.iter().map(|member| machine.call_on(key, &[member])).collect::<Result<Vec<_>>>();
    let computed = inputs[1].given().map(key_of).transpose()?;
    let keys = computed.as_ref().unwrap_or(&members);
    // Reversing twice keeps equal members in their order.
    let mut places: Vec<usize> = (0..members.len()).collect();
    if is_reversed {
        places.reverse();
    }
    if try_sort_fast(keys, &mut places, &mut machine.world.meter)?.is_none() {
        machine.merge_sort(keys, &mut places, &mut Vec::new())?;
    }
    if is_reversed {
        places.reverse();
    }
    Ok(Array::filled(members.len(), |items| Array::add_copies(items, places.iter().map(|&at| &members[at]))))
}

/// Uses the standard sort where the keys have a total order: they are all numbers, or all short strings.
fn try_sort_fast(keys: &[Value], places: &mut [usize], meter: &mut Meter) -> Result<Option<()>> {
    let is_orderly =
        |key: &Value| key.comparison_steps() < 4 && key.scalar_order(&keys[0]).flatten().is_some();
    if !keys.iter().all(is_orderly) {
        return Ok(None);
    }
    meter.steps(3 * keys.len() * (1 + keys.len().max(1).ilog2() as usize))?;
    places.sort_by(|&a, &b| keys[a].scalar_order(&keys[b]).flatten().unwrap_or(Ordering::Equal));
    Ok(Some(()))
}

impl Machine {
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
