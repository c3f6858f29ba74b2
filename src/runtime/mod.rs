//! Runs a tree: compiles it to bytecode, and executes that on one machine, which can pause. The Logos and the small dialects are
//! in `classic`, and Python in `python`.

mod bytecode;
mod classic;
mod clock;
mod compiler;
mod coverage;
mod events;
mod fault;
mod host;
mod journal;
mod live_run;
mod meter;
mod python;
mod replay;
mod symbols;
mod timeline;
mod value;
mod vm;
mod warnings;
mod world;

#[cfg(feature = "cli")]
pub(crate) use coverage::Coverage;
pub use events::Events;
pub(crate) use host::Captured;
pub use host::Console;
pub(crate) use host::Wants;
pub(crate) use journal::{FillSite, Stamp};
pub(crate) use journal::{Hint, Journal, Quirk};
pub use live_run::Reply;
pub(crate) use live_run::{Runner, Stop};
pub(crate) use replay::{Choice, Lehmer, Replay};
#[cfg(feature = "workbench")]
pub(crate) use {
    events::{Event, Key},
    host::Asking,
    live_run::player::Progress,
};

use std::rc::Rc;
use std::sync::Arc;

use crate::ast::{Expr, Profile, Script};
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
    /// If the program draws nothing, calls its evident main procedure.
    pub calls_main: bool,
    /// Gives a program that does not end, or whose input has ended, its picture and a warning in place of an error.
    pub wants_picture: bool,
    /// Stops at this time of the program's clock, in seconds, with the frame that is shown then. That is no error.
    pub at: Option<f64>,
    /// When Python's calendar says that the run starts, in seconds since 1970, in place of a fixed date.
    pub date: Option<f64>,
    /// The keys and clicks to deliver.
    pub events: Events,
    /// Keeps the order in which things were drawn and erased, for an animated SVG or a GIF.
    pub keeps_history: bool,
    /// If the program is an animation, keeps its frames for so many seconds, for a GIF.
    pub film: Option<f64>,
    /// Runs the plain interpreter alone. That changes only the speed, and how many steps the run takes.
    pub unoptimized: bool,
    /// What the program may use.
    pub limits: Limits,
    /// Whether the process ends with the run, so that its values need not be freed one by one.
    pub(crate) is_last: bool,
    /// Whether the prompts of questions are left out of the printed text.
    pub(crate) hides_prompts: bool,
    /// Whether the journal notes what of the program has run. That takes the plain interpreter.
    pub(crate) notes_coverage: bool,
    /// The offset in the source of the call that is to be run, if all that the top level does before it is set aside.
    pub(crate) call_offset: Option<usize>,
}

/// A program and what it needs to be run.
#[derive(Clone)]
pub(crate) struct Job {
    pub script: Arc<Script>,
    pub profile: &'static Profile,
    pub sources: Arc<SourceMap>,
    pub options: RunOptions,
    /// Whether to keep a journal of where each mark came from.
    pub journal: bool,
    /// The random choices to make, in place of its own.
    pub replay: Replay,
    /// Gives the call to make if the program draws nothing.
    pub main: Rc<dyn Fn() -> Option<MainCall>>,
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
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub steps: u64,
    pub error: Option<Problem>,
    pub notices: Vec<Problem>,
    pub journal: Journal,
}
