//! Python's protocols: what attributes, items, operators, calls and iteration mean for each kind of object.

mod attributes;
mod classes;
pub mod comparison;
pub mod exceptions;
mod imports;
pub mod items;
mod iteration;
mod iterator;
pub mod operators;
pub mod repr;
pub mod sequences;

use std::rc::Rc;

use crate::ast;
use crate::ast::{Access, Builtin, Display, Logic, Math};
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::value::{Array, Dictionary, HeapObject, Text, Value};
use crate::runtime::vm::Machine;
use exceptions::{needed, type_error, unsupported};
use repr::type_name;

/// The arguments that are given by name.
pub type Named = Vec<(Text, Value)>;

pub fn string(value: &Value) -> Result<&Text> {
    if let Value::Text(text) = value { Ok(text) } else { Err(needed("a string", value)) }
}

/// Joins strings, within the limits.
pub fn joined(parts: &[Value], between: &str, meter: &mut Meter) -> Result {
    let (mut length, mut is_ascii) = (0, between.is_ascii());
    for part in parts {
        let part = string(part)?;
        (length, is_ascii) = (length + part.len() + between.len(), is_ascii && part.is_plain());
    }
    meter.reserve(length)?;
    meter.steps(10 + parts.len() + length / 8)?;
    Ok(Value::Text(Text::written(length.saturating_sub(between.len()), is_ascii, |text| {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 && !between.is_empty() {
                *text += between;
            }
            if let Value::Text(part) = part {
                *text += part;
            }
        }
    })))
}

impl Machine {
    pub fn apply_to_objects(&mut self, builtin: Builtin, inputs: &[Value]) -> Result {
        match (builtin, inputs) {
            (Builtin::Operator(operator), [a, b]) => self.binary(operator, a, b),
            (Builtin::Math(operation @ (Math::Negate | Math::Plus | Math::BitNot)), [a]) => {
                self.prefix(operation, a)
            }
            (Builtin::Logic(Logic::Not), [a]) => Ok((!self.truth(a)?).into()),
            (Builtin::Text(ast::Text::Join), _) => joined(inputs, "", &mut self.world.meter),
            (Builtin::Display(display), _) => self.display(display, inputs.to_vec()),
            (Builtin::Access(access), _) => self.access(access, inputs),
            _ => Err(unsupported("this operation")),
        }
    }

    fn access(&mut self, access: Access, inputs: &[Value]) -> Result {
        match (access, inputs) {
            (Access::Item, [of, index]) => self.item(of, index),
            (Access::Item, [of, start, stop, step]) => self.slice(of, [start, stop, step]),
            (Access::Delete, [Value::Bool(true), of, name]) => self.delete_attribute(of, string(name)?),
            (Access::Delete, [_, of, index]) => self.delete_item(of, index),

            (Access::Keyword, _) => Ok(Value::tuple(inputs)),
            (Access::Spread, [list, many]) => self.extend(list, many).map(|()| list.clone()),
            (Access::SpreadNamed, [list, Value::Dictionary(many)]) if !many.is_set => {
                self.world.meter.afford_items(12 * many.len())?;
                let list = list.as_items().map_or_else(|| Array::filled(many.len(), |_| ()), Rc::clone);
                for (key, value) in many.entries.borrow().iter() {
                    list.push(Value::pair(key.value.clone(), value.clone()));
                }
                Ok(Value::Array(list))
            }
            (Access::SpreadNamed, [_, other]) => {
                Err(type_error(format!("`**` needs a dictionary, not `{}`", type_name(other))))
            }
            (Access::Class, [name, Value::Function(body), bases @ ..]) => {
                self.define_class(string(name)?, body, bases)
            }
            (Access::Matches, [exception, classes]) => self.is_instance(exception, classes).map(Value::from),
            (Access::Raise, [exception]) => Err(self.raise(exception)?),

            (Access::ImportAll, [module, into]) => self.import_all(module, string(into)?),
            (Access::Format, [value, conversion, format]) => {
                self.field(value, string(conversion)?, string(format)?)
            }
            _ => Err(unsupported("this operation")),
        }
    }

    pub fn display(&mut self, display: Display, mut items: Vec<Value>) -> Result {
        self.world.meter.steps(20 + items.len())?;
        Ok(match display {
            Display::List => Value::array(items),
            Display::Tuple => Value::tuple(items),
            Display::Set => self.set_of(&items)?,
            Display::Dictionary => {
                let (made, pairs) = (Dictionary::blank(false), Value::tuple(items));
                self.add_entries(&made, &pairs)?;
                pairs.discard();
                made
            }
            Display::Slice => HeapObject::Slice([0, 1, 2].map(|index| items[index].take())).into(),
        })
    }

    pub fn truth(&mut self, value: &Value) -> Result<bool> {
        if let Some(truth) = value.try_truth_fast() {
            return Ok(truth);
        }
        Ok(match value {
            Value::Instance(_) if self.special(value, "__bool__").is_some() => {
                matches!(self.call_special(value, "__bool__", &[])?, Some(Value::Bool(true)))
            }
            _ => self.length(value)?.is_none_or(|length| length > 0),
        })
    }
}
