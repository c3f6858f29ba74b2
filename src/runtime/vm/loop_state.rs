//! Steps the state of a loop, which is in up to three registers. Each function gives `None`, and changes nothing,
//! where the state is not of its kind.

use crate::runtime::meter::Meter;
use crate::runtime::python::types::set::settle_order;
use crate::runtime::value::{Letters, Other, Value, View};

/// Whether there is another round. The state is the count, and the number of the last round.
#[inline(always)]
pub fn next_count(state: &mut [Value]) -> Option<bool> {
    let [Value::Number(count), Value::Number(round), ..] = state else { return None };
    *round += 1.0;
    Some(*round <= *count)
}

/// Whether a range that includes its end goes on to this number.
#[inline(always)]
pub fn is_within(number: f64, end: f64, step: f64) -> bool {
    if step < 0.0 { number >= end } else { number <= end }
}

/// The next member of a range, if there is one.
#[inline(always)]
pub fn step_toward(next: &mut i64, stop: i64, step: i64) -> Option<i64> {
    let has_member = if step < 0 { *next > stop } else { *next < stop };
    has_member.then(|| std::mem::replace(next, next.saturating_add(step)))
}

/// Likewise. The state is that member, the one to stop before, and the step.
#[inline(always)]
pub fn next_integer(state: &mut [Value]) -> Option<Option<i64>> {
    let [Value::Integer(next), Value::Integer(stop), Value::Integer(step), ..] = state else { return None };
    Some(step_toward(next, *stop, *step))
}

/// Likewise. The state may also be a sequence and a position, or the rest of a list.
#[inline(always)]
pub fn next_member(state: &mut [Value], letters: &mut Letters) -> Option<Option<Value>> {
    Some(match state {
        [sequence @ (Value::Array(_) | Value::Tuple(_) | Value::Text(_)), Value::Integer(position), ..] => {
            next_in_sequence(sequence, position, letters)?
        }
        [Value::List(list), ..] => list.split().map(|(first, rest)| {
            *list = rest;
            first
        }),
        _ => next_integer(state)?.map(Value::Integer),
    })
}

/// The position in a text is counted in bytes.
#[inline(always)]
pub fn next_in_sequence(
    sequence: &Value,
    position: &mut i64,
    letters: &mut Letters,
) -> Option<Option<Value>> {
    Some(match sequence {
        Value::Array(items) | Value::Tuple(items) | Value::Vector(items) => {
            *position += 1;
            items.get(*position as usize - 1)
        }
        Value::Text(text) if text.is_plain() => {
            *position += 1;
            text.as_bytes().get(*position as usize - 1).map(|&letter| letters.get(letter.into()))
        }
        Value::Text(text) => text[*position as usize..].chars().next().map(|letter| {
            *position += letter.len_utf8() as i64;
            letters.get(letter)
        }),
        _ => return None,
    })
}

/// For a dictionary, a view of one or a set, while it has this size.
#[inline(always)]
pub fn next_entry(
    source: &Value,
    position: &mut i64,
    size: usize,
    meter: &mut Meter,
) -> Option<Option<Value>> {
    let before = *position;
    let member = match (source, source.as_view()) {
        (_, Some((dictionary, view))) if dictionary.len() == size => {
            dictionary.entries.borrow().next(position).map(|entry| view.member(entry))
        }
        (Value::Dictionary(set), None) if set.len() == size => {
            set.entries.borrow().next_member(position).cloned()
        }
        _ => return None,
    };
    meter.steps_left -= (*position - before) / 16;
    Some(member)
}

/// Likewise where the state is those three, or an iterator.
#[inline(always)]
pub fn next_of_other(state: &mut [Value], letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
    match state {
        [source, Value::Integer(position), Value::Integer(size), ..] => {
            next_entry(source, position, *size as usize, meter)
        }
        _ => state.first()?.as_cursor()?.try_borrow_mut().ok()?.evident_next(letters, meter),
    }
}

/// Makes the state for [`next_member`] or [`next_of_other`] of what has members among objects.
#[inline(always)]
pub fn begin_members(state: &mut [Value], meter: &mut Meter) -> Option<()> {
    let [source, second, third, ..] = state else { return None };
    match (&*source, source.as_other()) {
        (Value::Array(_) | Value::Tuple(_) | Value::Text(_), _) => {
            second.set_integer(0);
            third.set(Value::Null);
        }
        (_, Some(&Other::Range { start, stop, step })) => {
            source.set_integer(start);
            second.set_integer(stop);
            third.set_integer(step);
        }
        (_, Some(Other::Iterator(_))) => second.set(Value::Null),
        (Value::Dictionary(dictionary), _) | (_, Some(Other::View(Value::Dictionary(dictionary), _))) => {
            settle_order(dictionary, meter).ok()?;
            second.set_integer(dictionary.entries.borrow().start());
            third.set_integer(dictionary.len() as i64);
        }
        _ => return None,
    }
    Some(())
}

/// Makes the state for [`next_pair`] of a sequence of pairs, or of a dictionary's items.
#[inline(always)]
pub fn begin_pairs(state: &mut [Value]) -> Option<()> {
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
pub fn next_pair(state: &mut [Value], letters: &mut Letters) -> Option<Option<(Value, Value)>> {
    let [source, Value::Integer(position), other, ..] = state else { return None };
    let at = *position as usize;
    let pair = match (&*source, &*other) {
        (Value::Dictionary(dictionary), &Value::Integer(size)) if dictionary.len() == size as usize => {
            return Some(
                dictionary
                    .entries
                    .borrow()
                    .next(position)
                    .map(|(key, value)| (key.value.clone(), value.clone())),
            );
        }
        (_, Value::Null) => match source.as_items()?.items.borrow().get(at) {
            Some(pair) => match &pair.as_items()?.items.borrow()[..] {
                [a, b] => Some((a.clone(), b.clone())),
                _ => return None,
            },
            None => None,
        },
        (Value::Dictionary(_), _) => return None,
        (_, &Value::Integer(first)) => {
            member_at(source, at, letters)?.map(|member| (Value::Integer(first + *position), member))
        }
        _ => member_at(source, at, letters)?.zip(member_at(other, at, letters)?),
    };
    *position += 1;
    Some(pair)
}

/// The pair that a generator has given. The state is that generator, its value for as long as that waits to be taken,
/// and the value's number, or null if the values are pairs themselves.
#[inline(always)]
pub fn take_pair(state: &mut [Value]) -> Option<(Value, Value)> {
    let [_, waiting, other, ..] = state else { return None };
    if let Value::Integer(number) = other {
        return Some((Value::Integer(std::mem::replace(number, *number + 1)), waiting.take()));
    }
    let pair = match &waiting.as_items()?.items.borrow()[..] {
        [a, b] => (a.clone(), b.clone()),
        _ => return None,
    };
    waiting.take().discard();
    Some(pair)
}

/// Whether [`member_at`] finds its members.
#[inline(always)]
pub fn is_indexed(sequence: &Value) -> bool {
    match sequence {
        Value::Text(text) => text.is_plain(),
        Value::Other(other) => matches!(**other, Other::Range { .. }),
        _ => sequence.as_items().is_some(),
    }
}

/// An integer stands for those from it on.
#[inline(always)]
pub fn member_at(sequence: &Value, at: usize, letters: &mut Letters) -> Option<Option<Value>> {
    Some(match sequence {
        Value::Array(items) | Value::Tuple(items) | Value::Vector(items) => items.get(at),
        Value::Text(text) => text.as_bytes().get(at).map(|&letter| letters.get(letter.into())),
        Value::Integer(first) => first.checked_add_unsigned(at as u64).map(Value::Integer),
        _ => {
            let &Other::Range { start, stop, step } = sequence.as_other()? else { return None };
            let member = i128::from(start) + i128::from(at as i64) * i128::from(step);
            let is_inside = if step > 0 { member < stop.into() } else { member > stop.into() };
            (is_inside && at as i64 >= 0).then_some(Value::Integer(member as i64))
        }
    })
}
