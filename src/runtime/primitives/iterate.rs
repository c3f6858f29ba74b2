//! The tasks that run templates over data.

use super::lists::{but_first, first, is_empty, sentence};
use super::sort::Sort;
use crate::ast::Iterate;
use crate::runtime::Quirk;
use crate::runtime::code::Want;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::symbols::Slot;
use crate::runtime::task::{Step, Task};
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

pub(in crate::runtime) fn task(
    world: &mut World,
    kind: Iterate,
    mut inputs: Vec<Value>,
) -> Result<Box<dyn Task>> {
    if kind == Iterate::Sort {
        return Ok(Box::new(Sort::new(world, &inputs[0], inputs.get(1))?));
    }
    let template = inputs.remove(if kind == Iterate::ForEach { inputs.len() - 1 } else { 0 });
    Ok(match kind {
        Iterate::ForEach | Iterate::Map | Iterate::MapSentence | Iterate::Filter | Iterate::Find => {
            let like = inputs[0].clone();
            world.relies_on(Quirk::WordAsList, inputs.iter().any(Value::is_word));
            Box::new(Walk { kind, template, like, rests: inputs, current: None, index: 0, results: vec![] })
        }
        Iterate::Reduce | Iterate::Fold | Iterate::Sort => {
            Box::new(Reduce::new(world, template, &inputs, kind == Iterate::Fold)?)
        }
        Iterate::CrossMap => Box::new(CrossMap::new(world, template, inputs)?),
        Iterate::Cascade | Iterate::CascadePair => Box::new(Cascade::new(world, template, inputs)?),
        Iterate::Transfer => Box::new(Transfer {
            test: template,
            template: inputs[0].take(),
            inbox: inputs[1].take(),
            outbox: Value::EMPTY,
            waiting: Awaited::Nothing,
        }),
    })
}

fn set_index(world: &mut World, index: usize) {
    world.symbols.rebind(Slot::TEMPLATE_INDEX, index.into(), world.running.scope());
}

/// Goes through some data side by side.
struct Walk {
    kind: Iterate,
    template: Value,
    /// The first of the data, whose type the result has.
    like: Value,
    rests: Vec<Value>,
    current: Option<Value>,
    index: usize,
    results: Vec<Value>,
}

impl Task for Walk {
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step> {
        match (self.kind, self.current.take()) {
            (Iterate::Map | Iterate::MapSentence, Some(_)) => self.results.push(last),
            (Iterate::Filter, Some(member)) if world.truth(&last)? => self.results.push(member),
            (Iterate::Find, Some(member)) if world.truth(&last)? => return Ok(Step::Done(member)),
            _ => {}
        }
        world.meter.reserve(self.results.len() * size_of::<Value>())?;
        if is_empty(&self.rests[0]) {
            let results = std::mem::take(&mut self.results);
            return Ok(Step::Done(match self.kind {
                Iterate::ForEach => Value::Nothing,
                Iterate::Find => Value::EMPTY,
                Iterate::MapSentence => sentence(world, &results)?,
                _ => world.assemble(results, &self.like)?,
            }));
        }
        for rest in &mut self.rests {
            let member = first(world, rest)?;
            world.task_inputs.push(member);
            *rest = but_first(world, rest)?;
        }
        (self.current, self.index) = (world.task_inputs.first().cloned(), self.index + 1);
        set_index(world, self.index);
        let scope = world.running.scope();
        world.symbols.rebind(Slot::FIRST_REST, self.rests[0].clone(), scope);
        world.symbols.rebind(Slot::FURTHER_RESTS, Value::list(self.rests[1..].iter().cloned()), scope);
        Ok(Step::Apply(
            self.template.clone(),
            if self.kind == Iterate::ForEach { Want::Nothing } else { Want::Value },
        ))
    }
}

/// Combines the members, from the end of `members`.
struct Reduce {
    template: Value,
    is_from_left: bool,
    members: Vec<Value>,
}

impl Reduce {
    fn new(world: &mut World, template: Value, inputs: &[Value], is_from_left: bool) -> Result<Reduce> {
        let (data, mut members) = (&inputs[0], world.members(&inputs[0])?);
        if is_from_left {
            members.reverse();
        }
        members.extend(inputs.get(1).cloned());
        if members.is_empty() {
            Err(bad_input("data that is not empty", data))
        } else {
            Ok(Reduce { template, is_from_left, members })
        }
    }
}

impl Task for Reduce {
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step> {
        let so_far = if last.is_nothing() { self.members.pop().unwrap_or_default() } else { last };
        Ok(match self.members.pop() {
            Some(next) if self.is_from_left => world.applying(&self.template, [so_far, next], Want::Value),
            Some(next) => world.applying(&self.template, [next, so_far], Want::Value),
            None => Step::Done(so_far),
        })
    }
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
        let (mut number, inputs) = (self.results.len(), &mut world.task_inputs);
        for members in self.data.iter().rev() {
            inputs.push(members[number % members.len()].clone());
            number /= members.len();
        }
        inputs.reverse();
        Ok(Step::Apply(self.template.clone(), Want::Value))
    }
}

/// Feeds the results of templates back into them, some number of times or until a test holds.
struct Cascade {
    end: End,
    templates: Vec<Value>,
    last_template: Option<Value>,
    values: Vec<Value>,
    next_values: Vec<Value>,
    round: usize,
    waiting: Awaited,
}

enum End {
    After(usize),
    When(Value),
}

/// What the template that was called last will give.
#[derive(PartialEq)]
enum Awaited {
    Nothing,
    Test,
    Value,
    Result,
}

impl Cascade {
    fn new(world: &mut World, end: Value, mut inputs: Vec<Value>) -> Result<Cascade> {
        let end = match world.coerced_number(&end)? {
            Some(_) => End::After(world.count(&end, 0)?),
            None => End::When(end),
        };
        let last_template = (inputs.len() % 2 == 1).then(|| inputs.pop()).flatten();
        let (templates, values) =
            inputs.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).unzip();
        Ok(Cascade {
            end,
            templates,
            last_template,
            values,
            next_values: vec![],
            round: 0,
            waiting: Awaited::Nothing,
        })
    }

    fn go_on_unless(&mut self, is_over: bool, world: &mut World) -> Step {
        let template;
        (template, self.waiting) = match &self.last_template {
            _ if !is_over => (&self.templates[self.next_values.len()], Awaited::Value),
            Some(template) => (template, Awaited::Result),
            None => return Step::Done(self.values[0].clone()),
        };
        world.applying(template, self.values.iter().cloned(), Want::Value)
    }
}

impl Task for Cascade {
    fn resume(&mut self, world: &mut World, last: Value) -> Result<Step> {
        match self.waiting {
            Awaited::Result => return Ok(Step::Done(last)),
            Awaited::Test => return Ok(self.go_on_unless(world.truth(&last)?, world)),
            Awaited::Value => {
                self.next_values.push(last);
                if self.next_values.len() < self.templates.len() {
                    return Ok(self.go_on_unless(false, world));
                }
                std::mem::swap(&mut self.values, &mut self.next_values);
                self.next_values.clear();
            }
            Awaited::Nothing => {}
        }
        self.round += 1;
        set_index(world, self.round);
        Ok(match &self.end {
            End::After(rounds) => self.go_on_unless(self.round > *rounds, world),
            End::When(test) => {
                self.waiting = Awaited::Test;
                world.applying(test, self.values.iter().cloned(), Want::Value)
            }
        })
    }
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
