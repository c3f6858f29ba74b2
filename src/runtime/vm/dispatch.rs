//! The dispatch loop. Where code has threaded forms it runs those, and [`Machine::step`] does what they leave.

use std::rc::Rc;

use super::fast::{self, Callee, Reason};
use super::{Flow, Machine};
use crate::runtime::bytecode::{CodeKind, Want};
use crate::runtime::fault::Result;
use crate::source::Span;

/// What leaving the threaded code and coming back costs.
const PAUSE_STEPS: i64 = 4;

impl Machine {
    /// Runs until a nested frame is done, or the run is to pause.
    #[inline(never)]
    pub(super) fn execute(&mut self) -> Result<()> {
        loop {
            if self.world.meter.is_lap_over() && self.end_lap()? {
                return Ok(());
            }
            let flow =
                if self.frame.code.threaded.is_empty() { self.interpret()? } else { self.run_threaded()? };
            if let Flow::Done = flow {
                return Ok(());
            }
        }
    }

    /// Carries out one instruction, with no fast path.
    fn interpret(&mut self) -> Result<Flow> {
        self.world.vm.running.scope = self.frame.scope;
        self.world.meter.steps_left -= 1;
        if self.world.journal.coverage.is_some() {
            self.note_coverage();
        }
        self.frame.pc += 1;
        self.step()
    }

    #[cold]
    fn note_coverage(&mut self) {
        let (Some(coverage), code) = (&mut self.world.journal.coverage, &self.frame.code) else { return };
        coverage.note(code.spans[self.frame.pc], self.frame.pc);
        if self.frame.pc > 0 || code.signature.name.is_empty() || code.signature.kind == CodeKind::Class {
            return;
        }
        let place = code.spans.iter().fold(Span::NONE, |found, &span| found.or(span));
        coverage.entered.insert((code.signature.name.clone(), place));
        let mut callers = self.frame.innermost_first().skip(1);
        if !coverage.recursive.contains(&place) && callers.any(|caller| Rc::ptr_eq(&caller.code, code)) {
            coverage.recursive.insert(place);
        }
    }

    /// Runs the running frame's threaded code until that stops, and does what it stopped for.
    #[inline(always)]
    fn run_threaded(&mut self) -> Result<Flow> {
        let Machine { stack, frame, world, deepest, .. } = self;
        let (callers, frame) = (frame.callers(), &mut **frame);
        world.vm.running = fast::running(frame, callers, *deepest, world.journal.is_enabled());
        world.meter.steps_left -= PAUSE_STEPS;
        let (base, mut pc) = (frame.base as usize, frame.pc);
        let exit = fast::run(&frame.code.threaded, &mut pc, &mut stack[base..], world);
        frame.pc = pc;
        match exit.reason() {
            Reason::Call => {
                let ((at, count, want), depth) = (frame.code.threaded[pc - 1].inputs(base), frame.depth + 1);
                match world.vm.callee.take() {
                    Some(Callee::Code(code)) => self.enter_plainly(code, at, count, want, depth),
                    Some(Callee::Successor(name)) => self.tail_call(name, at, count, want),
                    Some(Callee::Function(function)) => self.enter_accepting(&function, at, count),
                    Some(Callee::Native { number, skipped }) => {
                        self.call_native_at(number, at, at + skipped..at + count)
                    }
                    None => self.step(),
                }
            }
            Reason::Leave => self.leave(base),
            Reason::End => self.end(),
            Reason::Resume => {
                let (state, ..) = frame.code.threaded[pc - 1].inputs(base);
                self.resume_for_loop(state).map(|()| Flow::Next)
            }
            Reason::Yield => Ok(self.give_value()),
            Reason::Interrupted => self.adopt_calls().map(|()| Flow::Next),
            Reason::Declined => self.step(),
            Reason::Onward => Ok(Flow::Next),
        }
    }

    /// The safe point between two instructions: checks the limits, collects cycles, and says whether to pause.
    #[cold]
    fn end_lap(&mut self) -> Result<bool> {
        if self.world.meter.is_collection_due() {
            self.world.cycles.collect();
            self.world.meter.note_collection();
        }
        // A limit is reported at the instruction that is next.
        self.world.meter.next_lap().inspect_err(|_| self.frame.pc += 1)?;
        if std::mem::take(&mut self.world.clock.has_rung) {
            self.world.after_move()?;
        }
        if self.world.job.options.wants_picture && self.world.job.options.at.is_none() {
            self.watch_for_endlessness()?;
        }
        if let Some(task) = self.world.agenda.take_task() {
            self.start(task, self.first_free(), Want::Either)?;
        }
        Ok(self.has_reason_to_pause())
    }
}
