//! The methods of strings.

pub mod format;
mod search;
pub mod specification;

use super::number::integer;
use crate::runtime::fault::Result;
use crate::runtime::python::native::{Native, count, native, plain};
use crate::runtime::python::protocols::exceptions::{type_error, unsupported, value_error};
use crate::runtime::python::protocols::{joined, string};
use crate::runtime::value::{Characters, Dictionary, Text, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;
use search::{has_end, partition, pieces, replace, search, split, split_from_end, times};

pub static STR: &[Native] = &[
    native("__new__(object?)", |m, a| {
        if a[0].is_nothing() { Ok(Value::text("")) } else { m.str(&a[0]).map(Value::Text) }
    })
    .fast_path(|_, x| {
        if let [Value::Integer(it)] = *x { Some(Value::Text(Text::of_integer(it))) } else { None }
    }),
    plain("lower casefold(self)", |w, a| in_one_case(w, a, str::make_ascii_lowercase, str::to_lowercase)),
    plain("upper(self)", |w, a| in_one_case(w, a, str::make_ascii_uppercase, str::to_uppercase)),
    plain("capitalize(self)", |w, a| {
        Ok(Value::text(recased(own_to_recase(w, a)?, |before, _| before.is_none())))
    }),
    plain("swapcase(self)", |w, a| {
        Ok(Value::text(recased(own_to_recase(w, a)?, |_, letter| letter.is_lowercase())))
    }),
    plain("title(self)", |w, a| Ok(Value::text(titled(own_to_recase(w, a)?)))),
    plain("isalnum(self)", |w, a| consists_of(w, a, char::is_alphanumeric)),
    plain("isalpha(self)", |w, a| consists_of(w, a, char::is_alphabetic)),
    plain("isdigit isdecimal(self)", |w, a| consists_of(w, a, |letter| letter.is_ascii_digit())),
    plain("isnumeric(self)", |w, a| consists_of(w, a, char::is_numeric)),
    plain("isspace(self)", |w, a| consists_of(w, a, char::is_whitespace)),
    plain("isascii(self)", |w, a| Ok(own(w, a)?.is_ascii().into())),
    plain("islower(self)", |w, a| {
        own(w, a).map(|text| (text.contains(char::is_lowercase) && !text.contains(char::is_uppercase)).into())
    }),
    plain("isupper(self)", |w, a| {
        own(w, a).map(|text| (text.contains(char::is_uppercase) && !text.contains(char::is_lowercase)).into())
    }),
    plain("istitle(self)", |w, a| {
        own(w, a).map(|text| (text.contains(char::is_uppercase) && *titled(text) == *text).into())
    }),
    plain("strip(self chars?)", |w, a| stripped(w, a, true, true)),
    plain("lstrip(self chars?)", |w, a| stripped(w, a, true, false)),
    plain("rstrip(self chars?)", |w, a| stripped(w, a, false, true)),
    plain("removeprefix(self prefix)", |w, a| {
        Ok(own(w, a)?.strip_prefix(&**string(&a[1])?).map_or_else(|| a[0].clone(), Value::text))
    }),
    plain("removesuffix(self suffix)", |w, a| {
        Ok(own(w, a)?.strip_suffix(&**string(&a[1])?).map_or_else(|| a[0].clone(), Value::text))
    }),
    plain("startswith(self prefix start? end?)", |w, a| {
        has_end(w, a, |text, prefix| text.starts_with(prefix))
    }),
    plain("endswith(self suffix start? end?)", |w, a| has_end(w, a, |text, suffix| text.ends_with(suffix))),
    plain("find(self sub start? end?)", |w, a| Ok(search(w, a, false)?.unwrap_or(Value::Integer(-1)))),
    plain("rfind(self sub start? end?)", |w, a| Ok(search(w, a, true)?.unwrap_or(Value::Integer(-1)))),
    plain("index(self sub start? end?)", |w, a| {
        search(w, a, false)?.ok_or_else(|| value_error("substring not found"))
    }),
    plain("rindex(self sub start? end?)", |w, a| {
        search(w, a, true)?.ok_or_else(|| value_error("substring not found"))
    }),
    plain("count(self sub start? end?)", times),
    plain("replace(self old new count?)", replace),
    plain("split(self sep? maxsplit?)", split),
    plain("rsplit(self sep? maxsplit?)", split_from_end),
    plain("splitlines(self)", |w, a| own(w, a).and_then(|text| pieces(w, string(&a[0])?, text.lines()))),
    plain("partition(self sep)", |w, a| partition(w, a, false)),
    plain("rpartition(self sep)", |w, a| partition(w, a, true)),
    native("join(self iterable)", |m, a| {
        joined(&m.sequence(&a[1])?.items.borrow(), string(&a[0])?, &mut m.world.meter)
    }),
    plain("ljust(self width fillchar?)", |w, a| justified(w, a, |_, _| 0)),
    plain("rjust(self width fillchar?)", |w, a| justified(w, a, |room, _| room)),
    plain("center(self width fillchar?)", |w, a| {
        justified(w, a, |room, width| room / 2 + (room & width & 1))
    }),
    plain("zfill(self width)", zero_filled),
    native("format(self * **?)", |m, a| m.fill_in(string(&a[0])?, &a[2..], &a[1], &mut 0).map(Value::text)),
    native("maketrans(x y? z?)", translation),
    native("translate(self table)", translate),
];

/// The string whose method it is, with a look at each of its characters paid for.
#[inline(always)]
pub fn own<'v>(world: &mut World, inputs: &'v [Value]) -> Result<&'v str> {
    let text = string(&inputs[0])?;
    world.meter.afford_text(text.len()).map(|()| &**text)
}

#[inline(always)]
/// The string whose method it is, with room for a copy in another case, in which a letter may take thrice its bytes.
fn own_to_recase<'v>(world: &mut World, inputs: &'v [Value]) -> Result<&'v str> {
    let text = string(&inputs[0])?;
    world.meter.afford_text(text.len().saturating_mul(if text.is_plain() { 1 } else { 3 })).map(|()| &**text)
}

fn in_one_case(
    world: &mut World,
    inputs: &[Value],
    of_ascii: fn(&mut str),
    of_any: fn(&str) -> String,
) -> Result {
    let text = own_to_recase(world, inputs)?;
    if !string(&inputs[0])?.is_plain() {
        return Ok(Value::text(of_any(text)));
    }
    Ok(Value::Text(Text::written(text.len(), true, |copy| {
        *copy += text;
        of_ascii(copy.as_mut_str());
    })))
}

/// `is_upper` gets the character before, and the character.
fn recased(text: &str, is_upper: impl Fn(Option<char>, char) -> bool) -> Characters {
    let (mut recased, mut before) = (Characters::default(), None);
    for letter in text.chars() {
        match (is_upper(before.replace(letter), letter), letter.is_ascii()) {
            (true, true) => recased.push(letter.to_ascii_uppercase()),
            (false, true) => recased.push(letter.to_ascii_lowercase()),
            (true, false) => letter.to_uppercase().for_each(|upper| recased.push(upper)),
            (false, false) => letter.to_lowercase().for_each(|lower| recased.push(lower)),
        }
    }
    recased
}

fn titled(text: &str) -> Characters {
    recased(text, |before, _| !before.is_some_and(|before| before.is_lowercase() || before.is_uppercase()))
}

#[inline(always)]
fn consists_of(world: &mut World, inputs: &[Value], test: impl Fn(char) -> bool) -> Result {
    own(world, inputs).map(|text| (!text.is_empty() && text.chars().all(test)).into())
}

#[inline(always)]
fn stripped(world: &mut World, inputs: &[Value], at_start: bool, at_end: bool) -> Result {
    let (whole, letters) = (string(&inputs[0])?, inputs[1].given().map(string).transpose()?);
    let is_stripped = |letter: char| {
        letters.map_or(letter.is_whitespace(), |letters| letters.chars().any(|own| own == letter))
    };
    let is_bare = |end: Option<&u8>| end.is_none_or(u8::is_ascii_graphic);
    if letters.is_none() && is_bare(whole.as_bytes().first()) && is_bare(whole.as_bytes().last()) {
        return Ok(Value::Text(whole.clone()));
    }
    let mut text = own(world, inputs)?;
    world.meter.steps(letters.map_or(0, |letters| letters.len() / 4).saturating_mul(text.len()))?;
    text = if at_start { text.trim_start_matches(is_stripped) } else { text };
    text = if at_end { text.trim_end_matches(is_stripped) } else { text };
    world.meter.steps(whole.len() - text.len())?;
    Ok(Value::Text(if text.len() == whole.len() { whole.clone() } else { whole.excerpt(text) }))
}

/// `before` says how much of the room goes before the text, given the room and the width.
fn justified(world: &mut World, inputs: &[Value], before: fn(usize, usize) -> usize) -> Result {
    let fill = inputs[2].given().map_or(Ok(' '), |fill| {
        string(fill)?.parse().map_err(|_| type_error("The fill character must be exactly one character long"))
    })?;
    padded(world, inputs, fill, 0, before)
}

fn zero_filled(world: &mut World, inputs: &[Value]) -> Result {
    let sign = usize::from(string(&inputs[0])?.starts_with(['+', '-']));
    padded(world, inputs, '0', sign, |room, _| room)
}

/// The first `kept` bytes stay in front.
#[inline(always)]
fn padded(
    world: &mut World,
    inputs: &[Value],
    fill: char,
    kept: usize,
    before: fn(usize, usize) -> usize,
) -> Result {
    let (text, width) = (own(world, inputs)?, usize::try_from(integer(&inputs[1])?).unwrap_or(0));
    let room = width.saturating_sub(string(&inputs[0])?.count(&mut world.meter));
    world.meter.afford_text(room.saturating_mul(4 * fill.len_utf8()))?;
    let (before, is_ascii) = (before(room, width), string(&inputs[0])?.is_plain() && fill.is_ascii());
    Ok(Value::Text(Text::written(text.len() + room, is_ascii, |padded| {
        *padded += &text[..kept];
        padded.push_many(fill, before);
        *padded += &text[kept..];
        padded.push_many(fill, room - before);
    })))
}

fn translation(machine: &mut Machine, inputs: &[Value]) -> Result {
    let code = |letter: char| count(letter as usize);
    let mut pairs: Vec<(Value, Value)> = match &inputs[0] {
        Value::Dictionary(table) => table
            .pairs()
            .into_iter()
            .map(|(key, to)| (string(&key).ok().and_then(|key| key.parse().ok()).map_or(key, code), to))
            .collect(),
        _ => own(&mut machine.world, inputs)?
            .chars()
            .map(code)
            .zip(string(&inputs[1])?.chars().map(code))
            .collect(),
    };
    if let Some(dropped) = inputs[2].given() {
        pairs.extend(string(dropped)?.chars().map(|letter| (code(letter), Value::Null)));
    }
    let table = Dictionary::blank(false);
    pairs.iter().try_for_each(|(key, to)| machine.set_item(&table, key, to)).map(|()| table)
}

fn translate(machine: &mut Machine, inputs: &[Value]) -> Result {
    let Value::Dictionary(table) = &inputs[1] else {
        return Err(unsupported("a table that is not a dictionary"));
    };
    let mut text = String::new();
    for letter in own(&mut machine.world, inputs)?.chars() {
        match machine.entry(table, &count(letter as usize))? {
            None => text.push(letter),
            Some(Value::Null) => {}
            Some(Value::Text(more)) => {
                machine.world.meter.reserve(text.len() + more.len())?;
                text += &more;
            }
            Some(code) => text.extend(u32::try_from(integer(&code)?).ok().and_then(char::from_u32)),
        }
    }
    machine.world.meter.afford_text(text.len()).map(|()| Value::text(text))
}
