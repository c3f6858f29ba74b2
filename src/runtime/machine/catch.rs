//! Hands a fault to the catch that waits for it.

use std::ops::ControlFlow;

use super::{Catch, Machine};
use crate::runtime::code::{Address, Register};
use crate::runtime::fault::{Cause, Fault, Result};
use crate::runtime::value::Value;
use crate::source::{Problem, Span};

/// What working out and catching an error costs.
const CATCH_STEPS: usize = 400;

impl Machine<'_> {
    pub(super) fn catch(&mut self, tag: Register, to: Address) -> Result<()> {
        let (callers, bindings) = (self.callers.len(), self.world.symbols.hidden.len());
        let word = self.world.text(&self.stack[tag.at(self.frame.base as usize)])?;
        self.catches.push(Catch { tag: word, callers, bindings, result: tag, to });
        self.world.meter.reserve(self.catches.len() * size_of::<Catch>())
    }

    /// Says whether the program goes on or has ended, unless the fault is its error.
    pub(super) fn recover(&mut self, fault: Fault) -> std::result::Result<ControlFlow<()>, Problem> {
        let cause = match *fault.0 {
            Cause::Exit => return Ok(ControlFlow::Break(())),
            Cause::Limit(limit) => return Err(self.located(limit.exceeded(&self.world.limits, Span::NONE))),
            Cause::Fatal(problem) => return Err(self.located(problem)),
            Cause::Throw { tag, value } if !tag.eq_ignore_ascii_case("error") => match self.catch_for(&tag) {
                Some(catch) => return self.continue_at(catch, value, 8),
                None if ["toplevel", "system"].iter().any(|end| tag.eq_ignore_ascii_case(end)) => {
                    return Ok(ControlFlow::Break(()));
                }
                None => Cause::Throw { tag, value },
            },
            cause => cause,
        };
        let Some(catch) = self.catch_for("error") else {
            let problem = self.explain(cause);
            return Err(self.located(problem));
        };
        self.world.caught = Some(self.error_list(cause));
        self.continue_at(catch, Value::Nothing, CATCH_STEPS)
    }

    fn catch_for(&self, tag: &str) -> Option<usize> {
        self.catches.iter().rposition(|catch| catch.tag.eq_ignore_ascii_case(tag))
    }

    fn continue_at(
        &mut self,
        catch: usize,
        value: Value,
        steps: usize,
    ) -> std::result::Result<ControlFlow<()>, Problem> {
        if let Err(fault) = self.world.meter.steps(steps) {
            return self.recover(fault);
        }
        let Catch { callers, bindings, result, to, .. } = self.catches[catch];
        self.catches.truncate(catch);
        while self.callers.len() > callers {
            self.close_frame();
            self.pop();
        }
        self.world.symbols.unwind(bindings);
        self.stack[result.at(self.frame.base as usize)] = value;
        self.frame.pc = to as usize;
        Ok(ControlFlow::Continue(()))
    }
}
