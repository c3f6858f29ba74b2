//! Hands a fault to the catch that waits for it.

use super::Machine;
use crate::runtime::bytecode::{Address, ExceptionTableEntry, Register};
use crate::runtime::fault::{Cause, Fault, Result};
use crate::runtime::value::{Text, Value};
use crate::source::Span;

/// What working out and catching an error costs.
const CATCH_STEPS: usize = 400;

/// One of Logo's, which is open.
pub(super) struct Catch {
    tag: Text,
    pub landing: Landing,
}

/// Where the run goes on.
#[derive(Clone, Copy)]
pub struct Landing {
    /// How many callers the catching frame has.
    pub callers: usize,
    bindings: usize,
    result: Register,
    to: Address,
}

impl Machine {
    pub(super) fn catch(&mut self, result: Register, to: Address) -> Result<()> {
        let (callers, bindings) = (self.frame.callers(), self.world.symbols.hidden.len());
        let tag = self.world.text(&self.stack[result.at(self.frame.base as usize)])?;
        self.catches.push(Catch { tag, landing: Landing { callers, bindings, result, to } });
        self.world.meter.reserve(self.catches.len() * size_of::<Catch>())
    }

    /// Goes on at the catch for `fault` in a frame with at least this many `callers`, or else gives the fault
    /// back.
    pub(super) fn recover(&mut self, fault: Fault, callers: usize) -> Result<()> {
        let cause = match *fault.0 {
            cause if !cause.is_catchable() => return Err(cause.into()),
            Cause::Throw { tag, value } if !tag.eq_ignore_ascii_case("error") => match self.catch_for(&tag) {
                Some(catch) => return self.continue_at(catch, value, 8),
                None if ["toplevel", "system"].iter().any(|end| tag.eq_ignore_ascii_case(end)) => {
                    return Err(Cause::Exit.into());
                }
                None => Cause::Throw { tag, value },
            },
            cause if self.has_objects() => return self.handle(cause, callers),
            cause => cause,
        };
        let Some(catch) = self.catch_for("error") else {
            return Err(cause.into());
        };
        self.world.classic.caught = Some(self.error_list(cause));
        self.continue_at(catch, Value::Nothing, CATCH_STEPS)
    }

    /// Unwinds to the handler of an exception.
    fn handle(&mut self, cause: Cause, callers: usize) -> Result<()> {
        let (landing, steps) = self.handler(callers);
        self.world.meter.spend(steps);
        let Some(landing) = landing else { return Err(cause.into()) };
        let exception = self.exception_of(cause);
        self.go_on_at(landing, exception, CATCH_STEPS / 4 + 4 * self.frame.callers())
    }

    /// Where an exception would land in a frame with at least this many `callers`, and what the search costs.
    pub fn handler(&self, callers: usize) -> (Option<Landing>, usize) {
        let mut steps = 0;
        let landing =
            self.frames().zip((callers..=self.frame.callers()).rev()).find_map(|(frame, callers)| {
                steps += 1 + frame.code.exception_table.len() / 4;
                let &ExceptionTableEntry { exception, handler, .. } = frame.exception_table()?;
                Some(Landing { callers, bindings: 0, result: exception, to: handler })
            });
        (landing, steps)
    }

    fn catch_for(&self, tag: &str) -> Option<usize> {
        self.catches.iter().rposition(|catch| catch.tag.eq_ignore_ascii_case(tag))
    }

    fn continue_at(&mut self, catch: usize, value: Value, steps: usize) -> Result<()> {
        let landing = self.catches[catch].landing;
        self.catches.truncate(catch);
        self.go_on_at(landing, value, steps)
    }

    fn go_on_at(&mut self, landing: Landing, value: Value, steps: usize) -> Result<()> {
        self.culprit.set(Span::NONE);
        self.world.meter.steps(steps + self.frame.code.variable_uses.len() / 8)?;
        let Landing { callers, bindings, result, to } = landing;
        self.unwind_to(callers);
        self.world.symbols.unwind(bindings);
        self.stack[result.at(self.frame.base as usize)].set(value);
        self.frame.pc = to as usize;
        Ok(())
    }
}
