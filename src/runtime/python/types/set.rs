//! `set`, which is a dictionary without values that gives its members in CPython's order.

use std::cmp::Ordering;
use std::rc::Rc;

use super::dict::{self, dictionary};
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::native::{Native, done, native};
use crate::runtime::value::{Array, Dictionary, Entries, Value};
use crate::runtime::vm::Machine;

pub static SET: &[Native] = &[
    native("__new__(iterable?)", |m, a| m.filled_with(true, a)),
    native("add(self element)", |m, a| done(m.set_entry(&a[0], &a[1], Value::Null))),
    dict::CLEAR,
    dict::COPY,
    native("discard(self element)", |m, a| done(m.remove_entry(dictionary(&a[0])?, &a[1]))),
    native("remove(self element)", |m, a| {
        m.remove_entry(dictionary(&a[0])?, &a[1])?.ok_or_else(|| m.missing_key(&a[1]))
    }),
    native("pop(self)", pop),
    native("update(self *)", |m, a| done(m.add_all(&a[0], &a[1..]))),
    native("union(self *)", |m, a| m.filled_with(true, a)),
    native("intersection(self other *)", |m, a| with_each(m, a, Operator::BitAnd, Machine::binary)),
    native("difference(self other *)", |m, a| with_each(m, a, Operator::Subtract, Machine::binary)),
    native("symmetric_difference(self other)", |m, a| with_each(m, a, Operator::BitXor, Machine::binary)),
    native("intersection_update(self other *)", |m, a| {
        done(with_each(m, a, Operator::BitAnd, Machine::update))
    }),
    native("difference_update(self other *)", |m, a| {
        done(with_each(m, a, Operator::Subtract, Machine::update))
    }),
    native("issubset(self other)", |m, a| with_each(m, a, Operator::LessOrEqual, Machine::binary)),
    native("issuperset(self other)", |m, a| with_each(m, a, Operator::GreaterOrEqual, Machine::binary)),
    native("isdisjoint(self other)", |m, a| {
        Ok(m.find(&a[1], |m, member| m.contains(&a[0], member))?.is_none().into())
    }),
];

/// Makes a set ready to give its members in CPython's order.
pub fn settle_order(set: &Dictionary, meter: &mut Meter) -> Result<()> {
    if set.is_set && !set.entries.borrow().has_order() {
        meter.afford_items(12 * set.len())?;
        set.change(|entries| entries.settle_order(false));
    }
    Ok(())
}

pub fn set_members(set: &Dictionary, meter: &mut Meter) -> Result<Rc<Array>> {
    settle_order(set, meter)?;
    meter.afford_items(3 * set.len())?;
    let (entries, mut position) = (set.entries.borrow(), 0);
    let members = std::iter::from_fn(|| entries.next_member(&mut position));
    Ok(Array::filled(set.len(), |items| Array::add_copies(items, members)))
}

/// The members in the order in which they were added.
fn keys(set: &Dictionary) -> Vec<Value> {
    set.entries.borrow().keys().map(|key| key.value.clone()).collect()
}

fn pop(machine: &mut Machine, inputs: &[Value]) -> Result {
    let set = dictionary(&inputs[0])?;
    settle_order(set, &mut machine.world.meter)?;
    let next = set.entries.borrow_mut().next_to_pop();
    let (member, passed) = next.ok_or_else(|| machine.missing_key(&Value::text("pop from an empty set")))?;
    machine.world.meter.steps(passed / 8)?;
    machine.remove_entry(set, &member).map(|_| member)
}

/// Applies an operator to the first input and each of the others, which may be anything that has members.
fn with_each(
    machine: &mut Machine,
    inputs: &[Value],
    operator: Operator,
    apply: fn(&mut Machine, Operator, &Value, &Value) -> Result,
) -> Result {
    inputs[1..].chunks(1).try_fold(inputs[0].clone(), |set, other| match other {
        [same @ Value::Dictionary(other)] if other.is_set => apply(machine, operator, &set, same),
        _ => machine.filled_with(true, other).and_then(|other| apply(machine, operator, &set, &other)),
    })
}

impl Machine {
    pub fn set_of(&mut self, members: &[Value]) -> Result {
        let set = Value::Dictionary(Dictionary::with_capacity(members.len(), true));
        members.iter().try_for_each(|member| self.set_entry(&set, member, Value::Null)).map(|()| set)
    }

    /// The set of a display of constants, whose order CPython comes by in another way.
    pub fn constant_set(&mut self, members: &[Value]) -> Result {
        let set = self.set_of(members)?;
        dictionary(&set)?.change(|entries| entries.settle_order(true));
        self.world.meter.items(4 * members.len()).map(|()| set)
    }

    /// The members of `set` that `other` has, or those that it does not.
    fn selected(&mut self, set: &Dictionary, other: &Dictionary, are_shared: bool) -> Result<Vec<Value>> {
        let mut selected = Vec::new();
        for member in keys(set) {
            if self.entry(other, &member)?.is_some() == are_shared {
                selected.push(member);
            }
        }
        Ok(selected)
    }

    /// `None` if the operator does not take sets.
    pub fn combine_sets(
        &mut self,
        operator: Operator,
        a: &Dictionary,
        b: &Dictionary,
    ) -> Result<Option<Value>> {
        let members = match operator {
            Operator::BitOr => [keys(a), keys(b)].concat(),
            Operator::BitAnd if b.len() < a.len() => self.selected(b, a, true)?,
            Operator::BitAnd => self.selected(a, b, true)?,
            Operator::BitXor => [self.selected(a, b, false)?, self.selected(b, a, false)?].concat(),
            Operator::Subtract => self.selected(a, b, false)?,
            _ => return Ok(None),
        };
        self.set_of(&members).map(Some)
    }

    /// Their order by inclusion, in which they have none if each has a member that the other lacks.
    pub fn order_of_sets(&mut self, a: &Dictionary, b: &Dictionary) -> Result<Option<Ordering>> {
        let (part, whole) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        Ok(self.selected(part, whole, false)?.is_empty().then(|| a.len().cmp(&b.len())))
    }

    /// `set -= others`
    pub fn remove_members(&mut self, set: &Dictionary, others: &Dictionary) -> Result<()> {
        keys(others).iter().try_for_each(|member| self.remove_entry(set, member).map(drop))?;
        set.change(Entries::tidy_order);
        Ok(())
    }
}
