//! Gives the members of containers, and iterators over them, without running any of the program.

use std::rc::Rc;

use super::exceptions::exception;
use super::items::range_length;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::meter::Meter;
use crate::runtime::python::types::set::set_members;
use crate::runtime::value::{Array, HeapObject, IteratorKind, IteratorState, Value, View};
use crate::runtime::world::World;

#[inline]
pub fn cursor(walk: IteratorKind, position: i64, held: Vec<Value>) -> Value {
    HeapObject::Iterator(IteratorState { walk, position, held }.into()).into()
}

pub fn changed_size(source: &Value) -> Fault {
    let kind = if source.as_view().is_some() { "dictionary" } else { "Set" };
    exception("RuntimeError", format!("{kind} changed size during iteration"))
}

/// All the members of a container, which must not be changed: they may be its own.
#[inline]
pub fn try_sequence_fast(source: &Value, world: &mut World) -> Result<Option<Rc<Array>>> {
    source.as_items().map_or_else(|| listed(source, world), |items| Ok(Some(items.clone())))
}

/// An iterator over a sequence or a range, or the iterator that it is.
#[inline]
pub fn try_iterator_fast(source: &Value) -> Option<Value> {
    Some(match (source, source.as_heap_object()) {
        (Value::Array(_) | Value::Tuple(_) | Value::Vector(_) | Value::Text(_), _) => {
            cursor(IteratorKind::Sequence, 0, vec![source.clone()])
        }
        (_, Some(&HeapObject::Range { start, stop, step })) => {
            cursor(IteratorKind::Range { stop, step }, start, Vec::new())
        }
        (_, Some(HeapObject::Iterator(_))) => source.clone(),
        _ => return None,
    })
}

/// The same members, or a copy if something else holds them.
pub fn unshared(members: Rc<Array>, meter: &mut Meter) -> Result<Rc<Array>> {
    if Rc::strong_count(&members) == 1 {
        return Ok(members);
    }
    meter.afford_items(members.len()).map(|()| members.copy())
}

fn listed(source: &Value, world: &mut World) -> Result<Option<Rc<Array>>> {
    let (meter, letters) = (&mut world.meter, &mut world.symbols.letters);
    Ok(Some(match (source, source.as_heap_object(), source.as_view()) {
        (.., Some((dictionary, view))) => {
            meter.afford_items(dictionary.len() * if view == View::Items { 10 } else { 1 })?;
            meter.steps(3 * dictionary.len())?;
            Array::filled(dictionary.len(), |items| {
                items.extend(dictionary.entries.borrow().iter().map(|entry| view.member(entry)));
            })
        }
        (Value::Dictionary(set), ..) => set_members(set, meter)?,
        (Value::Text(text), ..) => {
            meter.afford_items(2 * text.len())?;
            Array::filled(text.count(meter), |items| {
                text.chars().for_each(|letter| items.push(letters.get(letter)));
            })
        }
        (_, Some(&HeapObject::Range { start, stop, step }), _) => {
            let count = usize::try_from(range_length(start, stop, step)).unwrap_or(usize::MAX);
            meter.afford_items(count)?;
            let member = |index: i64| Value::Integer(start.wrapping_add(index.wrapping_mul(step)));
            Array::filled(count, |items| items.extend((0..count as i64).map(member)))
        }
        _ => return Ok(None),
    }))
}
