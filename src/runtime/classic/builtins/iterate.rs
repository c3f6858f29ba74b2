//! The tasks that run templates over data, where that is not compiled as a loop.

use super::lists::{but_first, first, is_empty};
use super::sort::Sort;
use crate::ast::Iterate;
use crate::runtime::bytecode::Want;
use crate::runtime::classic::task::{Step, Task};
use crate::runtime::fault::Result;
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

pub fn task(world: &mut World, kind: Iterate, mut inputs: Vec<Value>) -> Result<Box<dyn Task>> {
    Ok(match kind {
        Iterate::Sort => Box::new(Sort::new(world, &inputs[0], inputs.get(1))?),
        Iterate::Transfer => Box::new(Transfer {
            test: inputs[0].take(),
            template: inputs[1].take(),
            inbox: inputs[2].take(),
            outbox: Value::EMPTY,
            waiting: Awaited::Nothing,
        }),
        _ => Box::new(CrossMap::new(world, inputs.remove(0), inputs)?),
    })
}

/// Takes every combination of one member from each of the data.
struct CrossMap {
    template: Value,
    data: Vec<Vec<Value>>,
    results: Vec<Value>,
}

impl CrossMap {
    fn new(world: &mut World, template: Value, inputs: Vec<Value>) -> Result<CrossMap> {
        let data = if let [lists] = &inputs[..] { world.items(lists)? } else { inputs };
        Ok(CrossMap {
            template,
            data: data.iter().map(|each| world.members(each)).collect::<Result<_>>()?,
            results: vec![],
        })
    }
}

impl Task for CrossMap {
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step> {
        if !last.is_nothing() {
            self.results.push(last);
        }
        world.meter.reserve(self.results.len() * size_of::<Value>())?;
        world.meter.items(self.data.len())?;
        if self.results.len() == self.data.iter().map(Vec::len).fold(1, usize::saturating_mul) {
            return world.new_list(std::mem::take(&mut self.results), List::EMPTY).map(Step::Done);
        }
        // The number of results so far, read as digits with the last data changing fastest.
        let (mut number, inputs) = (self.results.len(), &mut world.classic.task_inputs);
        for members in self.data.iter().rev() {
            inputs.push(members[number % members.len()].clone());
            number /= members.len();
        }
        inputs.reverse();
        Ok(Step::Apply(self.template.clone(), Want::Value))
    }
}

/// What the template that was called last will give.
#[derive(PartialEq)]
enum Awaited {
    Nothing,
    Test,
    Value,
}

/// Moves members from an inbox to an outbox, until the inbox is empty or a test holds.
struct Transfer {
    test: Value,
    template: Value,
    inbox: Value,
    outbox: Value,
    waiting: Awaited,
}

impl Task for Transfer {
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step> {
        let was_tested = self.waiting == Awaited::Test;
        if self.waiting == Awaited::Value {
            (self.outbox, self.inbox) = (last.clone(), but_first(world, &self.inbox)?);
        }
        if is_empty(&self.inbox) || (was_tested && world.truth(&last)?) {
            return Ok(Step::Done(self.outbox.take()));
        }
        let (template, awaited) = if was_tested || is_empty(&self.test) {
            (&self.template, Awaited::Value)
        } else {
            (&self.test, Awaited::Test)
        };
        self.waiting = awaited;
        let inputs = [first(world, &self.inbox)?, self.outbox.clone()];
        Ok(world.applying(template, inputs, Want::Value))
    }
}
