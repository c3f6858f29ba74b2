//! Iterators, and going through anything that has members.

use std::cell::RefCell;
use std::rc::Rc;

use super::exceptions::{type_error, value_error};
use super::repr::type_name;
use super::sequences::{changed_size, cursor, evident_iterator, evident_sequence, unshared};
use crate::runtime::fault::Result;
use crate::runtime::python::types::set::settle_order;
use crate::runtime::value::{Array, Cursor, Other, Value, Walk};
use crate::runtime::vm::Machine;
use crate::runtime::vm::loop_state::step_toward;
use crate::runtime::world::World;

/// How many members an iterator is expected to have, if nothing tells.
const SOME: usize = 8;

impl Machine<'_> {
    pub fn iterator(&mut self, source: &Value) -> Result {
        self.world.meter.items(3)?;
        if let Some(iterator) = evident_iterator(source) {
            return Ok(iterator);
        }
        let over = |walk, held: &Value| cursor(walk, 0, vec![held.clone()]);
        Ok(match (source, source.as_other()) {
            (Value::Dictionary(dictionary), _) | (_, Some(Other::View(Value::Dictionary(dictionary), _))) => {
                settle_order(dictionary, &mut self.world.meter)?;
                cursor(
                    Walk::Entries(dictionary.len()),
                    dictionary.entries.borrow().start(),
                    vec![source.clone()],
                )
            }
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
    pub fn advance(&mut self, iterator: &Value) -> Result<Option<Value>> {
        let Some(Other::Iterator(shared)) = iterator.as_other() else { return self.next_of_object(iterator) };
        self.world.meter.steps(4)?;
        let mut cursor = shared.try_borrow_mut().map_err(|_| value_error("generator already executing"))?;
        match &mut *cursor {
            Cursor { walk: Walk::Generator(..), .. } => {
                drop(cursor);
                return self.resume_generator(iterator);
            }

            Cursor { walk: Walk::Map | Walk::Filter | Walk::Zip | Walk::Object, .. } => {}
            cursor => {
                if let Some(next) =
                    cursor.evident_next(&mut self.world.symbols.letters, &mut self.world.meter)
                {
                    return Ok(next);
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
            *cursor = Cursor::default();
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
    fn next_of(&mut self, cursor: &Cursor, position: &mut i64) -> Result<Option<Value>> {
        let held = &cursor.held[..];
        match (&cursor.walk, held) {
            (Walk::Sequence, [object]) => {
                let index = Value::Integer(std::mem::replace(position, *position + 1));
                self.unless_raised("IndexError", |machine| machine.item(object, &index))
            }
            (Walk::Entries(_), [source]) => Err(changed_size(source)),
            (Walk::Object, [object]) => self.next_of_object(object),
            (Walk::Enumerate, [source]) => Ok(self.advance(source)?.map(|member| {
                Value::pair(Value::Integer(std::mem::replace(position, position.saturating_add(1))), member)
            })),
            (Walk::Chain, [sources, Value::Other(reached)]) => match &**reached {
                Other::Cell(reached) => self.next_in_chain(sources, reached),
                _ => Ok(None),
            },
            (&Walk::Part { start, stop, step }, [source]) => {
                while *position < stop.max(start) {
                    let Some(member) = self.advance(source)? else { break };
                    let at = std::mem::replace(position, *position + 1);
                    if at >= start && (step == 1 || (at - start) % step == 0) {
                        return Ok(Some(member));
                    }
                    member.discard();
                }
                Ok(None)
            }
            (Walk::Zip, [_, ..]) => {
                let members = Array::filled(held.len(), |_| ());
                for source in held {
                    let Some(member) = self.advance(source)? else { return Ok(None) };
                    members.push(member);
                }
                Ok(Some(Value::Tuple(members)))
            }
            (Walk::Longest, [filler, sources @ ..]) => {
                let (members, mut has_any) = (Array::filled(sources.len(), |_| ()), false);
                for source in sources {
                    let member = self.advance(source)?;
                    has_any |= member.is_some();
                    members.push(member.unwrap_or_else(|| filler.clone()));
                }
                Ok(has_any.then_some(Value::Tuple(members)))
            }
            (Walk::Map, [function, source]) => {
                let Some(member) = self.advance(source)? else { return Ok(None) };
                let result = self.call_on(function, &[&member]);
                member.discard();
                result.map(Some)
            }
            (Walk::Map, [function, sources @ ..]) => {
                let inputs: Result<Option<_>> = sources.iter().map(|source| self.advance(source)).collect();
                inputs?.map(|inputs| self.call_value(function, inputs, Vec::new())).transpose()
            }
            (Walk::Filter, [test, source]) => self.next_passing(test, source),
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

    fn next_in_chain(&mut self, sources: &Value, reached: &RefCell<Value>) -> Result<Option<Value>> {
        loop {
            if let Some(member) = self.advance(&reached.borrow())? {
                return Ok(Some(member));
            }
            let Some(source) = self.advance(sources)? else { return Ok(None) };
            reached.replace(self.iterator(&source)?);
        }
    }

    /// The first member that passes `test`.
    pub fn find(
        &mut self,
        source: &Value,
        mut test: impl FnMut(&mut Self, &Value) -> Result<bool>,
    ) -> Result<Option<Value>> {
        let mut found = None;
        self.each(source, &mut |machine, member| {
            let passes = test(machine, &member)?;
            if passes {
                found = Some(member);
            } else {
                member.discard();
            }
            Ok(!passes)
        })?;
        Ok(found)
    }

    /// Adds each member to a result. A generator's are offered to `evidently` first, which runs none of the program.
    #[inline(always)]
    pub fn reduce<T>(
        &mut self,
        source: &Value,
        result: &mut T,
        evidently: impl Fn(&mut T, &Value) -> bool,
        add: impl Fn(&mut Self, &mut T, Value) -> Result<()>,
    ) -> Result<()> {
        while source.is_generator() {
            let Some(member) = self.resume_generator_while(source, |member| evidently(result, member))?
            else {
                return Ok(());
            };
            add(self, result, member)?;
        }
        self.each(source, &mut |machine, member| add(machine, result, member).map(|()| true))
    }

    /// Gives `take` one member after another, for as long as it says to go on.
    fn each(&mut self, source: &Value, take: &mut dyn FnMut(&mut Self, Value) -> Result<bool>) -> Result<()> {
        if let Some(items) = source.as_items() {
            for member in (0..).map_while(|at| items.get(at)) {
                self.world.meter.steps(2)?;
                if !take(self, member)? {
                    break;
                }
            }
            return Ok(());
        }
        if let Some(&Other::Range { mut start, stop, step }) = source.as_other() {
            while let Some(member) = step_toward(&mut start, stop, step) {
                self.world.meter.steps(2)?;
                if !take(self, Value::Integer(member))? {
                    break;
                }
            }
            return Ok(());
        }
        let iterator = self.iterator(source)?;
        let Some(shared) = iterator.as_cursor() else { return Ok(()) };
        while iterator.is_generator() {
            self.world.meter.steps(4)?;
            let Some(member) = self.resume_generator(&iterator)? else { return Ok(()) };
            if !take(self, member)? {
                return Ok(());
            }
        }
        if let Ok(Cursor { walk: walk @ (Walk::Map | Walk::Filter), held, .. }) =
            shared.try_borrow().as_deref()
            && let [function, source] = &held[..]
        {
            return self.deeper(|machine| {
                machine.each(source, &mut |machine, member| match walk {
                    Walk::Map => {
                        let result = machine.call_on(function, &[&member])?;
                        member.discard();
                        take(machine, result)
                    }
                    _ if machine.passes(function, &member)? => take(machine, member),
                    _ => Ok(true),
                })
            });
        }
        loop {
            self.world.meter.steps(4)?;
            let World { symbols, meter, .. } = &mut self.world;
            let evident = shared
                .try_borrow_mut()
                .ok()
                .and_then(|mut cursor| cursor.evident_next(&mut symbols.letters, meter));
            let Some(member) = evident.map_or_else(|| self.advance(&iterator), Ok)? else { return Ok(()) };
            if !take(self, member)? {
                return Ok(());
            }
        }
    }

    /// All the members, which must not be changed: they may be the source's own.
    pub fn sequence(&mut self, source: &Value) -> Result<Rc<Array>> {
        let rest = source.as_cursor().and_then(|cursor| cursor.try_borrow_mut().ok()?.take_rest());
        if let Some(members) = evident_sequence(rest.as_ref().unwrap_or(source), &mut self.world)? {
            return Ok(members);
        }
        if let Some((member, count)) =
            source.as_cursor().and_then(|cursor| cursor.try_borrow_mut().ok()?.take_repetition())
        {
            self.world.meter.afford_items(count)?;
            return Ok(Array::filled(count, |items| {
                Array::add_copies(items, std::iter::repeat_n(&member, count));
            }));
        }
        let expected =
            source.as_cursor().and_then(|cursor| cursor.try_borrow().ok()?.expected()).unwrap_or(SOME);
        self.world.meter.reserve(Array::bytes_for(expected))?;
        let members = Array::filled(expected, |_| ());
        let add = |members: &mut &Array, member: &Value| {
            members.push(member.clone());
            true
        };
        self.reduce(source, &mut &*members, add, |machine, members, member| {
            members.push(member);
            machine.world.meter.reserve(0)
        })?;
        Ok(members)
    }

    /// Likewise, for the caller alone.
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
