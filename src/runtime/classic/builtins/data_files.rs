//! Opens the files that a program reads its data from, and chooses among them and the console.

use super::lists::is_empty;
use crate::ast::{DataFile, unmasked};
use crate::runtime::fault::{ErrorCode, Result, bad_input, failure};
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::source::Problem;

/// What opening a file costs.
const OPEN_STEPS: usize = 20_000;

#[derive(Default)]
pub struct Streams {
    /// The console's current line.
    console: Stream,
    files: Vec<(String, Stream)>,
    /// The file that is being read, in place of the console.
    selected: Option<String>,
}

#[derive(Default)]
pub(super) struct Stream {
    pub text: String,
    pub position: usize,
}

impl Streams {
    pub(super) fn current(&mut self) -> &mut Stream {
        let file = self.files.iter_mut().find(|(name, _)| Some(name) == self.selected.as_ref());
        file.map_or(&mut self.console, |(_, stream)| stream)
    }

    pub(super) fn is_console(&self) -> bool {
        self.selected.is_none()
    }

    /// Whether the console is being read, and its line is used up.
    pub(super) fn needs_line(&self) -> bool {
        self.selected.is_none() && self.console.position == self.console.text.len()
    }

    fn forget(&mut self, name: &str) {
        self.files.retain(|(open, _)| open != name);
    }
}

pub(super) fn apply(world: &mut World, operation: DataFile, inputs: &[Value]) -> Result {
    world.meter.items(4)?;
    match operation {
        DataFile::Exists => {
            let name = file_name(world, &inputs[0])?;
            return Ok(contents(world, &name)?.is_ok().into());
        }
        DataFile::Selected => {
            return Ok(world.classic.streams.selected.clone().map_or(Value::EMPTY, Value::text));
        }
        DataFile::AllOpen => {
            return Ok(Value::list(
                world.classic.streams.files.iter().map(|(name, _)| Value::text(name.as_str())),
            ));
        }
        DataFile::Position => return Ok(world.classic.streams.current().position.into()),
        DataFile::Open => open(world, &inputs[0])?,
        DataFile::Select if is_empty(&inputs[0]) => world.classic.streams.selected = None,
        DataFile::Select => world.classic.streams.selected = Some(open_name(world, &inputs[0])?),
        DataFile::Close => {
            let name = open_name(world, &inputs[0])?;
            world.classic.streams.forget(&name);
            world.classic.streams.selected.take_if(|selected| *selected == name);
        }
        DataFile::CloseAll => {
            (world.classic.streams.files, world.classic.streams.selected) = (Vec::new(), None);
        }
        DataFile::SetPosition => {
            let position = world.count(&inputs[0], 0)?;
            let stream = world.classic.streams.current();
            if !stream.text.is_char_boundary(position) {
                return Err(bad_input("a position in the file", &inputs[0]));
            }
            stream.position = position;
        }
    }
    Ok(Value::Nothing)
}

fn file_name(world: &mut World, name: &Value) -> Result<String> {
    Ok(unmasked(&world.text(name)?).into_owned())
}

/// The name of a file that must be open.
fn open_name(world: &mut World, name: &Value) -> Result<String> {
    let name = file_name(world, name)?;
    if !world.classic.streams.files.iter().any(|(open, _)| *open == name) {
        return Err(failure(ErrorCode::File, format!("the file `{name}` is not open")));
    }
    Ok(name)
}

/// The file's text, or why it cannot be read. Fails itself only at a limit.
fn contents(world: &mut World, name: &str) -> Result<std::result::Result<String, Problem>> {
    world.meter.steps(OPEN_STEPS)?;
    let text = world.job.sources.read_data(name, world.span);
    world.meter.text(text.as_ref().map_or(0, String::len))?;
    Ok(text)
}

fn open(world: &mut World, name: &Value) -> Result<()> {
    let name = file_name(world, name)?;
    let text =
        contents(world, &name)?.map_err(|problem| failure(ErrorCode::File, problem.message.clone()))?;
    world.meter.keep(text.len())?;
    world.classic.streams.forget(&name);
    world.classic.streams.files.push((name, Stream { text, position: 0 }));
    Ok(())
}
