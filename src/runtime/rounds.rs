//! Steps the state of a loop, which is in up to three registers. Each function gives `None`, and changes nothing,
//! where the state is not of its kind.

use super::value::{Letters, Other, Value, View};

/// Whether there is another round. The state is the count, and the number of the last round.
#[inline(always)]
pub(super) fn next_count(state: &mut [Value]) -> Option<bool> {
    let [Value::Number(count), Value::Number(round), ..] = state else { return None };
    *round += 1.0;
    Some(*round <= *count)
}

/// Whether a range that includes its end goes on to this number.
#[inline(always)]
pub(super) fn is_within(number: f64, end: f64, step: f64) -> bool {
    if step < 0.0 { number >= end } else { number <= end }
}

/// The next member of a range, if there is one.
#[inline(always)]
pub(super) fn step_toward(next: &mut i64, stop: i64, step: i64) -> Option<i64> {
    let has_member = if step < 0 { *next > stop } else { *next < stop };
    has_member.then(|| std::mem::replace(next, next.saturating_add(step)))
}

/// Likewise. The state is that member, the one to stop before, and the step.
#[inline(always)]
pub(super) fn next_integer(state: &mut [Value]) -> Option<Option<i64>> {
    let [Value::Integer(next), Value::Integer(stop), Value::Integer(step), ..] = state else { return None };
    Some(step_toward(next, *stop, *step))
}

/// Likewise. The state may also be a sequence and a position, or the rest of a list.
#[inline(always)]
pub(super) fn next_member(state: &mut [Value], letters: &mut Letters) -> Option<Option<Value>> {
    Some(match state {
        [Value::Array(items) | Value::Tuple(items), Value::Integer(position), ..] => {
            *position += 1;
            items.get(*position as usize - 1)
        }
        [Value::Text(text), Value::Integer(position), ..] if text.is_plain() => {
            *position += 1;
            text.as_bytes().get(*position as usize - 1).map(|&letter| letters.get(letter.into()))
        }
        [Value::Text(text), Value::Integer(position), ..] => {
            text[*position as usize..].chars().next().map(|letter| {
                *position += letter.len_utf8() as i64;
                letters.get(letter)
            })
        }
        [Value::List(list), ..] => list.split().map(|(first, rest)| {
            *list = rest;
            first
        }),
        _ => next_integer(state)?.map(Value::Integer),
    })
}

/// Makes the state for [`next_pair`] of a sequence of pairs, or of a dictionary's items.
#[inline(always)]
pub(super) fn begin_pairs(state: &mut [Value]) -> Option<()> {
    let [source, position, other, ..] = state else { return None };
    match (&*source, source.as_other()) {
        (Value::Array(_) | Value::Tuple(_), _) => other.set(Value::Null),
        (_, Some(Other::View(held @ Value::Dictionary(dictionary), View::Items))) => {
            other.set_integer(dictionary.len() as i64);
            *source = held.clone();
        }
        _ => return None,
    }
    position.set_integer(0);
    Some(())
}

/// The next pair, if there is one. The state is a sequence, a position, and what its members are paired with: the number that the first
/// one has, another sequence, or null if they are pairs themselves. For a dictionary, it is the size that it must keep.
#[inline(always)]
pub(super) fn next_pair(state: &mut [Value], letters: &mut Letters) -> Option<Option<(Value, Value)>> {
    let [source, Value::Integer(position), other, ..] = state else { return None };
    let at = *position as usize;
    let pair = match (&*source, &*other) {
        (Value::Dictionary(dictionary), &Value::Integer(size)) if dictionary.len() == size as usize => {
            return Some(
                dictionary.entries.borrow().next(position).map(|(key, value)| (key.clone(), value.clone())),
            );
        }
        (_, Value::Null) => match source.as_items()?.items.borrow().get(at) {
            Some(pair) => match &pair.as_items()?.items.borrow()[..] {
                [a, b] => Some((a.clone(), b.clone())),
                _ => return None,
            },
            None => None,
        },
        (_, &Value::Integer(first)) => {
            member_at(source, at, letters)?.map(|member| (Value::Integer(first + *position), member))
        }
        _ => member_at(source, at, letters)?.zip(member_at(other, at, letters)?),
    };
    *position += 1;
    Some(pair)
}

/// Whether [`next_pair`] can pair its members with others.
#[inline(always)]
pub(super) fn is_indexed(sequence: &Value) -> bool {
    sequence.as_items().is_some() || matches!(sequence, Value::Text(text) if text.is_plain())
}

#[inline(always)]
fn member_at(sequence: &Value, at: usize, letters: &mut Letters) -> Option<Option<Value>> {
    Some(match sequence {
        Value::Text(text) => text.as_bytes().get(at).map(|&letter| letters.get(letter.into())),
        _ => sequence.as_items()?.get(at),
    })
}
