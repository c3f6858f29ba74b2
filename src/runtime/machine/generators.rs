//! Gives generators frames. That of a loop or of a call of `next` is a frame like any other, and the library waits for
//! one that is nested.

use super::{Flow, FrameKind, Machine};
use crate::runtime::code::{Op, Want};
use crate::runtime::fault::Result;
use crate::runtime::generators::{ABOVE_LOOP, yielded};
use crate::runtime::objects::value_error;
use crate::runtime::quick::Reason;
use crate::runtime::value::{Array, Cursor, Value};

impl Machine<'_> {
    /// Runs a generator to its next value, if it has one.
    pub fn resume_generator(&mut self, generator: &Value) -> Result<Option<Value>> {
        let at = self.frame.base as usize + self.frame.code.registers;
        self.enter_generator(generator, at, FrameKind::Nested)?;
        let callers = self.frame.callers();
        let outcome = self.run_until(Reason::Yield);
        if outcome.is_ok() && self.frame.callers() == callers {
            return Ok(self.set_aside(generator));
        }
        finish(generator);
        outcome.map(|_| None)
    }

    /// Runs one to its end, and adds its values to a list. Nothing else runs between them, so it keeps its frame.
    pub fn drain_generator(&mut self, generator: &Value, values: &Array) -> Result<()> {
        let at = self.frame.base as usize + self.frame.code.registers;
        self.enter_generator(generator, at, FrameKind::Nested)?;
        let outcome = self.collect_yields(at, values);
        finish(generator);
        outcome
    }

    fn collect_yields(&mut self, base: usize, values: &Array) -> Result<()> {
        let callers = self.frame.callers();
        while self.run_until(Reason::Yield).map(|_| self.frame.callers() == callers)?
            && let Some((_, value)) = yielded(&self.frame.code, self.frame.pc, &mut self.stack[base..])
        {
            values.push(value);
            self.world.meter.steps(6)?;
            self.world.meter.reserve(0)?;
        }
        Ok(())
    }

    /// Goes on with the generator of the loop whose state is at `state`.
    pub(super) fn resume_for_loop(&mut self, state: usize) -> Result<()> {
        self.enter_generator(&self.stack[state].clone(), state + ABOVE_LOOP, FrameKind::Generator)
    }

    pub(super) fn give_value(&mut self) -> Flow {
        if self.frame.kind != FrameKind::Generator {
            return Flow::Done;
        }
        let value = self.set_aside(&self.stack[self.frame.base as usize - ABOVE_LOOP].clone());
        match (value, self.frame.code.ops[self.frame.pc - 1]) {
            (Some(value), Op::NextEach { to, body, .. }) => {
                self.place(to).set(value);
                self.frame.pc = body as usize;
            }
            (Some(value), Op::CallValue(_, inputs)) => self.place(inputs.first.into()).set(value),
            _ => {}
        }
        Flow::Next
    }

    /// Once a generator has ended, a call of `next` that was waiting for it is made again, and finds that.
    pub(super) fn ask_again(&mut self) {
        self.frame.pc -= usize::from(matches!(self.frame.code.ops[self.frame.pc - 1], Op::CallValue(..)));
    }

    /// Ends the loop's generator whose frame is running.
    pub(super) fn finish_generator(&mut self) {
        finish(&self.stack[self.frame.base as usize - ABOVE_LOOP]);
    }

    #[inline]
    fn enter_generator(&mut self, generator: &Value, at: usize, kind: FrameKind) -> Result<()> {
        let Some(cursor) = generator.as_cursor() else { return Ok(()) };
        let mut cursor = cursor.borrow_mut();
        let code = cursor.waiting_code().ok_or_else(|| value_error("generator already executing"))?;
        self.world.meter.steps(12 + cursor.held.len())?;
        self.enter(code.clone(), kind, at, self.frame.scope as usize, Want::Either)?;
        self.frame.pc = cursor.wake(&mut self.stack[at..]);
        Ok(())
    }

    /// Leaves the frame of a generator that has yielded, and gives its value.
    #[inline]
    fn set_aside(&mut self, generator: &Value) -> Option<Value> {
        let mut cursor = generator.as_cursor()?.borrow_mut();
        let value =
            cursor.set_aside(&self.frame.code, self.frame.pc, &mut self.stack[self.frame.base as usize..]);
        self.frame.pop();
        value
    }
}

fn finish(generator: &Value) {
    drop(generator.as_cursor().map(|cursor| cursor.replace(Cursor::default())));
}
