//! The outer loop. It runs the quick forms of the running frame's instructions, makes the calls and returns at which
//! they stop, and leaves whatever else they cannot do to [`Machine::step`].

use super::fast::{self, Callee, Exit, Reason};
use super::{Flow, Machine};
use crate::runtime::fault::Result;

/// What leaving the quick forms and coming back costs.
const PAUSE_STEPS: i64 = 4;

impl Machine<'_> {
    /// Runs until a nested frame is done.
    #[inline(never)]
    pub(super) fn execute(&mut self) -> Result<()> {
        // Each arm leaves by its own jump, as a shared exit would have to ask again what was done.
        macro_rules! go_on {
            ($work:expr) => {
                match $work? {
                    Flow::Next => continue,
                    Flow::Done => return Ok(()),
                }
            };
        }
        loop {
            let exit = self.run_quick_forms();
            let (frame, world) = (&mut *self.frame, &mut self.world);
            if world.meter.is_lap_over()
                && let Err(limit) = world.meter.next_lap()
            {
                frame.pc += usize::from(exit.is(Reason::Onward));
                return self.adopt_calls().and(Err(limit));
            }
            let base = frame.base as usize;
            match exit.reason() {
                Reason::Call => {
                    let ((at, count, want), depth) =
                        (frame.code.quick[frame.pc - 1].inputs(base), frame.depth + 1);
                    match world.callee.take() {
                        Some(Callee::Code(code)) => go_on!(self.enter_plainly(code, at, count, want, depth)),
                        Some(Callee::Successor(name)) => go_on!(self.tail_call(name, at, count, want)),
                        Some(Callee::Function(function)) => {
                            go_on!(self.enter_accepting(&function, at, count));
                        }
                        Some(Callee::Native { number, skipped }) => {
                            go_on!(self.call_native_at(number, at, at + skipped..at + count));
                        }
                        None => go_on!(self.step()),
                    }
                }
                Reason::Leave => go_on!(self.leave(base)),
                Reason::End => go_on!(self.end()),
                Reason::Yield => go_on!(Result::Ok(self.give_value())),
                Reason::Interrupted => self.adopt_calls()?,
                Reason::Declined => go_on!(self.step()),
                Reason::Onward => {}
            }
        }
    }

    /// Runs those of the running frame until they stop.
    #[inline(always)]
    pub(super) fn run_quick_forms(&mut self) -> Exit {
        let Machine { stack, frame, world, deepest, .. } = self;
        let (callers, frame) = (frame.callers(), &mut **frame);
        world.running = fast::running(frame, callers, *deepest, world.journal.is_enabled());
        world.meter.steps_left -= PAUSE_STEPS;
        let mut pc = frame.pc;
        let exit = fast::run(&frame.code.quick, &mut pc, &mut stack[frame.base as usize..], world);
        frame.pc = pc;
        exit
    }
}
