//! The methods of lists, tuples, dictionaries and sets.

use std::rc::Rc;

use super::builtins::sorted;
use super::native::{Native, count, done, native};
use crate::ast::Operator;
use crate::runtime::fault::{Fault, Result};
use crate::runtime::machine::Machine;
use crate::runtime::objects::*;
use crate::runtime::value::{Array, Dictionary, Entries, Key, Other, Value, View};

// What the objects of a class that inherits from `list` or `dict` answer with.
const LENGTH: Native = native("__len__(self)", |m, a| Ok(count(m.length(&a[0])?.unwrap_or(0))));
const GET: Native = native("__getitem__(self key)", |m, a| m.item(&a[0], &a[1]));
const SET_ITEM: Native = native("__setitem__(self key value)", |m, a| done(m.set_item(&a[0], &a[1], &a[2])));
const DELETE: Native = native("__delitem__(self key)", |m, a| m.delete_item(&a[0], &a[1]));
const ITERATE: Native = native("__iter__(self)", |m, a| m.iterator(&a[0]));
const REPR: Native = native("__repr__(self)", |m, a| m.repr(&a[0]).map(Value::text));
const EQUAL: Native = native("__eq__(self other)", |m, a| m.equal(&a[0], &a[1]).map(Value::from));

pub(super) static LIST: &[Native] = &[
    native("__new__(iterable?)", |m, a| m.members_if_any(&a[0]).map(Value::array))
        .in_place(|x| copy_few(x, Value::Array)),
    native("append(self object)", |m, a| {
        m.world.cycles.suspect(&a[0], &a[1]);
        done(list(&a[0]).map(|list| list.push(a[1].clone())))
    }),
    native("clear(self)", |_, a| done(list(&a[0]).map(|list| list.change(std::mem::take)))),
    native("copy(self)", |m, a| m.members(&a[0]).map(Value::array))
        .in_place(|x| matches!(x, [Value::Array(_)]) && copy_few(x, Value::Array)),
    native("count(self value)", occurrences),
    native("extend(self iterable)", |m, a| done(list(&a[0]).and_then(|_| m.extend(&a[0], &a[1])))),
    native("index(self value start? stop?)", |m, a| position(m, a).map(count)),
    native("insert(self index object)", |m, a| {
        let list = list(&a[0])?;
        let at = Stride::new([&Value::Integer(integer(&a[1])?), &Value::Null, &Value::Null], list.len())?;
        m.world.cycles.suspect(&a[0], &a[2]);
        list.insert(at.start as usize, a[2].clone());
        done(m.world.meter.steps(at.count / 8))
    })
    .in_place(insert),
    native("pop(self index?)", |m, a| pop(m, list(&a[0])?, a[1].given().map_or(Ok(-1), integer)?))
        .in_place(pop_near_end),
    native("remove(self value)", |m, a| {
        done(
            position(m, &[a[0].clone(), a[1].clone(), Value::Null, Value::Null])
                .and_then(|at| pop(m, list(&a[0])?, at as i64)),
        )
    }),
    native("reverse(self)", |m, a| {
        done(m.world.meter.steps(list(&a[0])?.change(|items| {
            items.reverse();
            items.len()
        })))
    }),
    native("sort(self * key? reverse?)", |m, a| {
        let sorted = sorted(m, a)?;
        done(list(&a[0]).map(|list| list.change(|items| std::mem::replace(items, sorted))))
    }),
    native("__init__(self iterable?)", |m, a| {
        done(m.members_if_any(&a[1]).and_then(|members| m.extend(&a[0], &Value::array(members))))
    }),
    LENGTH,
    GET,
    SET_ITEM,
    DELETE,
    ITERATE,
    REPR,
    EQUAL,
];

pub(super) static TUPLE: &[Native] = &[
    native("__new__(iterable?)", |m, a| m.members_if_any(&a[0]).map(Value::tuple))
        .in_place(|x| copy_few(x, Value::Tuple)),
    native("count(self value)", occurrences),
    native("index(self value start? stop?)", |m, a| position(m, a).map(count)),
];

pub(super) static DICT: &[Native] = &[
    native("__new__(iterable? **?)", |m, a| filled(m, false, a)),
    native("clear(self)", clear),
    native("copy(self)", |m, a| filled(m, false, a)),
    native("fromkeys(iterable value?)", |m, a| {
        let pairs = m.members(&a[0])?.into_iter().map(|key| Value::tuple([key, or_null(&a[1])])).collect();
        filled(m, false, &[Value::array(pairs)])
    }),
    native("get(self key default?)", |m, a| {
        Ok(m.entry(dictionary(&a[0])?, &a[1])?.unwrap_or_else(|| or_null(&a[2])))
    })
    .in_place(get),
    native("items(self)", |_, a| Ok(Other::View(a[0].clone(), View::Items).into()))
        .in_place(|x| view(x, View::Items)),
    native("keys(self)", |_, a| Ok(Other::View(a[0].clone(), View::Keys).into()))
        .in_place(|x| view(x, View::Keys)),
    native("values(self)", |_, a| Ok(Other::View(a[0].clone(), View::Values).into()))
        .in_place(|x| view(x, View::Values)),
    native("pop(self key default?)", |m, a| {
        m.remove_entry(dictionary(&a[0])?, &a[1])?
            .or_else(|| Some(a[2].clone()).filter(|default| !default.is_nothing()))
            .ok_or_else(|| m.missing_key(&a[1]))
    }),
    native("popitem(self)", |m, a| {
        dictionary(&a[0])?
            .change(Entries::pop)
            .map(|(key, value)| Value::tuple([key, value]))
            .ok_or_else(|| m.missing_key(&Value::text("popitem(): dictionary is empty")))
    }),
    native("setdefault(self key default?)", |m, a| {
        dictionary(&a[0])?
            .get(&m.key(&a[1])?)
            .map_or_else(|| m.set_item(&a[0], &a[1], &or_null(&a[2])).map(|()| or_null(&a[2])), Ok)
    })
    .in_place(present_entry),
    native("update __init__(self other? **?)", |m, a| add_all(m, &a[0], &a[1..])),
    LENGTH,
    GET,
    SET_ITEM,
    DELETE,
    ITERATE,
    REPR,
    EQUAL,
];

pub(super) static SET: &[Native] = &[
    native("__new__(iterable?)", |m, a| filled(m, true, a)),
    native("add(self element)", |m, a| {
        let key = m.key(&a[1])?;
        m.world.cycles.suspect(&a[0], &a[1]);
        done(dictionary(&a[0]).map(|set| set.insert(key, Value::Null)))
    }),
    native("clear(self)", clear),
    native("copy(self)", |m, a| filled(m, true, a)),
    native("discard(self element)", |m, a| done(m.remove_entry(dictionary(&a[0])?, &a[1]))),
    native("remove(self element)", |m, a| {
        m.remove_entry(dictionary(&a[0])?, &a[1])?.ok_or_else(|| m.missing_key(&a[1]))
    }),
    native("pop(self)", |m, a| {
        let first = m
            .find(&a[0], |_, _| Ok(true))?
            .ok_or_else(|| m.missing_key(&Value::text("pop from an empty set")))?;
        m.remove_entry(dictionary(&a[0])?, &first).map(|_| first)
    }),
    native("update(self *)", |m, a| add_all(m, &a[0], &a[1..])),
    native("union(self *)", |m, a| filled(m, true, a)),
    native("intersection(self other *)", |m, a| combined(m, a, Operator::BitAnd, Machine::binary)),
    native("difference(self other *)", |m, a| combined(m, a, Operator::Subtract, Machine::binary)),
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

pub(super) fn list(value: &Value) -> Result<&Array> {
    if let Value::Array(list) = value { Ok(list) } else { Err(is_no("list", value)) }
}

fn sequence(value: &Value) -> Result<&Array> {
    value.as_items().map(|items| &**items).ok_or_else(|| is_no("list", value))
}

fn dictionary(value: &Value) -> Result<&Dictionary> {
    if let Value::Dictionary(dictionary) = value { Ok(dictionary) } else { Err(is_no("dictionary", value)) }
}

fn or_null(value: &Value) -> Value {
    value.given().cloned().unwrap_or(Value::Null)
}

fn occurrences(machine: &mut Machine, inputs: &[Value]) -> Result {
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

fn pop(machine: &mut Machine, list: &Array, index: i64) -> Result {
    let at = usize::try_from(if index < 0 { index + list.len() as i64 } else { index })
        .ok()
        .filter(|&at| at < list.len());
    let at = at.ok_or_else(|| {
        exception(
            "IndexError",
            if list.len() == 0 { "pop from empty list" } else { "pop index out of range" },
        )
    })?;
    machine.world.meter.steps((list.len() - at) / 8)?;
    Ok(list.items.borrow_mut().remove(at))
}

/// How many items an insertion or a removal may move in hardly any time.
const FEW: usize = 64;

fn copy_few(arguments: &mut [Value], kind: fn(Rc<Array>) -> Value) -> bool {
    let [original] = arguments else { return false };
    let Some(items) = original.as_items().filter(|items| items.len() <= FEW / 4) else { return false };
    let copy = Array::filled(items.len(), |copy| Array::add_copies(copy, &*items.items.borrow()));
    original.set(kind(copy));
    true
}

fn pop_near_end(arguments: &mut [Value]) -> bool {
    let popped = match &*arguments {
        [Value::Array(list)] => list.items.borrow_mut().pop(),
        [Value::Array(list), Value::Integer(index)] => {
            let is_near = |&at: &usize| (1..FEW).contains(&list.len().saturating_sub(at));
            usize::try_from(*index).ok().filter(is_near).map(|at| list.items.borrow_mut().remove(at))
        }
        _ => None,
    };
    popped.map(|popped| arguments[0].set(popped)).is_some()
}

fn insert(arguments: &mut [Value]) -> bool {
    let [Value::Array(list), Value::Integer(index), item] = &*arguments else { return false };
    let fits = !item.may_nest() && list.len() < FEW && (0..=list.len() as i64).contains(index);
    fits.then(|| list.insert(*index as usize, item.clone())).map(|()| arguments[0].set(Value::Null)).is_some()
}

fn clear(_: &mut Machine, inputs: &[Value]) -> Result {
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
    let (entries, sources) = match sources {
        [Value::Dictionary(original), others @ ..] if original.is_set == is_set => {
            machine.afford_items(3 * original.len())?;
            (original.entries.borrow().clone(), others)
        }
        _ => (Entries::default(), sources),
    };
    let made = Dictionary::value(entries, is_set);
    add_all(machine, &made, sources).map(|_| made)
}

fn combined<'a>(
    machine: &mut Machine<'a>,
    inputs: &[Value],
    operator: Operator,
    apply: fn(&mut Machine<'a>, Operator, &Value, &Value) -> Result,
) -> Result {
    inputs[1..].chunks(1).try_fold(inputs[0].clone(), |set, other| {
        filled(machine, true, other).and_then(|other| apply(machine, operator, &set, &other))
    })
}

fn view(arguments: &mut [Value], view: View) -> bool {
    let is_fit = matches!(arguments, [Value::Dictionary(dictionary)] if !dictionary.is_set);
    is_fit.then(|| arguments[0] = Other::View(arguments[0].take(), view).into()).is_some()
}

fn get(arguments: &mut [Value]) -> bool {
    let [dictionary, key, default @ ..] = arguments else { return false };
    let found = || small_entry(dictionary, key, default.first().or(Some(&Value::Null)));
    (default.len() < 2).then(found).flatten().map(|value| dictionary.set(value)).is_some()
}

fn present_entry(arguments: &mut [Value]) -> bool {
    let [dictionary, key, _] = arguments else { return false };
    small_entry(dictionary, key, None).map(|value| dictionary.set(value)).is_some()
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
