//! Counts a list, finds its items and adds to its end without walking it each time. The first cell remembers what
//! earlier walks found.

use std::rc::{Rc, Weak};

use super::{CELL_BYTES, Cell, List};
use crate::runtime::fault::Result;
use crate::runtime::meter::{self, Meter};
use crate::runtime::value::Value;
use crate::runtime::value::release::release;

/// A walk of up to this many cells is quicker than remembering it.
const SHORT_WALK: usize = 12;

/// The items are copied out once walking to them has cost so many times as much as reaching the one that is wanted.
const WALKS_BEFORE_COPYING: usize = 6;

const BYTES: usize = 96;

thread_local! {
    /// Changes when a program changes a cell, which any number of lists may share.
    static EDITION: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

pub(super) struct Shortcuts {
    edition: u64,
    /// A cell up to which no other list shares any.
    own_end: Weak<Cell>,
    length: Option<usize>,
    /// Some of the items, from the first on.
    items: Vec<Value>,
    /// How many cells were passed on the way to items that are not among those.
    walked: usize,
}

impl Shortcuts {
    fn new() -> Box<Shortcuts> {
        meter::allocated(BYTES);
        Box::new(Shortcuts {
            edition: EDITION.get(),
            own_end: Weak::new(),
            length: None,
            items: Vec::new(),
            walked: 0,
        })
    }

    pub fn outdate_all() {
        EDITION.set(EDITION.get() + 1);
    }

    #[inline(always)]
    fn is_current(&self) -> bool {
        EDITION.try_with(|edition| edition.get() == self.edition) == Ok(true)
    }

    #[inline(never)]
    pub fn note_sharing(&mut self) {
        self.own_end = Weak::new();
    }

    fn set_items(&mut self, items: Vec<Value>) {
        meter::allocated(items.len() * size_of::<Value>());
        meter::freed(self.items.len() * size_of::<Value>());
        self.walked = 0;
        release(std::mem::replace(&mut self.items, items));
    }

    fn note_growth(&mut self, more: &List) {
        let only = more.first().filter(|_| more.tails().nth(1).is_none());
        if self.length == Some(self.items.len()) && only.is_some() {
            meter::allocated(size_of::<Value>());
            self.items.extend(only.clone());
        }
        self.length = only.and(self.length).map(|length| length + 1);
    }
}

impl Drop for Shortcuts {
    fn drop(&mut self) {
        meter::freed(BYTES);
        self.set_items(Vec::new());
    }
}

impl List {
    /// The item at `offset`, if that is quickly found.
    #[inline(always)]
    pub fn evident_item(&self, offset: usize) -> Option<Value> {
        let link = self.0.as_ref()?.0.borrow();
        match link
            .shortcuts
            .as_ref()
            .filter(|known| known.is_current())
            .and_then(|known| known.items.get(offset))
        {
            Some(item) => Some(item.clone()),
            None if offset == 0 => Some(link.first.clone()),
            None if offset <= SHORT_WALK => link.rest.near_item(offset - 1),
            None => None,
        }
    }

    fn near_item(&self, offset: usize) -> Option<Value> {
        let link = self.0.as_ref()?.0.borrow();
        if offset == 0 { Some(link.first.clone()) } else { link.rest.near_item(offset - 1) }
    }

    pub fn item(&self, offset: usize, meter: &mut Meter) -> Result<Option<Value>> {
        let evident = self.evident_item(offset);
        if evident.is_some() || offset <= SHORT_WALK || offset >= most_cells(meter) {
            return Ok(evident);
        }
        meter.steps(offset)?;
        let walked = self.remember(|known| {
            known.walked += offset;
            known.walked
        });
        // The copies must never be what takes a program to the memory limit.
        if walked > Some(WALKS_BEFORE_COPYING * offset) && meter.has_room(meter.used() as usize * 2) {
            let items: Vec<Value> = self.iter().take(2 * offset).collect();
            meter.steps(2 * items.len())?;
            self.remember(|known| {
                known.length = known.length.or(Some(items.len()).filter(|&count| count < 2 * offset));
                known.set_items(items);
            });
        }
        Ok(self.tails().nth(offset).and_then(|tail| tail.first()))
    }

    /// The number of its items, if that is quickly found.
    #[inline(always)]
    pub fn evident_count(&self) -> Option<usize> {
        let Some(head) = &self.0 else { return Some(0) };
        let known = head
            .0
            .borrow()
            .shortcuts
            .as_ref()
            .filter(|known| known.is_current())
            .and_then(|known| known.length);
        known.or_else(|| Some(self.tails().take(SHORT_WALK + 1).count()).filter(|&count| count <= SHORT_WALK))
    }

    /// `None` if it is circular.
    pub fn count(&self, meter: &mut Meter) -> Result<Option<usize>> {
        if let Some(count) = self.evident_count() {
            return Ok(Some(count));
        }
        let most = most_cells(meter);
        let count = self.tails().take(most + 1).count();
        meter.steps(count)?;
        let length = (count <= most).then_some(count);
        self.remember(|known| known.length = length);
        Ok(length)
    }

    /// Puts `more` after its end in place, if nothing else can see that. Cells that another list shares are copied.
    pub fn grow(&self, more: List, meter: &mut Meter) -> Result<bool> {
        let Some(head) = self.0.as_ref().filter(|head| Rc::strong_count(head) == 1) else { return Ok(false) };
        let mut end =
            self.remember(|known| known.own_end.upgrade()).flatten().unwrap_or_else(|| head.clone());
        for _ in 0..most_cells(meter) {
            let mut link = end.0.borrow_mut();
            if link.rest.is_shared()
                && let Some((first, rest)) = link.rest.split()
            {
                meter.items(1)?;
                meter.reserve(0)?;
                link.rest = List::prepend(first, rest);
            }
            let Some(next) = link.rest.0.clone() else {
                link.rest = more.clone();
                drop(link);
                self.remember(|known| {
                    known.own_end = Rc::downgrade(&end);
                    known.note_growth(&more);
                });
                return Ok(true);
            };
            drop(link);
            meter.steps(1)?;
            next.0.borrow_mut().shortcuts = None;
            end = next;
        }
        Ok(false)
    }

    /// Drops its first item, if it has one. The next cell takes over what the first knew, so that a queue stays quick.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<()> {
        let known = if self.is_shared() { None } else { self.0.as_ref()?.0.borrow_mut().shortcuts.take() };
        *self = self.rest()?;
        if let Some(known) = known {
            self.inherit(known);
        }
        Some(())
    }

    #[inline(never)]
    fn inherit(&self, mut known: Box<Shortcuts>) {
        if let Some(head) = self.0.as_ref().filter(|_| !self.is_shared()) {
            known.length = known.length.map(|length| length - 1);
            known.set_items(Vec::new());
            head.0.borrow_mut().shortcuts = Some(known);
        }
    }

    fn remember<T>(&self, note: impl FnOnce(&mut Shortcuts) -> T) -> Option<T> {
        let mut link = self.0.as_ref()?.0.borrow_mut();
        let mut known =
            link.shortcuts.take().filter(|known| known.is_current()).unwrap_or_else(Shortcuts::new);
        let result = note(&mut known);
        link.shortcuts = Some(known);
        Some(result)
    }
}

/// No list that ends has more.
fn most_cells(meter: &Meter) -> usize {
    meter.used() as usize / CELL_BYTES
}
