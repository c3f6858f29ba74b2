//! Linked lists, which share their tails.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::Value;
use super::release::release;
use crate::runtime::meter;

/// What one item of a list takes.
pub(in crate::runtime) const CELL_BYTES: usize = 64;

#[derive(Clone, Default)]
pub(in crate::runtime) struct List(Option<Rc<Cell>>);

pub(super) struct Cell(RefCell<Link>);

#[derive(Default)]
struct Link {
    first: Value,
    rest: List,
    /// The last cell, for as long as no other list is known to share any of those after this one.
    last: Weak<Cell>,
}

impl List {
    pub const EMPTY: List = List(None);

    /// `items`, followed by `rest`.
    pub fn new(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>, rest: List) -> List {
        items.into_iter().rev().fold(rest, |rest, first| List::prepend(first, rest))
    }

    /// `items` and then `last`, as a list that can [`grow`](List::grow).
    pub fn growing(items: Vec<Value>, last: Value) -> List {
        let end = List::prepend(last, List::EMPTY);
        let weak = end.0.as_ref().map(Rc::downgrade).unwrap_or_default();
        let list = List::new(items, end);
        list.0.iter().for_each(|cell| cell.0.borrow_mut().last = weak.clone());
        list
    }

    #[inline]
    pub fn prepend(first: Value, rest: List) -> List {
        meter::allocated(CELL_BYTES);
        List(Some(Rc::new(Cell(RefCell::new(Link { first, rest, last: Weak::new() })))))
    }

    /// Adds an item to the end in place, if nothing else can see that.
    pub fn grow(&self, item: &Value) -> bool {
        let is_other = !matches!(item, Value::List(list) if list.identity() == self.identity());
        let Some(head) = self.0.as_ref().filter(|head| Rc::strong_count(head) == 1 && is_other) else {
            return false;
        };
        let Some(last) = head.0.borrow().last.upgrade() else { return false };
        let end = List::prepend(item.clone(), List::EMPTY);
        head.0.borrow_mut().last = end.0.as_ref().map(Rc::downgrade).unwrap_or_default();
        last.0.borrow_mut().rest = end;
        true
    }

    #[inline(always)]
    pub(super) fn is_shared(&self) -> bool {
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
        link.last = Weak::new();
        Some(link.rest.clone())
    }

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
            drop(cell.0.replace(Link { first, rest, last: Weak::new() }));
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

    /// The list from each of its items on. Likewise, and they must not be kept.
    pub fn tails(&self) -> impl Iterator<Item = List> + use<> {
        let rest = |list: &List| list.0.as_ref()?.0.borrow().rest.0.clone().map(|rest| List(Some(rest)));
        std::iter::successors(Some(self.clone()).filter(|list| !list.is_empty()), rest)
    }

    pub(super) fn head(&self) -> Option<&Rc<Cell>> {
        self.0.as_ref()
    }
}

impl super::release::Container for Cell {
    fn empty(&self) {
        drop(self.0.take());
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        meter::freed(CELL_BYTES);
        let link = self.0.get_mut();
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
