//! Handlers that get and set attributes.

use super::operands::{Form, Numeric, Operands, Wide};
use super::{Handler, Quick, Then, nesting};
use crate::runtime::code::Op;
use crate::runtime::value::{Cycles, Hook, Other, Value};

/// An instance's fields are searched one by one, and with more than these that is counted as work.
const FEW_FIELDS: usize = 32;

pub(super) fn handler(op: Op, quick: &Quick) -> Option<Handler> {
    Some(match op {
        Op::GetAttribute { .. } => {
            fitting!(quick, field, handler!(Wide, class_attribute, handler!(Wide, nesting::get_property)))
        }
        Op::SetAttribute { .. } => fitting!(quick, replace_field, handler!(Wide, set_attribute)),
        _ => return None,
    })
}

#[inline(always)]
fn field(it: &mut Operands<impl Form>) -> Option<Then> {
    it.spend(1);
    let Value::Instance(instance) = it.a() else { return None };
    let fields = instance.fields.try_borrow().ok()?;
    let found = &fields.get(it.world.findings.place(&fields, it.quick.name())?)?.1;
    if let Some(number) = Numeric::of(found) {
        drop(fields);
        return it.put_numeric(number);
    }
    let value = found.clone();
    drop(fields);
    it.put(value)
}

/// The new value is in the result's place. A name that is a field is no property.
#[inline(always)]
fn replace_field(it: &mut Operands<impl Form>) -> Option<Then> {
    let (Value::Instance(instance), new) = (it.a(), it.get(it.quick.to)) else { return None };
    let mut fields = instance.fields.try_borrow_mut().ok().filter(|fields| fields.len() <= FEW_FIELDS)?;
    let place = it.world.findings.place(&fields, it.quick.name())?;
    let old = &mut fields.get_mut(place)?.1;
    if old.set_if_alike(new).is_some() {
        return Some(Then::Next);
    }
    (!new.is_nothing() && (!new.may_nest() || Cycles::is_suspect(instance))).then_some(())?;
    let replaced = std::mem::replace(old, new.clone());
    drop(fields);
    it.drop_later(replaced)
}

/// One of a class or a module that is not computed.
#[inline(always)]
fn class_attribute(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(2);
    if let Some(variable) = it.world.module_variable(it.a(), it.quick.name()) {
        return it.put(variable.clone());
    }
    let (class, would_bind) = it.world.owner_of(it.a(), it.quick.name())?;
    let found =
        class.with_attribute(it.quick.name(), |found| found.as_other().is_none().then(|| found.clone()))?;
    if would_bind && matches!(found, Value::Function(_) | Value::Native(_)) {
        it.afford()?;
        return it.put(Other::Bound(it.a().clone(), found));
    }
    it.put(found)
}

/// The new value is in the result's place.
#[inline(always)]
fn set_attribute(it: &mut Operands<impl Form>) -> Option<Then> {
    let (of @ Value::Instance(instance), name) = (it.a(), it.quick.name()) else { return None };
    let is_special = || instance.class.with_attribute(name, |found| found.as_other().map(drop)).is_some();
    let (new, mut fields) = (it.get(it.quick.to), instance.fields.try_borrow_mut().ok()?);
    (fields.len() <= FEW_FIELDS && !new.is_nothing()).then_some(())?;
    let at = match it.world.findings.place(&fields, name) {
        Some(at) => at,
        None if instance.class.may_have(Hook::Property) && is_special() => return None,
        None => {
            instance.note_field(name);
            fields.push((name, Value::Nothing));
            fields.len() - 1
        }
    };
    match *new {
        Value::Number(number) => fields[at].1.set_number(number),
        Value::Integer(integer) => fields[at].1.set_integer(integer),
        _ => {
            it.world.cycles.suspect(of, new);
            fields[at].1.set(new.clone());
        }
    }
    drop(fields);
    it.spend(2);
    Some(Then::Next)
}
