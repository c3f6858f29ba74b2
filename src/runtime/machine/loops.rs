//! The counters of counting and ranging loops, which live in registers.

use super::Machine;
use crate::runtime::code::{Code, Place};
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::journal::Quirk;
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;

impl Machine<'_> {
    pub(super) fn begin_count(&mut self, at: usize) -> Result<()> {
        let is_lenient = self.world.profile.fractional_counts;
        let count = self
            .world
            .coerced_number(&self.stack[at])?
            .filter(|count| count.fract() == 0.0 || self.world.relies_on(Quirk::Lenient, is_lenient));
        self.stack[at] = count.ok_or_else(|| bad_input("a whole number", &self.stack[at]))?.into();
        self.stack[at + 1] = Value::Number(0.0);
        Ok(())
    }

    /// Whether there is another round.
    #[inline(always)]
    pub(super) fn next_count(&mut self, at: usize) -> bool {
        let [Value::Number(count), Value::Number(round)] = &mut self.stack[at..at + 2] else { return false };
        *round += 1.0;
        self.world.symbols.set(Slot::ROUND, Value::Number(*round));
        *round <= *count
    }

    pub(super) fn begin_range(&mut self, at: usize) -> Result<()> {
        let world = &mut self.world;
        let mut bound = |value| {
            if world.profile.whole_ranges {
                world.integer(value).map(|whole| whole as f64)
            } else {
                world.finite(value)
            }
        };
        let (from, to) = (bound(&self.stack[at])?, bound(&self.stack[at + 1])?);
        let step = Some(&self.stack[at + 2]).filter(|step| !step.is_nothing()).map(bound).transpose()?;
        let step = step
            .unwrap_or_else(|| if self.world.relies_on(Quirk::CountedDown, to < from) { -1.0 } else { 1.0 });
        self.stack[at..at + 3].clone_from_slice(&[from, to, step].map(Value::Number));
        Ok(())
    }

    /// Whether there is another round.
    pub(super) fn next_range(&mut self, at: usize, variable: Place, base: usize) -> bool {
        let [Value::Number(current), Value::Number(end), Value::Number(step)] = self.stack[at..at + 3] else {
            return false;
        };
        let goes_on = if step < 0.0 { current >= end } else { current <= end };
        if goes_on {
            self.place(variable, base).set(Value::Number(current));
        }
        goes_on
    }

    /// The body may have assigned to the variable, and the loop goes on from there.
    pub(super) fn step_range(&mut self, at: usize, variable: Place, code: &Code, base: usize) -> Result<()> {
        let current = self.value(variable.into(), code, base)?.clone();
        let next = self.world.number(&current)? + self.world.number(&self.stack[at + 2])?;
        self.stack[at].set(Value::Number(next));
        self.world.meter.steps(2)
    }
}
