//! A run that its caller drives.

use super::{Program, Run};
use crate::drawing::Drawing;
use crate::runtime::{Reply, RunOptions, Runner, Stop, Wants};
use crate::source::Location;

/// A run that can pause. It owns its program and its state, and needs no thread.
///
/// ```
/// use turtlekit::{Pause, Program, Reply, RunOptions, Source};
///
/// let program = Program::parse(Source::new("a.py", "print('Hello,', input('Name? '))"))?;
/// let mut run = program.start(&RunOptions::default());
/// assert!(matches!(run.resume(Reply::Continue, 1000), Pause::Input));
/// assert_eq!(run.take_output(), "Name? ");
/// assert!(matches!(run.resume(Reply::Lines(vec!["Ada\n".into()]), 1000), Pause::End));
/// assert_eq!(run.finish().output, "Hello, Ada\n");
/// # Ok::<(), turtlekit::Diagnostic>(())
/// ```
pub struct LiveRun {
    program: Program,
    pub(super) runner: Runner,
}

/// Why a [`LiveRun`] has stopped.
#[derive(Debug)]
#[non_exhaustive]
pub enum Pause {
    /// It has taken the steps that it was given.
    OutOfFuel,
    /// It needs a line of input.
    Input,
    /// It asks for this shell command to be run.
    Shell(String),
    /// The screen is to be shown.
    #[non_exhaustive]
    Frame {
        /// What has changed since the last frame.
        changes: Box<Drawing>,
        /// Whether that replaces the last frame. Otherwise its marks lie on top of it.
        is_whole: bool,
    },
    /// So many seconds pass, in a sleep or in showing a frame. Its own clock has moved on already.
    Wait(f64),
    /// It has nothing to do but wait for events. To resume it closes its window.
    Idle,
    /// This line is about to run.
    Line(Location),
    /// It has ended, well or with an error.
    End,
}

impl Program {
    /// Starts a run that pauses for input, frames and waits. A dialect that was only the likeliest is not revised.
    pub fn start(&self, options: &RunOptions) -> LiveRun {
        self.start_with(options, false, Wants { frames: true, ..Wants::default() })
    }

    /// Starts a run that also pauses before each line, but for those that a built-in such as `sorted` calls.
    pub fn start_stepping(&self, options: &RunOptions) -> LiveRun {
        self.start_with(options, false, Wants { frames: true, lines: true, events: false })
    }

    pub(super) fn start_with(&self, options: &RunOptions, journal: bool, wants: Wants) -> LiveRun {
        LiveRun { runner: Runner::new(self.job(options, journal), wants), program: self.clone() }
    }

    /// A listing of the bytecode that it is compiled to.
    #[cfg(feature = "cli")]
    pub(crate) fn disassembly(&self, options: &RunOptions) -> String {
        self.start(options).runner.disassembly()
    }
}

impl LiveRun {
    /// Answers what it last stopped for, and lets it take about `fuel` more steps.
    pub fn resume(&mut self, reply: Reply, fuel: u64) -> Pause {
        match self.runner.resume(reply, fuel) {
            Stop::OutOfFuel => Pause::OutOfFuel,
            Stop::Input => Pause::Input,
            Stop::Shell(command) => Pause::Shell(command),
            Stop::Frame(changes, is_whole) => Pause::Frame { changes, is_whole },
            Stop::Wait(seconds) | Stop::Walk(seconds) => Pause::Wait(seconds),
            Stop::Idle => Pause::Idle,
            Stop::Line(span) => self.program.sources.locate(span).map_or(Pause::OutOfFuel, Pause::Line),
            Stop::End => Pause::End,
        }
    }

    /// What it has printed since this was last called.
    pub fn take_output(&mut self) -> String {
        self.runner.take_output()
    }

    /// The time on the program's own clock.
    pub fn seconds(&self) -> f64 {
        self.runner.seconds()
    }

    /// What is on its screen now.
    pub fn drawing(&mut self) -> Drawing {
        self.runner.snapshot()
    }

    /// Stops it for good, and gives what it did, with the printed text that has not been taken.
    pub fn finish(mut self) -> Run {
        let output = self.take_output();
        Run { output, ..self.program.report(self.runner.finish()) }
    }
}

impl std::fmt::Debug for LiveRun {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("LiveRun").field("seconds", &self.seconds()).finish_non_exhaustive()
    }
}
