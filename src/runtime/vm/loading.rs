//! Loads a program for one call of its functions. Its top level runs, for the sake of its definitions and its variables, and
//! whatever else that does is set aside.

use super::Machine;
use crate::runtime::events::Agenda;
use crate::runtime::fault::Cause;

use crate::runtime::journal::Journal;
use crate::runtime::timeline::Timeline;
use crate::runtime::{RunOptions, classic};
use crate::source::{DiagnosticKind, Limit, Problem};

/// A statement of the top level is given up once it has taken between one and two times so many steps.
const PATIENCE: u64 = 1_500_000;

impl Machine {
    /// Runs up to the call, and gives the first error on the way. After one, it goes on with the next statement.
    pub fn load(&mut self) -> Option<Problem> {
        let quiet = RunOptions { wants_picture: false, at: None, ..self.world.job.options.clone() };
        let options = std::mem::replace(&mut self.world.job.options, quiet);
        let events = std::mem::take(&mut self.world.host.events);
        (self.world.timeline, self.world.host.input.end) = (Timeline::default(), Some(Ok(())));
        let (mut error, mut slow, output) = (None, None, std::mem::take(&mut self.world.host.output));
        loop {
            let outcome = self.run(Ok(()), PATIENCE);
            let Some(top) = self.frames().last() else { break };
            let index = top.code.statements.partition_point(|&start| (start as usize) < top.pc);
            let (next, call) = (top.code.statements.get(index).copied(), top.code.statements.last().copied());
            match outcome.map_err(|fault| *fault.0) {
                Ok(()) if slow.replace(index) != Some(index) => continue,
                Ok(()) | Err(Cause::Exit | Cause::Blocked(_)) => {}
                // This one is under a built-in, and has left no steps for the rest.
                Err(Cause::Limit(Limit::Steps | Limit::Time)) => self.world.meter.start_afresh(),
                Err(cause) => {
                    let is_real = |found: &Problem| {
                        found.kind == DiagnosticKind::Program && !found.message.starts_with("EOFError")
                    };
                    error = error.or_else(|| self.report(cause).filter(is_real));
                }
            }
            self.unwind_to(0);
            self.catches.clear();
            self.world.agenda = Agenda::default();
            self.frame.pc = next.or(call).unwrap_or(0) as usize;
            if next.is_none() || next == call {
                break;
            }
        }
        self.world.job.options = options;
        self.wipe(output);
        self.world.host.events = events;
        error
    }

    /// Puts the screen, the turtles, the clock and chance back as they were at the start.
    fn wipe(&mut self, earlier_output: String) {
        self.world.meter.start_afresh();
        self.wipe_python();
        let world = &mut self.world;
        world.scene.wipe();
        classic::builtins::wipe_turtles(world);
        world.classic.random = fastrand::Rng::with_seed(world.job.options.seed);
        (world.clock, world.timeline) =
            (crate::runtime::clock::Clock::START, Timeline::new(&world.job.options));
        world.journal = Journal::new(&world.job);
        (world.host.output, world.host.printed, world.host.request) = (earlier_output, 0, None);
        world.warnings.clear();
    }
}
