//! Subscripts and slices.

use std::ops::Range;
use std::rc::Rc;

use super::exceptions::{exception, type_error, value_error};
use super::repr::type_name;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::meter::Meter;
use crate::runtime::python::types::number::integer;
use crate::runtime::value::{Array, Characters, HeapObject, Real, Text, Value};
use crate::runtime::vm::Machine;

/// The positions that a slice picks.
#[derive(Clone, Copy)]
pub struct Stride {
    pub start: i64,
    pub step: i64,
    pub count: usize,
}

pub fn range_length(start: i64, stop: i64, step: i64) -> u64 {
    let count = match step {
        _ if (step > 0) != (start < stop) => 0,
        1 => start.abs_diff(stop),
        _ => start.abs_diff(stop).div_ceil(step.unsigned_abs()),
    };
    count.min(i64::MAX as u64)
}

/// `range(start, stop, step)[index]`, where that may have more members than a `usize` counts.
fn item_of_range(range: &Value, [start, stop, step]: [i64; 3], index: &Value) -> Result {
    let (length, at) =
        (range_length(start, stop, step), |index: i64| start.saturating_add(index.saturating_mul(step)));
    let Some(HeapObject::Slice(parts)) = index.as_heap_object() else {
        return Ok(Value::Integer(at(wide_position(range, index, length)? as i64)));
    };
    let [first, end, stride] = slice_bounds(parts.each_ref(), length as i64)?;
    Ok(HeapObject::Range { start: at(first), stop: at(end), step: step.saturating_mul(stride) }.into())
}

/// The start, the stop and the step of a slice of so many items.
#[inline]
fn slice_bounds([start, stop, step]: [&Value; 3], length: i64) -> Result<[i64; 3]> {
    let step = step.given().map_or(Ok(1), integer)?;
    if step == 0 {
        return Err(value_error("slice step cannot be zero"));
    }
    let (low, high) = (-i64::from(step < 0), length - i64::from(step < 0));
    let within = |at: i64| (if at < 0 { at + length } else { at }).max(low).min(high);
    let bound =
        |value: &Value, default| value.given().map_or(Ok(default), |value| integer(value).map(within));
    let (first, end) = if step < 0 { (high, low) } else { (low, high) };
    Ok([bound(start, first)?, bound(stop, end)?, step])
}

impl Stride {
    #[inline]
    pub fn new(parts: [&Value; 3], length: usize) -> Result<Stride> {
        let [start, stop, step] = slice_bounds(parts, length as i64)?;
        Ok(Stride { start, step, count: range_length(start, stop, step) as usize })
    }

    fn of(index: &Value, length: usize) -> Result<Option<Stride>> {
        if let Some(HeapObject::Slice(parts)) = index.as_heap_object() {
            Stride::new(parts.each_ref(), length).map(Some)
        } else {
            Ok(None)
        }
    }

    /// The part of a text that it picks, if that is in one piece or short, and its characters are bytes.
    #[inline(always)]
    pub fn part_of(self, text: &Text) -> Option<Text> {
        match self.step {
            _ if !text.is_plain() => None,
            1 => Some(text.part(self.start as usize..self.start as usize + self.count)),
            _ => (self.count <= Text::SHORT).then(|| self.spell(text.as_bytes())),
        }
    }

    #[inline(never)]
    fn spell(self, letters: &[u8]) -> Text {
        Text::of_ascii(self.positions().map(|at| letters[at]))
    }

    /// The items that it picks.
    #[inline]
    pub fn pick(self, items: &[Value]) -> Rc<Array> {
        Array::filled(
            self.count,
            #[inline(always)]
            |picked| match self.step {
                1 => Array::add_copies(picked, &items[self.start as usize..][..self.count]),
                _ => Array::add_copies(picked, self.positions().map(|at| &items[at])),
            },
        )
    }

    /// Replaces them with copies of as many others.
    #[inline]
    pub fn assign(self, items: &mut [Value], new: &[Value]) {
        for (at, item) in self.positions().zip(new) {
            if items[at].set_if_alike(item).is_none() {
                items[at].set(item.clone());
            }
        }
    }

    /// From the lowest position to the highest.
    fn span(self) -> Range<usize> {
        let Some(others) = self.count.checked_sub(1) else { return 0..0 };
        let last = self.start + others as i64 * self.step;
        self.start.min(last) as usize..self.start.max(last) as usize + 1
    }

    #[inline]
    pub fn positions(self) -> impl ExactSizeIterator<Item = usize> {
        (0..self.count).map(move |index| (self.start + index as i64 * self.step) as usize)
    }
}

fn position(of: &Value, index: &Value, length: usize) -> Result<usize> {
    wide_position(of, index, length as u64).map(|at| at as usize)
}

fn wide_position(of: &Value, index: &Value, length: u64) -> Result<u64> {
    let kind = || if let Value::Text(_) = of { "string" } else { type_name(of) };
    let Some(Real::Small(at)) = Real::of(index) else {
        let help = matches!(index, Value::Number(_))
            .then(|| "`int(…)` drops a fraction, and `//` divides without one".into());
        return Err(type_error(format!(
            "{} indices must be integers or slices, not {}",
            kind(),
            type_name(index)
        ))
        .help(help));
    };
    let help = || Some(format!("the index is {at}, and the length is {length}"));
    u64::try_from(if at < 0 { at + length as i64 } else { at })
        .ok()
        .filter(|&at| at < length)
        .ok_or_else(|| exception("IndexError", format!("{} index out of range", kind())).help(help()))
}

fn refuses(object: &Value, what: &str) -> Fault {
    type_error(format!("'{}' object {what}", type_name(object)))
}

/// `of[start:stop:step]` for a list, a tuple or a text.
#[inline(always)]
pub fn part_of(of: &Value, parts: [&Value; 3], meter: &mut Meter) -> Result<Option<Value>> {
    Ok(Some(match of {
        Value::Array(items) | Value::Tuple(items) | Value::Vector(items) => {
            let stride = Stride::new(parts, items.len())?;
            meter.afford_items(stride.count)?;
            of.like(stride.pick(&items.items.borrow()))
        }
        Value::Text(text) => {
            let stride = Stride::new(parts, text.count(meter))?;
            Value::Text(stride.part_of(text).map_or_else(|| copy_of_part(text, stride, meter), Ok)?)
        }
        _ => return Ok(None),
    }))
}

#[inline(never)]
fn copy_of_part(text: &Text, stride: Stride, meter: &mut Meter) -> Result<Text> {
    let start = stride.start as usize;
    meter.afford_text(stride.count * if text.is_plain() { 2 } else { 8 })?;
    if text.is_plain() {
        let all = text.as_bytes();
        let picked = match stride.step {
            -1 => all[start + 1 - stride.count..=start].iter().rev().copied().collect(),
            _ => stride.positions().map(|at| all[at]).collect(),
        };
        return Ok(Text::new(String::from_utf8(picked).unwrap_or_default()));
    }
    let span = text.letters(stride.span(), meter);
    meter.text(span.len())?;
    let gap = stride.step.unsigned_abs() as usize;
    Ok(Text::new(match stride.step {
        1 => span.into(),
        ..=0 => span.chars().rev().step_by(gap).collect(),
        _ => span.chars().step_by(gap).collect::<Characters>(),
    }))
}

impl Machine {
    /// `len(value)`, or `None` if it has none.
    pub fn length(&mut self, value: &Value) -> Result<Option<i64>> {
        Ok(Some(match (value, value.as_heap_object()) {
            (Value::Array(items) | Value::Tuple(items) | Value::Vector(items), _) => items.len() as i64,
            (Value::Text(text), _) => text.count(&mut self.world.meter) as i64,
            (Value::Dictionary(dictionary), _)
            | (_, Some(HeapObject::View(Value::Dictionary(dictionary), _))) => dictionary.len() as i64,
            (_, Some(&HeapObject::Range { start, stop, step })) => range_length(start, stop, step) as i64,
            _ => match self.call_special(value, "__len__", &[])?.as_ref().map(integer).transpose()? {
                Some(..0) => return Err(value_error("__len__() should return >= 0")),
                length => return Ok(length),
            },
        }))
    }

    /// What `__missing__` gives for a key that an instance of a subclass of `dict` lacks.
    fn missing_item(&mut self, of: &Value, key: &Value) -> Result<Option<Value>> {
        let Some(missing) = self.special(of, "__missing__") else { return Ok(None) };
        match (of.contents(), self.special(of, "__getitem__")) {
            (Value::Dictionary(held), Some(Value::Native(_))) if self.entry(&held, key)?.is_none() => {
                self.call_on(&missing, &[of, key]).map(Some)
            }
            _ => Ok(None),
        }
    }

    pub fn item(&mut self, of: &Value, index: &Value) -> Result {
        if let (Some(HeapObject::Slice(parts)), true) =
            (index.as_heap_object(), matches!(of, Value::Text(_)) || of.as_items().is_some())
        {
            return self.slice(of, parts.each_ref());
        }
        match (of, of.as_heap_object()) {
            (Value::Array(items) | Value::Tuple(items) | Value::Vector(items), _) => {
                Ok(items.items.borrow()[position(of, index, items.len())?].clone())
            }
            (Value::Text(text), _) => {
                let at = position(of, index, text.count(&mut self.world.meter))?;
                let letter = text.letters(at..at + 1, &mut self.world.meter).chars().next();
                Ok(self.world.symbols.letters.get(letter.unwrap_or_default()))
            }
            (Value::Dictionary(dictionary), _) if !dictionary.is_set => {
                self.entry(dictionary, index)?.ok_or_else(|| self.missing_key(index))
            }
            (_, Some(&HeapObject::Range { start, stop, step })) => {
                item_of_range(of, [start, stop, step], index)
            }

            // A type such as `list[int]`.
            (Value::Class(class), _) if class.built_in.is_some() => Ok(of.clone()),
            _ => match self.missing_item(of, index)? {
                Some(item) => Ok(item),
                None => self
                    .call_special(of, "__getitem__", std::slice::from_ref(index))?
                    .ok_or_else(|| refuses(of, "is not subscriptable")),
            },
        }
    }

    /// `of[start:stop:step]`
    pub fn slice(&mut self, of: &Value, parts: [&Value; 3]) -> Result {
        part_of(of, parts, &mut self.world.meter)?
            .map_or_else(|| self.item(of, &HeapObject::Slice(parts.map(Value::clone)).into()), Ok)
    }

    pub fn set_item(&mut self, of: &Value, index: &Value, value: &Value) -> Result<()> {
        self.world.cycles.suspect(of, value);
        match of {
            Value::Array(list) if !matches!(index.as_heap_object(), Some(HeapObject::Slice(_))) => {
                let at = position(of, index, list.len())?;
                list.items.borrow_mut()[at].set(value.clone());
            }
            Value::Array(list) => {
                let members = self.sequence(value)?;
                let members = if Rc::ptr_eq(&members, list) { members.copy() } else { members };
                let Some(stride) = Stride::of(index, list.len())? else { return Ok(()) };
                let new = members.items.borrow();
                let moved = if stride.count == new.len() {
                    0
                } else {
                    list.len().saturating_sub(stride.start as usize)
                };
                self.world.meter.afford_items(new.len() + stride.count + moved / 8)?;
                match stride {
                    _ if new.len() == stride.count => stride.assign(&mut list.items.borrow_mut(), &new),
                    Stride { start, step: 1, count } => {
                        let replaced = start as usize..start as usize + count;
                        list.change(|items| drop(items.splice(replaced, new.iter().cloned())));
                    }
                    _ => {
                        return Err(value_error(format!(
                            "attempt to assign sequence of size {} to extended slice of size {}",
                            new.len(),
                            stride.count
                        )));
                    }
                }
            }
            Value::Dictionary(dictionary) if !dictionary.is_set => {
                self.set_entry(of, index, value.clone())?;
            }
            _ => drop(
                self.call_special(of, "__setitem__", &[index.clone(), value.clone()])?
                    .ok_or_else(|| refuses(of, "does not support item assignment"))?,
            ),
        }
        self.world.meter.reserve(0)
    }

    pub fn delete_item(&mut self, of: &Value, index: &Value) -> Result {
        match of {
            Value::Array(list) => {
                let Some(stride) = Stride::of(index, list.len())? else {
                    let at = position(of, index, list.len())?;
                    list.change(|items| items.remove(at));
                    return self.world.meter.steps((list.len() - at) / 8).map(|()| Value::Null);
                };
                let span = stride.span();
                self.world.meter.steps(span.len() + (list.len() - span.start) / 8)?;
                let (mut kept, gap) = (0, stride.step.unsigned_abs() - 1);
                let is_picked = |_: &mut Value| {
                    kept = if kept == 0 { gap } else { kept - 1 };
                    kept == gap
                };
                list.change(|items| items.extract_if(span, is_picked).for_each(Value::discard));
            }
            Value::Dictionary(dictionary) if !dictionary.is_set => {
                drop(self.remove_entry(dictionary, index)?.ok_or_else(|| self.missing_key(index))?);
            }
            _ => drop(
                self.call_special(of, "__delitem__", std::slice::from_ref(index))?
                    .ok_or_else(|| refuses(of, "doesn't support item deletion"))?,
            ),
        }
        Ok(Value::Null)
    }

    /// Adds the members of `many` to a list.
    pub fn extend(&mut self, list: &Value, many: &Value) -> Result<()> {
        let (Some(items), more) = (list.as_items(), self.sequence(many)?) else { return Ok(()) };
        self.world.meter.afford_items(more.len())?;
        if more.items.borrow().iter().any(Value::may_nest) {
            self.world.cycles.add(list);
        }
        let more = if Rc::ptr_eq(items, &more) { more.copy() } else { more };
        items.extend(&more);
        self.world.meter.reserve(0)
    }
}
