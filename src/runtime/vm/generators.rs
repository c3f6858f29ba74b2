//! Runs generators. One that a loop goes through gets an ordinary frame, and one that a built-in asks a nested frame.

use std::rc::Rc;

use super::fast::NEAR_REGISTERS;
use super::suspension::ABOVE_LOOP;
use super::{Flow, FrameKind, Machine};
use crate::runtime::bytecode::{Op, Want};
use crate::runtime::fault::{Fault, Result};
use crate::runtime::python::protocols::exceptions::{exception, value_error};
use crate::runtime::value::{HeapObject, IteratorState, Value};

impl Machine {
    /// Runs a generator to its next value, if it has one.
    pub fn resume_generator(&mut self, generator: &Value) -> Result<Option<Value>> {
        self.resume_nested(generator, None)
    }

    #[inline(always)]
    fn resume_nested(&mut self, generator: &Value, thrown: Option<Fault>) -> Result<Option<Value>> {
        let Value::Heap(shared) = generator else { return Ok(None) };
        self.enter_generator(shared, self.first_free(), FrameKind::Nested)?;
        let callers = self.frame.callers();
        let outcome = self.finish_nested(thrown);
        if outcome.is_err() || self.frame.callers() != callers {
            finish(generator);
            return outcome.map(|()| None);
        }
        Ok(self.set_aside(shared))
    }

    /// Closes the generators that only registers from `first_free` on still hold, as CPython does when it drops one.
    pub(super) fn close_dropped_generators(&mut self, first_free: usize) -> Result<()> {
        while !self.world.python.open_generators.is_empty() {
            for stale in self.stack[first_free..].chunks_mut(NEAR_REGISTERS) {
                if stale.iter().all(Value::is_plain) {
                    break;
                }
                stale.fill(Value::Nothing);
            }
            let open = &mut self.world.python.open_generators;
            self.world.meter.steps(NEAR_REGISTERS / 8 + open.len())?;
            open.retain(Value::is_generator);
            let Some(dropped) = open.iter().position(|generator| generator.holders() == 1) else { break };
            let generator = open.remove(dropped);
            self.close_generator(&generator)?;
        }
        Ok(())
    }

    /// Closes those that are left when the program has ended.
    pub(super) fn close_all_generators(&mut self) -> Result<()> {
        std::mem::take(&mut self.world.python.open_generators)
            .iter()
            .filter(|it| it.is_generator())
            .try_for_each(|it| self.close_generator(it))
    }

    /// Raises `GeneratorExit` where a generator waits. Nobody is there to catch what comes of that.
    fn close_generator(&mut self, generator: &Value) -> Result<()> {
        let outcome = self.resume_nested(generator, Some(exception("GeneratorExit", "")));
        finish(generator);
        outcome.err().filter(|fault| !fault.0.is_catchable()).map_or(Ok(()), Err)
    }

    /// Goes on with the generator of the loop whose state is at `state`.
    #[inline(always)]
    pub(super) fn resume_for_loop(&mut self, state: usize) -> Result<()> {
        let Value::Heap(generator) = &self.stack[state] else { return Ok(()) };
        self.enter_generator(&generator.clone(), state + ABOVE_LOOP, FrameKind::Generator)
    }

    #[inline(always)]
    pub(super) fn give_value(&mut self) -> Flow {
        if self.frame.kind != FrameKind::Generator {
            return Flow::Done;
        }
        let Value::Heap(generator) = &self.stack[self.frame.base as usize - ABOVE_LOOP] else {
            return Flow::Next;
        };
        if let Some(value) = self.set_aside(&generator.clone())
            && let Op::NextEach { to, body, .. } = self.frame.code.ops[self.frame.pc - 1]
        {
            self.place(to).set(value);
            self.frame.pc = body as usize;
        }
        Flow::Next
    }

    /// Ends the loop's generator whose frame is running.
    pub(super) fn finish_generator(&mut self) {
        finish(&self.stack[self.frame.base as usize - ABOVE_LOOP]);
    }

    #[inline(always)]
    fn enter_generator(&mut self, generator: &Rc<HeapObject>, at: usize, kind: FrameKind) -> Result<()> {
        let HeapObject::Iterator(cursor) = &**generator else { return Ok(()) };
        let mut cursor = cursor.borrow_mut();
        let code = cursor.waiting_code().ok_or_else(|| value_error("generator already executing"))?;
        self.world.meter.steps(12 + cursor.held.len())?;
        if cursor.position == 0 && !code.exception_table.is_empty() {
            self.world.python.open_generators.push(Value::Heap(generator.clone()));
        }
        self.enter(code.clone(), kind, at, self.frame.scope as usize, Want::Either)?;
        self.frame.pc = cursor.wake(&mut self.stack[at..]);
        Ok(())
    }

    /// Leaves the frame of a generator that has yielded, and gives its value.
    #[inline(always)]
    fn set_aside(&mut self, generator: &HeapObject) -> Option<Value> {
        let (HeapObject::Iterator(cursor), frame) = (generator, &*self.frame) else { return None };
        let value =
            cursor.borrow_mut().set_aside(&frame.code, frame.pc, &mut self.stack[frame.base as usize..]);
        self.frame.pop();
        value
    }
}

fn finish(generator: &Value) {
    drop(generator.as_iterator().map(|cursor| cursor.replace(IteratorState::default())));
}
