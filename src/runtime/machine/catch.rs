//! Hands a fault to the catch that waits for it.

use super::{Catch, Machine};
use crate::runtime::code::{Address, Register};
use crate::runtime::fault::{Cause, Fault, Result};
use crate::runtime::value::Value;
use crate::source::Span;

/// What working out and catching an error costs.
const CATCH_STEPS: usize = 400;

impl Machine<'_> {
    pub(super) fn catch(&mut self, result: Register, to: Address) -> Result<()> {
        let (callers, bindings) = (self.frame.callers(), self.world.symbols.hidden.len());
        let tag = Some(&self.stack[result.at(self.frame.base as usize)]).filter(|tag| !tag.is_nothing());
        let tag = tag.map(|tag| self.world.text(tag)).transpose()?;
        self.catches.push(Catch { tag, callers, bindings, result, to });
        self.world.meter.reserve(self.catches.len() * size_of::<Catch>())
    }

    /// Goes on at the catch for `fault` in a frame with at least this many `callers`, or else gives the fault
    /// back.
    pub(super) fn recover(&mut self, fault: Fault, callers: usize) -> Result<()> {
        let cause = match *fault.0 {
            cause @ (Cause::Exit | Cause::Limit(_) | Cause::Fatal(_)) => return Err(cause.into()),
            Cause::Throw { tag, value } if !tag.eq_ignore_ascii_case("error") => match self.catch_for(&tag) {
                Some(catch) => return self.continue_at(catch, value, 8),
                None if ["toplevel", "system"].iter().any(|end| tag.eq_ignore_ascii_case(end)) => {
                    return Err(Cause::Exit.into());
                }
                None => Cause::Throw { tag, value },
            },
            cause => cause,
        };
        let Some(catch) = self.catch_for("error").filter(|&catch| self.catches[catch].callers >= callers)
        else {
            return Err(cause.into());
        };
        if self.has_objects() {
            let exception = self.exception_of(cause);
            return self.continue_at(catch, exception, CATCH_STEPS / 4 + 4 * self.frame.callers());
        }
        self.world.caught = Some(self.error_list(cause));
        self.continue_at(catch, Value::Nothing, CATCH_STEPS)
    }

    pub fn is_catching(&self) -> bool {
        !self.catches.is_empty()
    }

    fn catch_for(&self, tag: &str) -> Option<usize> {
        self.catches
            .iter()
            .rposition(|catch| catch.tag.as_ref().is_none_or(|own| own.eq_ignore_ascii_case(tag)))
    }

    fn continue_at(&mut self, catch: usize, value: Value, steps: usize) -> Result<()> {
        self.culprit.set(Span::NONE);
        self.world.meter.steps(steps + self.frame.code.variable_uses.len() / 8)?;
        let Catch { callers, bindings, result, to, .. } = self.catches[catch];
        self.catches.truncate(catch);
        self.unwind_to(callers);
        self.world.symbols.unwind(bindings);
        self.stack[result.at(self.frame.base as usize)].set(value);
        self.frame.pc = to as usize;
        Ok(())
    }
}
