//! Linked lists, which share their tails.

mod cache;

use std::cell::RefCell;
use std::mem::replace;
use std::rc::Rc;

use super::Value;
use super::pool::Pool;
use super::release::release;
use crate::runtime::meter;
use cache::ListCache;

/// What one item of a list takes.
pub const CELL_BYTES: usize = 64;

thread_local! {
    pub static SPARE: Pool<Cell> = const { Pool::new() };
}

#[derive(Clone, Default)]
pub struct List(pub Option<Rc<Cell>>);

pub struct Cell(RefCell<Link>);

#[derive(Default)]
struct Link {
    first: Value,
    rest: List,
    list_cache: Option<Box<ListCache>>,
}

impl List {
    pub const EMPTY: List = List(None);

    /// `items`, followed by `rest`.
    pub fn new(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>, rest: List) -> List {
        items.into_iter().rev().fold(rest, |rest, first| List::prepend(first, rest))
    }

    #[inline(always)]
    pub fn prepend(first: Value, rest: List) -> List {
        let cell = Pool::take(&SPARE).unwrap_or_else(Cell::blank);
        let mut link = cell.0.borrow_mut();
        // What a spare cell holds takes no freeing.
        std::mem::forget((replace(&mut link.first, first), replace(&mut link.rest, rest)));
        drop(link);
        List(Some(cell))
    }

    #[inline(always)]
    pub fn push_front(&mut self, first: Value) {
        let longer = List::prepend(first, std::mem::take(self));
        std::mem::forget(replace(self, longer));
    }

    /// Moves its cells to the front of another, one by one. No other list may share them.
    pub fn reverse_onto(&mut self, other: &mut List) {
        let (mut rest, mut reversed) = (self.0.take(), other.0.take());
        while let Some(cell) = rest {
            rest = replace(&mut cell.0.borrow_mut().rest.0, reversed);
            reversed = Some(cell);
        }
        other.0 = reversed;
    }

    /// Drops it, and keeps the memory of the cells that nothing else holds.
    #[inline(never)]
    pub fn recycle(mut self) {
        let mut nesting = Value::Nothing;
        loop {
            // Freeing an item that holds others may recycle further lists, and so waits until the pool is free.
            Pool::keep_all(&SPARE, || self.detach(&mut nesting));
            if nesting.is_nothing() {
                return;
            }
            release([nesting.take()]);
        }
    }

    /// Its first cell, emptied, if nothing else knows of that. An item that holds others goes to `nesting`, unless
    /// one is there already.
    #[inline(always)]
    fn detach(&mut self, nesting: &mut Value) -> Option<Rc<Cell>> {
        let link = Rc::get_mut(self.0.as_mut().filter(|_| nesting.is_nothing())?)?.0.get_mut();
        if let Some(list_cache) = &mut link.list_cache {
            nesting.set(list_cache.take_items());
            link.list_cache = None;
            if !nesting.is_nothing() {
                return None;
            }
        }
        if link.first.may_nest() {
            std::mem::swap(nesting, &mut link.first);
        }
        link.first.set(Value::Nothing);
        let rest = link.rest.0.take();
        replace(&mut self.0, rest)
    }

    #[inline(always)]
    pub fn is_shared(&self) -> bool {
        self.0.as_ref().is_none_or(|cell| Rc::strong_count(cell) > 1)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline(always)]
    pub fn first(&self) -> Option<Value> {
        Some(self.0.as_ref()?.0.borrow().first.clone())
    }

    #[inline(always)]
    pub fn rest(&self) -> Option<List> {
        let mut link = self.0.as_ref()?.0.borrow_mut();
        if let Some(list_cache) = &mut link.list_cache {
            list_cache.note_sharing();
        }
        Some(link.rest.clone())
    }

    /// What `look` makes of that. It must keep no part of it.
    #[inline(always)]
    pub fn with_rest<T>(&self, look: impl FnOnce(&List) -> T) -> Option<T> {
        Some(look(&self.0.as_ref()?.0.borrow().rest))
    }

    #[inline(always)]
    pub fn split(&self) -> Option<(Value, List)> {
        self.first().zip(self.rest())
    }

    /// Tells lists apart for as long as they are alive.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |cell| Rc::as_ptr(cell) as usize)
    }

    /// Changes the first cell in place, for every list that shares it.
    pub fn replace(&self, first: Value, rest: List) {
        if let Some(cell) = &self.0 {
            ListCache::outdate_all();
            drop(cell.0.replace(Link { first, rest, list_cache: None }));
        }
    }

    /// The items. A list can be made circular, so whoever walks one must count the steps.
    pub fn iter(&self) -> impl Iterator<Item = Value> + use<> {
        let mut rest = self.clone();
        std::iter::from_fn(move || {
            let first;
            (first, rest) = rest.0.as_ref().map(|cell| {
                let link = cell.0.borrow();
                (link.first.clone(), link.rest.clone())
            })?;
            Some(first)
        })
    }

    /// Copies of its first items.
    pub fn items(&self, most: usize) -> Vec<Value> {
        let (mut items, mut rest) = (Vec::with_capacity(most.min(8)), self.0.clone());
        while let Some(cell) = rest.filter(|_| items.len() < most) {
            let link = cell.0.borrow();
            items.push(link.first.clone());
            rest = link.rest.0.clone();
        }
        items
    }

    /// The list from each of its items on. They must not be kept.
    fn tails(&self) -> impl Iterator<Item = List> + use<> {
        let rest = |list: &List| list.0.as_ref()?.0.borrow().rest.0.clone().map(|rest| List(Some(rest)));
        std::iter::successors(Some(self.clone()).filter(|list| !list.is_empty()), rest)
    }
}

impl Cell {
    #[inline(never)]
    fn blank() -> Rc<Cell> {
        meter::allocated(CELL_BYTES);
        Rc::new(Cell(RefCell::default()))
    }
}

impl Cell {
    pub(super) fn empty(&self) {
        drop(self.0.take());
    }

    /// Its item and the rest of its list, unless it is being changed.
    pub(super) fn held(&self) -> Option<[Value; 2]> {
        self.0.try_borrow().ok().map(|link| [link.first.clone(), Value::List(link.rest.clone())])
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        meter::freed(CELL_BYTES);
        let link = self.0.get_mut();
        // They go first, as they may hold items too.
        if let Some(list_cache) = link.list_cache.take() {
            drop(list_cache);
        }
        if link.first.may_nest() {
            release([link.first.take()]);
        }
        // Each cell is cut off before it goes, so that a long list takes no recursion.
        let mut rest = link.rest.0.take();
        while let Some(mut cell) = rest.and_then(Rc::into_inner) {
            rest = cell.0.get_mut().rest.0.take();
        }
    }
}
