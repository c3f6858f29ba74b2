//! The methods of strings that search them, and cut them where they find something.

use super::own;
use crate::runtime::fault::Result;
use crate::runtime::python::native::count;
use crate::runtime::python::protocols::exceptions::value_error;
use crate::runtime::python::protocols::items::Stride;
use crate::runtime::python::protocols::string;
use crate::runtime::python::types::number::integer;
use crate::runtime::value::{Array, Characters, Text, Value};
use crate::runtime::world::World;

/// The part between the `start` and the `end` of a search, and how many characters are before it. `None` if the start
/// is past the end, where not even an empty string is found.
fn within<'v>(world: &mut World, inputs: &'v [Value]) -> Result<Option<(&'v str, usize)>> {
    let text = string(&inputs[0])?;
    if inputs[2].is_nothing() && inputs[3].is_nothing() {
        return Ok(Some((text, 0)));
    }
    let (length, meter) = (text.count(&mut world.meter), &mut world.meter);
    let Stride { start, count, .. } = Stride::new([&inputs[2], &inputs[3], &Value::Null], length)?;
    let end = Stride::new([&Value::Null, &inputs[3], &Value::Null], length)?.count as i64;
    let is_past_end = inputs[2].given().map_or(Ok(0), integer)?.max(start) > end;
    Ok((!is_past_end).then(|| (text.letters(start as usize..start as usize + count, meter), start as usize)))
}

/// Where `part` starts in `text`, in bytes, each time that it does not overlap the last.
fn occurrences<'t>(text: &'t str, part: &'t str) -> impl Iterator<Item = usize> {
    // To set up the general search takes longer than to go through a line for one letter.
    let (mut from, mut general) = (0, (part.len() != 1).then(|| text.match_indices(part)));
    std::iter::from_fn(move || match &mut general {
        Some(matches) => matches.next().map(|(at, _)| at),
        None => {
            from += 1 + memchr::memchr(part.as_bytes()[0], &text.as_bytes()[from..])?;
            Some(from - 1)
        }
    })
}

#[inline(always)]
pub fn has_end(world: &mut World, inputs: &[Value], test: fn(&str, &str) -> bool) -> Result {
    let Some((text, _)) = within(world, inputs)? else { return Ok(false.into()) };
    let Value::Tuple(ends) = &inputs[1] else { return Ok(test(text, own(world, &inputs[1..])?).into()) };
    for end in ends.items.borrow().chunks(1) {
        if test(text, own(world, end)?) {
            return Ok(true.into());
        }
    }
    Ok(false.into())
}

pub fn search(world: &mut World, inputs: &[Value], from_end: bool) -> Result<Option<Value>> {
    let (Some((text, start)), wanted) = (within(world, inputs)?, own(world, &inputs[1..])?) else {
        return Ok(None);
    };
    let found = if from_end { text.rfind(wanted) } else { text.find(wanted) };
    world.meter.steps(found.map_or(text.len(), |at| if from_end { text.len() - at } else { at }) / 4)?;
    let Some(at) = found else { return Ok(None) };
    if string(&inputs[0])?.is_plain() {
        return Ok(Some(count(start + at)));
    }
    world.meter.steps(at / 16).map(|()| Some(count(start + text[..at].chars().count())))
}

pub fn times(world: &mut World, inputs: &[Value]) -> Result {
    let (Some((text, _)), wanted) = (within(world, inputs)?, own(world, &inputs[1..])?) else {
        return Ok(count(0));
    };
    let times = occurrences(text, wanted).count();
    world.meter.steps(text.len() / 4 + times).map(|()| count(times))
}

/// An optional count, which has no bound if it is negative.
fn most(value: &Value) -> Result<usize> {
    Ok(usize::try_from(value.given().map_or(Ok(-1), integer)?).unwrap_or(usize::MAX - 1))
}

pub fn replace(world: &mut World, inputs: &[Value]) -> Result {
    let (text, old, new) = (own(world, inputs)?, own(world, &inputs[1..])?, &**string(&inputs[2])?);
    let (mut replaced, mut from) = (Characters::with_capacity(text.len()), 0);
    for at in occurrences(text, old).take(most(&inputs[3])?) {
        world.meter.reserve(2 * (replaced.len() + new.len()))?;
        world.meter.steps(3 + new.len() / 4)?;
        replaced += &text[from..at];
        replaced += new;
        from = at + old.len();
    }
    replaced += &text[from..];
    Ok(Value::text(replaced))
}

/// A list of these parts of `whole`.
#[inline(always)]
pub fn pieces<'t>(world: &mut World, whole: &Text, pieces: impl Iterator<Item = &'t str>) -> Result {
    let list = Array::filled(4, |_| ());
    for piece in pieces {
        world.meter.afford_text(piece.len())?;
        list.push(match *piece.as_bytes() {
            [letter] => world.symbols.letters.get(letter.into()),
            _ => Value::Text(whole.excerpt(piece)),
        });
    }
    Ok(Value::Array(list))
}

fn separator(value: &Value) -> Result<&str> {
    Some(&**string(value)?).filter(|text| !text.is_empty()).ok_or_else(|| value_error("empty separator"))
}

/// Where the first character is that is white space, or that is not, or else the end.
#[inline(always)]
fn first_with_space(text: &str, is_plain: bool, is_space: bool) -> usize {
    if is_plain {
        text.bytes().position(|byte| matches!(byte, b' ' | 9..=13) == is_space)
    } else {
        text.find(|letter: char| letter.is_whitespace() == is_space)
    }
    .unwrap_or(text.len())
}

pub fn split(world: &mut World, inputs: &[Value]) -> Result {
    let (whole, mut rest, mut left) = (string(&inputs[0])?, own(world, inputs)?, most(&inputs[2])?);
    if let Some(separator) = inputs[1].given().map(separator).transpose()? {
        let (ends, mut from) = (occurrences(rest, separator).take(left).chain([rest.len()]), 0);
        return pieces(
            world,
            whole,
            ends.map(|end| &rest[std::mem::replace(&mut from, end + separator.len())..end]),
        );
    }
    let next_word = || {
        rest = &rest[first_with_space(rest, whole.is_plain(), false)..];
        let word;
        (word, rest) =
            rest.split_at(if left > 0 { first_with_space(rest, whole.is_plain(), true) } else { rest.len() });
        left = left.saturating_sub(1);
        Some(word).filter(|word| !word.is_empty())
    };
    pieces(world, whole, std::iter::from_fn(next_word))
}

pub fn split_from_end(world: &mut World, inputs: &[Value]) -> Result {
    let (whole, mut rest, mut left) = (string(&inputs[0])?, own(world, inputs)?, most(&inputs[2])?);
    let mut parts: Box<dyn Iterator<Item = &str>> = match inputs[1].given().map(separator).transpose()? {
        Some(separator) => Box::new(rest.rsplitn(left + 1, separator)),
        None => Box::new(std::iter::from_fn(|| {
            rest = rest.trim_end();
            let word;
            (rest, word) = rest.rsplit_once(char::is_whitespace).filter(|_| left > 0).unwrap_or(("", rest));
            left = left.saturating_sub(1);
            Some(word).filter(|word| !word.is_empty())
        })),
    };
    let list = pieces(world, whole, &mut parts)?;
    list.as_items().inspect(|list| list.items.borrow_mut().reverse());
    Ok(list)
}

pub fn partition(world: &mut World, inputs: &[Value], from_end: bool) -> Result {
    let (text, separator) = (own(world, inputs)?, separator(&inputs[1])?);
    let found = if from_end { text.rfind(separator) } else { occurrences(text, separator).next() };
    let parts = match found {
        Some(at) => [&text[..at], separator, &text[at + separator.len()..]],
        None if from_end => ["", "", text],
        None => [text, "", ""],
    };
    Ok(Value::Tuple(Array::filled(3, |items| items.extend(parts.iter().map(|&part| Value::text(part))))))
}
