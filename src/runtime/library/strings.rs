//! The methods of strings.

use super::native::{Native, count, native};
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::objects::*;
use crate::runtime::value::{Characters, Dictionary, Entries, Other, Text, Value};

pub(super) static STR: &[Native] = &[
    native("__new__(object?)", |m, a| {
        if a[0].is_nothing() { Ok(Value::text("")) } else { m.str(&a[0]).map(Value::Text) }
    })
    .in_place(spell_integer),
    native("lower casefold(self)", |m, a| in_one_case(m, a, str::make_ascii_lowercase, str::to_lowercase))
        .in_place(|x| recase_short(x, |_, letter| letter.to_ascii_lowercase())),
    native("upper(self)", |m, a| in_one_case(m, a, str::make_ascii_uppercase, str::to_uppercase))
        .in_place(|x| recase_short(x, |_, letter| letter.to_ascii_uppercase())),
    native("capitalize(self)", |m, a| Ok(Value::text(recased(own(m, a)?, |before, _| before.is_none()))))
        .in_place(|x| {
            recase_short(
                x,
                |at, letter| if at == 0 { letter.to_ascii_uppercase() } else { letter.to_ascii_lowercase() },
            )
        }),
    native("swapcase(self)", |m, a| Ok(Value::text(recased(own(m, a)?, |_, letter| letter.is_lowercase())))),
    native("title(self)", |m, a| Ok(Value::text(titled(own(m, a)?)))),
    native("isalnum(self)", |m, a| consists_of(m, a, char::is_alphanumeric))
        .in_place(|x| consists_of_few(x, char::is_alphanumeric)),
    native("isalpha(self)", |m, a| consists_of(m, a, char::is_alphabetic))
        .in_place(|x| consists_of_few(x, char::is_alphabetic)),
    native("isdigit isdecimal(self)", |m, a| consists_of(m, a, |letter| letter.is_ascii_digit()))
        .in_place(|x| consists_of_few(x, |letter| letter.is_ascii_digit())),
    native("isnumeric(self)", |m, a| consists_of(m, a, char::is_numeric)),
    native("isspace(self)", |m, a| consists_of(m, a, char::is_whitespace))
        .in_place(|x| consists_of_few(x, char::is_whitespace)),
    native("isascii(self)", |m, a| Ok(own(m, a)?.is_ascii().into())),
    native("islower(self)", |m, a| {
        own(m, a).map(|text| (text.contains(char::is_lowercase) && !text.contains(char::is_uppercase)).into())
    })
    .in_place(|x| is_letter(x, char::is_lowercase)),
    native("isupper(self)", |m, a| {
        own(m, a).map(|text| (text.contains(char::is_uppercase) && !text.contains(char::is_lowercase)).into())
    })
    .in_place(|x| is_letter(x, char::is_uppercase)),
    native("istitle(self)", |m, a| {
        own(m, a).map(|text| (text.contains(char::is_uppercase) && *titled(text) == *text).into())
    }),
    native("strip(self chars?)", |m, a| Ok(Value::text(own(m, a)?.trim_matches(stripped(m, a)?))))
        .in_place(is_stripped),
    native("lstrip(self chars?)", |m, a| Ok(Value::text(own(m, a)?.trim_start_matches(stripped(m, a)?)))),
    native("rstrip(self chars?)", |m, a| Ok(Value::text(own(m, a)?.trim_end_matches(stripped(m, a)?)))),
    native("removeprefix(self prefix)", |m, a| {
        Ok(own(m, a)?.strip_prefix(&**string(&a[1])?).map_or_else(|| a[0].clone(), Value::text))
    }),
    native("removesuffix(self suffix)", |m, a| {
        Ok(own(m, a)?.strip_suffix(&**string(&a[1])?).map_or_else(|| a[0].clone(), Value::text))
    }),
    native("startswith(self prefix start? end?)", |m, a| {
        has_end(m, a, |text, prefix| text.starts_with(prefix))
    })
    .in_place(starts_with),
    native("endswith(self suffix start? end?)", |m, a| has_end(m, a, |text, suffix| text.ends_with(suffix))),
    native("find(self sub start? end?)", |m, a| Ok(search(m, a, false)?.unwrap_or(Value::Integer(-1)))),
    native("rfind(self sub start? end?)", |m, a| Ok(search(m, a, true)?.unwrap_or(Value::Integer(-1)))),
    native("index(self sub start? end?)", |m, a| {
        search(m, a, false)?.ok_or_else(|| value_error("substring not found"))
    }),
    native("rindex(self sub start? end?)", |m, a| {
        search(m, a, true)?.ok_or_else(|| value_error("substring not found"))
    }),
    native("count(self sub start? end?)", |m, a| {
        Ok(count({
            let part = [within(m, a)?];
            own(m, &part)?.matches(&**string(&a[1])?).count()
        }))
    }),
    native("replace(self old new count?)", replace),
    native("split(self sep? maxsplit?)", |m, a| split(m, a, false)),
    native("rsplit(self sep? maxsplit?)", |m, a| split(m, a, true)),
    native("splitlines(self)", |m, a| {
        let text = own(m, a)?;
        pieces(m, text.lines()).map(Value::array)
    }),
    native("partition(self sep)", |m, a| partition(m, a, false)),
    native("rpartition(self sep)", |m, a| partition(m, a, true)),
    native("join(self iterable)", |m, a| match a[1].as_items() {
        Some(parts) => m.joined(&parts.items.borrow(), string(&a[0])?),
        None => m.members(&a[1]).and_then(|parts| m.joined(&parts, string(&a[0])?)),
    })
    .in_place(join_letters),
    native("ljust(self width fillchar?)", |m, a| justified(m, a, |_, _| 0)),
    native("rjust(self width fillchar?)", |m, a| justified(m, a, |room, _| room)),
    native("center(self width fillchar?)", |m, a| {
        justified(m, a, |room, width| room / 2 + (room & width & 1))
    }),
    native("zfill(self width)", zero_filled),
    native("format(self * **?)", |m, a| m.fill_in(string(&a[0])?, &a[2..], &a[1], &mut 0).map(Value::text)),
    native("maketrans(x y? z?)", translation),
    native("translate(self table)", translate),
];

/// The string whose method it is, with a look at each of its characters paid for.
fn own<'v>(machine: &mut Machine, inputs: &'v [Value]) -> Result<&'v str> {
    let text = string(&inputs[0])?;
    machine.afford_text(text.len()).map(|()| &**text)
}

#[inline(always)]
fn in_one_case(
    machine: &mut Machine,
    inputs: &[Value],
    of_ascii: fn(&mut str),
    of_any: fn(&str) -> String,
) -> Result {
    let text = own(machine, inputs)?;
    if !string(&inputs[0])?.is_plain() {
        return Ok(Value::text(of_any(text)));
    }
    let mut copy = Characters::from(text);
    of_ascii(copy.as_mut_str());
    Ok(Value::text(copy))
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

fn consists_of(machine: &mut Machine, inputs: &[Value], test: fn(char) -> bool) -> Result {
    own(machine, inputs).map(|text| (!text.is_empty() && text.chars().all(test)).into())
}

fn stripped<'v>(machine: &mut Machine, inputs: &'v [Value]) -> Result<impl Fn(char) -> bool + use<'v>> {
    let letters = inputs[1].given().map(string).transpose()?;
    machine
        .world
        .meter
        .text(letters.map_or(0, |letters| letters.len() / 16).saturating_mul(string(&inputs[0])?.len()))?;
    Ok(move |letter: char| letters.map_or(letter.is_whitespace(), |letters| letters.contains(letter)))
}

/// The part between the `start` and the `end` of a search.
fn within(machine: &mut Machine, inputs: &[Value]) -> Result {
    if inputs[2].is_nothing() && inputs[3].is_nothing() {
        return Ok(inputs[0].clone());
    }
    machine.item(&inputs[0], &Other::Slice([inputs[2].clone(), inputs[3].clone(), Value::Null]).into())
}

fn has_end(machine: &mut Machine, inputs: &[Value], test: fn(&str, &str) -> bool) -> Result {
    let part = within(machine, inputs)?;
    let has = |machine: &mut Machine, end: &Value| {
        Ok(test(string(&part)?, own(machine, std::slice::from_ref(end))?))
    };
    Ok(if let Value::Tuple(_) = inputs[1] {
        machine.find(&inputs[1], has)?.is_some()
    } else {
        has(machine, &inputs[1])?
    }
    .into())
}

fn search(machine: &mut Machine, inputs: &[Value], from_end: bool) -> Result<Option<Value>> {
    let (part, wanted, length) =
        ([within(machine, inputs)?], &**string(&inputs[1])?, machine.length(&inputs[0])?.unwrap_or(0));
    let (text, start) =
        (own(machine, &part)?, Stride::new([&inputs[2], &inputs[3], &Value::Null], length)?.start);
    Ok(if from_end { text.rfind(wanted) } else { text.find(wanted) }
        .map(|at| count(start as usize + text[..at].chars().count())))
}

/// An optional count, which has no bound if it is negative.
fn most(value: &Value) -> Result<usize> {
    Ok(usize::try_from(value.given().map_or(Ok(-1), integer)?).unwrap_or(usize::MAX - 1))
}

fn replace(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (text, old, new) = (own(machine, inputs)?, &**string(&inputs[1])?, string(&inputs[2])?);
    let times = text.matches(old).take(most(&inputs[3])?).count();
    machine.afford_text(times.saturating_mul(new.len() + 8))?;
    Ok(Value::text(text.replacen(old, new, times)))
}

fn pieces<'t>(machine: &mut Machine, pieces: impl Iterator<Item = &'t str>) -> Result<Vec<Value>> {
    let mut values = Vec::with_capacity(4);
    for piece in pieces {
        machine.afford_text(piece.len())?;
        values.push(Value::text(piece));
    }
    Ok(values)
}

fn separator(value: &Value) -> Result<&str> {
    Some(&**string(value)?).filter(|text| !text.is_empty()).ok_or_else(|| value_error("empty separator"))
}

fn split(machine: &mut Machine, inputs: &[Value], from_end: bool) -> Result {
    let (mut rest, mut left) = (own(machine, inputs)?, most(&inputs[2])?);
    let next_word = || {
        rest = if from_end { rest.trim_end() } else { rest.trim_start() };
        let cut = if from_end {
            rest.rsplit_once(char::is_whitespace).map(|(before, word)| (word, before))
        } else {
            rest.split_once(char::is_whitespace)
        };
        let word;
        ((word, rest), left) = (cut.filter(|_| left > 0).unwrap_or((rest, "")), left.saturating_sub(1));
        Some(word).filter(|word| !word.is_empty())
    };
    let mut parts = match inputs[1].given().map(separator).transpose()? {
        None => pieces(machine, std::iter::from_fn(next_word)),
        Some(separator) if from_end => pieces(machine, rest.rsplitn(left + 1, separator)),
        // A byte is quicker to search for than a text.
        Some(separator) if separator.len() == 1 => {
            pieces(machine, rest.splitn(left + 1, |letter| letter == char::from(separator.as_bytes()[0])))
        }
        Some(separator) => pieces(machine, rest.splitn(left + 1, separator)),
    }?;
    if from_end {
        parts.reverse();
    }
    Ok(Value::array(parts))
}

fn partition(machine: &mut Machine, inputs: &[Value], from_end: bool) -> Result {
    let (text, separator) = (own(machine, inputs)?, separator(&inputs[1])?);
    let (cut, uncut) = if from_end {
        (text.rsplit_once(separator), ["", "", text])
    } else {
        (text.split_once(separator), [text, "", ""])
    };
    Ok(Value::tuple(cut.map_or(uncut, |(before, after)| [before, separator, after]).map(Value::text)))
}

/// `before` says how much of the room goes before the text, given the room and the width.
fn justified(machine: &mut Machine, inputs: &[Value], before: fn(usize, usize) -> usize) -> Result {
    let fill = inputs[2].given().map_or(Ok(' '), |fill| {
        string(fill)?.parse().map_err(|_| type_error("The fill character must be exactly one character long"))
    })?;
    padded(machine, inputs, fill, 0, before)
}

fn zero_filled(machine: &mut Machine, inputs: &[Value]) -> Result {
    let sign = usize::from(string(&inputs[0])?.starts_with(['+', '-']));
    padded(machine, inputs, '0', sign, |room, _| room)
}

/// The first `kept` bytes stay in front.
fn padded(
    machine: &mut Machine,
    inputs: &[Value],
    fill: char,
    kept: usize,
    before: fn(usize, usize) -> usize,
) -> Result {
    let (text, width) = (own(machine, inputs)?, usize::try_from(integer(&inputs[1])?).unwrap_or(0));
    let room = width.saturating_sub(text.chars().count());
    machine.afford_text(room.saturating_mul(4 * fill.len_utf8()))?;
    let (mut padded, before) = (Characters::from(&text[..kept]), before(room, width));
    padded.push_many(fill, before);
    padded += &text[kept..];
    padded.push_many(fill, room - before);
    Ok(Value::text(padded))
}

fn translation(machine: &mut Machine, inputs: &[Value]) -> Result {
    let code = |letter: char| count(letter as usize);
    let mut pairs: Vec<(Value, Value)> = match &inputs[0] {
        Value::Dictionary(table) => table
            .pairs()
            .into_iter()
            .map(|(key, to)| (string(&key).ok().and_then(|key| key.parse().ok()).map_or(key, code), to))
            .collect(),
        _ => own(machine, inputs)?.chars().map(code).zip(string(&inputs[1])?.chars().map(code)).collect(),
    };
    if let Some(dropped) = inputs[2].given() {
        pairs.extend(string(dropped)?.chars().map(|letter| (code(letter), Value::Null)));
    }
    let table = Dictionary::value(Entries::default(), false);
    pairs.iter().try_for_each(|(key, to)| machine.set_item(&table, key, to)).map(|()| table)
}

fn translate(machine: &mut Machine, inputs: &[Value]) -> Result {
    let Value::Dictionary(table) = &inputs[1] else {
        return Err(unsupported("a table that is not a dictionary"));
    };
    let mut text = String::new();
    for letter in own(machine, inputs)?.chars() {
        match table.get(&machine.key(&count(letter as usize))?) {
            None => text.push(letter),
            Some(Value::Null) => {}
            Some(Value::Text(more)) => {
                machine.world.meter.reserve(text.len() + more.len())?;
                text += &more;
            }
            Some(code) => text.extend(u32::try_from(integer(&code)?).ok().and_then(char::from_u32)),
        }
    }
    machine.afford_text(text.len()).map(|()| Value::text(text))
}

/// For a short text. `recased` gets each letter's position, and the letter.
#[inline(always)]
fn recase_short(arguments: &mut [Value], recased: fn(usize, u8) -> u8) -> bool {
    let [Value::Text(text)] = &*arguments else { return false };
    let is_short = text.is_plain() && text.len() <= Text::SHORT;
    let letters = || text.as_bytes().iter().enumerate().map(|(at, &letter)| recased(at, letter));
    if is_short && !letters().eq(text.as_bytes().iter().copied()) {
        let changed = Text::of_ascii(letters());
        arguments[0].set(Value::Text(changed));
    }
    is_short
}

#[inline(always)]
fn consists_of_few(arguments: &mut [Value], test: fn(char) -> bool) -> bool {
    let [Value::Text(text)] = &*arguments else { return false };
    let is_short = text.is_plain() && (1..=Text::SHORT).contains(&text.len());
    let verdict = is_short.then(|| text.as_bytes().iter().all(|&letter| test(letter.into())));
    verdict.map(|verdict| arguments[0].set(verdict.into())).is_some()
}

#[inline(always)]
fn is_letter(arguments: &mut [Value], test: fn(char) -> bool) -> bool {
    matches!(arguments, [Value::Text(text)] if text.len() == 1) && consists_of_few(arguments, test)
}

/// The letters of a text, with nothing between them, are that text.
fn join_letters(arguments: &mut [Value]) -> bool {
    let [between @ Value::Text(_), letters] = arguments else { return false };
    let Some(mut cursor) = letters.as_cursor().and_then(|cursor| cursor.try_borrow_mut().ok()) else {
        return false;
    };
    let is_whole = matches!((&*between, cursor.whole_sequence()), (Value::Text(between), Some(Value::Text(_))) if between.is_empty());
    is_whole && cursor.take_rest().map(|text| between.set(text)).is_some()
}

fn spell_integer(arguments: &mut [Value]) -> bool {
    let [Value::Integer(integer)] = *arguments else { return false };
    arguments[0].set(Value::Text(Text::of_ascii(itoa::Buffer::new().format(integer).bytes())));
    true
}

fn is_stripped(arguments: &mut [Value]) -> bool {
    let [Value::Text(text)] = arguments else { return false };
    [text.as_bytes().first(), text.as_bytes().last()].iter().flatten().all(|end| end.is_ascii_graphic())
}

fn starts_with(arguments: &mut [Value]) -> bool {
    let [Value::Text(text), Value::Text(prefix)] = &*arguments else { return false };
    let verdict = (prefix.len() <= Text::SHORT).then(|| text.starts_with(&**prefix));
    verdict.map(|verdict| arguments[0].set(verdict.into())).is_some()
}
