//! Starts loops, and takes the steps of those that meet more than plain numbers. Their state lives in
//! registers.

use super::Machine;
use crate::runtime::code::Operand;
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::journal::Quirk;
use crate::runtime::value::{List, Other, Value};

impl Machine<'_> {
    pub(super) fn begin_count(&mut self, at: usize) -> Result<()> {
        let is_lenient = self.world.profile.fractional_counts;
        let count = self.world.coerced_number(&self.stack[at])?;
        let count = count.filter(|&count| {
            count == count as i64 as f64
                || count.fract() == 0.0
                || self.world.relies_on(Quirk::LENIENT_INPUT, is_lenient)
        });
        self.stack[at] = count.ok_or_else(|| bad_input("a whole number", &self.stack[at]))?.into();
        self.stack[at + 1].set_number(0.0);
        Ok(())
    }

    /// Whether there is a round.
    pub(super) fn begin_range(&mut self, at: usize, variable: Operand) -> Result<bool> {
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
        self.stack[at + 1].set_number(to);
        self.stack[at + 2].set_number(step);
        Ok(self.round_with(from, at, variable))
    }

    /// The body may have assigned to the variable, and the loop goes on from there.
    pub(super) fn next_range(&mut self, at: usize, variable: Operand) -> Result<bool> {
        let current = self.value(variable)?.clone();
        let next = self.world.number(&current)? + self.world.number(&self.stack[at + 2])?;
        Ok(self.round_with(next, at, variable))
    }

    fn round_with(&mut self, number: f64, at: usize, variable: Operand) -> bool {
        let [Value::Number(end), Value::Number(step)] = self.stack[at + 1..at + 3] else { return false };
        let goes_on = if step < 0.0 { number >= end } else { number <= end };
        if goes_on {
            self.place(variable).set_number(number);
        }
        goes_on
    }

    pub(super) fn begin_each(&mut self, at: usize) -> Result<()> {
        let source = self.stack[at].take();
        let state = match (&source, source.as_other()) {
            (Value::List(_), _) => [source, Value::Null, Value::Null],
            // A digit would become a number.
            (Value::Text(word), _)
                if !self.has_objects()
                    && !word.chars().map(crate::ast::unmask).any(|letter| letter.is_ascii_digit()) =>
            {
                self.world.meter.text(word.len())?;
                [source, Value::Integer(0), Value::Null]
            }
            _ if !self.has_objects() => {
                [Value::List(List::new(self.world.members(&source)?, List::EMPTY)), Value::Null, Value::Null]
            }
            (_, Some(&Other::Range { start, stop, step })) => [start, stop, step].map(Value::Integer),
            (Value::Array(_) | Value::Tuple(_) | Value::Text(_), _) => {
                [source, Value::Integer(0), Value::Null]
            }
            _ => [self.iterator(&source)?, Value::Null, Value::Null],
        };
        self.stack[at..].iter_mut().zip(state).for_each(|(register, value)| register.set(value));
        Ok(())
    }

    pub(super) fn unpack(&mut self, value: &Value, at: usize, count: usize, rest: usize) -> Result<()> {
        if let Some(items) = value.as_items().filter(|items| items.len() == count && rest == count) {
            self.stack[at..]
                .iter_mut()
                .zip(&*items.items.borrow())
                .for_each(|(register, item)| register.set(item.clone()));
            return Ok(());
        }
        let members = self.unpacked(value, count, rest)?;
        self.stack[at..].iter_mut().zip(members).for_each(|(register, member)| register.set(member));
        Ok(())
    }
}
