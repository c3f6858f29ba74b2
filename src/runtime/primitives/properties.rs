//! Property lists.

use crate::ast::{Category, Properties};
use crate::runtime::fault::Result;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{CELL_BYTES, List, Value};
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Properties, inputs: &[Value]) -> Result {
    let slot = world.slot(&inputs[0])?;
    match operation {
        Properties::HasAny => Ok(world.symbols.has(Category::PropertyLists, slot).into()),
        Properties::All => all(world, slot),
        Properties::Get => {
            let found = position(world, slot, &inputs[1])?;
            Ok(found.map_or(Value::EMPTY, |index| list(world, slot)[index].1.clone()))
        }
        Properties::Put => {
            if let Some(index) = position(world, slot, &inputs[1])? {
                list(world, slot)[index].1 = inputs[2].clone();
            } else {
                world.meter.keep(CELL_BYTES)?;
                list(world, slot).insert(0, (inputs[1].clone(), inputs[2].clone()));
            }
            Ok(Value::Nothing)
        }
        Properties::Remove => {
            if let Some(index) = position(world, slot, &inputs[1])? {
                list(world, slot).remove(index);
            }
            Ok(Value::Nothing)
        }
    }
}

fn list<'w>(world: &'w mut World, slot: Slot) -> &'w mut Vec<(Value, Value)> {
    world.symbols.properties.entry(slot).or_default()
}

/// Where in the list the property called `name` is.
fn position(world: &mut World, slot: Slot, name: &Value) -> Result<Option<usize>> {
    if world.is_javascript() {
        let name = world.text(name)?;
        let names: Vec<Value> = list(world, slot).iter().map(|pair| pair.0.clone()).collect();
        world.meter.items(names.len())?;
        return Ok(names
            .iter()
            .position(|own| world.word(own).is_ok_and(|own| own.eq_ignore_ascii_case(&name))));
    }
    // Comparing needs the whole world, so the list is out of it meanwhile.
    let pairs = std::mem::take(list(world, slot));
    let found = super::lists::position(world, name, pairs.iter().map(|(own, _)| own.clone()));
    *list(world, slot) = pairs;
    found
}

/// Names and values in turn.
pub(super) fn all(world: &mut World, slot: Slot) -> Result {
    let items = list(world, slot).iter().flat_map(|(name, value)| [name.clone(), value.clone()]).collect();
    world.new_list(items, List::EMPTY)
}
