//! `dict`: how keys are hashed and found, and its methods. The hash table itself is `value::Dictionary`.

use std::borrow::Cow;
use std::rc::Rc;

use super::inherited;
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::native::{Native, done, native, plain};
use crate::runtime::python::or_null;
use crate::runtime::python::protocols::exceptions::{needed, type_error};
use crate::runtime::python::protocols::items::range_length;
use crate::runtime::python::protocols::repr::type_name;
use crate::runtime::symbols::Slot;
use crate::runtime::value::dictionary::{Key, TupleHasher};
use crate::runtime::value::{Class, Dictionary, Entries, HeapObject, Hook, Real, Value, View};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

pub static DICT: &[Native] = &[
    native("__new__(iterable? **?)", |m, a| m.filled_with(false, a)),
    CLEAR,
    COPY,
    native("fromkeys(iterable value?)", |m, a| {
        let (keys, made) = (m.members(&a[0])?, Dictionary::blank(false));
        keys.iter().try_for_each(|key| m.set_entry(&made, key, or_null(&a[1]))).map(|()| made)
    }),
    native("get(self key default?)", |m, a| {
        Ok(m.entry(dictionary(&a[0])?, &a[1])?.unwrap_or_else(|| or_null(&a[2])))
    })
    .fast_path(try_get_fast),
    plain("items(self)", |_, a| Ok(HeapObject::View(a[0].clone(), View::Items).into())),
    plain("keys(self)", |_, a| Ok(HeapObject::View(a[0].clone(), View::Keys).into())),
    plain("values(self)", |_, a| Ok(HeapObject::View(a[0].clone(), View::Values).into())),
    native("pop(self key default?)", |m, a| {
        let default = || Some(a[2].clone()).filter(|default| !default.is_nothing());
        m.remove_entry(dictionary(&a[0])?, &a[1])?.or_else(default).ok_or_else(|| m.missing_key(&a[1]))
    }),
    native("popitem(self)", |m, a| {
        let last = dictionary(&a[0])?.change(Entries::pop).map(|(key, value)| Value::pair(key, value));
        last.ok_or_else(|| m.missing_key(&Value::text("popitem(): dictionary is empty")))
    }),
    native("setdefault(self key default?)", |m, a| match m.entry(dictionary(&a[0])?, &a[1])? {
        Some(present) => Ok(present),
        None => m.set_entry(&a[0], &a[1], or_null(&a[2])).map(|()| or_null(&a[2])),
    }),
    native("update __init__(self other? **?)", |m, a| done(m.add_all(&a[0], &a[1..]))),
    native("__contains__(self key)", |m, a| m.contains(&a[0], &a[1]).map(Value::from)),
    inherited::LENGTH,
    inherited::GET,
    inherited::SET_ITEM,
    inherited::DELETE,
    inherited::ITERATE,
    inherited::REPR,
    inherited::EQUAL,
];

pub(super) const CLEAR: Native =
    plain("clear(self)", |_, a| done(dictionary(&a[0]).map(|it| it.change(std::mem::take))));
pub(super) const COPY: Native = plain("copy(self)", |w, a| copy(dictionary(&a[0])?, &mut w.meter));

pub fn dictionary(value: &Value) -> Result<&Dictionary> {
    if let Value::Dictionary(dictionary) = value {
        Ok(dictionary)
    } else {
        Err(needed("a dictionary", value))
    }
}

pub fn copy(original: &Dictionary, meter: &mut Meter) -> Result {
    meter.afford_items(3 * original.len()).map(|()| Value::Dictionary(original.copy()))
}

fn try_get_fast(_: &mut World, arguments: &[Value]) -> Option<Value> {
    let [Value::Dictionary(dictionary), key, default @ ..] = arguments else { return None };
    let hash = dictionary.try_hash_fast(key).filter(|_| default.len() < 2)?;
    Some(dictionary.with_entry(hash, key, |found| found.or(default.first()).cloned().unwrap_or(Value::Null)))
}

impl Machine {
    /// `hash(value)`
    pub fn hash(&mut self, value: &Value) -> Result<u64> {
        self.world.meter.steps(4 + value.as_large().map_or(0, |_| value.comparison_steps()))?;
        let unhashable = || type_error(format!("unhashable type: '{}'", type_name(value)));
        match (value, value.as_heap_object()) {
            (Value::Tuple(tuple) | Value::Vector(tuple), _) => {
                self.deeper(|machine| machine.hash_all(&tuple.to_vec()))
            }
            (Value::Array(_) | Value::Dictionary(_), _)
            | (_, Some(HeapObject::Slice(_) | HeapObject::View(..))) => Err(unhashable()),
            (Value::Instance(instance), _) if instance.class.may_have(Hook::Hash) => {
                // A class that defines equality and no hash has none, whatever it inherits.
                let decides = |class: &&Rc<Class>| {
                    [Slot::HASH, Slot::EQUAL].iter().any(|name| class.attributes.borrow().contains_key(name))
                };
                let Some(class) = instance.class.mro().find(decides) else {
                    return Ok(Key::scalar_hash(value));
                };
                let method = class.attributes.borrow().get(&Slot::HASH).and_then(Value::given).cloned();
                match self.call_on(&method.ok_or_else(unhashable)?, &[value])? {
                    Value::Integer(hash) if hash != -1 => Ok(hash as u64),
                    hash if Real::of(&hash).and_then(Real::exact).is_some() => Ok(Key::scalar_hash(&hash)),
                    _ => Err(type_error("__hash__ method should return an integer")),
                }
            }
            (_, Some(HeapObject::Bound(object, method))) => {
                Ok(Key::scalar_hash(object) ^ Key::scalar_hash(method))
            }
            (_, Some(&HeapObject::Range { start, stop, step })) => Ok(range_length(start, stop, step)),
            _ => Ok(Key::scalar_hash(value)),
        }
    }

    fn hash_all(&mut self, items: &[Value]) -> Result<u64> {
        let add = |hasher: TupleHasher, item| self.hash(item).map(|hash| hasher.with(hash));
        Ok(items.iter().try_fold(TupleHasher::EMPTY, add)?.finish(items.len()))
    }

    /// The hash of `key`, and the key by which the table will know it: its own that is equal, where a method says so.
    #[inline]
    fn locate<'k>(&mut self, dictionary: &Dictionary, key: &'k Value) -> Result<(u64, Cow<'k, Value>)> {
        self.world.meter.steps(8)?;
        if let Some(hash) = dictionary.try_hash_fast(key) {
            return Ok((hash, Cow::Borrowed(key)));
        }
        let hash = self.hash(key)?;
        let candidates = dictionary.entries.borrow().keys_with(hash);
        for candidate in candidates {
            if self.equal(&candidate, key)? {
                return Ok((hash, Cow::Owned(candidate)));
            }
        }
        Ok((hash, Cow::Borrowed(key)))
    }

    pub fn entry(&mut self, dictionary: &Dictionary, key: &Value) -> Result<Option<Value>> {
        self.locate(dictionary, key)
            .map(|(hash, key)| dictionary.with_entry(hash, &key, |found| found.cloned()))
    }

    pub fn set_entry(&mut self, of: &Value, key: &Value, value: Value) -> Result<()> {
        let dictionary = dictionary(of)?;
        let (hash, key) = self.locate(dictionary, key)?;
        dictionary.entries.borrow_mut().has_complex_keys |=
            key.may_nest() && Key::hash_if_small(&key).is_none();
        self.world.cycles.suspect(of, &key);
        self.world.cycles.suspect(of, &value);
        dictionary.set_entry(hash, &key, value);
        self.world.meter.reserve(0)
    }

    pub fn remove_entry(&mut self, dictionary: &Dictionary, key: &Value) -> Result<Option<Value>> {
        self.locate(dictionary, key)
            .map(|(hash, key)| dictionary.change(|entries| entries.remove(hash, &key)))
    }

    /// A dictionary of keys and values in turn.
    pub fn dictionary_of(&mut self, parts: &[Value]) -> Result {
        let made = Value::Dictionary(Dictionary::with_capacity(parts.len() / 2, false));
        parts
            .as_chunks()
            .0
            .iter()
            .try_for_each(|[key, value]| self.set_entry(&made, key, value.clone()))
            .map(|()| made)
    }

    /// Adds to a dictionary the entries of another, or pairs; or to a set, members.
    pub fn add_entries(&mut self, to: &Value, many: &Value) -> Result<()> {
        match (dictionary(to)?.is_set, &many.contents()) {
            (false, Value::Dictionary(other)) if !other.is_set => {
                other.pairs().into_iter().try_for_each(|(key, value)| self.set_entry(to, &key, value))
            }
            (false, _) => self.for_each(many, |machine, pair| {
                let [key, value] = machine.pair_in(&pair)?;
                machine.set_entry(to, &key, value)
            }),
            (true, _) => {
                self.members(many)?.iter().try_for_each(|member| self.set_entry(to, member, Value::Null))
            }
        }
    }

    pub(super) fn add_all(&mut self, to: &Value, sources: &[Value]) -> Result<()> {
        sources
            .iter()
            .filter(|source| !source.is_nothing())
            .try_for_each(|source| self.add_entries(to, source))
    }

    /// A new dictionary or set with the entries of all the sources.
    pub fn filled_with(&mut self, is_set: bool, sources: &[Value]) -> Result {
        let (made, others) = match sources {
            [Value::Dictionary(first), others @ ..] if first.is_set == is_set => {
                (copy(first, &mut self.world.meter)?, others)
            }
            _ => (Dictionary::blank(is_set), sources),
        };
        self.add_all(&made, others).map(|()| made)
    }

    pub fn have_equal_entries(&mut self, a: &Dictionary, b: &Dictionary) -> Result<bool> {
        if a.len() != b.len() {
            return Ok(false);
        }
        for (key, own) in a.pairs() {
            if !self.entry(b, &key)?.map_or(Ok(false), |other| self.equal(&own, &other))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
