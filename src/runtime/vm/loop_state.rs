//! Steps the state of a loop, which is in up to three registers. Each function gives `None`, and changes nothing,
//! where the state is not of its kind.

use crate::runtime::meter::Meter;
use crate::runtime::python::types::set::settle_order;
use crate::runtime::value::{HeapObject, Letters, Value};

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

/// The next number of such a range, if there is one. The state is the last number, the end and the step, so the body
/// may do as it likes with the loop's variable.
#[inline(always)]
pub fn next_in_range(state: &mut [Value]) -> Option<Option<f64>> {
    let [Value::Number(current), Value::Number(end), Value::Number(step), ..] = state else { return None };
    *current += *step;
    Some(is_within(*current, *end, *step).then_some(*current))
}

/// The next member of one of Python's ranges, if there is one.
#[inline(always)]
pub fn step_toward(next: &mut i64, stop: i64, step: i64) -> Option<i64> {
    let has_member = if step < 0 { *next > stop } else { *next < stop };
    has_member.then(|| std::mem::replace(next, next.saturating_add(step)))
}

/// The next member of a range. The state is that member, the one to stop before, and the step.
#[inline(always)]
pub fn next_integer(state: &mut [Value]) -> Option<Option<i64>> {
    let [Value::Integer(next), Value::Integer(stop), Value::Integer(step), ..] = state else { return None };
    Some(step_toward(next, *stop, *step))
}

/// The next member of a loop whose state is a range's, a sequence and a position, or the rest of a list.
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

/// The next member of a loop over a range, a sequence or an iterator.
#[inline(always)]
pub fn next_of_other(state: &mut [Value], letters: &mut Letters, meter: &mut Meter) -> Option<Option<Value>> {
    match state {
        [source, Value::Integer(position), Value::Integer(size), ..] => {
            next_entry(source, position, *size as usize, meter)
        }
        _ => state.first()?.as_iterator()?.try_borrow_mut().ok()?.try_next_fast(letters, meter),
    }
}

/// Makes the state for [`next_member`] or [`next_of_other`] of what has members among objects.
#[inline(always)]
pub fn begin_members(state: &mut [Value], meter: &mut Meter) -> Option<()> {
    let [source, second, third, ..] = state else { return None };
    match (&*source, source.as_heap_object()) {
        (Value::Array(_) | Value::Tuple(_) | Value::Text(_), _) => {
            second.set_integer(0);
            third.set(Value::Null);
        }
        (_, Some(&HeapObject::Range { start, stop, step })) => {
            source.set_integer(start);
            second.set_integer(stop);
            third.set_integer(step);
        }
        (_, Some(HeapObject::Iterator(_))) => second.set(Value::Null),
        (Value::Dictionary(dictionary), _)
        | (_, Some(HeapObject::View(Value::Dictionary(dictionary), _))) => {
            settle_order(dictionary, meter).ok()?;
            second.set_integer(dictionary.entries.borrow().start());
            third.set_integer(dictionary.len() as i64);
        }
        _ => return None,
    }
    Some(())
}
