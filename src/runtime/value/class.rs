//! Python's classes and their instances.

use std::cell::Cell;
use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::heap_object::Counted;
use super::release::release;
use super::{HeapObject, Value};
use crate::ast::Name;
use crate::runtime::meter;
use crate::runtime::symbols::Slot;
use crate::source::Problem;

/// What an instance is taken to need, with its fields.
const INSTANCE_BYTES: usize = 288;

/// A new instance has room for at most so many fields.
const MOST_USUAL_FIELDS: usize = 12;

/// A class, or a module of the library.
pub struct Class {
    pub name: Name,
    /// The method resolution order, after the class itself.
    pub ancestors: Vec<Rc<Class>>,
    pub attributes: RefCell<FxHashMap<Slot, Value>>,
    /// Which of the library's classes it is, if it is one.
    pub built_in: Option<usize>,
    /// Whether it is the program's, and its instances start with nothing but what their initializer gives them.
    pub is_plain: bool,
    /// The hooks that one of its own attributes has been, as bits.
    hooks: Cell<u8>,
    /// How many fields its instances, or those of a subclass, have come to have.
    usual_fields: Cell<u8>,
    _counted: Counted,
}

/// An attribute of a class that takes part in what its instances otherwise do plainly.
#[derive(Clone, Copy)]
pub enum Hook {
    Property = 1,
    /// `__bool__` or `__len__`
    Truth = 2,
    /// `__eq__` or `__ne__`
    Equality = 4,
    /// `__hash__`, or `__eq__`, which takes the usual hash away.
    Hash = 8,
    Slots = 16,
}

impl Class {
    /// One without attributes, which will have about `size`.
    pub fn new(name: &str, ancestors: Vec<Rc<Class>>, size: usize) -> Class {
        Class {
            name: name.into(),
            _counted: Counted::new(ancestors.len() + size),
            ancestors,
            attributes: RefCell::default(),
            built_in: None,
            is_plain: false,
            hooks: Cell::new(0),
            usual_fields: Cell::new(0),
        }
    }

    /// The method resolution order: the class, and then its ancestors.
    pub fn mro(self: &Rc<Class>) -> impl Iterator<Item = &Rc<Class>> {
        std::iter::once(self).chain(&self.ancestors)
    }

    pub fn is_a(self: &Rc<Class>, other: &Rc<Class>) -> bool {
        self.mro().any(|each| Rc::ptr_eq(each, other))
    }

    /// What `look` makes of an attribute, its own or inherited.
    #[inline]
    pub fn with_attribute<T>(&self, name: Slot, look: impl FnOnce(&Value) -> Option<T>) -> Option<T> {
        let (mut class, mut ancestors) = (self, self.ancestors.iter());
        loop {
            if let Some(found) = class.attributes.borrow().get(&name) {
                return look(found);
            }
            class = ancestors.next()?;
        }
    }

    pub fn attribute(&self, name: Slot) -> Option<Value> {
        self.with_attribute(name, |found| Some(found.clone()))
    }

    /// An attribute of one of the classes that come `after` this one in its method resolution order.
    pub fn inherited(self: &Rc<Class>, after: &Value, name: Slot) -> Option<Value> {
        let mut later = self.mro().skip_while(|each| Rc::as_ptr(each) as usize != after.address()).skip(1);
        later.find_map(|class| class.attributes.borrow().get(&name).cloned())
    }

    #[inline]
    pub fn may_have(&self, hook: Hook) -> bool {
        // The last is `object`, which has none.
        let ancestors = self.ancestors.split_last().map_or(&[][..], |(_, others)| others);
        ancestors.iter().fold(self.hooks.get(), |hooks, each| hooks | each.hooks.get()) & hook as u8 != 0
    }

    pub fn set_attribute(&self, name: Slot, value: Value) {
        let hook = match (name, value.as_heap_object()) {
            (Slot::TRUTH | Slot::LENGTH, _) => Hook::Truth as u8,
            (Slot::EQUAL, _) => Hook::Equality as u8 | Hook::Hash as u8,
            (Slot::UNEQUAL, _) => Hook::Equality as u8,
            (Slot::HASH, _) => Hook::Hash as u8,
            (Slot::SLOTS, _) => Hook::Slots as u8,
            (_, Some(HeapObject::Property(..))) => Hook::Property as u8,
            _ => 0,
        };
        self.hooks.update(|hooks| hooks | hook);
        self.attributes.borrow_mut().insert(name, value);
    }

    /// Whether its instances are equal to themselves alone, and unequal to all else.
    #[inline]
    pub fn compares_by_identity(&self) -> bool {
        !self.may_have(Hook::Equality)
    }

    /// Whether any of its instances has been given a field.
    pub fn has_had_fields(&self) -> bool {
        self.usual_fields.get() > 0
    }

    pub(super) fn empty(&self) {
        release(self.attributes.take().into_values());
    }
}

impl Drop for Class {
    fn drop(&mut self) {
        self.empty();
    }
}

pub struct Instance {
    pub class: Rc<Class>,
    pub fields: RefCell<Vec<(Slot, Value)>>,
    /// A Bloom filter of the fields' names: for each, the bit of its slot's number.
    pub named: Cell<u64>,
    /// Which of the screen's turtles it is.
    pub turtle: Cell<Option<u32>>,
    /// Where an exception was first raised.
    pub origin: Cell<Option<Problem>>,
}

impl Instance {
    pub fn new(class: Rc<Class>) -> Rc<Instance> {
        meter::allocated(INSTANCE_BYTES);
        let fields = Vec::with_capacity(class.usual_fields.get().into()).into();
        Rc::new(Instance { class, fields, named: 0.into(), turtle: None.into(), origin: None.into() })
    }

    #[inline]
    pub fn has_field(&self, name: Slot) -> bool {
        self.named.get() >> (name.index() % 64) & 1 == 1
            && self.fields.borrow().iter().any(|field| field.0 == name)
    }

    /// Adds a field that it lacks, and says how many it then has.
    #[inline(always)]
    pub fn add_field(&self, name: Slot, value: Value) -> usize {
        self.named.update(|named| named | 1 << (name.index() % 64));
        let mut fields = self.fields.borrow_mut();
        if fields.len() == fields.capacity() {
            self.make_room(fields.len() + 1);
            fields.reserve(1);
        }
        // Where the list cannot need to grow, the field is built in place.
        assert!(fields.len() < fields.capacity());
        fields.push((name, value));
        fields.len()
    }

    /// Lets the next instances of its class start with room for so many fields.
    #[cold]
    fn make_room(&self, count: usize) {
        self.class.usual_fields.update(|usual| usual.max(count.min(MOST_USUAL_FIELDS) as u8));
        for ancestor in &self.class.ancestors {
            ancestor.usual_fields.update(|usual| usual.max(1));
        }
    }

    pub fn field(&self, name: Slot) -> Option<Value> {
        self.fields.borrow().iter().find(|field| field.0 == name).map(|field| field.1.clone())
    }

    pub fn set_field(&self, name: Slot, value: Value) {
        if let Some(field) = self.fields.borrow_mut().iter_mut().find(|field| field.0 == name) {
            return field.1.set(value);
        }
        self.add_field(name, value);
    }

    pub(super) fn empty(&self) {
        release(self.fields.take().into_iter().map(|field| field.1));
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        meter::freed(INSTANCE_BYTES);
        if self.fields.get_mut().iter().any(|field| field.1.may_nest()) {
            self.empty();
        }
    }
}
