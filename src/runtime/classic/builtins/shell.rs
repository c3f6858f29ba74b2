//! Runs a shell command, if the console allows it.

use std::io;

use crate::runtime::fault::{Cause, Fault, Result, fatal};
use crate::runtime::host::Request;
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::source::{DiagnosticKind, Problem, Span};

/// What a shell command costs: starting a process takes about a millisecond.
const SHELL_STEPS: usize = 200_000;

pub(super) fn run(world: &mut World, command: &Value) -> Result<()> {
    let command = world.text(command)?;
    world.meter.steps(SHELL_STEPS)?;
    let Some(outcome) = world.host.shell_outcome.take() else {
        return Err(world.host.block(Request::Shell(command.to_string())));
    };
    outcome.map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => refusal(),
        _ => fatal(DiagnosticKind::Program, format!("cannot run the shell: {error}")),
    })
}

fn refusal() -> Fault {
    let problem =
        Problem::error(Span::NONE, "the program wants to run a shell command, which is not allowed");
    Cause::Fatal(problem.kind(DiagnosticKind::Shell).help("if you trust it, pass `--allow-shell`")).into()
}
