//! Reading, from the console or from the selected data file.

use super::data_files::Stream;
use super::text::{character, leading_integer, parse};
use crate::ast::{Device, Input, parse_number};
use crate::runtime::Quirk;
use crate::runtime::classic::printer::Brackets;
use crate::runtime::fault::{Cause, Result, bad_input};
use crate::runtime::host::{Asking, input_has_ended};
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// If it has to wait for a line, the lines that it has read already are put back.
pub(super) fn apply(world: &mut World, operation: Input, inputs: &[Value]) -> Result {
    let (lines_read, position) = (world.host.input.lines_read, world.classic.streams.current().position);
    let keys_seen = world.classic.devices.keys_seen;
    read(world, operation, inputs).inspect_err(|fault| {
        if let Cause::Blocked(_) = *fault.0 {
            world.classic.devices.keys_seen = keys_seen;
            world.host.asking = match (operation, inputs) {
                (Input::ReadChar | Input::ReadChars, _) => Asking::Key,
                (_, [prompt]) if world.profile.asks_in_dialogs => question(world, prompt),
                _ => Asking::Line,
            };
            let text = world.host.input.rewind(lines_read).into();
            *world.classic.streams.current() = Stream { text, position };
        }
    })
}

fn question(world: &mut World, prompt: &Value) -> Asking {
    Asking::Dialog(world.format(prompt, Brackets::Omitted).unwrap_or_default())
}

fn read(world: &mut World, operation: Input, inputs: &[Value]) -> Result {
    let notation = &world.profile.notation;
    world.meter.items(4)?;
    let is_printed =
        operation != Input::ReadChars && (!world.profile.asks_in_dialogs || world.job.replay.prints_prompts);
    if let ([prompt], true) = (inputs, is_printed && world.shows_prompt()) {
        let prompt = world.format(prompt, Brackets::Omitted)?;
        world.write(&prompt)?;
    }
    Ok(match operation {
        Input::Ask => ask(world)?,
        Input::ReadInteger => {
            let line = line(world)?.unwrap_or_default();
            leading_integer(world, &Value::text(line))?
        }
        Input::ReadLine => Value::text(line(world)?.map(|line| line + "\n").unwrap_or_default()),
        Input::ReadRawLine => line(world)?.map_or(Value::EMPTY, |line| Value::word(&line, notation)),
        Input::ReadWord => match continued_line(world, |_| false)? {
            Some(line) => Value::word(&unescaped(&line), notation),
            None => Value::EMPTY,
        },
        Input::ReadList => match continued_line(world, has_open_bracket)? {
            Some(line) => parse(world, &line)?,
            None => Value::text(""),
        },
        Input::ReadChar => typed_character(world)?.map_or(Value::EMPTY, character),
        Input::ReadChars => {
            let count = world.count(&inputs[0], 0)?;
            let text: String =
                (0..count).map_while(|_| typed_character(world).transpose()).collect::<Result<_>>()?;
            if text.is_empty() && count > 0 { Value::EMPTY } else { Value::text(text) }
        }
        Input::AtEnd => unread(world)?.is_empty().into(),
        Input::IsWaiting => {
            let is_typed = if world.classic.streams.is_console() { world.is_key_waiting()? } else { None };
            is_typed.map_or_else(|| unread(world).map(|text| !text.is_empty()), Ok)?.into()
        }
    })
}

/// What is left of the current stream, which is empty only at its end.
fn unread(world: &mut World) -> Result<&str> {
    if world.classic.streams.needs_line() {
        let text = world.host.read_line()?.unwrap_or_default();
        *world.classic.streams.current() = Stream { text, position: 0 };
        world.journal.note(Quirk::Read, world.span);
    }
    let stream = world.classic.streams.current();
    Ok(&stream.text[stream.position..])
}

/// The keys among the events come before the input.
fn typed_character(world: &mut World) -> Result<Option<char>> {
    let typed = if world.classic.streams.is_console() { world.wait_for_key()? } else { None };
    typed.map_or_else(|| next_character(world), |letter| Ok(Some(letter)))
}

/// Reads the answer to a dialog. At the input's end that is yes, nothing, or the first of the `choices`.
pub(super) fn dialog(world: &mut World, kind: Device, choices: &Value) -> Result {
    let line = line(world).inspect_err(|_| world.host.asking = question(world, choices))?.unwrap_or_default();
    match (kind, line.trim()) {
        (Device::Confirm, answer) => Ok((!answer.starts_with(['n', 'N', 'f', 'F'])).into()),
        (Device::Question, answer) => parse(world, answer),
        (_, "") => Ok(1_usize.into()),
        (_, answer) => {
            let count = world.items(choices)?.len();
            let chosen = answer.parse::<usize>().ok().filter(|number| (1..=count).contains(number));
            chosen
                .map(Value::from)
                .ok_or_else(|| bad_input("the number of a choice as its answer", &Value::text(answer)))
        }
    }
}

fn next_character(world: &mut World) -> Result<Option<char>> {
    world.meter.items(1)?;
    let next = unread(world)?.chars().next();
    world.classic.streams.current().position += next.map_or(0, char::len_utf8);
    Ok(next)
}

/// The next line, without its end.
pub fn line(world: &mut World) -> Result<Option<String>> {
    let line = unread(world)?.split_inclusive('\n').next().map(String::from);
    let length = line.as_ref().map_or(0, String::len);
    world.classic.streams.current().position += length;
    world.meter.text(length + 40)?;
    let trimmed = line.as_deref().map(str::trim);
    world.relies_on(Quirk::EndOfInput, trimmed.is_none());
    world.relies_on(Quirk::NumericLine, trimmed.and_then(parse_number).is_some());
    world.relies_on(Quirk::OtherLine, trimmed.is_none_or(|line| line.parse::<i64>().is_err()));
    Ok(line.map(|line| line.trim_end_matches('\n').to_owned()))
}

/// A line that goes on after a tilde, and while it `is_unfinished`.
fn continued_line(world: &mut World, is_unfinished: fn(&str) -> bool) -> Result<Option<String>> {
    let Some(mut text) = line(world)? else { return Ok(None) };
    while text.ends_with('~') || is_unfinished(&text) {
        world.meter.text(text.len())?;
        let Some(more) = line(world)? else { break };
        text = text + "\n" + &more;
    }
    Ok(Some(text))
}

fn has_open_bracket(text: &str) -> bool {
    text.matches('[').count() > text.matches(']').count()
}

fn unescaped(line: &str) -> String {
    let mut characters = line.chars();
    let next = || match characters.next()? {
        '\\' => characters.next(),
        plain => Some(plain),
    };
    std::iter::from_fn(next).collect()
}

fn unanswered(world: &mut World) -> Result {
    if !world.profile.asks_in_dialogs {
        return Err(input_has_ended());
    }
    world.cancel_dialog("an empty text").map(|()| Value::text(""))
}

fn ask(world: &mut World) -> Result {
    let Some(line) = line(world)? else { return unanswered(world) };
    Ok(parse_number(line.trim()).map_or_else(|| Value::text(line), Value::Number))
}
