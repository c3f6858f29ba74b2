//! Iterators, and going through anything that has members.

use std::rc::Rc;

use super::exceptions::{type_error, value_error};
use super::iterator::next_number;
use super::repr::type_name;
use super::sequences::{changed_size, cursor, try_iterator_fast, try_sequence_fast, unshared};
use crate::runtime::fault::Result;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::types::set::settle_order;
use crate::runtime::value::{Array, HeapObject, IteratorKind, IteratorState, Value};
use crate::runtime::vm::Machine;

impl Machine {
    pub fn iterator(&mut self, source: &Value) -> Result {
        self.world.meter.items(3)?;
        if let Some(iterator) = try_iterator_fast(source) {
            return Ok(iterator);
        }
        let over = |walk, held: &Value| cursor(walk, 0, vec![held.clone()]);
        Ok(match (source, source.as_heap_object()) {
            (Value::Dictionary(dictionary), _)
            | (_, Some(HeapObject::View(Value::Dictionary(dictionary), _))) => {
                settle_order(dictionary, &mut self.world.meter)?;
                cursor(
                    IteratorKind::Entries(dictionary.len()),
                    dictionary.entries.borrow().start(),
                    vec![source.clone()],
                )
            }
            (Value::Class(class), _) if Kind::of(class) == Some(Kind::Stdin) => cursor(
                IteratorKind::Calls,
                0,
                vec![Value::Native(Kind::Stdin.first_native()), Value::text("")],
            ),
            _ => match self.call_special(source, "__iter__", &[])? {
                Some(object @ Value::Instance(_)) => over(IteratorKind::Object, &object),
                Some(other) => self.iterator(&other)?,
                None if self.special(source, "__getitem__").is_some() => over(IteratorKind::Sequence, source),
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
    pub fn advance(&mut self, iterator: &Value) -> Result<Option<Value>> {
        let Some(HeapObject::Iterator(shared)) = iterator.as_heap_object() else {
            return self.next_of_object(iterator);
        };
        self.world.meter.steps(4)?;
        let mut cursor = shared.try_borrow_mut().map_err(|_| value_error("generator already executing"))?;
        match &mut *cursor {
            IteratorState { walk: IteratorKind::Generator(..), .. } => {
                drop(cursor);
                return self.resume_generator(iterator);
            }

            IteratorState {
                walk: IteratorKind::Map | IteratorKind::Filter | IteratorKind::Zip | IteratorKind::Object,
                ..
            } => {}
            cursor => {
                if let Some(mut next) =
                    cursor.try_next_fast(&mut self.world.symbols.letters, &mut self.world.meter)
                {
                    return Ok(next.as_mut().map(Value::take_fresh));
                }
            }
        }
        let mut position = cursor.position;
        drop(cursor);
        // Finding the member may run the program. The borrow keeps that from advancing this iterator meanwhile.
        let next = self.deeper(|machine| machine.next_of(&shared.borrow(), &mut position));
        let mut cursor = shared.borrow_mut();
        cursor.position = position;
        if let Ok(None) = next {
            *cursor = IteratorState::default();
        }
        next
    }

    fn next_of_object(&mut self, object: &Value) -> Result<Option<Value>> {
        let next = self.call_special(object, "__next__", &[]).and_then(|next| {
            next.ok_or_else(|| type_error(format!("'{}' object is not an iterator", type_name(object))))
        });
        self.unless_raised("StopIteration", |_| next)
    }

    /// The next member of an iterator that is made from others, or from an object.
    #[inline(always)]
    fn next_of(&mut self, cursor: &IteratorState, position: &mut i64) -> Result<Option<Value>> {
        let held = &cursor.held[..];
        match (&cursor.walk, held) {
            (IteratorKind::Sequence, [object]) => {
                let index = Value::Integer(std::mem::replace(position, *position + 1));
                self.unless_raised("IndexError", |machine| machine.item(object, &index))
            }
            (IteratorKind::Entries(_), [source]) => Err(changed_size(source)),
            (IteratorKind::Object, [object]) => self.next_of_object(object),
            (IteratorKind::Enumerate, [source]) => {
                Ok(self.advance(source)?.map(|member| Value::pair(next_number(position), member)))
            }
            (IteratorKind::Zip, [_, ..]) => {
                let members = Array::filled(held.len(), |_| ());
                for source in held {
                    let Some(member) = self.advance(source)? else { return Ok(None) };
                    members.push(member);
                }
                Ok(Some(Value::Tuple(members)))
            }
            (IteratorKind::Map, [function, source]) => {
                let Some(member) = self.advance(source)? else { return Ok(None) };
                let result = self.call_on(function, &[&member]);
                member.discard();
                result.map(Some)
            }
            (IteratorKind::Map, [function, sources @ ..]) => {
                let inputs: Result<Option<_>> = sources.iter().map(|source| self.advance(source)).collect();
                inputs?.map(|inputs| self.call_value(function, inputs, Vec::new())).transpose()
            }
            (IteratorKind::Calls, [function, sentinel]) => {
                let result = self.call_on(function, &[])?;
                Ok((!self.equal(&result, sentinel)?).then_some(result))
            }
            (IteratorKind::Filter, [test, source]) => self.next_passing(test, source),
            _ => Ok(None),
        }
    }

    fn next_passing(&mut self, test: &Value, source: &Value) -> Result<Option<Value>> {
        while let Some(member) = self.advance(source)? {
            if self.passes(test, &member)? {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    /// A filter's `test` may be null.
    fn passes(&mut self, test: &Value, member: &Value) -> Result<bool> {
        let Some(test) = test.given() else { return self.truth(member) };
        let answer = self.call_on(test, &[member])?;
        let passes = self.truth(&answer);
        answer.discard();
        passes
    }

    /// The first member that passes `test`.
    pub fn find(
        &mut self,
        source: &Value,
        mut test: impl FnMut(&mut Self, &Value) -> Result<bool>,
    ) -> Result<Option<Value>> {
        let iterator = self.iterator(source)?;
        while let Some(member) = self.advance(&iterator)? {
            if test(self, &member)? {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    pub fn for_each(
        &mut self,
        source: &Value,
        mut take: impl FnMut(&mut Self, Value) -> Result<()>,
    ) -> Result<()> {
        let iterator = self.iterator(source)?;
        while let Some(member) = self.advance(&iterator)? {
            take(self, member)?;
        }
        Ok(())
    }

    /// All the members, which must not be changed: they may be the source's own.
    pub fn sequence(&mut self, source: &Value) -> Result<Rc<Array>> {
        if let Some(members) = try_sequence_fast(source, &mut self.world)? {
            return Ok(members);
        }
        let members = Array::filled(0, |_| ());
        self.for_each(source, |machine, member| {
            members.push(member);
            machine.world.meter.reserve(0)
        })?;
        Ok(members)
    }

    /// All the members, in an array that nothing else holds.
    pub fn own_sequence(&mut self, source: &Value) -> Result<Rc<Array>> {
        unshared(self.sequence(source)?, &mut self.world.meter)
    }

    pub fn members(&mut self, source: &Value) -> Result<Vec<Value>> {
        Ok(self.own_sequence(source)?.change(std::mem::take))
    }

    #[inline]
    pub fn pair_in(&mut self, source: &Value) -> Result<[Value; 2]> {
        if let Some(items) = source.as_items()
            && let [first, second] = &items.items.borrow()[..]
        {
            return Ok([first.clone(), second.clone()]);
        }
        self.unpacked(source, 2, 2).map(|mut pair| [pair[0].take(), pair[1].take()])
    }

    /// Exactly `count` members. The one at `rest`, if there is one, is a list of those left over.
    pub fn unpacked(&mut self, source: &Value, count: usize, rest: usize) -> Result<Vec<Value>> {
        let mut members = Vec::new();
        let is_short = matches!(source, Value::Text(text) if text.len() <= 4 * count);
        if rest < count || is_short || source.as_items().is_some_and(|items| items.len() == count) {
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
            self.world.meter.steps(20 + members.len())?;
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
