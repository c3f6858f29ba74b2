//! A run that can pause. It needs no thread: all its state is on the heap whenever it stops.
//!
//! A built-in that needs a reply stops before it has any effect, and is called again. If it was running under another
//! built-in, which waits on the native stack, that cannot be kept. The run is then made again with the input so far,
//! which decides it, and stays silent until it is back where it was.

#[cfg(feature = "workbench")]
pub mod player;

use super::fault::{Cause, Result, Retry};
use super::host::{Host, Input, Request, SHORTEST_WAIT, Wants};
use super::vm::Machine;
use super::world::World;
use super::{Execution, Job, MainCall, compiler};
use crate::ast::Block;
use crate::drawing::{Drawing, ShownTurtles};
use crate::source::{DiagnosticKind, Problem, Span};

/// The host's answer to what a run stopped for.
#[derive(Debug)]
#[non_exhaustive]
pub enum Reply {
    /// Nothing more: the run is to go on. It also says that a shell command has been run.
    Continue,
    /// Lines of input, each with its line end.
    Lines(Vec<String>),
    /// There is no more input.
    EndOfInput,
    /// The input cannot be read, or the shell command cannot be run.
    Failure(std::io::Error),
}

/// Why a run has stopped.
pub(crate) enum Stop {
    OutOfFuel,
    Input,
    Shell(String),
    /// What [`Scene::take_changes`](crate::scene::Scene::take_changes) gives.
    Frame(Box<Drawing>, bool),
    Wait(f64),
    /// A turtle that is watched has made a move, which takes so many seconds.
    Walk(f64),
    Idle,
    Line(Span),
    End,
}

enum State {
    Running,
    /// Waiting for a reply, with the call to make again if that is enough.
    Blocked(Option<Retry>),
    Ended(Option<Problem>),
}

pub(crate) struct Runner {
    machine: Machine,
    state: State,
    /// Whether the program has ended, and its main procedure is being called.
    is_in_main: bool,
}

impl Runner {
    pub fn new(job: Job, wants: Wants) -> Runner {
        let events = job.options.events.0.to_vec();
        Runner::with_host(job, Host { wants, events, ..Host::default() })
    }

    fn with_host(job: Job, host: Host) -> Runner {
        let (script, mut world) = (job.script.clone(), World::new(job, host));
        let code = compiler::program(&script.body, None, &mut world);
        let mut machine = Machine::new(world, code);
        if machine.world.job.options.call_offset.is_some() {
            let input = std::mem::take(&mut machine.world.host.input);
            let error = machine.load();
            machine.world.host.input = input;
            machine
                .world
                .warnings
                .extend(error.map(|error| error.tolerated().kind(DiagnosticKind::SetAside)));
        }
        Runner { machine, state: State::Running, is_in_main: false }
    }

    /// Takes a reply, and goes on for about `fuel` steps at most.
    pub fn resume(&mut self, reply: Reply, fuel: u64) -> Stop {
        self.machine.world.scene.forget_walk();
        let is_answered = self.accept(reply);
        let outcome = match &mut self.state {
            State::Running => Ok(()),
            State::Blocked(_) if !is_answered => return self.reason(),
            State::Blocked(retry) => match retry.take().and_then(|retry| self.machine.retry(retry)) {
                Some(outcome) => outcome,
                None => self.start_again(),
            },
            State::Ended(_) => return self.reason(),
        };
        self.state = State::Running;
        // What is due from the last safe point is told first.
        if (self.machine.world.host.due.is_empty() || outcome.is_err())
            && let Err(fault) = self.machine.run(outcome, fuel)
        {
            self.stop_with(*fault.0);
        }
        self.reason()
    }

    /// Leaves a reply with the host, and says whether it meets the request.
    fn accept(&mut self, reply: Reply) -> bool {
        let host = &mut self.machine.world.host;
        let is_for_shell = matches!(host.request, Some(Request::Shell(_)));
        match (reply, is_for_shell) {
            (Reply::Continue, true) => host.shell_outcome = Some(Ok(())),
            (Reply::Failure(error), true) => host.shell_outcome = Some(Err(error)),
            (Reply::Lines(lines), _) => {
                host.input.lines.extend(lines.iter().map(|line| line.replace("\r\n", "\n")));
            }
            (Reply::EndOfInput, _) => host.input.end = Some(Ok(())),
            (Reply::Failure(error), false) => host.input.end = Some(Err(error)),
            (Reply::Continue, false) => return false,
        }
        host.request.take_if(|_| !is_for_shell || host.shell_outcome.is_some()).is_some()
    }

    fn start_again(&mut self) -> Result<()> {
        let World { host, job, .. } = &mut self.machine.world;
        let Host { output, printed, input, events, wants, .. } = std::mem::take(host);
        let input = Input { lines_read: 0, replayed: Some(input.lines_read), ..input };
        let (job, host) =
            (job.clone(), Host { output, handed_over: printed, input, events, wants, ..Host::default() });
        // The old run's memory must be free before the new one's meter starts.
        self.machine.free_values();
        *self = Runner::with_host(job, host);
        Ok(())
    }

    fn stop_with(&mut self, cause: Cause) {
        self.state = match cause {
            Cause::Blocked(retry) => State::Blocked(retry),
            cause => match self.machine.conclude(cause) {
                None if self.machine.world.timeline.is_cut_short => State::Ended(None),
                error if self.is_in_main => State::Ended(self.excuse(error)),
                None if self.call_main() => State::Running,
                error => State::Ended(error),
            },
        };
    }

    fn reason(&mut self) -> Stop {
        let world = &mut self.machine.world;
        let due = &mut world.host.due;
        if let Some(seconds) = world.scene.walk_seconds() {
            return Stop::Walk(seconds);
        } else if let Some((changes, is_whole)) = due.frame.take() {
            return Stop::Frame(changes, is_whole);
        } else if due.wait >= SHORTEST_WAIT {
            return Stop::Wait(std::mem::take(&mut due.wait));
        } else if std::mem::take(&mut due.idle) {
            return Stop::Idle;
        }
        match (due.line.take(), &world.host.request, &self.state) {
            (Some(span), ..) => Stop::Line(span),
            (.., State::Ended(_)) => Stop::End,
            (_, Some(Request::Line), _) => Stop::Input,
            (_, Some(Request::Shell(command)), _) => Stop::Shell(command.clone()),
            _ => Stop::OutOfFuel,
        }
    }

    /// Starts the main procedure of a program that has drawn nothing, and says whether there is one.
    fn call_main(&mut self) -> bool {
        let world = &mut self.machine.world;
        world.dress_scene();
        let Some(MainCall { call, name }) =
            world.scene.drawing.is_blank(ShownTurtles::Auto).then(&*world.job.main).flatten()
        else {
            return false;
        };
        let note =
            Problem::note(call.span, format!("the file draws nothing by itself, so {name} was called"));
        world.warnings.push(note.help("`--entry` makes another call"));
        let code = compiler::program(&vec![call.into()], None, world);
        self.machine.restart(code);
        self.is_in_main = true;
        true
    }

    /// The user did not ask for the main procedure's call, so its failure is only a warning.
    fn excuse(&mut self, error: Option<Problem>) -> Option<Problem> {
        let (mut error, world) = (error?, &mut self.machine.world);
        if error.kind == DiagnosticKind::Limit {
            world.graphics().clean();
        }
        error.message = format!("the picture is not whole: {}", error.message);
        world.warnings.push(error.tolerated());
        None
    }

    /// Lets a run that has ended well go on with more of its top level, if `sequel` gives any, and says whether it does.
    pub fn append(&mut self, sequel: impl FnOnce() -> Option<Block>) -> bool {
        let Some(body) = matches!(self.state, State::Ended(None)).then(sequel).flatten() else {
            return false;
        };
        let code = compiler::sequel(&body, &mut self.machine.world);
        self.machine.restart(code);
        self.state = State::Running;
        true
    }

    /// Ends the run because its text cannot be shown.
    pub fn abort(&mut self, error: &std::io::Error) {
        // If whoever was reading has gone, there is just no point in going on.
        let problem = Problem::error(self.machine.world.span, format!("cannot print: {error}"))
            .kind(DiagnosticKind::Output);
        self.state = State::Ended(Some(problem).filter(|_| error.kind() != std::io::ErrorKind::BrokenPipe));
    }

    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.machine.world.host.output)
    }

    pub fn seconds(&self) -> f64 {
        self.machine.world.clock.seconds()
    }

    pub fn snapshot(&mut self) -> Drawing {
        self.machine.world.dress_scene();
        self.machine.world.scene.snapshot()
    }

    #[cfg(feature = "cli")]
    pub fn disassembly(&self) -> String {
        self.machine.disassembly()
    }

    /// What the run has left, whether or not it got to its end.
    pub fn finish(self) -> Execution {
        let error = if let State::Ended(error) = self.state { error } else { None };
        self.machine.finish(error)
    }
}
