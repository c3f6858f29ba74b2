//! Holds a property list. Many serve as arrays, so names that are small whole numbers need no search.

use rustc_hash::FxHashMap;

use crate::ast::small_natural;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Text, Value};

/// Those of a program, by the slots of their names.
#[derive(Default)]
pub struct PropertyLists(Vec<Option<Box<PropertyList>>>);

impl PropertyLists {
    pub fn get(&self, slot: Slot) -> Option<&PropertyList> {
        self.0.get(slot.index())?.as_deref()
    }

    #[inline(always)]
    pub fn get_mut(&mut self, slot: Slot) -> Option<&mut PropertyList> {
        self.0.get_mut(slot.index())?.as_deref_mut()
    }

    pub fn get_or_start(&mut self, slot: Slot) -> &mut PropertyList {
        self.0.resize_with(self.0.len().max(slot.index() + 1), || None);
        self.0[slot.index()].get_or_insert_default()
    }

    pub fn remove(&mut self, slot: Slot) {
        self.0.get_mut(slot.index()).map(Option::take);
    }
}

#[derive(Default)]
pub struct PropertyList {
    /// Those whose names have each of the lowest hashes.
    low: Vec<Vec<Property>>,
    /// The others, by their hashes.
    high: FxHashMap<u64, Vec<Property>>,
    len: usize,
    added: u64,
}

pub struct Property {
    pub name: Value,
    pub value: Value,
    /// How many had been added to its list when it was.
    number: u64,
}

impl Property {
    #[inline(always)]
    pub fn hash_of_number(number: f64) -> u64 {
        small_natural(number).map_or_else(|| (number + 0.0).to_bits().swap_bytes(), u64::from)
    }
}

impl PropertyList {
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Those whose names have this hash.
    #[inline(always)]
    pub fn alike(&mut self, hash: u64) -> &mut [Property] {
        let found = if hash < self.low.len() as u64 {
            self.low.get_mut(hash as usize)
        } else {
            self.high.get_mut(&hash)
        };
        found.map_or(&mut [], Vec::as_mut_slice)
    }

    /// The value of one that needs no search.
    #[inline(always)]
    pub fn numbered(&mut self, number: f64) -> Option<&mut Value> {
        let Property { name, value, .. } = self.low.get_mut(small_natural(number)? as usize)?.first_mut()?;
        matches!(*name, Value::Number(own) if own == number).then_some(value)
    }

    /// The value of one whose name is a number, or is short, is no number, and is spelt just so.
    #[inline(always)]
    pub fn evident(&mut self, name: &Value) -> Option<&mut Value> {
        let hash = match name {
            Value::Text(word) if word.len() <= Text::SHORT => word.caseless_hash().into(),
            Value::Number(number) => Property::hash_of_number(*number),
            _ => return None,
        };
        let property = self.alike(hash).first_mut()?;
        let is_it = match (&property.name, name) {
            (Value::Text(own), Value::Text(name)) => own.is_same(name) || own.as_bytes() == name.as_bytes(),
            (Value::Number(own), Value::Number(name)) => own == name,
            _ => false,
        };
        is_it.then_some(&mut property.value)
    }

    pub fn add(&mut self, hash: u64, name: Value, value: Value) {
        (self.len, self.added) = (self.len + 1, self.added + 1);
        // The low hashes reach about twice as far as there are properties.
        if hash <= 2 * self.len as u64 + 2 {
            self.low.extend(
                (self.low.len() as u64..=hash).map(|hash| self.high.remove(&hash).unwrap_or_default()),
            );
        }
        let alike = if hash < self.low.len() as u64 {
            &mut self.low[hash as usize]
        } else {
            self.high.entry(hash).or_default()
        };
        if alike.is_empty() {
            alike.reserve_exact(1);
        }
        alike.push(Property { name, value, number: self.added });
    }

    /// Removes the one at a place among those with this hash.
    pub fn remove(&mut self, hash: u64, at: usize) {
        self.len -= 1;
        if hash < self.low.len() as u64 {
            self.low[hash as usize].swap_remove(at);
        } else if let Some(mut alike) = self.high.remove(&hash) {
            alike.swap_remove(at);
            self.high.extend((!alike.is_empty()).then_some((hash, alike)));
        }
        // Listing the others would otherwise take as long as it did before.
        if self.low.len() > 8 * self.len + 64 {
            let low = (0..).zip(std::mem::take(&mut self.low));
            self.high.extend(low.filter(|(_, alike)| !alike.is_empty()));
        }
    }

    /// The newest first.
    pub fn all(&self) -> Vec<&Property> {
        let mut all: Vec<&Property> = self.low.iter().chain(self.high.values()).flatten().collect();
        all.sort_unstable_by_key(|property| std::cmp::Reverse(property.number));
        all
    }
}
