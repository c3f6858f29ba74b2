//! The methods of lists, tuples, dictionaries and sets.

pub mod sort;

use std::rc::Rc;

use super::dict::{dictionary_of_zip, entry, key, remove_entry, set_entry, set_of};
use super::number::integer;
use super::set::{combine_sets, pop_member};
use crate::ast::Operator;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::python::builtins::aggregates::sorted;
use crate::runtime::python::native::{Native, count, done, native, only, plain};
use crate::runtime::python::protocols::comparison::evident_position;
use crate::runtime::python::protocols::exceptions::{exception, type_error, value_error};
use crate::runtime::python::protocols::items::Stride;
use crate::runtime::python::protocols::repr::type_name;
use crate::runtime::python::protocols::sequences::{evident_sequence, unshared};
use crate::runtime::value::{Array, Dictionary, Entries, Key, Other, Value, View};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;
use sort::sort_evidently;

// What the objects of a class that inherits from `list` or `dict` answer with.
const LENGTH: Native = native("__len__(self)", |m, a| Ok(count(m.length(&a[0])?.unwrap_or(0))));
const GET: Native = native("__getitem__(self key)", |m, a| m.item(&a[0], &a[1]));
const SET_ITEM: Native = native("__setitem__(self key value)", |m, a| done(m.set_item(&a[0], &a[1], &a[2])));
const DELETE: Native = native("__delitem__(self key)", |m, a| m.delete_item(&a[0], &a[1]));
const ITERATE: Native = native("__iter__(self)", |m, a| m.iterator(&a[0]));
const REPR: Native = native("__repr__(self)", |m, a| m.repr(&a[0]).map(Value::text));
const EQUAL: Native = native("__eq__(self other)", |m, a| m.equal(&a[0], &a[1]).map(Value::from));

const COUNT: Native = native("count(self value)", times).shortcut(evident_times);
const INDEX: Native = native("index(self value start? stop?)", |m, a| position(m, a).map(count))
    .shortcut(|w, x| first_position(w, x).map(count));
const COPY: Native = plain("copy(self)", |w, a| copy_entries(w, dictionary(&a[0])?));

pub static LIST: &[Native] = &[
    native("__new__(iterable?)", |m, a| m.members_if_any(&a[0]).map(Value::Array))
        .shortcut(|w, x| copy(w, only(x)?).map(Value::Array)),
    plain("append(self object)", |w, a| {
        w.cycles.suspect(&a[0], &a[1]);
        done(list(&a[0]).map(|list| list.push(a[1].clone())))
    }),
    plain("clear(self)", |_, a| done(list(&a[0]).map(|list| list.change(std::mem::take)))),
    plain("copy(self)", |w, a| {
        let list = list(&a[0])?;
        w.meter.afford_items(list.len()).map(|()| Value::Array(list.copy()))
    }),
    COUNT,
    native("extend(self iterable)", |m, a| done(list(&a[0]).and_then(|_| m.extend(&a[0], &a[1])))).shortcut(
        |w, x| {
            let [list @ Value::Array(_), more] = x else { return None };
            w.extend_if_room(list, more.as_items()?).map(|()| Value::Null)
        },
    ),
    INDEX,
    plain("insert(self index object)", |w, a| {
        let list = list(&a[0])?;
        let at = Stride::new([&Value::Integer(integer(&a[1])?), &Value::Null, &Value::Null], list.len())?;
        w.cycles.suspect(&a[0], &a[2]);
        list.insert(at.start as usize, a[2].clone());
        done(w.meter.steps(at.count / 8))
    }),
    plain("pop(self index?)", |w, a| pop(w, list(&a[0])?, a[1].given().map_or(Ok(-1), integer)?))
        .shortcut(|_, x| if let [Value::Array(list)] = x { list.items.borrow_mut().pop() } else { None }),
    native("remove(self value)", |m, a| {
        let at = position(m, &[a[0].clone(), a[1].clone(), Value::Null, Value::Null])?;
        done(pop(&mut m.world, list(&a[0])?, at as i64))
    })
    .shortcut(|w, x| {
        let at = first_position(w, x)?;
        pop(w, list(&x[0]).ok()?, at as i64).ok().map(|_| Value::Null)
    }),
    plain("reverse(self)", |w, a| {
        done(w.meter.steps(list(&a[0])?.change(|items| {
            items.reverse();
            items.len()
        })))
    }),
    native("sort(self * key? reverse?)", |m, a| {
        let sorted = sorted(m, a)?;
        list(&a[0])?.change(|items| sorted.change(|sorted| std::mem::swap(items, sorted)));
        Value::Array(sorted).discard();
        Ok(Value::Null)
    })
    .shortcut(|w, x| {
        let [Value::Array(list)] = x else { return None };
        sort_evidently(&mut list.items.try_borrow_mut().ok()?, &mut w.meter).ok()?.then_some(Value::Null)
    }),
    native("__init__(self iterable?)", |m, a| {
        done(m.members_if_any(&a[1]).and_then(|members| m.extend(&a[0], &Value::Array(members))))
    }),
    LENGTH,
    GET,
    SET_ITEM,
    DELETE,
    ITERATE,
    REPR,
    EQUAL,
];

pub static TUPLE: &[Native] = &[
    native("__new__(iterable?)", |m, a| m.members_if_any(&a[0]).map(Value::Tuple)).shortcut(
        |w, x| match only(x)? {
            Value::Tuple(same) => Some(Value::Tuple(same.clone())),
            other => copy(w, other).map(Value::Tuple),
        },
    ),
    COUNT,
    INDEX,
];

pub static DICT: &[Native] = &[
    native("__new__(iterable? **?)", |m, a| filled(m, false, a)).shortcut(|w, x| match x {
        [Value::Dictionary(original)] if !original.is_set => copy_entries(w, original).ok(),
        _ => dictionary_of_zip(only(x)?, &mut w.meter),
    }),
    plain("clear(self)", clear),
    COPY,
    native("fromkeys(iterable value?)", |m, a| {
        let (keys, mut entries) = (m.sequence(&a[0])?, Entries::default());
        m.world.meter.afford_items(8 * keys.len())?;
        for member in &*keys.items.borrow() {
            entries.insert(key(member.clone(), &mut m.world.meter)?.hash, member, &or_null(&a[1]));
        }
        Ok(Dictionary::value(entries, false))
    }),
    plain("get(self key default?)", |w, a| {
        Ok(entry(dictionary(&a[0])?, &a[1], &mut w.meter)?.unwrap_or_else(|| or_null(&a[2])))
    })
    .shortcut(|_, x| match x {
        [of, key] => small_entry(of, key, Some(&Value::Null)),
        [of, key, default] => small_entry(of, key, Some(default)),
        _ => None,
    }),
    plain("items(self)", |_, a| Ok(Other::View(a[0].clone(), View::Items).into())),
    plain("keys(self)", |_, a| Ok(Other::View(a[0].clone(), View::Keys).into())),
    plain("values(self)", |_, a| Ok(Other::View(a[0].clone(), View::Values).into())),
    native("pop(self key default?)", |m, a| {
        remove_entry(dictionary(&a[0])?, &a[1], &mut m.world.meter)?
            .or_else(|| Some(a[2].clone()).filter(|default| !default.is_nothing()))
            .ok_or_else(|| m.missing_key(&a[1]))
    })
    .shortcut(|w, x| match x {
        [Value::Dictionary(dictionary), key, default @ ..] if default.len() < 2 => {
            remove_entry(dictionary, key, &mut w.meter).ok()?.or_else(|| default.first().cloned())
        }
        _ => None,
    }),
    native("popitem(self)", |m, a| {
        dictionary(&a[0])?
            .change(Entries::pop)
            .map(|(key, value)| Value::pair(key, value))
            .ok_or_else(|| m.missing_key(&Value::text("popitem(): dictionary is empty")))
    }),
    plain("setdefault(self key default?)", |w, a| match entry(dictionary(&a[0])?, &a[1], &mut w.meter)? {
        Some(present) => Ok(present),
        None => add_entry(w, a, or_null(&a[2])).map(|()| or_null(&a[2])),
    }),
    native("update __init__(self other? **?)", |m, a| add_all(m, &a[0], &a[1..])),
    LENGTH,
    GET,
    SET_ITEM,
    DELETE,
    ITERATE,
    REPR,
    EQUAL,
];

pub static SET: &[Native] = &[
    native("__new__(iterable?)", |m, a| filled(m, true, a)).shortcut(|w, x| match x {
        [] => set_of(&[], &mut w.meter).ok(),
        [source @ (Value::Array(_) | Value::Tuple(_) | Value::Text(_))] => {
            let members = evident_sequence(source, w).ok()??;
            let set = set_of(&members.items.borrow(), &mut w.meter).ok();
            Value::Tuple(members).discard();
            set
        }
        _ => None,
    }),
    plain("add(self element)", |w, a| done(add_entry(w, a, Value::Null))).shortcut(|w, x| {
        (x.len() == 2 && w.meter.has_room(0)).then(|| done(add_entry(w, x, Value::Null)).ok())?
    }),
    plain("clear(self)", clear),
    COPY,
    plain("discard(self element)", |w, a| done(remove_entry(dictionary(&a[0])?, &a[1], &mut w.meter))),
    native("remove(self element)", |m, a| {
        remove_entry(dictionary(&a[0])?, &a[1], &mut m.world.meter)?.ok_or_else(|| m.missing_key(&a[1]))
    })
    .shortcut(|w, x| {
        if let [Value::Dictionary(set), member] = x {
            remove_entry(set, member, &mut w.meter).ok()?
        } else {
            None
        }
    }),
    native("pop(self)", |m, a| {
        pop_member(dictionary(&a[0])?, &mut m.world.meter)?
            .ok_or_else(|| m.missing_key(&Value::text("pop from an empty set")))
    })
    .shortcut(
        |w, x| if let [Value::Dictionary(set)] = x { pop_member(set, &mut w.meter).ok()? } else { None },
    ),
    native("update(self *)", |m, a| add_all(m, &a[0], &a[1..])),
    native("union(self *)", |m, a| filled(m, true, a)),
    native("intersection(self other *)", |m, a| combined(m, a, Operator::BitAnd, Machine::binary))
        .shortcut(|w, x| combined_sets(w, x, Operator::BitAnd)),
    native("difference(self other *)", |m, a| combined(m, a, Operator::Subtract, Machine::binary))
        .shortcut(|w, x| combined_sets(w, x, Operator::Subtract)),
    native("symmetric_difference(self other)", |m, a| combined(m, a, Operator::BitXor, Machine::binary)),
    native("intersection_update(self other *)", |m, a| {
        done(combined(m, a, Operator::BitAnd, Machine::update))
    }),
    native("difference_update(self other *)", |m, a| {
        done(combined(m, a, Operator::Subtract, Machine::update))
    }),
    native("issubset(self other)", |m, a| combined(m, a, Operator::LessOrEqual, Machine::binary)),
    native("issuperset(self other)", |m, a| combined(m, a, Operator::GreaterOrEqual, Machine::binary)),
    native("isdisjoint(self other)", |m, a| {
        Ok(m.find(&a[1], |m, member| m.contains(&a[0], member))?.is_none().into())
    }),
];

fn is_no(kind: &str, value: &Value) -> Fault {
    type_error(format!("a {kind} is needed here, not `{}`", type_name(value)))
}

pub fn list(value: &Value) -> Result<&Array> {
    if let Value::Array(list) = value { Ok(list) } else { Err(is_no("list", value)) }
}

fn sequence(value: &Value) -> Result<&Array> {
    value.as_items().map(|items| &**items).ok_or_else(|| is_no("list", value))
}

fn dictionary(value: &Value) -> Result<&Dictionary> {
    if let Value::Dictionary(dictionary) = value { Ok(dictionary) } else { Err(is_no("dictionary", value)) }
}

pub fn or_null(value: &Value) -> Value {
    value.given().cloned().unwrap_or(Value::Null)
}

fn evident_times(world: &mut World, arguments: &[Value]) -> Option<Value> {
    let [sequence, wanted] = arguments else { return None };
    let (items, mut from, mut found) = (sequence.as_items()?.items.borrow(), 0, 0);
    while let Some(at) = evident_position(&items[from..], wanted, &mut world.meter)? {
        (from, found) = (from + at + 1, found + 1);
    }
    Some(count(found))
}

/// Where a sequence evidently has an item.
fn first_position(world: &mut World, arguments: &[Value]) -> Option<usize> {
    let [sequence, wanted] = arguments else { return None };
    evident_position(&sequence.as_items()?.items.borrow(), wanted, &mut world.meter)?
}

fn times(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (items, mut from, mut found) = (sequence(&inputs[0])?, 0, 0);
    while let Some(at) = machine.search(items, &inputs[1], from..usize::MAX)? {
        (from, found) = (at + 1, found + 1);
    }
    Ok(count(found))
}

fn position(machine: &mut Machine, inputs: &[Value]) -> Result<usize> {
    let items = sequence(&inputs[0])?;
    let Stride { start, count, .. } = Stride::new([&inputs[2], &inputs[3], &Value::Null], items.len())?;
    match machine.search(items, &inputs[1], start as usize..start as usize + count)? {
        Some(at) => Ok(at),
        None => Err(value_error(format!("{} is not in list", machine.repr(&inputs[1])?))),
    }
}

fn pop(world: &mut World, list: &Array, index: i64) -> Result {
    let at = usize::try_from(if index < 0 { index + list.len() as i64 } else { index })
        .ok()
        .filter(|&at| at < list.len());
    let at = at.ok_or_else(|| {
        exception(
            "IndexError",
            if list.len() == 0 { "pop from empty list" } else { "pop index out of range" },
        )
    })?;
    world.meter.steps((list.len() - at) / 8)?;
    Ok(list.items.borrow_mut().remove(at))
}

/// The members of a container, for the caller alone.
pub fn copy(world: &mut World, original: &Value) -> Option<Rc<Array>> {
    unshared(evident_sequence(original, world).ok()??, &mut world.meter).ok()
}

fn copy_entries(world: &mut World, original: &Dictionary) -> Result {
    world.meter.afford_items(3 * original.len())?;
    Ok(Value::Dictionary(original.copy()))
}

/// Takes the dictionary and the key.
#[inline(always)]
fn add_entry(world: &mut World, inputs: &[Value], value: Value) -> Result<()> {
    world.cycles.suspect(&inputs[0], &inputs[1]);
    world.cycles.suspect(&inputs[0], &value);
    set_entry(dictionary(&inputs[0])?, &inputs[1], value, &mut world.meter)
}

fn clear(_: &mut World, inputs: &[Value]) -> Result {
    done(dictionary(&inputs[0]).map(|dictionary| dictionary.change(std::mem::take)))
}

fn add_all(machine: &mut Machine, to: &Value, sources: &[Value]) -> Result {
    done(
        sources
            .iter()
            .filter(|source| !source.is_nothing())
            .try_for_each(|source| machine.add_entries(to, source)),
    )
}

fn filled(machine: &mut Machine, is_set: bool, sources: &[Value]) -> Result {
    let (made, sources) = match sources {
        [Value::Dictionary(original), others @ ..] if original.is_set == is_set => {
            (copy_entries(&mut machine.world, original)?, others)
        }
        _ => (Dictionary::blank(is_set), sources),
    };
    add_all(machine, &made, sources).map(|_| made)
}

pub fn combined<'a>(
    machine: &mut Machine<'a>,
    inputs: &[Value],
    operator: Operator,
    apply: fn(&mut Machine<'a>, Operator, &Value, &Value) -> Result,
) -> Result {
    inputs[1..].chunks(1).try_fold(inputs[0].clone(), |set, other| match other {
        [same @ Value::Dictionary(other)] if other.is_set => apply(machine, operator, &set, same),
        _ => filled(machine, true, other).and_then(|other| apply(machine, operator, &set, &other)),
    })
}

/// Likewise where all are sets.
fn combined_sets(world: &mut World, arguments: &[Value], operator: Operator) -> Option<Value> {
    let [first, others @ ..] = arguments else { return None };
    others.iter().try_fold(others.first().map(|_| first.clone())?, |so_far, other| {
        let (Value::Dictionary(a), Value::Dictionary(b)) = (&so_far, other) else { return None };
        let next = (a.is_set && b.is_set).then(|| combine_sets(operator, a, b, &mut world.meter))?;
        so_far.discard();
        next.ok()?
    })
}

/// The value under a key that is quick to look for, or else the default.
#[inline(always)]
fn small_entry(of: &Value, key: &Value, default: Option<&Value>) -> Option<Value> {
    let Value::Dictionary(dictionary) = of else { return None };
    let hash = Key::hash_if_small(key).filter(|_| !dictionary.is_set)?;
    dictionary.with_entry(
        hash,
        key,
        #[inline(always)]
        |found| found.or(default).cloned(),
    )
}
