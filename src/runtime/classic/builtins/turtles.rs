//! Numbered turtles, of which one at a time obeys.

use std::collections::BTreeMap;

use crate::ast::Turtles;
use crate::runtime::classic::turtle::Turtle;
use crate::runtime::fault::Result;
use crate::runtime::journal::Hint;
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// Turtles are counted from 0 here, whatever the dialect calls the first.
#[derive(Default)]
pub struct Herd {
    pub selected: usize,
    last: usize,
    /// The others, each with whether it has a pen of its own.
    waiting: BTreeMap<usize, (Turtle, bool)>,
    /// The shared pen's holder, while the selected turtle uses its own.
    shared: Option<Turtle>,
}

pub(super) fn apply(world: &mut World, operation: Turtles, inputs: &[Value]) -> Result {
    let first = world.profile.first_turtle;
    match operation {
        Turtles::Select => {
            let number = world.turtle_number(&inputs[0])?;
            let has_own_pen = inputs.get(1).map(|input| world.truth(input)).transpose()?;
            world.select_turtle(number, has_own_pen)?;
        }
        Turtles::Selected => return Ok((world.herd.selected + first).into()),
        Turtles::Last => return Ok((world.herd.last + first).into()),
        Turtles::HasOwnPen => return Ok(world.herd.shared.is_some().into()),
        Turtles::Clear => world.herd = Herd::default(),
    }
    Ok(Value::Nothing)
}

impl World<'_> {
    pub fn turtle_number(&mut self, value: &Value) -> Result<usize> {
        Ok(self.count(value, self.profile.first_turtle)? - self.profile.first_turtle)
    }

    pub fn select_turtle(&mut self, number: usize, has_own_pen: Option<bool>) -> Result<()> {
        self.meter.items(8)?;
        let had_own_pen = self.herd.shared.is_some();
        let shared = self.herd.shared.take().unwrap_or_else(|| self.turtle.clone());
        self.herd.waiting.insert(self.herd.selected, (self.turtle.clone(), had_own_pen));
        let (next, owned) = match self.herd.waiting.remove(&number) {
            Some(known) => known,
            None => self.meter.keep(2 * size_of::<Turtle>()).map(|()| (self.canvas.fresh_turtle(), false))?,
        };
        let Turtle { position, heading, laps, is_down, is_shown, .. } = next;
        if has_own_pen.unwrap_or(owned) {
            (self.turtle, self.herd.shared) = (next, Some(shared));
        } else {
            self.turtle = Turtle { position, heading, laps, is_down, is_shown, ..shared };
        }
        (self.herd.selected, self.herd.last) = (number, self.herd.last.max(number));
        for hint in [Hint::Chose(number.min(1000)), Hint::Jumped(position), Hint::Faced(heading)] {
            self.journal.hint(hint);
        }
        Ok(())
    }
}
