//! Variables and property lists, reached by computed names.

use super::lists::{append, but_first, first};
use crate::ast::{Category, Variables};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{CELL_BYTES, List, Value};
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: Variables, inputs: &[Value]) -> Result {
    if matches!(operation, Variables::Local | Variables::Global) {
        for slot in inputs.iter().map(|names| world.slots(names)).collect::<Result<Vec<_>>>()?.concat() {
            if operation == Variables::Local {
                world.make_local(slot, Value::Nothing, world.scope)?;
            }
        }
        return Ok(Value::Nothing);
    }
    let slot = world.slot(&inputs[usize::from(operation == Variables::Name)])?;
    match operation {
        Variables::Make => world.symbols.set(slot, inputs[1].clone()),
        Variables::Name => world.symbols.set(slot, inputs[0].clone()),
        Variables::LocalMake => world.make_local(slot, inputs[1].clone(), world.scope)?,
        Variables::Thing => return world.variable(slot).cloned(),
        Variables::IsSet => return Ok(world.symbols.has(Category::Variables, slot).into()),
        Variables::Push => {
            let stack = List::prepend(inputs[1].clone(), world.list(world.variable(slot)?)?);
            world.symbols.set(slot, Value::List(stack));
        }
        Variables::Queue => {
            let queue = append(world, &inputs[1], &world.variable(slot)?.clone())?;
            world.symbols.set(slot, queue);
        }
        Variables::Pop => {
            let stack = world.variable(slot)?.clone();
            let rest = but_first(world, &stack)?;
            world.symbols.set(slot, rest);
            return first(world, &stack);
        }
        Variables::HasProperties => return Ok(world.symbols.has(Category::PropertyLists, slot).into()),
        Variables::Properties => return world.properties(slot),
        _ => return property(world, operation, slot, inputs),
    }
    Ok(Value::Nothing)
}

fn property(world: &mut World, operation: Variables, slot: Slot, inputs: &[Value]) -> Result {
    let mut list = world.symbols.properties.remove(&slot).unwrap_or_default();
    let is_match = |(index, (name, _)): (usize, &(Value, Value))| {
        let is_equal = world.meter.items(1).and_then(|()| world.equal(name, &inputs[1]));
        is_equal.map(|is_equal| is_equal.then_some(index)).transpose()
    };
    let found = list.iter().enumerate().find_map(is_match).transpose()?;
    let mut result = Value::Nothing;
    match (operation, found) {
        (Variables::GetProperty, _) => result = found.map_or(Value::EMPTY, |index| list[index].1.clone()),
        (Variables::PutProperty, Some(index)) => list[index].1 = inputs[2].clone(),
        (Variables::PutProperty, None) => {
            world.meter.keep(CELL_BYTES)?;
            list.insert(0, (inputs[1].clone(), inputs[2].clone()));
        }
        (_, Some(index)) => drop(list.remove(index)),
        (_, None) => {}
    }
    world.symbols.properties.insert(slot, list);
    Ok(result)
}

impl World<'_> {
    pub fn variable(&self, slot: Slot) -> Result<&Value> {
        match self.symbols.value(slot) {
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

    /// A property list, as names and values in turn.
    pub fn properties(&mut self, slot: Slot) -> Result {
        let pairs = self.symbols.properties.get(&slot).into_iter().flatten();
        self.new_list(pairs.flat_map(|(name, value)| [name.clone(), value.clone()]).collect(), List::EMPTY)
    }
}
