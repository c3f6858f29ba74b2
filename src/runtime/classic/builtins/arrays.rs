//! Arrays: fixed in size, changed in place.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::lists::item;
use crate::ast::Arrays;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::value::{Array, List, Value};
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Arrays, inputs: &[Value]) -> Result {
    let origin = |world: &mut World| inputs.get(1).map_or(Ok(1), |origin| world.integer(origin));
    match operation {
        Arrays::New => origin(world).and_then(|origin| nested(world, &inputs[..1], origin)),
        Arrays::NewNested => {
            let (sizes, origin) = (world.members(&inputs[0])?, origin(world)?);
            nested(world, &sizes, origin)
        }
        Arrays::FromList => Ok(Array::value(world.items(&inputs[0])?, origin(world)?)),
        Arrays::ToList => {
            let items = array(&inputs[0])?.items.borrow().clone();
            world.new_list(items, List::EMPTY)
        }
        Arrays::IsArray => Ok(matches!(inputs[0], Value::Array(_)).into()),
        Arrays::NestedItem => {
            world.members(&inputs[0]).and_then(|indices| descend(world, &indices, &inputs[1]))
        }
        Arrays::SetItem => set(world, &inputs[0], &inputs[1], &inputs[2], true),
        Arrays::SetItemUnchecked => set(world, &inputs[0], &inputs[1], &inputs[2], false),
        Arrays::SetNestedItem => {
            let indices = world.members(&inputs[0])?;
            let (last, outer) =
                indices.split_last().ok_or_else(|| bad_input("a list of positions", &inputs[0]))?;
            let innermost = descend(world, outer, &inputs[1])?;
            set(world, last, &innermost, &inputs[2], true)
        }
    }
}

fn array(value: &Value) -> Result<&Rc<Array>> {
    match value {
        Value::Array(array) => Ok(array),
        _ => Err(bad_input("an array", value)),
    }
}

/// Arrays of arrays, built from the innermost level outward.
fn nested(world: &mut World, sizes: &[Value], origin: i64) -> Result {
    let sizes: Vec<usize> =
        sizes.iter().map(|size| world.count(size, usize::from(sizes.len() > 1))).collect::<Result<_>>()?;
    let leaves = sizes.iter().fold(1_usize, |product, &size| product.saturating_mul(size));
    world.meter.reserve(Array::bytes_for(leaves).saturating_mul(2))?;
    let mut level = vec![Value::EMPTY; leaves];
    if sizes.len() == 1 {
        return world.meter.steps(leaves).map(|()| Array::value(level, origin));
    }
    for &size in sizes.iter().rev() {
        world.meter.items(level.len())?;
        world.meter.reserve(Array::bytes_for(size) * (level.len() / size.max(1)))?;
        level = level.chunks(size.max(1)).map(|items| Array::value(items.to_vec(), origin)).collect();
    }
    Ok(level.pop().unwrap_or_else(|| Array::value(Vec::new(), origin)))
}

fn descend(world: &mut World, indices: &[Value], outermost: &Value) -> Result {
    indices.iter().try_fold(outermost.clone(), |outer, index| item(world, index, &outer))
}

fn set(world: &mut World, index: &Value, target: &Value, value: &Value, refuses_cycles: bool) -> Result {
    if !refuses_cycles {
        world.cycles.suspect(target, value);
    }
    let target = array(target)?;
    let at = target
        .position(world.integer(index)?)
        .ok_or_else(|| bad_input("a position within the array", index))?;
    if refuses_cycles && !value.is_word() && reaches(world, value, target)? {
        return Err(bad_input("a value that does not contain the array itself", value));
    }
    let old = std::mem::replace(&mut target.items.borrow_mut()[at], value.clone());
    drop(old);
    Ok(Value::Nothing)
}

fn reaches(world: &mut World, from: &Value, target: &Rc<Array>) -> Result<bool> {
    let (mut waiting, mut seen) = (vec![from.clone()], FxHashSet::default());
    while let Some(value) = waiting.pop() {
        world.meter.items(1)?;
        match value {
            Value::Array(array) if Rc::ptr_eq(&array, target) => return Ok(true),
            Value::Array(array) if seen.insert(Rc::as_ptr(&array) as usize) => {
                waiting.extend(array.items.borrow().iter().cloned());
            }
            Value::List(list) if seen.insert(list.identity()) => {
                waiting.extend(list.split().into_iter().flat_map(|(first, rest)| [Value::List(rest), first]));
            }
            _ => {}
        }
    }
    Ok(false)
}
