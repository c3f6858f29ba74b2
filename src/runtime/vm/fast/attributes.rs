//! Handlers that get and set attributes. Each has an inline cache: it remembers the position at which it last found its field.

use super::operands::{Form, Numeric, Operands, Wide};
use super::{Handler, Then, Threaded};
use crate::runtime::bytecode::Op;
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::{Cycles, HeapObject, Hook, Value};

const GET: Handler = adapting!(|it| match it.a() {
    Value::Instance(instance) if instance.has_field(it.threaded.name()) => {
        let (expected, count) = (it.threaded.note(), instance.fields.borrow().len());
        it.threaded.find_field(&instance.fields.borrow());
        it.spend(count as i64 / 4);
        let handler = fitting!(it.threaded, field, GET);
        // At another place, even the same handler may succeed.
        if it.threaded.note() != expected {
            return it.adapt(handler).or(Some(Then::Again));
        }
        handler
    }
    Value::Instance(_) | Value::Class(_) => handler!(Wide, class_attribute, GET),
    _ => handler!(Wide, built_in_attribute, GET),
});

pub(super) fn handler(op: Op, threaded: &Threaded, symbols: &Symbols) -> Option<Handler> {
    Some(match op {
        Op::GetAttribute { .. } => GET,
        Op::SetAttribute { .. } if !symbols.name(threaded.name()).starts_with("__") => {
            fitting!(threaded, replace_field, handler!(Wide, add_field, handler!(Wide, set_field)))
        }
        _ => return None,
    })
}

impl Threaded {
    /// Inline cache: the field of its name, if that is at the place where it was last found.
    #[inline(always)]
    fn expected_field<'f>(&self, fields: &'f mut [(Slot, Value)]) -> Option<&'f mut Value> {
        let (name, value) = fields.get_mut(self.note() as usize)?;
        (*name == self.name()).then_some(value)
    }

    /// Whether there is one that it can expect from now on.
    #[inline(always)]
    fn find_field(&self, fields: &[(Slot, Value)]) -> Option<()> {
        let place = fields.iter().position(|field| field.0 == self.name())?;
        self.set_note(place as u32);
        Some(())
    }
}

#[inline(always)]
fn field(it: &mut Operands<impl Form>) -> Option<Then> {
    let Value::Instance(instance) = it.a() else { return None };
    let mut fields = instance.fields.try_borrow_mut().ok()?;
    let found = it.threaded.expected_field(&mut fields)?;
    if let Some(number) = Numeric::of(found) {
        drop(fields);
        return it.put_numeric(number);
    }
    let value = found.clone();
    drop(fields);
    it.put_copy(value)
}

/// One of a class, or of an instance's, that is not computed.
#[inline(always)]
fn class_attribute(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(2);
    let name = it.threaded.name();
    let (owner, attribute_cache) = it.with_attribute_cache(it.threaded.a);
    let found = match owner {
        Value::Class(class) => attribute_cache.attribute(class, name)?,
        Value::Instance(instance) if !instance.has_field(name) => {
            attribute_cache.attribute(&instance.class, name)?
        }
        _ => return None,
    };
    let found = found.as_heap_object().is_none().then(|| found.clone())?;
    if found.is_function() && matches!(owner, Value::Instance(_)) {
        bind(it, found)
    } else {
        it.put_copy(found)
    }
}

/// A module's variable, or a method of one of the library's classes.
#[inline(always)]
fn built_in_attribute(it: &mut Operands<Wide>) -> Option<Then> {
    it.spend(2);
    if let Some(variable) = it.world.module_variable(it.a(), it.threaded.name()) {
        return it.put(variable.clone());
    }
    let method = it.world.built_in_class_of(it.a())?.with_attribute(it.threaded.name(), Value::as_native)?;
    bind(it, Value::Native(method))
}

#[inline(never)]
fn bind(it: &mut Operands<Wide>, method: Value) -> Option<Then> {
    it.pay_for_value();
    it.put(HeapObject::Bound(it.a().clone(), method))
}

/// The new value is in the result's place, here and below. A name that is a field is no property.
#[inline(always)]
fn replace_field(it: &mut Operands<impl Form>) -> Option<Then> {
    let (Value::Instance(instance), new) = (it.a(), it.get(it.threaded.to)) else { return None };
    let mut fields = instance.fields.try_borrow_mut().ok()?;
    let old = it.threaded.expected_field(&mut fields)?;
    if old.set_if_alike(new).is_some() {
        return Some(Then::Next);
    }
    (!new.is_nothing() && (!new.may_nest() || Cycles::is_suspect(instance))).then_some(())?;
    let replaced = std::mem::replace(old, new.clone());
    drop(fields);
    it.drop_later(replaced)
}

#[inline(always)]
fn add_field(it: &mut Operands<Wide>) -> Option<Then> {
    let (of @ Value::Instance(instance), name) = (it.a(), it.threaded.name()) else { return None };
    let is_special =
        || instance.class.with_attribute(name, |found| found.as_heap_object().map(drop)).is_some();
    if instance.has_field(name)
        || instance.class.may_have(Hook::Slots)
        || instance.class.may_have(Hook::Property) && is_special()
    {
        return None;
    }
    let new = it.copy(it.threaded.to)?;
    it.world.cycles.suspect(of, &new);
    let count = instance.add_field(name, new);
    it.spend(2 + count as i64 / 4);
    Some(Then::Next)
}

#[inline(always)]
fn set_field(it: &mut Operands<Wide>) -> Option<Then> {
    let of @ Value::Instance(instance) = it.a() else { return None };
    let mut fields = instance.fields.try_borrow_mut().ok()?;
    it.threaded.find_field(&fields)?;
    let (new, count) = (it.copy(it.threaded.to)?, fields.len());
    it.world.cycles.suspect(of, &new);
    it.threaded.expected_field(&mut fields)?.set(new);
    drop(fields);
    it.spend(2 + count as i64 / 4);
    Some(Then::Next)
}
