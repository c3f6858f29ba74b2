//! Starts loops, and takes the steps of those that meet more than plain numbers. Their state lives in
//! registers.

use super::{Machine, loop_state};
use crate::runtime::bytecode::{Operand, Register};
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::journal::Quirk;
use crate::runtime::python::protocols::sequences::changed_size;
use crate::runtime::value::{Cursor, List, Other, Value, Walk};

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
        let goes_on = loop_state::is_within(number, end, step);
        if goes_on {
            self.place(variable).set_number(number);
        }
        goes_on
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
            None if state[0].as_cursor().is_none() => Err(changed_size(&state[0])),
            None => self.advance(&self.stack[at].clone()),
        }
    }

    /// An `enumerate` or a `zip` of sequences that nothing else holds, or a dictionary's items, need make no pairs.
    pub(super) fn begin_pairs(&mut self, at: usize) -> Result<()> {
        if loop_state::begin_pairs(&mut self.stack[at..]).is_some() {
            return Ok(());
        }
        let source = self.stack[at].take();
        let state = unshared(&source, |cursor| match (&cursor.walk, &cursor.held[..], cursor.position) {
            (Walk::Abreast, [first @ Value::Integer(..0x1_0000_0000), sequence], 0) => {
                Some([sequence.clone(), first.clone()])
            }
            (Walk::Enumerate, [generator], first @ ..0x1_0000_0000) if generator.is_generator() => {
                Some([generator.clone(), Value::Integer(first)])
            }
            (Walk::Abreast, [a, b], 0) if loop_state::is_indexed(a) => Some([a.clone(), b.clone()]),
            _ => None,
        });
        let [source, other] =
            state.map_or_else(|| self.iterator(&source).map(|iterator| [iterator, Value::Null]), Ok)?;
        let position = if source.is_generator() { Value::Nothing } else { Value::Integer(0) };
        self.stack[at..]
            .iter_mut()
            .zip([source, position, other])
            .for_each(|(register, value)| register.set(value));
        Ok(())
    }

    /// Whether there is another round.
    pub(super) fn next_pair(&mut self, at: usize, to: [Operand; 2]) -> Result<bool> {
        let pair = match loop_state::next_pair(&mut self.stack[at..], &mut self.world.symbols.letters) {
            Some(pair) => pair,
            None => self.next_pair_of_other(at)?,
        };
        Ok(pair.map(|(a, b)| [(to[0], a), (to[1], b)].map(|(to, part)| self.place(to).set(part))).is_some())
    }

    fn next_pair_of_other(&mut self, at: usize) -> Result<Option<(Value, Value)>> {
        let member = match &mut self.stack[at..at + 2] {
            [dictionary @ Value::Dictionary(_), _] => return Err(changed_size(dictionary)),
            [Value::Array(items) | Value::Tuple(items), Value::Integer(position)] => {
                items.get(std::mem::replace(position, *position + 1) as usize)
            }
            [source, waiting] if source.is_generator() && !waiting.is_nothing() => Some(waiting.take()),
            _ => self.advance(&self.stack[at].clone())?,
        };
        let Some(mut member) = member else { return Ok(None) };
        if let Value::Integer(number) = &mut self.stack[at + 2] {
            return Ok(Some((Value::Integer(std::mem::replace(number, *number + 1)), member)));
        }
        let parts = self.pair_in(&member)?;
        member.set(Value::Nothing);
        Ok(Some(parts.into()))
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

/// What `look` makes of an iterator that nothing else can advance.
fn unshared<T>(iterator: &Value, look: impl FnOnce(&Cursor) -> Option<T>) -> Option<T> {
    let Value::Other(other) = iterator else { return None };
    match &**other {
        Other::Iterator(cursor) if std::rc::Rc::strong_count(other) == 1 => look(&cursor.borrow()),
        _ => None,
    }
}
