//! Printing.

use crate::ast::Output;
use crate::runtime::classic::printer::Brackets;
use crate::runtime::fault::Result;
use crate::runtime::value::Value;
use crate::runtime::world::World;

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
