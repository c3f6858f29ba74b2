//! Iterators, and going through anything that has members.

use super::{exception, range_length, set_members, type_error, type_name, value_error};
use crate::runtime::fault::Result;
use crate::runtime::library::next_row;
use crate::runtime::machine::Machine;
use crate::runtime::rounds;
use crate::runtime::value::{Array, Cursor, Other, Value, View, Walk};

pub(in crate::runtime) fn cursor(walk: Walk, position: i64, held: Vec<Value>) -> Value {
    Other::Iterator(Cursor { walk, position, held }.into()).into()
}

impl Machine<'_> {
    pub(in crate::runtime) fn iterator(&mut self, source: &Value) -> Result {
        self.world.meter.items(3)?;
        let over = |walk, held: &Value| cursor(walk, 0, vec![held.clone()]);
        Ok(match (source, source.as_other()) {
            (Value::Array(_) | Value::Tuple(_) | Value::Vector(_) | Value::Text(_), _) => {
                over(Walk::Sequence, source)
            }
            (Value::Dictionary(set), _) if set.is_set => {
                self.afford_items(8 * set.len())?;
                over(Walk::Sequence, &Value::tuple(set_members(set)))
            }
            (Value::Dictionary(dictionary), _) => over(Walk::Entries(View::Keys, dictionary.len()), source),
            (_, Some(Other::View(held @ Value::Dictionary(dictionary), view))) => {
                over(Walk::Entries(*view, dictionary.len()), held)
            }
            (_, Some(&Other::Range { start, stop, step })) => {
                cursor(Walk::Range { stop, step }, start, Vec::new())
            }
            (_, Some(Other::Iterator(_))) => source.clone(),
            _ => match self.call_special(source, "__iter__", &[])? {
                Some(object @ Value::Instance(_)) => over(Walk::Object, &object),
                Some(other) => self.iterator(&other)?,
                None if self.special(source, "__getitem__").is_some() => over(Walk::Sequence, source),
                None => {
                    let help = matches!(source, Value::Integer(_))
                        .then(|| "`range(…)` counts up to a number".into());
                    return Err(
                        type_error(format!("'{}' object is not iterable", type_name(source))).help(help)
                    );
                }
            },
        })
    }

    /// The next member, if there is one.
    pub(in crate::runtime) fn advance(&mut self, iterator: &Value) -> Result<Option<Value>> {
        let Some(Other::Iterator(shared)) = iterator.as_other() else { return self.next_of_object(iterator) };
        self.world.meter.steps(4)?;
        let mut cursor = shared.try_borrow_mut().map_err(|_| value_error("generator already executing"))?;
        match &mut *cursor {
            Cursor { walk: Walk::Generator(..), .. } => {
                drop(cursor);
                return self.resume_generator(iterator);
            }
            Cursor { walk: Walk::Range { stop, step }, position, .. } => {
                return Ok(rounds::step_toward(position, *stop, *step).map(Value::Integer));
            }
            Cursor { walk: Walk::Rows(picking, positions), held, .. } => {
                return next_row(*picking, positions, held, &mut self.world.meter);
            }
            Cursor { walk: Walk::Sequence, position, held } => {
                if let Some(member) = held[0].as_items().and_then(|items| items.get(*position as usize)) {
                    *position += 1;
                    return Ok(Some(member));
                }
            }
            _ => {}
        }
        drop(cursor);
        // Finding the member may run the program. The borrow keeps that from advancing this iterator meanwhile.
        let (next, stride) = self.next_of(&shared.borrow())?;
        let mut cursor = shared.borrow_mut();
        cursor.position = cursor.position.saturating_add(stride);
        if next.is_none() {
            *cursor = Cursor::default();
        }
        Ok(next)
    }

    fn next_of_object(&mut self, object: &Value) -> Result<Option<Value>> {
        let next = self.call_special(object, "__next__", &[]).and_then(|next| {
            next.ok_or_else(|| type_error(format!("'{}' object is not an iterator", type_name(object))))
        });
        self.unless_raised("StopIteration", |_| next)
    }

    /// The next member, and how far it moves the position.
    #[inline(never)]
    fn next_of(&mut self, cursor: &Cursor) -> Result<(Option<Value>, i64)> {
        let (at, held) = (cursor.position, &cursor.held);
        Ok(match (&cursor.walk, &held[..]) {
            (Walk::Sequence, [Value::Text(text)]) => {
                let letter = text[at as usize..].chars().next();
                (
                    letter.map(|letter| self.world.symbols.letters.get(letter)),
                    letter.map_or(0, char::len_utf8) as i64,
                )
            }
            (Walk::Sequence, [object @ Value::Instance(_)]) => {
                (self.unless_raised("IndexError", |machine| machine.item(object, &Value::Integer(at)))?, 1)
            }
            (Walk::Sequence, [items]) => (items.as_items().and_then(|items| items.get(at as usize)), 1),
            (&Walk::Entries(view, size), [Value::Dictionary(dictionary)]) => {
                if dictionary.len() != size {
                    return Err(exception("RuntimeError", "dictionary changed size during iteration"));
                }
                let (entries, mut position) = (dictionary.entries.borrow(), at);
                let member = entries.next(&mut position).map(|(key, value)| match view {
                    View::Keys => key.clone(),
                    View::Values => value.clone(),
                    View::Items => Value::pair(key.clone(), value.clone()),
                });
                (member, position - at)
            }
            (Walk::Object, [object]) => (self.next_of_object(object)?, 1),
            (Walk::Ended, _) => (None, 0),
            (walk, _) => (self.deeper(|machine| machine.next_derived(walk, at, held))?, 1),
        })
    }

    /// The next member of an iterator that is made from others.
    fn next_derived(&mut self, walk: &Walk, at: i64, held: &[Value]) -> Result<Option<Value>> {
        match (walk, held) {
            (Walk::Enumerate, [source]) => {
                Ok(self.advance(source)?.map(|member| Value::pair(Value::Integer(at), member)))
            }
            (Walk::Zip, [_, ..]) => {
                let members = Array::filled(held.len(), |_| ());
                for source in held {
                    let Some(member) = self.advance(source)? else { return Ok(None) };
                    members.push(member);
                }
                Ok(Some(Value::Tuple(members)))
            }
            (Walk::Map, [function, source]) => {
                self.advance(source)?.map(|member| self.call_on(function, &[&member])).transpose()
            }
            (Walk::Map, [function, sources @ ..]) => {
                let inputs: Result<Option<_>> = sources.iter().map(|source| self.advance(source)).collect();
                inputs?.map(|inputs| self.call_value(function, inputs, Vec::new())).transpose()
            }
            (Walk::Filter, [Value::Null, source]) => self.find(source, Machine::truth),
            (Walk::Filter, [test, source]) => self.find(source, |machine, member| {
                machine.call_on(test, &[member]).and_then(|answer| machine.truth(&answer))
            }),
            _ => Ok(None),
        }
    }

    /// The first member that passes `test`.
    pub(in crate::runtime) fn find(
        &mut self,
        source: &Value,
        mut test: impl FnMut(&mut Self, &Value) -> Result<bool>,
    ) -> Result<Option<Value>> {
        let iterator = if source.as_items().is_some() { Value::Null } else { self.iterator(source)? };
        for index in 0.. {
            self.world.meter.steps(2)?;
            let Some(member) =
                source.as_items().map_or_else(|| self.advance(&iterator), |items| Ok(items.get(index)))?
            else {
                break;
            };
            if test(self, &member)? {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    pub(in crate::runtime) fn members(&mut self, source: &Value) -> Result<Vec<Value>> {
        if let Some(items) = source.as_items() {
            return self.afford_items(items.len()).map(|()| items.to_vec());
        }
        if let Some(Other::Iterator(cursor)) = source.as_other()
            && let Some(rest) = cursor.try_borrow_mut().ok().and_then(|mut cursor| cursor.take_rest())
        {
            return self.members(&rest);
        }
        if let Value::Text(text) = source {
            self.afford_items(2 * text.len())?;
            return Ok(text.chars().map(|letter| self.world.symbols.letters.get(letter)).collect());
        }
        if let Some(&Other::Range { start, stop, step }) = source.as_other() {
            let count = range_length(start, stop, step);
            self.afford_items(count)?;
            return Ok((0..count as i64)
                .map(|index| Value::Integer(start.wrapping_add(index.wrapping_mul(step))))
                .collect());
        }
        let mut members = Vec::new();
        self.find(source, |machine, member| {
            members.push(member.clone());
            machine.world.meter.reserve(Array::bytes_for(members.capacity())).map(|()| false)
        })?;
        Ok(members)
    }

    #[inline]
    pub(in crate::runtime) fn pair_in(&mut self, source: &Value) -> Result<[Value; 2]> {
        if let Some(items) = source.as_items()
            && let [first, second] = &items.items.borrow()[..]
        {
            return Ok([first.clone(), second.clone()]);
        }
        self.unpacked(source, 2, 2).map(|mut pair| [pair[0].take(), pair[1].take()])
    }

    /// Exactly `count` members. The one at `rest`, if there is one, is a list of those left over.
    pub(in crate::runtime) fn unpacked(
        &mut self,
        source: &Value,
        count: usize,
        rest: usize,
    ) -> Result<Vec<Value>> {
        let mut members = Vec::new();
        if rest < count || source.as_items().is_some_and(|items| items.len() == count) {
            members = self.members(source)?;
        } else {
            self.find(source, |_, member| {
                members.push(member.clone());
                Ok(members.len() > count)
            })?;
        }
        let least = count - usize::from(rest < count);
        if members.len() < least {
            return Err(value_error(format!(
                "not enough values to unpack (expected {least}, got {})",
                members.len()
            )));
        }
        if rest < count {
            let last = members.split_off(members.len() - (least - rest));
            let first: Vec<Value> = members.drain(..rest).collect();
            members = first.into_iter().chain([Value::array(members)]).chain(last).collect();
        }
        if members.len() > count {
            Err(value_error(format!("too many values to unpack (expected {count})")))
        } else {
            Ok(members)
        }
    }
}
