//! Variables that are reached by computed names.

use super::lists::{self, append, but_first, first};
use crate::ast::{Category, Lists, Variables};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Variables, inputs: &[Value]) -> Result {
    match operation {
        Variables::Make => make(world, &inputs[0], &inputs[1])?,
        Variables::Name => make(world, &inputs[1], &inputs[0])?,
        Variables::Local => {
            for slot in declared(world, inputs)? {
                world.make_local(slot, Value::Nothing, world.vm.running.scope())?;
            }
        }
        // A variable that is not local is global anyway.
        Variables::Global => drop(declared(world, inputs)?),
        Variables::LocalMake => {
            let slot = world.slot(&inputs[0])?;
            world.make_local(slot, inputs[1].clone(), world.vm.running.scope())?;
        }
        Variables::Thing => return named(world, &inputs[0]).map(|(_, value)| value),
        Variables::IsSet => {
            let slot = world.slot(&inputs[0])?;
            return Ok(world.symbols.has(Category::Variables, slot).into());
        }
        Variables::Push => {
            let (slot, stack) = named(world, &inputs[0])?;
            let stack = lists::apply(world, Lists::Prepend, &[inputs[1].clone(), stack])?;
            world.symbols.set(slot, stack);
        }
        Variables::PopLast => {
            let (slot, queue) = named(world, &inputs[0])?;
            let rest = lists::end(world, &queue, false)?;
            world.symbols.set(slot, rest);
            return lists::end(world, &queue, true);
        }
        Variables::Queue => {
            let slot = world.slot(&inputs[0])?;
            if let Value::List(queue) = world.symbols.value(slot)
                && queue.grow(List::prepend(inputs[1].clone(), List::EMPTY), &mut world.meter)?
            {
                return Ok(Value::Nothing);
            }
            let queue = world.variable(slot)?.clone();
            let queue = append(world, &inputs[1], &queue)?;
            world.symbols.set(slot, queue);
        }
        Variables::Pop => {
            let slot = world.slot(&inputs[0])?;
            if let Value::List(list) = &mut world.symbols.values[slot.index()]
                && let Some(first) = list.first()
            {
                list.advance();
                return Ok(first);
            }
            let stack = world.variable(slot)?.clone();
            let rest = but_first(world, &stack)?;
            world.symbols.set(slot, rest);
            return first(world, &stack);
        }
    }
    Ok(Value::Nothing)
}

fn make(world: &mut World, name: &Value, value: &Value) -> Result<()> {
    let slot = world.slot(name)?;
    world.symbols.set(slot, value.clone());
    Ok(())
}

/// The slot and the value of a variable that must have one.
fn named(world: &mut World, name: &Value) -> Result<(Slot, Value)> {
    let slot = world.slot(name)?;
    Ok((slot, world.variable(slot)?.clone()))
}

/// The slots of names and lists of names.
fn declared(world: &mut World, inputs: &[Value]) -> Result<Vec<Slot>> {
    Ok(inputs.iter().map(|names| world.slots(names)).collect::<Result<Vec<_>>>()?.concat())
}

impl World {
    pub fn variable(&self, slot: Slot) -> Result<&Value> {
        match self.symbols.value(slot) {
            Value::Nothing if [Slot::FIRST_INPUT, Slot::SECOND_INPUT].contains(&slot) => {
                Err(super::control::no_slot())
            }
            Value::Nothing => Err(Cause::Unset(self.symbols.name(slot).clone()).into()),
            value => Ok(value),
        }
    }

    /// The slots of a name, or of a list of names.
    pub fn slots(&mut self, names: &Value) -> Result<Vec<Slot>> {
        let names = if names.is_word() { vec![names.clone()] } else { self.items(names)? };
        names.iter().map(|name| self.slot(name)).collect()
    }

    /// Hides a variable, leaving it without a value.
    pub fn bind(&mut self, slot: Slot) -> Result<()> {
        self.symbols.bind(slot, Value::Nothing);
        self.meter.steps(4)?;
        self.meter.reserve(self.symbols.hidden.len() * size_of::<(Slot, Value)>())
    }

    /// Makes a variable belong to the procedure that started when the binding stack was `scope` high.
    pub fn make_local(&mut self, slot: Slot, value: Value, scope: usize) -> Result<()> {
        self.symbols.rebind(slot, value, scope);
        self.meter.steps(self.symbols.hidden.len() - scope)?;
        self.meter.reserve(self.symbols.hidden.len() * size_of::<(Slot, Value)>())
    }
}
