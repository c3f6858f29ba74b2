//! The methods with which an instance of a subclass of `list` or `dict` answers, for the container that it holds.

use crate::runtime::python::native::{Native, done, native};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;

pub(super) const LENGTH: Native =
    native("__len__(self)", |m, a| Ok(Value::Integer(m.length(&a[0])?.unwrap_or(0))));
pub(super) const GET: Native = native("__getitem__(self key)", |m, a| m.item(&a[0], &a[1]));
pub(super) const SET_ITEM: Native =
    native("__setitem__(self key value)", |m, a| done(m.set_item(&a[0], &a[1], &a[2])));
pub(super) const DELETE: Native = native("__delitem__(self key)", |m, a| m.delete_item(&a[0], &a[1]));
pub(super) const ITERATE: Native = native("__iter__(self)", |m, a| m.iterator(&a[0]));
pub(super) const REPR: Native = native("__repr__(self)", |m, a| m.repr(&a[0]).map(Value::text));
pub(super) const EQUAL: Native = native("__eq__(self other)", |m, a| m.equal(&a[0], &a[1]).map(Value::from));

impl Value {
    /// The list or the dictionary that an instance of a subclass holds. Any other value is its own.
    pub fn contents(&self) -> Value {
        let held = if let Value::Instance(instance) = self { instance.field(Slot::CONTENTS) } else { None };
        held.unwrap_or_else(|| self.clone())
    }
}
