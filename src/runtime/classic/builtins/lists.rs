//! Builds and takes apart lists, and words as sequences of characters.

use std::rc::Rc;

use super::text::{character, join};
use crate::ast::{Lists, parse_number};
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::journal::Quirk;
use crate::runtime::value::{List, Text, Value};
use crate::runtime::world::World;

const NOT_EMPTY: &str = "a word or list that is not empty";

pub(super) fn apply(world: &mut World, operation: Lists, inputs: &[Value]) -> Result {
    world.meter.items(1)?;
    match operation {
        Lists::List => world.new_list(inputs.to_vec(), List::EMPTY),
        Lists::Sentence => sentence(world, inputs),
        Lists::Prepend | Lists::Combine => match &inputs[1] {
            Value::List(rest) => Ok(Value::List(List::prepend(inputs[0].clone(), rest.clone()))),
            _ => joined_as_list(world, inputs),
        },
        Lists::Append => append(world, &inputs[0], &inputs[1]),
        Lists::Reverse if inputs.len() == 1 && inputs[0].is_word() => reversed_word(world, &inputs[0]),
        Lists::Reverse => {
            let mut reversed: Vec<Value> = world.members(&inputs[0])?.into_iter().rev().collect();
            reversed.extend(inputs.get(1).map(|tail| world.members(tail)).transpose()?.into_iter().flatten());
            world.relies_on(Quirk::LENIENT_INPUT, inputs.len() > 1);
            world.assemble(reversed, &inputs[inputs.len() - 1])
        }
        Lists::Assemble => world.members(&inputs[0]).and_then(|members| world.assemble(members, &inputs[1])),
        Lists::First => first(world, &inputs[0]),
        Lists::ButFirst => but_first(world, &inputs[0]),
        Lists::Last | Lists::ButLast => end(world, &inputs[0], operation == Lists::Last),
        Lists::Firsts | Lists::ButFirsts => {
            let part = if operation == Lists::Firsts { first } else { but_first };
            let parts =
                world.items(&inputs[0])?.iter().map(|each| part(world, each)).collect::<Result<_>>()?;
            world.new_list(parts, List::EMPTY)
        }
        Lists::Item => item(world, &inputs[0], &inputs[1]),
        Lists::Count => Ok(count(world, &inputs[0])?.into()),
        Lists::Pick => pick(world, &inputs[0]),
        Lists::Remove => without(world, &inputs[1], |world, member, _| world.equal(&inputs[0], member)),
        Lists::RemoveDuplicates if world.is_javascript() => {
            let mut kept = Vec::new();
            for member in world.members(&inputs[0])? {
                if position(world, &member, kept.iter().cloned())?.is_none() {
                    kept.push(member);
                }
            }
            world.assemble(kept, &inputs[0])
        }
        Lists::RemoveDuplicates => without(world, &inputs[0], |world, member, later| {
            Ok(position(world, member, later.iter().cloned())?.is_some())
        }),
        Lists::Split => {
            let mut stretches = vec![Vec::new()];
            for member in world.members(&inputs[1])? {
                match stretches.last_mut() {
                    Some(stretch) if !world.equal(&inputs[0], &member)? => stretch.push(member),
                    _ => stretches.push(Vec::new()),
                }
            }
            let stretches = stretches.into_iter().filter(|stretch| !stretch.is_empty());
            let parts =
                stretches.map(|stretch| world.assemble(stretch, &inputs[1])).collect::<Result<_>>()?;
            world.new_list(parts, List::EMPTY)
        }
        Lists::Replace | Lists::Insert => {
            let (mut items, index) = (world.items(&inputs[0])?, world.count(&inputs[1], 1)?);
            let replaced = index - 1..index - usize::from(operation == Lists::Insert);
            if replaced.end > items.len() {
                return Err(bad_input("a position in its list", &inputs[1]));
            }
            items.splice(replaced, [inputs[2].clone()]);
            world.new_list(items, List::EMPTY)
        }
        Lists::Member => member(world, &inputs[0], &inputs[1]),
        Lists::IsMember => is_member(world, &inputs[0], &inputs[1]).map(Value::Bool),
        Lists::IsEmpty => {
            world.note_split(&inputs[0]);
            Ok(is_empty(&inputs[0]).into())
        }
        Lists::IsList => Ok(matches!(inputs[0], Value::List(_)).into()),
        Lists::IsSame => is_same(world, &inputs[0], &inputs[1]).map(Value::Bool),
        Lists::SetFirst | Lists::SetRest => {
            mutate(world, &inputs[0], &inputs[1], operation == Lists::SetFirst)
        }
    }
}

impl World {
    /// The items of a list or an array, or the characters of a word.
    pub fn members(&mut self, value: &Value) -> Result<Vec<Value>> {
        match value {
            Value::List(_) => self.items(value),
            Value::Array(array) => {
                self.meter.items(array.items.borrow().len())?;
                Ok(array.items.borrow().clone())
            }
            _ => {
                let word = self.word_to_split(value)?;
                self.meter.items(4 * word.len())?;
                self.meter.reserve(128 * word.len())?;
                Ok(word.chars().map(|letter| self.letter(letter)).collect())
            }
        }
    }

    /// Other languages cannot take a number or a truth value apart.
    fn note_split(&mut self, value: &Value) {
        if !self.journal.is_enabled() {
            return;
        }
        self.relies_on(
            Quirk::Coerced,
            matches!(value, Value::Number(_))
                || matches!(value, Value::Text(text) if text.len() < 24 && parse_number(text).is_some()),
        );
        self.relies_on(Quirk::TRUTH_AS_DATA, matches!(value, Value::Bool(_)));
    }

    fn word_to_split(&mut self, value: &Value) -> Result<Text> {
        self.note_split(value);
        self.word(value)
    }

    /// A member of a word. Other languages would not take a digit for a number.
    fn letter(&mut self, letter: char) -> Value {
        self.relies_on(Quirk::Coerced, letter.is_ascii_digit());
        if letter.is_ascii_digit() { character(letter) } else { self.symbols.letters.get(letter) }
    }

    /// Makes a word of `members` if `like` is a word, and else a list.
    pub fn assemble(&mut self, members: Vec<Value>, like: &Value) -> Result {
        if like.is_word() { joined_as_list(self, &members) } else { self.new_list(members, List::EMPTY) }
    }
}

fn joined_as_list(world: &mut World, members: &[Value]) -> Result {
    world.relies_on(Quirk::WordAsList, true);
    join(world, members)
}

fn reversed_word(world: &mut World, value: &Value) -> Result {
    let word = world.word_to_split(value)?;
    world.meter.afford_text(word.len())?;
    world.meter.steps(word.len())?;
    world.relies_on(Quirk::Coerced, word.bytes().any(|letter| letter.is_ascii_digit()));
    world.relies_on(Quirk::WordAsList, true);
    let reversed = if word.is_plain() && word.len() <= Text::SHORT {
        Text::of_ascii(word.bytes().rev())
    } else {
        Text::new(word.chars().rev().collect::<String>())
    };
    Value::Text(word).discard();
    Ok(Value::Text(reversed))
}

pub(super) fn is_empty(value: &Value) -> bool {
    match value {
        Value::List(list) => list.is_empty(),
        Value::Text(text) => text.is_empty(),
        _ => false,
    }
}

pub fn sentence(world: &mut World, inputs: &[Value]) -> Result {
    // The last list is shared, not copied.
    let (shared, copied) = match inputs.split_last() {
        Some((Value::List(last), others)) => (last.clone(), others),
        _ => (List::EMPTY, inputs),
    };
    let mut items = Vec::new();
    for input in copied {
        match input {
            Value::List(_) => items.append(&mut world.items(input)?),
            _ => items.push(input.clone()),
        }
        world.meter.reserve(items.len() * size_of::<Value>())?;
    }
    world.new_list(items, shared)
}

pub(super) fn append(world: &mut World, last: &Value, to: &Value) -> Result {
    if to.is_word() {
        return joined_as_list(world, &[to.clone(), last.clone()]);
    }
    let mut items = world.items(to)?;
    items.push(last.clone());
    world.new_list(items, List::EMPTY)
}

pub fn first(world: &mut World, value: &Value) -> Result {
    let first = match value {
        Value::List(list) => list.first(),
        Value::Array(array) => {
            world.relies_on(Quirk::ArrayOrigin, true).then(|| (array.origin as f64).into())
        }
        _ => world.word_to_split(value)?.chars().next().map(|letter| world.letter(letter)),
    };
    first.ok_or_else(|| bad_input(NOT_EMPTY, value))
}

pub fn but_first(world: &mut World, value: &Value) -> Result {
    let tail =
        |word: Text| word.chars().next().map(|first| Value::Text(word.part(first.len_utf8()..word.len())));
    let rest = match value {
        Value::List(list) => list.rest().map(Value::List),
        _ => tail(world.word_to_split(value)?),
    };
    rest.ok_or_else(|| bad_input(NOT_EMPTY, value))
}

/// The last member, or all the others.
pub(super) fn end(world: &mut World, value: &Value, wants_last: bool) -> Result {
    if value.is_word() {
        let word = world.word_to_split(value)?;
        let (start, last) = word.char_indices().next_back().ok_or_else(|| bad_input(NOT_EMPTY, value))?;
        return Ok(if wants_last { world.letter(last) } else { Value::Text(word.part(0..start)) });
    }
    if let (true, Value::List(list)) = (wants_last, value) {
        let last = count(world, value)?.saturating_sub(1);
        return list.item(last, &mut world.meter)?.ok_or_else(|| bad_input(NOT_EMPTY, value));
    }
    let mut items = world.items(value)?;
    items.pop().ok_or_else(|| bad_input(NOT_EMPTY, value))?;
    world.new_list(items, List::EMPTY)
}

pub(super) fn item(world: &mut World, index: &Value, of: &Value) -> Result {
    let number = world.integer(index)?;
    let offset = usize::try_from(number.saturating_sub(1)).ok();
    let found = match of {
        Value::Array(array) => array.position(number).map(|at| array.items.borrow()[at].clone()),
        Value::List(list) => list.item(offset.unwrap_or(usize::MAX), &mut world.meter)?,
        Value::Text(text) if text.is_plain() => {
            offset.and_then(|at| text.as_bytes().get(at)).map(|&byte| world.letter(byte.into()))
        }
        Value::Text(text) => {
            world.note_split(of);
            let letter = offset.and_then(|at| text.letters(at..at + 1, &mut world.meter).chars().next());
            letter.map(|letter| world.letter(letter))
        }
        _ => {
            world.note_split(of);
            world.text(of)?.chars().nth(offset.unwrap_or(usize::MAX)).map(|letter| world.letter(letter))
        }
    };
    found.ok_or_else(|| bad_input("the position of an item that is there", index))
}

fn count(world: &mut World, value: &Value) -> Result<usize> {
    Ok(match value {
        Value::List(list) => {
            list.count(&mut world.meter)?.ok_or_else(|| bad_input("a list that ends", value))?
        }
        Value::Array(array) => array.items.borrow().len(),
        Value::Text(text) if text.is_plain() => text.len(),
        Value::Text(text) => {
            world.note_split(value);
            text.count(&mut world.meter)
        }
        _ => {
            world.note_split(value);
            world.text(value)?.chars().count()
        }
    })
}

pub(super) fn position(
    world: &mut World,
    wanted: &Value,
    members: impl Iterator<Item = Value>,
) -> Result<Option<usize>> {
    for (index, member) in members.enumerate() {
        world.meter.items(1)?;
        if world.equal(wanted, &member)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// Drops each member for which `unwanted` holds, given that member and those after it.
fn without(
    world: &mut World,
    from: &Value,
    unwanted: impl Fn(&mut World, &Value, &[Value]) -> Result<bool>,
) -> Result {
    let (members, mut kept) = (world.members(from)?, Vec::new());
    for (index, member) in members.iter().enumerate() {
        if !unwanted(world, member, &members[index + 1..])? {
            kept.push(member.clone());
        }
    }
    world.assemble(kept, from)
}

fn member(world: &mut World, wanted: &Value, of: &Value) -> Result {
    let mut rest = of.clone();
    while !is_empty(&rest) {
        world.meter.items(2)?;
        let candidate = first(world, &rest)?;
        if world.equal(wanted, &candidate)? {
            break;
        }
        rest = but_first(world, &rest)?;
    }
    Ok(rest)
}

fn is_member(world: &mut World, wanted: &Value, of: &Value) -> Result<bool> {
    world.relies_on(Quirk::WordAsList, of.is_word());
    if let Value::List(list) = of {
        return Ok(position(world, wanted, list.iter())?.is_some());
    }
    if let (Value::Text(letter), Value::Text(word), false) = (wanted, of, world.journal.is_enabled())
        && let [letter] = letter.as_bytes()
        && word.is_plain()
    {
        let ignores_case = world.meter.text(word.len()).map(|()| world.ignores_case())?;
        return Ok(word
            .as_bytes()
            .iter()
            .any(|own| own == letter || (ignores_case && own.eq_ignore_ascii_case(letter))));
    }
    let members = world.members(of)?;
    Ok(position(world, wanted, members.into_iter())?.is_some())
}

fn pick(world: &mut World, from: &Value) -> Result {
    let last = count(world, from)?.checked_sub(1).ok_or_else(|| bad_input(NOT_EMPTY, from))?;
    let origin = if let Value::Array(array) = from { array.origin as f64 } else { 1.0 };
    let index = origin + world.random_up_to(last as u64) as f64;
    item(world, &index.into(), from)
}

fn is_same(world: &mut World, a: &Value, b: &Value) -> Result<bool> {
    match (a, b) {
        (Value::List(a), Value::List(b)) => Ok(a.identity() == b.identity()),
        (Value::Array(a), Value::Array(b)) => Ok(Rc::ptr_eq(a, b)),
        (Value::Text(a), Value::Text(b)) if a.is_same(b) => Ok(true),
        (Value::Number(_), _) | (_, Value::Number(_)) => Ok(false),
        _ if world.is_javascript() => Ok(false),
        _ => world.equal(a, b),
    }
}

fn mutate(world: &mut World, list: &Value, new: &Value, sets_first: bool) -> Result {
    let cells = list.list_or_fault()?;
    let (first, rest) = cells.split().ok_or_else(|| bad_input("a list that is not empty", list))?;
    if sets_first {
        cells.replace(new.clone(), rest);
    } else {
        cells.replace(first, new.list_or_fault()?.clone());
    }
    world.cycles.suspect(list, new);
    // The list may have been compiled as instructions.
    world.symbols.epoch += 1;
    Ok(Value::Nothing)
}
