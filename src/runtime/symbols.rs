//! The program's names, resolved to slots, and what each one stands for.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bytecode::Code;
use super::classic::property_lists::{PropertyList, PropertyLists};
use super::value::{Letters, Text, Value};
use crate::ast::{Category, Name, unmasked};

/// The index of a name. Its variable, its procedure and its property list share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

/// Variables of the machine's own, which are scoped like any other. No program can spell those with a null.
const RESERVED: [&str; 21] = [
    "\0round",
    "\0tested",
    "\0slots",
    "\0rests",
    "\0index",
    "caseignoredp",
    "printdepthlimit",
    "printwidthlimit",
    "fullprintp",
    "\0append",
    "\0contents",
    "\0first",
    "\0second",
    "\0rest",
    "\0init",
    "\0bool",
    "\0len",
    "\0eq",
    "\0ne",
    "\0hash",
    "\0fields",
];

impl Slot {
    pub const ROUND: Slot = Slot(0);
    pub const TESTED: Slot = Slot(1);
    /// A template's inputs after its first two, which have slots of their own.
    pub const FURTHER_INPUTS: Slot = Slot(2);
    pub const FURTHER_RESTS: Slot = Slot(3);
    pub const TEMPLATE_INDEX: Slot = Slot(4);
    pub const IGNORE_CASE: Slot = Slot(5);
    pub const PRINT_DEPTH: Slot = Slot(6);
    pub const PRINT_WIDTH: Slot = Slot(7);
    pub const PRINT_READABLY: Slot = Slot(8);
    /// This, and those from `INITIALIZER` on, are the names of attributes that the machine knows.
    pub const APPEND: Slot = Slot(9);
    /// The field that holds the list or the dictionary of an object whose class inherits from one.
    pub const CONTENTS: Slot = Slot(10);
    pub const FIRST_INPUT: Slot = Slot(11);
    pub const SECOND_INPUT: Slot = Slot(12);
    /// What is left of the first data that a template goes through.
    pub const FIRST_REST: Slot = Slot(13);
    pub const INITIALIZER: Slot = Slot(14);
    pub const TRUTH: Slot = Slot(15);
    pub const LENGTH: Slot = Slot(16);
    pub const EQUAL: Slot = Slot(17);
    pub const UNEQUAL: Slot = Slot(18);
    pub const HASH: Slot = Slot(19);
    pub const SLOTS: Slot = Slot(20);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Dynamic scope is by shallow binding: a variable's current value is always in its slot, and the
/// value that a local one hides waits on a stack.
#[derive(Default)]
pub struct Symbols {
    slots: FxHashMap<Name, Slot>,
    /// As first written.
    names: Vec<Name>,
    ignore_case: bool,
    recent: [Option<(&'static str, Slot)>; 31],
    /// The slots of the constants that are numbers.
    numbers: FxHashMap<(bool, u64), Slot>,
    /// The slots of the constants that are short texts, so that equal ones are mostly the same.
    texts: FxHashMap<Box<str>, Slot>,
    /// Some names, as texts.
    spellings: FxHashMap<Slot, Text>,
    /// For each call with arguments that are given by name, their names.
    pub keywords: Vec<Rc<[Slot]>>,
    pub letters: Letters,
    pub values: Vec<Value>,
    pub hidden: Vec<(Slot, Value)>,
    pub procedures: Vec<Option<Rc<Code>>>,
    /// Those that may be called already, though the run has not reached their definitions.
    pub hoisted: FxHashSet<Slot>,
    /// Whether the numerals in a list stay words. Only if some are spelt oddly, as `1.0` is, can that be
    /// told.
    pub numerals_are_words: bool,
    pub properties: PropertyLists,
    pub buried: FxHashSet<(Category, Slot)>,
    /// Changes whenever code that was compiled from data may have gone stale.
    pub epoch: u64,
}

impl Symbols {
    pub fn new(ignore_case: bool) -> Symbols {
        let mut symbols = Symbols { ignore_case, ..Symbols::default() };
        for name in RESERVED {
            symbols.intern(name);
        }
        let methods = [
            (Slot::APPEND, "append"),
            (Slot::INITIALIZER, "__init__"),
            (Slot::TRUTH, "__bool__"),
            (Slot::LENGTH, "__len__"),
            (Slot::EQUAL, "__eq__"),
            (Slot::UNEQUAL, "__ne__"),
            (Slot::HASH, "__hash__"),
            (Slot::SLOTS, "__slots__"),
        ];
        for (slot, name) in methods.into_iter().filter(|_| !ignore_case) {
            symbols.names[slot.index()] = name.into();
            symbols.slots.insert(name.into(), slot);
        }
        symbols
    }

    fn key<'a>(&self, name: &'a str) -> Cow<'a, str> {
        let is_folded =
            !self.ignore_case || name.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
        if is_folded { name.into() } else { unmasked(name).to_lowercase().into() }
    }

    pub fn find(&self, name: &str) -> Option<Slot> {
        self.slots.get(&*self.key(name)).copied()
    }

    pub fn intern(&mut self, name: &str) -> Slot {
        self.find(name).unwrap_or_else(|| {
            let slot = self.add(name.into(), Value::Nothing);
            self.slots.insert(self.key(name).into(), slot);
            slot
        })
    }

    /// Interns a name from our own source, which is mostly known by its address.
    #[inline]
    pub fn intern_static(&mut self, name: &'static str) -> Slot {
        let place = name.as_ptr() as usize % self.recent.len();
        match self.recent[place] {
            Some((known, slot)) if std::ptr::eq(known, name) => slot,
            _ => {
                let slot = self.intern(name);
                self.recent[place].insert((name, slot)).1
            }
        }
    }

    fn add(&mut self, name: Name, value: Value) -> Slot {
        self.names.push(name);
        self.values.push(value);
        self.procedures.push(None);
        Slot(self.names.len() as u32 - 1)
    }

    /// A slot that holds `value`, and that no program can name.
    pub fn constant(&mut self, value: Value) -> Slot {
        if let Value::Text(text) = &value
            && text.len() <= Text::SHORT
        {
            return self.texts.get(&**text).copied().unwrap_or_else(|| {
                let shared = text.parse().map_or_else(|_| value.clone(), |letter| self.letters.get(letter));
                let slot = self.add(self.names[0].clone(), shared);
                self.texts.insert((**text).into(), slot);
                slot
            });
        }
        let key = match value {
            Value::Number(number) => Some((false, number.to_bits())),
            Value::Integer(integer) => Some((true, integer as u64)),
            _ => None,
        };
        // Whole numbers end in zero bits, which would all hash alike.
        let key = key.map(|(is_integer, bits)| (is_integer, bits ^ bits >> 32));
        key.and_then(|key| self.numbers.get(&key).copied()).unwrap_or_else(|| {
            let slot = self.add(self.names[0].clone(), value);
            self.numbers.extend(key.map(|key| (key, slot)));
            slot
        })
    }

    /// Whether code that is made while the program runs may still give its numbers slots, which are never freed.
    pub fn has_few_numbers(&self) -> bool {
        self.numbers.len() < 1024
    }

    /// The value of a slot that holds a constant. Those all have the first slot's name.
    pub fn constant_at(&self, slot: Slot) -> Option<&Value> {
        (slot.0 > 0 && Name::ptr_eq(self.name(slot), &self.names[0])).then(|| self.value(slot))
    }

    /// Names with their values, the newest first.
    pub fn properties_of(&self, slot: Slot) -> Vec<(Value, Value)> {
        let all = self.properties.get(slot).into_iter().flat_map(PropertyList::all);
        all.map(|property| (property.name.clone(), property.value.clone())).collect()
    }

    /// The slot of a name, which the text then remembers.
    #[inline]
    pub fn find_text(&self, name: &Text) -> Option<Slot> {
        name.slot().or_else(|| self.find(name).inspect(|&slot| name.remember_slot(slot)))
    }

    /// A name as a text, which is the program's own constant if it has one.
    pub fn spelling(&mut self, slot: Slot) -> Text {
        let spell = || match self
            .texts
            .get(&*self.names[slot.index()])
            .map(|constant| &self.values[constant.index()])
        {
            Some(Value::Text(constant)) => constant.clone(),
            _ => Text::new(&*self.names[slot.index()]),
        };
        self.spellings.entry(slot).or_insert_with(spell).clone()
    }

    pub fn name(&self, slot: Slot) -> &Name {
        &self.names[slot.index()]
    }

    #[inline(always)]
    pub fn value(&self, slot: Slot) -> &Value {
        &self.values[slot.index()]
    }

    pub fn set(&mut self, slot: Slot, value: Value) {
        self.values[slot.index()].set(value);
    }

    pub fn procedure(&self, name: &str) -> Option<&Rc<Code>> {
        self.procedures[self.find(name)?.index()].as_ref()
    }

    pub fn define(&mut self, slot: Slot, code: Option<Rc<Code>>) {
        self.procedures[slot.index()] = code;
        self.hoisted.remove(&slot);
        self.epoch += 1;
    }

    pub fn has(&self, category: Category, slot: Slot) -> bool {
        match category {
            Category::Procedures => self.procedures[slot.index()].is_some() && !self.hoisted.contains(&slot),
            Category::Variables => !self.value(slot).is_nothing() && !self.name(slot).starts_with('\0'),
            Category::PropertyLists => self.properties.get(slot).is_some_and(|list| !list.is_empty()),
        }
    }

    pub fn all(&self, category: Category) -> impl Iterator<Item = Slot> {
        (0..self.names.len() as u32).map(Slot).filter(move |&slot| self.has(category, slot))
    }

    pub fn names_of(&self, category: Category) -> Vec<Name> {
        self.all(category).map(|slot| self.name(slot).clone()).collect()
    }

    /// Gives a variable a value, hiding its current one.
    #[inline(always)]
    pub fn bind(&mut self, slot: Slot, value: Value) {
        let hidden = std::mem::replace(&mut self.values[slot.index()], value);
        self.hidden.push((slot, hidden));
    }

    /// Like `bind`, with the value from a register that is not read again.
    #[inline(always)]
    pub fn bind_from(&mut self, slot: Slot, register: &mut Value) {
        let old = &mut self.values[slot.index()];
        match (&mut *old, &*register) {
            // Where the stack cannot need to grow, the entry is built in place.
            (Value::Number(old), &Value::Number(new)) if self.hidden.len() < self.hidden.capacity() => {
                self.hidden.push((slot, Value::Number(*old)));
                *old = new;
            }
            (Value::Nothing, &Value::Number(new)) if self.hidden.len() < self.hidden.capacity() => {
                self.hidden.push((slot, Value::Nothing));
                old.set_number(new);
            }
            _ => self.bind(slot, register.take_fresh()),
        }
    }

    /// Like `bind`, but hides nothing if the variable has been bound since the stack was `base` high.
    #[inline]
    pub fn rebind(&mut self, slot: Slot, value: Value, base: usize) {
        if self.hidden[base..].iter().any(|(bound, _)| *bound == slot) {
            self.set(slot, value);
        } else {
            self.bind(slot, value);
        }
    }

    /// Undoes the last binding of one variable, and leaves those made after it.
    pub fn unbind(&mut self, slot: Slot) {
        if let Some(position) = self.hidden.iter().rposition(|(bound, _)| *bound == slot) {
            let (_, value) = self.hidden.remove(position);
            self.set(slot, value);
        }
    }

    /// Undoes bindings until the stack is `height` high.
    #[inline(always)]
    pub fn unwind(&mut self, height: usize) {
        while let Some((slot, hidden)) = self.hidden.get_mut(height..).and_then(<[_]>::last_mut) {
            match (&mut self.values[slot.index()], hidden) {
                (Value::Number(current), Value::Number(hidden)) => *current = *hidden,
                (current @ Value::Number(_), Value::Nothing) => current.set(Value::Nothing),
                (current, hidden) => current.set(hidden.take()),
            }
            // What is left there is a number or nothing.
            std::mem::forget(self.hidden.pop());
        }
    }
}
