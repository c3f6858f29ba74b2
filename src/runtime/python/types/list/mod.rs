//! `list` and `tuple`.

pub mod sort;

use super::inherited;
use super::number::integer;
use crate::runtime::fault::Result;
use crate::runtime::python::native::{Native, count, done, native, plain};
use crate::runtime::python::protocols::exceptions::{exception, needed, value_error};
use crate::runtime::python::protocols::items::Stride;
use crate::runtime::value::{Array, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

const COUNT: Native = native("count(self value)", times);
const INDEX: Native = native("index(self value start? stop?)", |m, a| position(m, a).map(count));

pub static LIST: &[Native] = &[
    native("__new__(iterable?)", |m, a| m.members_if_any(&a[0]).map(Value::Array)),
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
    native("extend(self iterable)", |m, a| done(list(&a[0]).and_then(|_| m.extend(&a[0], &a[1])))),
    INDEX,
    plain("insert(self index object)", |w, a| {
        let list = list(&a[0])?;
        let at = Stride::new([&Value::Integer(integer(&a[1])?), &Value::Null, &Value::Null], list.len())?;
        w.cycles.suspect(&a[0], &a[2]);
        list.insert(at.start as usize, a[2].clone());
        done(w.meter.steps(at.count / 8))
    }),
    plain("pop(self index?)", |w, a| pop(w, list(&a[0])?, a[1].given().map_or(Ok(-1), integer)?)),
    native("remove(self value)", |m, a| {
        let at = position(m, &[a[0].clone(), a[1].clone(), Value::Null, Value::Null])?;
        done(pop(&mut m.world, list(&a[0])?, at as i64))
    }),
    plain("reverse(self)", |w, a| {
        done(w.meter.steps(list(&a[0])?.change(|items| {
            items.reverse();
            items.len()
        })))
    }),
    native("sort(self * key? reverse?)", |m, a| {
        let sorted = sort::sorted(m, a)?;
        list(&a[0])?.change(|items| sorted.change(|sorted| std::mem::swap(items, sorted)));
        Value::Array(sorted).discard();
        Ok(Value::Null)
    }),
    native("__init__(self iterable?)", |m, a| {
        done(m.members_if_any(&a[1]).and_then(|members| m.extend(&a[0], &Value::Array(members))))
    }),
    inherited::LENGTH,
    inherited::GET,
    inherited::SET_ITEM,
    inherited::DELETE,
    inherited::ITERATE,
    inherited::REPR,
    inherited::EQUAL,
];

pub static TUPLE: &[Native] =
    &[native("__new__(iterable?)", |m, a| m.members_if_any(&a[0]).map(Value::Tuple)), COUNT, INDEX];

pub fn list(value: &Value) -> Result<&Array> {
    if let Value::Array(list) = value { Ok(list) } else { Err(needed("a list", value)) }
}

fn sequence(value: &Value) -> Result<&Array> {
    value.as_items().map(|items| &**items).ok_or_else(|| needed("a list", value))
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
