//! What the machine's operations mean where every value is an object. The meanings are Python's.

mod arithmetic;
mod attributes;
mod classes;
mod comparison;
mod exceptions;
mod format;
mod items;
mod iteration;
mod modules;
mod operators;
mod repr;
mod sets;
mod sort;

pub(super) use arithmetic::{Real, integer, on_wide, real, rounded, whole};
pub(super) use comparison::{comparing_method, evident_order};
pub(super) use exceptions::{exception, type_error, unsupported, value_error};
pub(super) use items::{Stride, range_length};
pub(super) use iteration::cursor;
pub(super) use repr::{float_repr, text_repr, type_name};
pub(super) use sets::set_members;

use super::fault::Result;
use super::machine::Machine;
use super::value::{Characters, Dictionary, Entries, Key, Other, Text, Value};
use crate::ast::{self, Access, Builtin, Display, Logic, Math};

/// The arguments that are given by name.
pub(super) type Named = Vec<(Text, Value)>;

pub(super) fn string(value: &Value) -> Result<&Text> {
    if let Value::Text(text) = value {
        Ok(text)
    } else {
        Err(type_error(format!("a string is needed here, not `{}`", type_name(value))))
    }
}

impl Machine<'_> {
    pub(super) fn apply_to_objects(&mut self, builtin: Builtin, inputs: &[Value]) -> Result {
        match (builtin, inputs) {
            (Builtin::Operator(operator), [a, b]) => self.binary(operator, a, b),
            (Builtin::Math(operation @ (Math::Negate | Math::Plus | Math::BitNot)), [a]) => {
                self.prefix(operation, a)
            }
            (Builtin::Logic(Logic::Not), [a]) => Ok((!self.truth(a)?).into()),
            (Builtin::Text(ast::Text::Join), _) => self.joined(inputs, ""),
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
                let pairs =
                    many.pairs().into_iter().map(|pair| Value::tuple(<[Value; 2]>::from(pair))).collect();
                self.extend(list, &Value::array(pairs)).map(|()| list.clone())
            }
            (Access::SpreadNamed, [_, other]) => {
                Err(type_error(format!("`**` needs a dictionary, not `{}`", type_name(other))))
            }
            (Access::Class, [name, Value::Function(body), bases @ ..]) => {
                self.define_class(string(name)?, body, bases)
            }
            (Access::Matches, [exception, classes]) => self.is_instance(exception, classes).map(Value::from),
            (Access::Raise, [exception]) => Err(self.raise(exception)?),
            (Access::Import, [name]) => self.import(string(name)?),
            (Access::ImportAll, [module, into]) => self.import_all(module, string(into)?),
            (Access::Format, [value, conversion, format]) => {
                self.field(value, string(conversion)?, string(format)?)
            }
            _ => Err(unsupported("this operation")),
        }
    }

    pub(super) fn display(&mut self, display: Display, mut items: Vec<Value>) -> Result {
        self.world.meter.steps(20 + items.len())?;
        Ok(match display {
            Display::List => Value::array(items),
            Display::Tuple => Value::tuple(items),
            Display::Set => self.set_of(items)?,
            Display::Dictionary => {
                self.afford_items(4 * items.len())?;
                let mut entries = Entries::with_capacity(items.len());
                for mut pair in items {
                    let [key, value] = self.pair_in(&pair)?;
                    entries.insert(self.key(&key)?, value);
                    pair.set(Value::Nothing);
                }
                Dictionary::value(entries, false)
            }
            Display::Slice => Other::Slice([0, 1, 2].map(|index| items[index].take())).into(),
        })
    }

    pub(super) fn key(&mut self, value: &Value) -> Result<Key> {
        self.world.meter.items(1 + value.as_items().map_or(0, |items| items.len()))?;
        Key::of(value).map_err(|part| match part {
            Value::Null => unsupported("a key with so many parts"),
            Value::Instance(_) => unsupported("an object with its own `__eq__` as a key"),
            part => type_error(format!("unhashable type: '{}'", type_name(&part))),
        })
    }

    #[inline]
    pub(super) fn entry(&mut self, dictionary: &Dictionary, key: &Value) -> Result<Option<Value>> {
        match Key::hash_if_small(key) {
            Some(hash) => Ok(dictionary.with_entry(hash, key, |found| found.cloned())),
            None => Ok(dictionary.get(&self.key(key)?)),
        }
    }

    pub(super) fn truth(&mut self, value: &Value) -> Result<bool> {
        if let Some(truth) = value.evident_truth() {
            return Ok(truth);
        }
        Ok(match value {
            Value::Instance(_) if self.special(value, "__bool__").is_some() => {
                matches!(self.call_special(value, "__bool__", &[])?, Some(Value::Bool(true)))
            }
            _ => self.length(value)?.is_none_or(|length| length > 0),
        })
    }

    /// Joins strings, within the limits.
    pub(super) fn joined(&mut self, parts: &[Value], between: &str) -> Result {
        let length = parts
            .iter()
            .try_fold(0, |length, part| string(part).map(|text| length + text.len() + between.len()))?;
        self.world.meter.reserve(length)?;
        self.world.meter.steps(10 + parts.len() + length / 8)?;
        let mut text = if length <= Characters::FEW {
            Characters::default()
        } else {
            Characters::Many(String::with_capacity(length))
        };
        for (index, part) in parts.iter().enumerate() {
            if index > 0 && !between.is_empty() {
                text += between;
            }
            text += &**string(part)?;
        }
        Ok(Value::text(text))
    }
}
