//! A global method cache: remembers classes' attributes, so that finding one takes no search along the MRO.

use std::rc::Rc;

use crate::runtime::symbols::Slot;
use crate::runtime::value::{Class, Value};

/// How many are remembered.
const SIZE: usize = 256;

pub struct AttributeCache {
    /// By a hash of the class and the name.
    all: Box<[CachedLookup; SIZE]>,
    /// By the lowest bits of their slots.
    names: [Standing; SIZE],
}

#[derive(Default)]
struct CachedLookup {
    /// The class's address and the name, or zeros where this is not to be found again.
    key: (usize, u32),
    /// Keeps the address from being used again.
    _class: Option<Rc<Class>>,
    attribute: Value,
}

#[derive(Clone, Copy, Default)]
struct Standing {
    is_remembered: bool,
    /// Data that has changed once is likely to be a counter, which is not worth remembering.
    has_changed: bool,
}

impl Default for AttributeCache {
    fn default() -> AttributeCache {
        AttributeCache {
            all: Box::new(std::array::from_fn(|_| CachedLookup::default())),
            names: [Standing::default(); SIZE],
        }
    }
}

impl AttributeCache {
    /// A class's attribute, its own or inherited.
    #[inline(always)]
    pub fn attribute(&mut self, class: &Rc<Class>, name: Slot) -> Option<&Value> {
        let key = (Rc::as_ptr(class) as usize, name.0);
        let at = (key.0 >> 4 ^ name.index()) % SIZE;
        if self.all[at].key != key {
            self.look_up(at, class, name)?;
        }
        Some(&self.all[at].attribute)
    }

    #[cold]
    fn look_up(&mut self, at: usize, class: &Rc<Class>, name: Slot) -> Option<()> {
        let (attribute, standing) = (class.attribute(name)?, &mut self.names[name.index() % SIZE]);
        let is_kept =
            !standing.has_changed || attribute.as_heap_object().is_some() || attribute.is_function();
        standing.is_remembered |= is_kept;
        let key = if is_kept { (Rc::as_ptr(class) as usize, name.0) } else { (0, 0) };
        self.all[at] = CachedLookup { key, _class: Some(class.clone()), attribute };
        Some(())
    }

    /// For when some class's attribute of this name is set or deleted.
    pub fn forget(&mut self, name: Slot) {
        let standing = &mut self.names[name.index() % SIZE];
        if standing.is_remembered {
            *standing = Standing { is_remembered: false, has_changed: true };
            for lookup in self.all.iter_mut().filter(|it| it.key.1 as usize % SIZE == name.index() % SIZE) {
                lookup.key = (0, 0);
            }
        }
    }
}
