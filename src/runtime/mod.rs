//! Runs a tree: compiles it to bytecode, and executes that against a turtle and a console.

mod canvas;
mod code;
mod coerce;
mod compile;
mod console;
mod fault;
mod flood;
mod inset;
mod journal;
mod machine;
mod meter;
mod primitives;
mod shortcut;
mod symbols;
mod task;
mod turtle;
mod value;
mod world;

pub(crate) use console::Captured;
pub use console::Console;
pub(crate) use journal::{Hint, Journal, Quirk};

use crate::ast::{Profile, Script};
use crate::drawing::{Color, Drawing};
use crate::source::{Limits, Problem, SourceMap};

/// How a program is run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// Where `RANDOM` starts. The same seed gives the same run.
    pub seed: u64,
    /// The initial background, in place of the dialect's.
    pub background: Option<Color>,
    /// The initial pen colour, in place of the dialect's.
    pub foreground: Option<Color>,
    /// The canvas's width and height in pixels, in dialects that have a canvas.
    pub size: Option<(u32, u32)>,
    /// Runs without edges, and fits the picture to the drawing.
    pub fit: bool,
    /// What the program may use.
    pub limits: Limits,
}

/// A program and what it needs to be run.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub script: &'a Script,
    pub profile: &'static Profile,
    pub sources: &'a SourceMap,
    pub options: &'a RunOptions,
    /// Whether to keep a journal of where each mark came from.
    pub journal: bool,
}

/// What a run left behind, whether or not it got to its end.
pub(crate) struct Execution {
    pub drawing: Drawing,
    pub error: Option<Problem>,
    pub notices: Vec<Problem>,
    pub journal: Journal,
}

pub(crate) fn execute(job: Job, console: &mut dyn Console) -> Execution {
    let mut world = world::World::new(job, console);
    let code = compile::program(&job.script.body, &mut world);
    let mut machine = machine::Machine::new(world, code);
    let error = machine.run().err();
    machine.world.finish(error)
}
