//! Runs a tree: compiles it to bytecode, and executes that against a turtle and a console.

mod bytecode;
mod classic;
mod compiler;
mod fault;
mod host;
mod journal;
mod meter;
mod python;
mod replay;
mod symbols;
mod value;
mod vm;
mod warnings;
mod world;

pub(crate) use host::Captured;
pub use host::Console;
pub(crate) use journal::{FillSite, Stamp};
pub(crate) use journal::{Hint, Journal, Quirk};
pub(crate) use python::native::kinds::{built_in_names, members_of, members_of_class};
pub(crate) use replay::{Choice, Lehmer, Replay};

use crate::ast::{Block, Expr, Profile, Script};
use crate::drawing::{Color, Drawing};
use crate::source::{DiagnosticKind, Limits, Problem, SourceMap};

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
    /// If the program draws nothing, calls its evident main procedure.
    pub calls_main: bool,
    /// What the program may use.
    pub limits: Limits,
    /// Whether the process ends with the run, so that its values need not be freed one by one.
    pub(crate) is_last: bool,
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
    /// The random choices to make, in place of its own.
    pub replay: &'a Replay,
    /// Gives what is to run next at the top level, for a program that is too long to be held as one tree.
    pub sequel: &'a dyn Fn() -> Option<Block>,
    /// Gives the call to make if the program draws nothing.
    pub main: &'a dyn Fn() -> Option<MainCall>,
}

pub(crate) struct MainCall {
    pub call: Expr,
    /// What a message calls it.
    pub name: String,
}

/// What a run left behind, whether or not it got to its end.
pub(crate) struct Execution {
    pub drawing: Drawing,
    /// Whether the program set the background.
    pub has_own_background: bool,
    pub error: Option<Problem>,
    pub notices: Vec<Problem>,
    pub journal: Journal,
}

pub(crate) fn execute(job: Job, console: &mut dyn Console) -> Execution {
    let execution = run_to_end(job, console);
    if !job.options.is_last {
        value::Value::drain_pools();
    }
    execution
}

fn run_to_end(job: Job, console: &mut dyn Console) -> Execution {
    let mut world = world::World::new(job, console);
    let code = compiler::program(&job.script.body, None, &mut world);
    let mut machine = vm::Machine::new(world, code);
    let mut error = machine.run().err();
    while error.is_none()
        && let Some(body) = (job.sequel)()
    {
        let code = compiler::sequel(&body, &mut machine.world);
        machine.restart(code);
        error = machine.run().err();
    }
    machine.world.finish_screen();
    if error.is_none()
        && machine.world.canvas.drawing.marks.is_empty()
        && let Some(main) = (job.main)()
    {
        call_main(&mut machine, main);
    }
    if job.options.is_last {
        machine.abandon_values();
    }
    machine.world.finish(error)
}

/// The user did not ask for this call, so its failure is only a warning.
fn call_main(machine: &mut vm::Machine, MainCall { call, name }: MainCall) {
    let span = call.span;
    let code = compiler::program(&vec![call.into()], None, &mut machine.world);
    machine.restart(code);
    let error = machine.run().err();
    let world = &mut machine.world;
    world.notices.push(
        Problem::note(span, format!("the file draws nothing by itself, so {name} was called"))
            .help("`--entry` makes another call"),
    );
    if let Some(mut error) = error {
        if error.kind == DiagnosticKind::Limit {
            world.graphics().clean();
        }
        error.message = format!("the picture is not whole: {}", error.message);
        world.notices.push(error.tolerated());
    }
}
