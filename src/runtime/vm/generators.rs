//! Gives generators frames. That of a loop or of a call of `next` is a frame like any other, and the library waits for
//! one that is nested.

use super::fast::Reason;
use super::suspension::ABOVE_LOOP;
use super::{Flow, FrameKind, Machine};
use crate::runtime::bytecode::{Op, Want};
use crate::runtime::fault::Result;
use crate::runtime::python::protocols::exceptions::value_error;
use crate::runtime::value::{Cursor, Value};

impl Machine<'_> {
    /// Runs a generator to its next value, if it has one.
    #[inline(always)]
    pub fn resume_generator(&mut self, generator: &Value) -> Result<Option<Value>> {
        self.resume_generator_while(generator, |_| false)
    }

    /// Likewise, but goes on for as long as `take` accepts the values. Nothing else runs between those, so the
    /// generator keeps its frame.
    #[inline(always)]
    pub fn resume_generator_while(
        &mut self,
        generator: &Value,
        mut take: impl FnMut(&Value) -> bool,
    ) -> Result<Option<Value>> {
        let at = self.frame.base as usize + self.frame.code.registers;
        self.enter_generator(generator, at, FrameKind::Nested)?;
        let callers = self.frame.callers();
        loop {
            let outcome = self.run_until(Reason::Yield);
            if outcome.is_err() || self.frame.callers() != callers {
                finish(generator);
                return outcome.map(|_| None);
            }
            let meter = &mut self.world.meter;
            match self.frame.code.ops[self.frame.pc - 1] {
                Op::Yield(register)
                    if meter.spend(6) && meter.has_room(0) && take(&self.stack[register.at(at)]) =>
                {
                    self.stack[register.at(at)].set(Value::Null);
                }
                _ => return Ok(self.set_aside(generator)),
            }
        }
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
            // The instruction runs again, and finds the value waiting.
            (Some(value), Op::NextPair { state, .. }) => {
                self.place(state.plus(1).into()).set(value);
                self.frame.pc -= 1;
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

    #[inline(always)]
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
    #[inline(always)]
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
