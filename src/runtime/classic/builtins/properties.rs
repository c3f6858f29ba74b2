//! Property lists.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::ast::{Category, Properties, parse_number};
use crate::runtime::classic::property_lists::Property;
use crate::runtime::fault::Result;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{CELL_BYTES, List, Value};
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Properties, inputs: &[Value]) -> Result {
    let slot = world.slot(&inputs[0])?;
    let Some(name) = inputs.get(1) else {
        return if operation == Properties::All {
            all(world, slot)
        } else {
            Ok(world.symbols.has(Category::PropertyLists, slot).into())
        };
    };
    let hash = hash(world, name)?;
    let found = position(world, slot, hash, name)?;
    let list = world.symbols.properties.get_or_start(slot);
    match (operation, found) {
        (Properties::Get, _) => {
            return Ok(found.map_or(Value::EMPTY, |at| list.alike(hash)[at].value.clone()));
        }
        (Properties::Put, Some(at)) => list.alike(hash)[at].value.set(inputs[2].clone()),
        (Properties::Put, None) => {
            world.meter.keep(3 * CELL_BYTES)?;
            list.add(hash, name.clone(), inputs[2].clone());
        }
        (_, Some(at)) => list.remove(hash, at),
        (_, None) => {}
    }
    Ok(Value::Nothing)
}

/// Equal names have one hash.
fn hash(world: &mut World, name: &Value) -> Result<u64> {
    let (Value::List(list), false) = (name, world.is_javascript()) else { return hash_of_item(world, name) };
    // A position, say. Its first few items are enough.
    list.iter()
        .take(8)
        .try_fold(0_u64, |hash, item| Ok(FxBuildHasher.hash_one((hash, hash_of_item(world, &item)?))))
}

fn hash_of_item(world: &mut World, name: &Value) -> Result<u64> {
    if let Value::Number(number) = name {
        return Ok(Property::hash_of_number(*number));
    }
    if !name.is_word() && !world.is_javascript() {
        return Ok(0);
    }
    let word = world.text(name)?;
    Ok(parse_number(&word).map_or_else(|| word.caseless_hash().into(), Property::hash_of_number))
}

/// Where the property called `name` is, among those with its hash.
fn position(world: &mut World, slot: Slot, hash: u64, name: &Value) -> Result<Option<usize>> {
    for at in 0.. {
        let alike = world.symbols.properties.get_mut(slot).map(|list| list.alike(hash));
        let Some(own) = alike.and_then(|alike| alike.get(at)).map(|property| property.name.clone()) else {
            break;
        };
        world.meter.items(1)?;
        let is_it = if world.is_javascript() {
            world.word(&own)?.eq_ignore_ascii_case(&world.word(name)?)
        } else {
            world.equal(name, &own)?
        };
        if is_it {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

/// Names and values in turn.
pub(super) fn all(world: &mut World, slot: Slot) -> Result {
    let items = world.symbols.properties_of(slot).into_iter().flat_map(<[Value; 2]>::from).collect();
    world.new_list(items, List::EMPTY)
}
