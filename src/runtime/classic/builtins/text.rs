//! Operations on words and texts.

use crate::ast;
use crate::ast::{mask, unmask, unmasked};
use crate::runtime::bytecode::EXACT_INTEGERS;
use crate::runtime::classic::printer::{Brackets, Printer};
use crate::runtime::fault::{ErrorCode, Result, bad_input, failure};
use crate::runtime::journal::Quirk;
use crate::runtime::value::{Characters, List, Text, Value};
use crate::runtime::world::World;

pub(super) fn apply(world: &mut World, operation: ast::Text, inputs: &[Value]) -> Result {
    use ast::Text::*;
    world.meter.items(2)?;
    Ok(match operation {
        Join => join(world, inputs)?,
        Quoted if inputs[0].is_word() => join(world, &[Value::text("\""), inputs[0].clone()])?,
        Quoted => inputs[0].clone(),
        Code => f64::from(u32::from(unmask(only_character(world, &inputs[0])?))).into(),
        IsBarred => only_character(world, &inputs[0]).map(|character| unmask(character) != character)?.into(),
        Character => {
            let found = u32::try_from(world.integer(&inputs[0])?).ok().and_then(char::from_u32);
            character(found.ok_or_else(|| bad_input("a character's code", &inputs[0]))?)
        }
        Uppercase => Value::text(world.text(&inputs[0])?.to_uppercase()),
        Lowercase => Value::text(world.text(&inputs[0])?.to_lowercase()),
        Emphasis => Value::text(world.format(&inputs[0], Brackets::Omitted)?),
        Bold => Value::text(world.text(&inputs[0])?.chars().map(bold).collect::<String>()),
        Spaced => listed(world, inputs, Brackets::Omitted)?,
        Bracketed => listed(world, inputs, Brackets::Shown)?,
        Unique => {
            world.classic.unique_words += 1;
            Value::text(format!(
                "{}{}",
                if world.is_javascript() { 'G' } else { 'g' },
                world.classic.unique_words
            ))
        }
        Parse => world.text(&inputs[0]).and_then(|text| parse(world, &text))?,
        Tokenize => world.tokenize(&inputs[0])?,
        IsWord => inputs[0].is_word().into(),
        IsInteger => world.coerced_number(&inputs[0])?.is_some_and(|number| number.fract() == 0.0).into(),
        IsNumber => world.coerced_number(&inputs[0])?.is_some().into(),
        IsBefore => (comparable(world, &inputs[0])? < comparable(world, &inputs[1])?).into(),
        IsSubstring if !inputs.iter().all(Value::is_word) => false.into(),
        IsSubstring => comparable(world, &inputs[1])?.contains(&comparable(world, &inputs[0])?).into(),
        LeadingInteger | ToInteger => leading_integer(world, &inputs[0])?,
        FirstCode => {
            Value::Integer(world.word(&inputs[0])?.chars().next().map_or(-1, |first| u32::from(first).into()))
        }
    })
}

fn bold(letter: char) -> char {
    let (plain, bold) = match letter {
        'A'..='Z' => ('A', '𝐀'),
        'a'..='z' => ('a', '𝐚'),
        '0'..='9' => ('0', '𝟎'),
        _ => return letter,
    };
    char::from_u32(letter as u32 - plain as u32 + bold as u32).unwrap_or(letter)
}

fn listed(world: &mut World, inputs: &[Value], brackets: Brackets) -> Result {
    let padded_lists = matches!(inputs.get(1), Some(Value::Text(padding)) if !padding.is_empty());
    let notation = &ast::Notation { padded_lists, ..world.profile.notation };
    let printer = Printer { notation, depth: usize::MAX, width: usize::MAX, readable: false };
    let mut text = String::new();
    printer.write(&mut text, &inputs[0], brackets, &mut world.meter)?;
    Ok(Value::text(text))
}

/// A word of one character.
pub(super) fn character(character: char) -> Value {
    character
        .to_digit(10)
        .map_or_else(|| Value::Text(Text::letter(character)), |digit| f64::from(digit).into())
}

pub(super) fn join(world: &mut World, words: &[Value]) -> Result {
    let mut joined = Characters::default();
    for word in words {
        let word = world.word(word)?;
        world.meter.reserve(joined.len() + word.len())?;
        // Copying is far faster than looking at each character.
        world.meter.text(word.len() / 16 + 16)?;
        joined += &word;
        Value::Text(word).discard();
    }
    Ok(Value::text(joined))
}

/// The list that `text` spells. In data, a semicolon starts no comment.
pub(super) fn parse(world: &mut World, text: &str) -> Result {
    world.meter.items(20 * text.len())?;
    world.meter.reserve(256 * text.len())?;
    let text = text.replace("\\;", ";").replace(';', mask(';').encode_utf8(&mut [0; 4]));
    let data = world.reader()?.data(&text, world.span)?;
    world.new_list(Value::of_data(&data, &[], &world.profile.notation), List::EMPTY)
}

fn only_character(world: &mut World, value: &Value) -> Result<char> {
    let (word, takes_first) = (world.word(value)?, world.is_javascript());
    word.chars()
        .next()
        .filter(|first| takes_first || first.len_utf8() == word.len())
        .ok_or_else(|| bad_input("a single character", value))
}

fn comparable(world: &mut World, value: &Value) -> Result<String> {
    let text = world.text(value)?;
    Ok(if world.ignores_case() { unmasked(&text).to_lowercase() } else { unmasked(&text).into_owned() })
}

pub(super) fn leading_integer(world: &mut World, value: &Value) -> Result {
    let text = world.text(value)?;
    let text = text.trim();
    let sign = usize::from(text.starts_with(['-', '+']));
    let end = sign + text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    world.relies_on(Quirk::PartialNumber, end < text.len() || end == sign);
    let too_large =
        |_| failure(ErrorCode::BadArithmetic, format!("{} does not fit in a 64-bit integer", &text[..end]));
    let integer: i64 = if end == sign { 0 } else { text[..end].parse().map_err(too_large)? };
    world.relies_on(Quirk::WIDE_INTEGER, !EXACT_INTEGERS.contains(&integer));
    Ok(Value::Integer(integer))
}
