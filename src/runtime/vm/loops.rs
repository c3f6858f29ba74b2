//! Starts loops, and takes the steps of those that meet more than plain numbers. Their state lives in
//! registers.

use super::{Machine, loop_state};
use crate::runtime::bytecode::{Operand, Register};
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::journal::Quirk;
use crate::runtime::python::protocols::sequences::changed_size;
use crate::runtime::value::{List, Value};

impl Machine {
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
        self.stack[at..]
            .iter_mut()
            .zip([from, to, step])
            .for_each(|(register, number)| register.set_number(number));
        let has_round = loop_state::is_within(from, to, step);
        if has_round {
            self.place(variable).set_number(from);
        }
        Ok(has_round)
    }

    pub(super) fn begin_each(&mut self, at: usize) -> Result<()> {
        if self.has_objects() {
            if loop_state::begin_members(&mut self.stack[at..], &mut self.world.meter).is_none() {
                self.stack[at] = self.iterator(&self.stack[at].clone())?;
                self.stack[at + 1].set(Value::Null);
            }
            return Ok(());
        }
        let source = self.stack[at].take();
        self.world.relies_on(Quirk::WordAsList, source.is_word());
        let state = match &source {
            Value::List(_) => [source, Value::Null, Value::Null],
            // A digit would become a number.
            Value::Text(word)
                if !word.chars().map(crate::ast::unmask).any(|letter| letter.is_ascii_digit()) =>
            {
                self.world.meter.text(word.len())?;
                [source, Value::Integer(0), Value::Null]
            }
            _ => {
                [Value::List(List::new(self.world.members(&source)?, List::EMPTY)), Value::Null, Value::Null]
            }
        };
        self.stack[at..].iter_mut().zip(state).for_each(|(register, value)| register.set(value));
        Ok(())
    }

    pub(super) fn next_member(&mut self, at: usize) -> Result<Option<Value>> {
        let (state, letters) = (&mut self.stack[at..], &mut self.world.symbols.letters);
        match loop_state::next_member(state, letters)
            .or_else(|| loop_state::next_of_other(state, letters, &mut self.world.meter))
        {
            Some(next) => self.world.meter.reserve(0).map(|()| next),
            None if state[0].as_iterator().is_none() => Err(changed_size(&state[0])),
            None => self.advance(&self.stack[at].clone()),
        }
    }

    pub(super) fn begin_fold(&mut self, at: usize, is_from_left: bool) -> Result<()> {
        let mut members = self.world.members(&self.stack[at])?;
        if !is_from_left {
            members.reverse();
        }
        let takes_first = self.stack[at + 3].is_nothing();
        if takes_first {
            let first =
                members.first().ok_or_else(|| bad_input("data that is not empty", &self.stack[at]))?;
            self.stack[at + 3] = first.clone();
        }
        (self.stack[at], self.stack[at + 1]) = (Value::array(members), Value::Integer(takes_first.into()));
        self.world.meter.reserve(0)
    }

    pub(super) fn begin_cascade(&mut self, last: Register, count: Register, may_be_test: bool) -> Result<()> {
        let count = self.peek(count.into()).clone();
        let is_test = may_be_test && self.world.coerced_number(&count)?.is_none();
        *self.place(last.into()) = if is_test { Value::Nothing } else { self.world.count(&count, 0)?.into() };
        Ok(())
    }

    pub(super) fn unpack(&mut self, value: &Value, at: usize, count: usize, rest: usize) -> Result<()> {
        let members = self.unpacked(value, count, rest)?;
        self.stack[at..].iter_mut().zip(members).for_each(|(register, member)| register.set(member));
        Ok(())
    }
}
