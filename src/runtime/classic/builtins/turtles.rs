//! Numbered turtles, of which one at a time is active.

use std::collections::BTreeMap;

use crate::ast::Turtles;
use crate::runtime::classic::turtle::Turtle;
use crate::runtime::fault::Result;
use crate::runtime::journal::Hint;
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

/// Turtles are counted from 0 here, whatever the dialect calls the first.
#[derive(Default)]
pub struct TurtleSet {
    pub selected: usize,
    last: usize,
    /// The others, each with whether it has a pen of its own.
    waiting: BTreeMap<usize, (Turtle, bool)>,
    /// The shared pen's holder, while the selected turtle uses its own.
    shared: Option<Turtle>,
}

impl TurtleSet {
    /// In the order of their numbers.
    pub fn all(&self, active: &Turtle) -> Vec<Turtle> {
        let mut all: Vec<Turtle> = self.waiting.values().map(|(turtle, _)| turtle.clone()).collect();
        all.insert(self.waiting.range(..self.selected).count(), active.clone());
        all
    }
}

pub(super) fn apply(world: &mut World, operation: Turtles, inputs: &[Value]) -> Result {
    let first = world.profile.first_turtle;
    match operation {
        Turtles::Select => {
            let number = world.turtle_number(&inputs[0])?;
            let has_own_pen = inputs.get(1).map(|input| world.truth(input)).transpose()?;
            world.select_turtle(number, has_own_pen.or(world.profile.has_own_pens.then_some(true)))?;
        }
        Turtles::Selected => return Ok((world.classic.turtle_set.selected + first).into()),
        Turtles::Last => return Ok((world.classic.turtle_set.last + first).into()),
        Turtles::All => {
            let set = &world.classic.turtle_set;
            let mut numbers: Vec<usize> = set.waiting.keys().copied().chain([set.selected]).collect();
            numbers.sort_unstable();
            return world
                .new_list(numbers.into_iter().map(|number| (number + first).into()).collect(), List::EMPTY);
        }
        Turtles::Remove => {
            let number = world.turtle_number(&inputs[0])?;
            let set = &world.classic.turtle_set;
            if let Some(&other) = set.waiting.keys().next().filter(|_| set.selected == number) {
                world.select_turtle(other, world.profile.has_own_pens.then_some(true))?;
            }
            world.classic.turtle_set.waiting.remove(&number);
        }
        Turtles::HasOwnPen => return Ok(world.classic.turtle_set.shared.is_some().into()),
        Turtles::Clear => world.classic.turtle_set = TurtleSet::default(),
    }
    Ok(Value::Nothing)
}

impl World {
    pub fn turtle_number(&mut self, value: &Value) -> Result<usize> {
        Ok(self.count(value, self.profile.first_turtle)? - self.profile.first_turtle)
    }

    pub fn select_turtle(&mut self, number: usize, has_own_pen: Option<bool>) -> Result<()> {
        self.meter.items(8)?;
        let had_own_pen = self.classic.turtle_set.shared.is_some();
        let shared = self.classic.turtle_set.shared.take().unwrap_or_else(|| self.classic.turtle.clone());
        self.classic
            .turtle_set
            .waiting
            .insert(self.classic.turtle_set.selected, (self.classic.turtle.clone(), had_own_pen));
        let (next, owned) = match self.classic.turtle_set.waiting.remove(&number) {
            Some(known) => known,
            None => self.meter.keep(2 * size_of::<Turtle>()).map(|()| (self.fresh_turtle(), false))?,
        };
        let Turtle { position, heading, laps, is_down, is_shown, .. } = next;
        if has_own_pen.unwrap_or(owned) {
            (self.classic.turtle, self.classic.turtle_set.shared) = (next, Some(shared));
        } else {
            self.classic.turtle = Turtle { position, heading, laps, is_down, is_shown, ..shared };
        }
        (self.classic.turtle_set.selected, self.classic.turtle_set.last) =
            (number, self.classic.turtle_set.last.max(number));
        self.classic.owner = number;
        for hint in [Hint::Chose(number.min(1000)), Hint::Jumped(position), Hint::Faced(heading)] {
            self.journal.hint(hint);
        }
        Ok(())
    }
}
