//! Reading, from the console or from a data file.

use std::io;

use super::output::fatal;
use super::text::{character, leading_integer, parse};
use crate::ast::{Io, parse_number, unmasked};
use crate::runtime::fault::{ErrorCode, Result, bad_input, failure};
use crate::runtime::journal::Quirk;
use crate::runtime::value::{Brackets, Value};
use crate::runtime::world::World;
use crate::source::DiagnosticKind;

/// What opening a file costs.
const OPEN_STEPS: usize = 20_000;

#[derive(Default)]
pub(in crate::runtime) struct Input {
    /// The console's current line.
    console: Stream,
    files: Vec<(String, Stream)>,
    /// The file that is being read, in place of the console.
    selected: Option<String>,
}

#[derive(Default)]
struct Stream {
    text: String,
    position: usize,
}

impl Input {
    fn stream(&mut self) -> &mut Stream {
        let file = self.files.iter_mut().find(|(name, _)| Some(name) == self.selected.as_ref());
        file.map_or(&mut self.console, |(_, stream)| stream)
    }
}

pub(super) fn apply(world: &mut World, operation: Io, inputs: &[Value]) -> Result {
    let notation = &world.profile.notation;
    world.meter.items(4)?;
    if let (Io::Ask | Io::ReadInteger | Io::ReadRawLine, [prompt]) = (operation, inputs) {
        let prompt = world.format(prompt, Brackets::Omitted)?;
        world.write(&prompt)?;
    }
    Ok(match operation {
        Io::Ask => ask(world)?,
        Io::ReadInteger => {
            line(world).and_then(|line| leading_integer(world, &Value::text(line.unwrap_or_default())))?
        }
        Io::ReadLine => Value::text(line(world)?.map(|line| line + "\n").unwrap_or_default()),
        Io::ReadRawLine => line(world)?.map_or(Value::EMPTY, |line| Value::word(&line, notation)),
        Io::ReadWord => continued_line(world, false)?
            .map_or(Value::EMPTY, |line| Value::word(&unescaped(&line), notation)),
        Io::ReadList => {
            continued_line(world, true)?.map_or(Ok(Value::text("")), |line| parse(world, &line))?
        }
        Io::ReadChar => next_character(world)?.map_or(Value::EMPTY, character),
        Io::ReadChars => {
            let count = world.count(&inputs[0], 0)?;
            let text: String =
                (0..count).map_while(|_| next_character(world).transpose()).collect::<Result<_>>()?;
            if text.is_empty() && count > 0 { Value::EMPTY } else { Value::text(text) }
        }
        Io::AtEnd => unread(world)?.is_empty().into(),
        Io::HasInput => (!unread(world)?.is_empty()).into(),
        _ => return file_operation(world, operation, inputs),
    })
}

/// What is left of the current stream, which is empty only at its end.
fn unread<'w>(world: &'w mut World) -> Result<&'w str> {
    let console = &mut world.input.console;
    if world.input.selected.is_none() && console.position == console.text.len() {
        let line = world.console.read_line().map_err(|error| match error.kind() {
            io::ErrorKind::WouldBlock => {
                fatal(DiagnosticKind::Input, "the program reads input, and none was given".into())
            }
            _ => fatal(DiagnosticKind::Input, format!("cannot read the input: {error}")),
        })?;
        *console = Stream { text: line.unwrap_or_default().replace("\r\n", "\n"), position: 0 };
        world.journal.note(Quirk::Read, world.span);
    }
    let stream = world.input.stream();
    Ok(&stream.text[stream.position..])
}

fn next_character(world: &mut World) -> Result<Option<char>> {
    world.meter.items(1)?;
    let next = unread(world)?.chars().next();
    world.input.stream().position += next.map_or(0, char::len_utf8);
    Ok(next)
}

/// The next line, without its end.
fn line(world: &mut World) -> Result<Option<String>> {
    let line = unread(world)?.split_inclusive('\n').next().map(String::from);
    let length = line.as_ref().map_or(0, String::len);
    world.input.stream().position += length;
    world.meter.text(length + 40)?;
    world.relies_on(Quirk::EndOfInput, line.is_none());
    world.relies_on(Quirk::NumericLine, line.as_deref().and_then(|line| parse_number(line.trim())).is_some());
    world.relies_on(Quirk::OtherLine, line.as_deref().is_none_or(|line| line.trim().parse::<i64>().is_err()));
    Ok(line.map(|line| line.trim_end_matches('\n').to_owned()))
}

/// A line that goes on after a tilde, or for a list, while a bracket is open.
fn continued_line(world: &mut World, is_list: bool) -> Result<Option<String>> {
    let Some(mut text) = line(world)? else { return Ok(None) };
    while text.ends_with('~') || (is_list && text.matches('[').count() > text.matches(']').count()) {
        world.meter.text(text.len())?;
        let Some(more) = line(world)? else { break };
        text = text + "\n" + &more;
    }
    Ok(Some(text))
}

fn unescaped(line: &str) -> String {
    let mut characters = line.chars();
    std::iter::from_fn(|| {
        characters.next().and_then(|next| if next == '\\' { characters.next() } else { Some(next) })
    })
    .collect()
}

fn ask(world: &mut World) -> Result {
    let ended = || fatal(DiagnosticKind::Input, "the program reads a line, but the input has ended".into());
    let line = line(world)?.ok_or_else(ended)?;
    Ok(parse_number(line.trim()).map_or_else(|| Value::text(line), Value::Number))
}

fn file_operation(world: &mut World, operation: Io, inputs: &[Value]) -> Result {
    let name = |world: &mut World| world.text(&inputs[0]).map(|name| unmasked(&name).into_owned());
    let open_name = |world: &mut World| {
        let name = name(world)?;
        let is_open = world.input.files.iter().any(|(open, _)| *open == name);
        if is_open {
            Ok(name)
        } else {
            Err(failure(ErrorCode::File, format!("the file `{name}` is not open")))
        }
    };
    match operation {
        Io::OpenFile | Io::FileExists => {
            let name = name(world)?;
            world.meter.steps(OPEN_STEPS)?;
            let text = world.sources.read_data(&name, world.span);
            world.meter.text(text.as_ref().map_or(0, String::len))?;
            if operation == Io::FileExists {
                return Ok(text.is_ok().into());
            }
            let text = text.map_err(|problem| failure(ErrorCode::File, problem.message.clone()))?;
            world.meter.keep(text.len())?;
            world.input.files.retain(|(open, _)| *open != name);
            world.input.files.push((name, Stream { text, position: 0 }));
        }
        Io::SelectFile if super::lists::is_empty(&inputs[0]) => world.input.selected = None,
        Io::SelectFile => world.input.selected = Some(open_name(world)?),
        Io::CloseFile => {
            let name = open_name(world)?;
            world.input.files.retain(|(open, _)| *open != name);
            world.input.selected.take_if(|selected| *selected == name);
        }
        Io::CloseFiles => (world.input.files, world.input.selected) = (Vec::new(), None),
        Io::SelectedFile => return Ok(world.input.selected.clone().map_or(Value::EMPTY, Value::text)),
        Io::OpenFiles => {
            return Ok(Value::list(world.input.files.iter().map(|(name, _)| Value::text(name.as_str()))));
        }
        Io::ReadPosition => return Ok(world.input.stream().position.into()),
        _ => {
            let (position, stream) = (world.count(&inputs[0], 0)?, world.input.stream());
            stream.position = Some(position)
                .filter(|&at| stream.text.is_char_boundary(at))
                .ok_or_else(|| bad_input("a position in the file", &inputs[0]))?;
        }
    }
    Ok(Value::Nothing)
}
