//! The built-in operations, a file to a subject. Their input counts are checked before they are called.

mod arrays;
mod colors;
mod control;
mod data_files;
mod devices;
mod fills;
mod inert;
mod input;
pub mod iterate;
mod labels;
mod lists;
mod math;
mod motion;
mod operators;
mod output;
mod pen;
mod properties;
mod records;
mod reflect;
mod screen;
mod shell;
mod sort;
mod text;
mod turtles;
mod variables;
mod workspace;

pub use colors::NamedColors;
pub use data_files::Streams;
pub use devices::Devices;
pub use inert::Terminal;
pub use lists::{but_first, first, sentence};
pub use records::{apply_method, turtle_of, wipe_turtles};
pub use turtles::TurtleSet;

use crate::ast::Builtin;
use crate::runtime::bytecode::Want;
use crate::runtime::fault::{Fault, Result, Waiting};
use crate::runtime::meter::BUILT_IN_STEPS;
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// Applies a built-in to the first `count` of `values`, which it uses up, and leaves its result in the first.
pub fn apply_in_place(
    world: &mut World,
    builtin: Builtin,
    values: &mut [Value],
    count: usize,
    want: Want,
) -> Result<()> {
    world.meter.steps(BUILT_IN_STEPS + count)?;
    let result = apply(world, builtin, &values[..count])?;
    values[..count].iter_mut().skip(1).for_each(|input| input.set(Value::Nothing));
    want.check(&result)?;
    values[0].set(result);
    world.meter.reserve(0)
}

#[inline]
pub fn apply(world: &mut World, builtin: Builtin, inputs: &[Value]) -> Result {
    let retrying = |fault: Fault| fault.retrying(Waiting::Builtin(builtin), inputs);
    match builtin {
        Builtin::Operator(operation) => operators::operate(world, operation, inputs),
        Builtin::Logic(operation) => operators::logic(world, operation, inputs),
        Builtin::Math(operation) => math::apply(world, operation, inputs),
        Builtin::Motion(operation) => motion::apply(world, operation, inputs).map(nothing),
        Builtin::Locate(operation) => motion::locate(world, operation, inputs),
        Builtin::Pen(operation) => pen::apply(world, operation, inputs),
        Builtin::Screen(operation) => screen::apply(world, operation, inputs),
        Builtin::Turtles(operation) => turtles::apply(world, operation, inputs),
        Builtin::Inert(operation) => inert::apply(world, operation, inputs),
        Builtin::Colors(operation) => colors::apply(world, operation, inputs),
        Builtin::Object(operation) => records::apply(world, operation, inputs),
        Builtin::Lists(operation) => lists::apply(world, operation, inputs),
        Builtin::Text(operation) => text::apply(world, operation, inputs),
        Builtin::Arrays(operation) => arrays::apply(world, operation, inputs),
        Builtin::Output(operation) => output::apply(world, operation, inputs).map(nothing),
        Builtin::Input(operation) => input::apply(world, operation, inputs).map_err(retrying),
        Builtin::Device(operation) => devices::apply(world, operation, inputs).map_err(retrying),
        Builtin::DataFile(operation) => data_files::apply(world, operation, inputs),
        // These are only in trees that are being converted.
        Builtin::Implicit(_) | Builtin::Figure(_) => Ok(inputs.first().cloned().unwrap_or_default()),
        Builtin::Shell(_) => shell::run(world, &inputs[0]).map(nothing).map_err(retrying),
        Builtin::Variables(operation) => variables::apply(world, operation, inputs),
        Builtin::Properties(operation) => properties::apply(world, operation, inputs),
        Builtin::Reflect(operation) => reflect::apply(world, operation, inputs),
        Builtin::Workspace(operation) => workspace::apply(world, operation, inputs),
        Builtin::Control(operation) => control::apply(world, operation, inputs),
        // These need the machine, which never passes them on.
        Builtin::Evaluate(_) | Builtin::Iterate(_) | Builtin::Access(_) | Builtin::Display(_) => {
            Ok(Value::Nothing)
        }
    }
}

/// The result of a command.
fn nothing((): ()) -> Value {
    Value::Nothing
}

pub use input::line as read_line;
