//! Decides at a safe point whether the run pauses, and makes again the call of a built-in that had to wait.

use super::Machine;
use crate::runtime::bytecode::{Op, Want};
use crate::runtime::classic::builtins;
use crate::runtime::fault::{Result, Retry, Waiting};

use crate::source::Span;

impl Machine {
    pub(super) fn has_reason_to_pause(&mut self) -> bool {
        if self.world.host.wants.lines {
            self.world.meter.end_lap();
            self.watch_line();
        }
        let world = &self.world;
        self.nesting == 0
            && (!world.host.due.is_empty()
                || world.meter.is_out_of_fuel()
                || world.scene.walk_seconds().is_some())
    }

    /// Notes that the next instruction is on another line, if it does something that a person would look for there.
    fn watch_line(&mut self) {
        let (code, pc) = (&self.frame.code, self.frame.pc);
        let (span, at) = (code.spans[pc], code.spans[pc].start as usize);
        let is_silent =
            matches!(code.ops[pc], Op::Jump(_) | Op::End | Op::Unbind(_) | Op::CloseGenerators(_));
        if is_silent
            || span == Span::NONE
            || self.line.contains(&at)
            || self.nesting > 0
            || self.world.host.is_catching_up()
        {
            return;
        }
        self.line = self.world.job.sources.line_around(span);
        self.world.host.due.line = Some(span);
    }

    /// Finishes the running instruction, whose built-in had to wait. `None` if that is not all the instruction does.
    pub fn retry(&mut self, Retry { callee, inputs }: Retry) -> Option<Result<()>> {
        let (result, want) = match (self.frame.code.ops[self.frame.pc - 1], callee) {
            (Op::Builtin(own, call), Waiting::Builtin(builtin)) if own == builtin => (call.first, call.want),
            (
                Op::CallValue(_, call) | Op::CallAttribute(_, call) | Op::CallNamed(call, _),
                Waiting::Native(_),
            ) => (call.first, Want::Either),
            (Op::CallSpread(first), Waiting::Native(_)) => (first, Want::Either),
            _ => return None,
        };
        self.world.host.is_retrying = true;
        let outcome = match callee {
            Waiting::Builtin(builtin) => builtins::apply(&mut self.world, builtin, &inputs),
            Waiting::Native(number) => self.retry_native(number, &inputs),
        };
        self.world.host.is_retrying = false;
        Some(outcome.and_then(|value| want.check(&value).map(|()| self.place(result.into()).set(value))))
    }
}
