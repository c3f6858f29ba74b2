//! Printing.

use std::io;

use crate::ast::Output;
use crate::runtime::classic::printer::Brackets;
use crate::runtime::fault::{Cause, Result, fatal};
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::source::DiagnosticKind;

pub(super) fn apply(world: &mut World, operation: Output, inputs: &[Value]) -> Result<()> {
    let brackets = if operation.shows_brackets() { Brackets::Shown } else { Brackets::Omitted };
    let (between, end) = if operation.ends_line() { (" ", "\n") } else { ("", "") };
    let mut line = String::with_capacity(64);
    for (index, input) in inputs.iter().enumerate() {
        if index > 0 {
            line += between;
        }
        world.append_as(&mut line, input, brackets, world.prints_readably())?;
        world.meter.reserve(line.len())?;
    }
    world.write(&(line + end))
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
