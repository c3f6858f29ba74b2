//! Remembers where fields and methods were found, as most names are only ever asked of one class.

use std::cell::Cell;
use std::rc::Rc;

use super::symbols::Slot;
use super::value::{Class, Value};

/// How many of each are remembered.
const SIZE: usize = 256;

pub(super) struct Findings {
    /// By the lowest bits of a name's slot: its place among the fields of the last instance that had it.
    places: [Cell<u8>; SIZE],
    /// By a hash of the class and the name. Each is a function, the program's or the library's.
    methods: Box<[Option<Method>; SIZE]>,
    /// The lowest bits of those names' slots.
    names: [bool; SIZE],
}

struct Method {
    class: Rc<Class>,
    name: Slot,
    function: Value,
}

impl Default for Findings {
    fn default() -> Findings {
        Findings {
            places: [const { Cell::new(0) }; SIZE],
            methods: Box::new([const { None }; SIZE]),
            names: [false; SIZE],
        }
    }
}

impl Findings {
    /// Where the field of this name is.
    #[inline(always)]
    pub fn place(&self, fields: &[(Slot, Value)], name: Slot) -> Option<usize> {
        let last = &self.places[name.index() % SIZE];
        if fields.get(usize::from(last.get())).is_some_and(|field| field.0 == name) {
            return Some(last.get().into());
        }
        let place = fields.iter().position(|field| field.0 == name)?;
        last.set(place as u8);
        Some(place)
    }

    /// A class's attribute, its own or inherited, if that is a function.
    #[inline(always)]
    pub fn method(&mut self, class: &Rc<Class>, name: Slot) -> Option<&Value> {
        let known =
            &mut self.methods[((Rc::as_ptr(class) as usize >> 4).wrapping_mul(37) ^ name.index()) % SIZE];
        if !known.as_ref().is_some_and(|known| known.name == name && Rc::ptr_eq(&known.class, class)) {
            look_up(known, class, name)?;
            self.names[name.index() % SIZE] = true;
        }
        known.as_ref().map(|known| &known.function)
    }

    /// For when some class's attribute of this name is set or deleted.
    pub fn forget(&mut self, name: Slot) {
        if self.names[name.index() % SIZE] {
            for known in &mut *self.methods {
                known.take_if(|known| known.name.index() % SIZE == name.index() % SIZE);
            }
            self.names[name.index() % SIZE] = false;
        }
    }
}

#[inline(never)]
fn look_up(known: &mut Option<Method>, class: &Rc<Class>, name: Slot) -> Option<()> {
    let function = class.with_attribute(name, |found| {
        matches!(found, Value::Function(_) | Value::Native(_)).then(|| found.clone())
    })?;
    *known = Some(Method { class: class.clone(), name, function });
    Some(())
}
