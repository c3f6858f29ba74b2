//! The built-in operations, a file to a subject. Their input counts are checked before they are called.

mod arrays;
mod colors;
mod control;
mod input;
mod iterate;
mod lists;
mod math;
mod motion;
mod objects;
mod operators;
mod output;
mod pen;
mod reading;
mod screen;
mod text;
mod variables;
mod workspace;

pub(super) use colors::NamedColors;
pub(super) use control::runs_code;
pub(super) use input::Input;
pub(super) use iterate::{Step, Task, task};
pub(super) use objects::apply_method;
pub(super) use reading::Reading;

use super::fault::Result;
use super::value::Value;
use super::world::World;
use crate::ast::Builtin;

/// Applies an operation that does not [run code](runs_code).
#[inline]
pub(super) fn apply(world: &mut World, builtin: Builtin, inputs: &[Value]) -> Result {
    match builtin {
        Builtin::Operator(operation) => operators::operate(world, operation, inputs),
        Builtin::Logic(operation) => operators::logic(world, operation, inputs),
        Builtin::Math(operation) => math::apply(world, operation, inputs),
        Builtin::Motion(operation) => motion::apply(world, operation, inputs).map(nothing),
        Builtin::Locate(operation) => motion::locate(world, operation, inputs),
        Builtin::Pen(operation) => pen::apply(world, operation, inputs),
        Builtin::Screen(operation) => screen::apply(world, operation, inputs),
        Builtin::Inert(operation) => screen::inert(world, operation, inputs),
        Builtin::Colors(operation) => colors::apply(world, operation, inputs),
        Builtin::Object(operation) => objects::apply(world, operation, inputs),
        Builtin::Lists(operation) => lists::apply(world, operation, inputs),
        Builtin::Text(operation) => text::apply(world, operation, inputs),
        Builtin::Arrays(operation) => arrays::apply(world, operation, inputs),
        Builtin::Io(operation) => output::apply(world, operation, inputs),
        Builtin::Variables(operation) => variables::apply(world, operation, inputs),
        Builtin::Workspace(operation) => workspace::apply(world, operation, inputs),
        Builtin::Control(operation) => control::apply(world, operation, inputs),
        Builtin::Iterate(_) => Ok(Value::Nothing),
    }
}

/// The result of a command.
fn nothing(_: ()) -> Value {
    Value::Nothing
}
