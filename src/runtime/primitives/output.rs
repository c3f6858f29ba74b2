//! Printing, and the shell.

use std::io;

use super::nothing;
use crate::ast::Io;
use crate::runtime::fault::{Cause, Fault, Result};
use crate::runtime::value::{Brackets, Value};
use crate::runtime::world::World;
use crate::source::{DiagnosticKind, Problem, Span};

/// What a shell command costs: starting a process takes about a millisecond.
const SHELL_STEPS: usize = 200_000;

pub(super) fn apply(world: &mut World, operation: Io, inputs: &[Value]) -> Result {
    let (brackets, between, end) = match operation {
        Io::Print => (Brackets::Omitted, " ", "\n"),
        Io::Write => (Brackets::Omitted, "", ""),
        Io::Show => (Brackets::Shown, " ", "\n"),
        Io::ShowInline => (Brackets::Shown, "", ""),
        Io::Shell => return shell(world, &inputs[0]).map(nothing),
        _ => return super::input::apply(world, operation, inputs),
    };
    let mut line = String::new();
    for (index, input) in inputs.iter().enumerate() {
        line.extend([if index > 0 { between } else { "" }, &world.format(input, brackets)?]);
        world.meter.reserve(line.len())?;
    }
    world.write(&(line + end)).map(nothing)
}

impl World<'_> {
    pub fn write(&mut self, text: &str) -> Result<()> {
        self.meter.keep(text.len())?;
        self.meter.items(2)?;
        self.journal.wrote(text.len(), self.span);
        self.console.write(text).map_err(|error| match error.kind() {
            // Whoever was reading has gone, so there is no point in going on.
            io::ErrorKind::BrokenPipe => Cause::Exit.into(),
            _ => fatal(DiagnosticKind::Output, format!("cannot print: {error}")),
        })
    }
}

fn shell(world: &mut World, command: &Value) -> Result<()> {
    let command = world.text(command)?;
    world.meter.steps(SHELL_STEPS)?;
    world.console.shell(&command).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => {
            let problem =
                Problem::error(Span::NONE, "the program wants to run a shell command, which is not allowed");
            Cause::Fatal(problem.kind(DiagnosticKind::Shell).help("if you trust it, pass `--allow-shell`"))
                .into()
        }
        _ => fatal(DiagnosticKind::Program, format!("cannot run the shell: {error}")),
    })
}

pub(super) fn fatal(kind: DiagnosticKind, message: String) -> Fault {
    Cause::Fatal(Problem::error(Span::NONE, message).kind(kind)).into()
}
