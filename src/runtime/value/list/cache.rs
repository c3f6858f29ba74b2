//! Counts a list, finds its items and changes its end without walking it each time. The first cell remembers what
//! earlier walks found.

use std::rc::{Rc, Weak};

use super::{CELL_BYTES, Cell, Link, List};
use crate::runtime::fault::Result;
use crate::runtime::meter::{self, Meter};
use crate::runtime::value::Value;
use crate::runtime::value::release::release;

/// A walk of up to this many cells is faster than remembering it.
const SHORT_WALK: usize = 12;

/// The items are copied out once walking to them has cost so many times as much as reaching the one that is wanted.
const WALKS_BEFORE_COPYING: usize = 2;

/// So many times as many are then copied.
const REACH: usize = 4;

const BYTES: usize = 96;

thread_local! {
    /// Changes when a program changes a cell, which any number of lists may share.
    static EDITION: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

pub struct ListCache {
    edition: u64,
    /// A cell up to which no other list shares any.
    own_end: Weak<Cell>,
    /// The cells just before that one, in order. They are only kept for a list that has been shortened.
    before_end: Vec<Weak<Cell>>,
    length: Option<usize>,
    /// Some of the items, from the first on.
    items: Vec<Value>,
    /// How many cells were passed on the way to items that are not among those.
    walked: usize,
}

impl ListCache {
    #[inline(never)]
    fn new() -> Box<ListCache> {
        meter::allocated(BYTES);
        Box::new(ListCache {
            edition: EDITION.get(),
            own_end: Weak::new(),
            before_end: Vec::new(),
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
        self.before_end.clear();
    }

    fn set_items(&mut self, items: Vec<Value>) {
        meter::allocated(items.len() * size_of::<Value>());
        meter::freed(self.items.len() * size_of::<Value>());
        self.walked = 0;
        release(std::mem::replace(&mut self.items, items));
    }

    /// The items as an array, if any of them holds others. Otherwise they stay.
    pub fn take_items(&mut self) -> Value {
        if !self.items.iter().any(Value::may_nest) {
            return Value::Nothing;
        }
        meter::freed(self.items.len() * size_of::<Value>());
        Value::array(std::mem::take(&mut self.items))
    }

    /// Gives the cell that is to be the last.
    fn note_shrinking(&mut self) -> Option<Rc<Cell>> {
        let end = self.before_end.pop()?.upgrade()?;
        (self.own_end, self.length) = (Rc::downgrade(&end), self.length.map(|length| length - 1));
        if self.length.is_none_or(|length| length < self.items.len()) {
            meter::freed(self.items.pop().map_or(0, |_| size_of::<Value>()));
        }
        Some(end)
    }

    #[inline(always)]
    fn note_growth(&mut self, more: &List) {
        let is_one = more.0.as_ref().is_some_and(|cell| cell.0.borrow().rest.is_empty());
        if is_one && self.length == Some(self.items.len()) {
            meter::allocated(size_of::<Value>());
            self.items.extend(more.first());
        }
        self.length = self.length.filter(|_| is_one).map(|length| length + 1);
    }
}

impl Drop for ListCache {
    fn drop(&mut self) {
        meter::freed(BYTES);
        self.set_items(Vec::new());
    }
}

impl List {
    /// The item at `offset`, if that has been copied out.
    #[inline(always)]
    pub fn copied_item(&self, offset: usize) -> Option<Value> {
        let link = self.0.as_ref()?.0.try_borrow_mut().ok()?;
        link.list_cache.as_ref().filter(|known| known.is_current())?.items.get(offset).cloned()
    }

    /// The item at `offset`, if that can be found fast.
    #[inline(always)]
    pub fn try_item_fast(&self, offset: usize) -> Option<Value> {
        if offset <= SHORT_WALK { self.near_item(offset) } else { self.copied_item(offset) }
    }

    fn near_item(&self, offset: usize) -> Option<Value> {
        let link = self.0.as_ref()?.0.borrow();
        if offset == 0 { Some(link.first.clone()) } else { link.rest.near_item(offset - 1) }
    }

    pub fn item(&self, offset: usize, meter: &mut Meter) -> Result<Option<Value>> {
        let evident = self.try_item_fast(offset);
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
            let items = self.items(REACH * offset);
            meter.steps(2 * items.len())?;
            self.remember(|known| {
                known.length = known.length.or(Some(items.len()).filter(|&count| count < REACH * offset));
                known.set_items(items);
            });
        }
        Ok(self.tails().nth(offset).and_then(|tail| tail.first()))
    }

    /// The number of its items, if that can be found fast.
    #[inline(always)]
    pub fn try_count_fast(&self) -> Option<usize> {
        let Some(head) = self.0.as_ref().map(|head| head.0.borrow()) else { return Some(0) };
        let known =
            head.list_cache.as_ref().filter(|known| known.is_current()).and_then(|known| known.length);
        known.or_else(|| self.near_count(SHORT_WALK))
    }

    fn near_count(&self, most: usize) -> Option<usize> {
        let Some(cell) = &self.0 else { return Some(0) };
        Some(1 + cell.0.borrow().rest.near_count(most.checked_sub(1)?)?)
    }

    /// If it and the lists in it have at most so many cells and no arrays, how many fewer they have.
    pub fn lacks_arrays(&self, most: usize) -> Option<usize> {
        let Some(cell) = &self.0 else { return Some(most) };
        let (link, left) = (cell.0.borrow(), most.checked_sub(1)?);
        link.rest.lacks_arrays(match &link.first {
            Value::List(inner) => inner.lacks_arrays(left)?,
            item => (!item.may_nest()).then_some(left)?,
        })
    }

    /// Its items, if it has two.
    #[inline(always)]
    pub fn as_pair(&self) -> Option<(Value, Value)> {
        let link = self.0.as_ref()?.0.borrow();
        let last = link.rest.0.as_ref()?.0.borrow();
        last.rest.is_empty().then(|| (link.first.clone(), last.first.clone()))
    }

    /// `None` if it is circular.
    pub fn count(&self, meter: &mut Meter) -> Result<Option<usize>> {
        if let Some(count) = self.try_count_fast() {
            return Ok(Some(count));
        }
        let most = most_cells(meter);
        let count = self.tails().take(most + 1).count();
        meter.steps(count)?;
        let length = (count <= most).then_some(count);
        self.remember(|known| known.length = length);
        Ok(length)
    }

    /// Puts `more` after its end in place, if nothing else can see that.
    pub fn grow(&self, more: List, meter: &mut Meter) -> Result<bool> {
        let Err(more) = self.grow_by_one(more) else { return Ok(true) };
        let Some(end) = self.own_to_end(false, meter)? else { return Ok(false) };
        self.remember(|known| known.note_growth(&more));
        let is_new = !more.is_shared() && more.near_count(1).is_some();
        end.0.borrow_mut().rest = more;
        if is_new {
            self.own_to_end(false, meter)?;
        }
        Ok(true)
    }

    /// The usual case of `grow`, in which its last cell is known and `more` is a new one. Otherwise that is given back.
    #[inline(always)]
    fn grow_by_one(&self, more: List) -> std::result::Result<(), List> {
        let (Some(head), Some(cell), false) = (&self.0, &more.0, self.is_shared() || more.is_shared()) else {
            return Err(more);
        };
        let mut link = head.0.borrow_mut();
        let Some(known) =
            link.list_cache.as_mut().filter(|known| known.is_current() && known.before_end.is_empty())
        else {
            return Err(more);
        };
        let Some(end) = known.own_end.upgrade() else { return Err(more) };
        let is_new = matches!(&*cell.0.borrow(), Link { rest: List(None), list_cache: None, .. });
        let Some(mut end) = end.0.try_borrow_mut().ok().filter(|end| is_new && end.rest.is_empty()) else {
            return Err(more);
        };
        known.own_end = Rc::downgrade(cell);
        known.note_growth(&more);
        end.rest = more;
        Ok(())
    }

    /// As `grow` adds, this drops its last item, unless that is the only one.
    pub fn shrink(&self, meter: &mut Meter) -> Result<bool> {
        if self.own_to_end(true, meter)?.is_none() {
            return Ok(false);
        }
        let end = self.remember(ListCache::note_shrinking).flatten();
        Ok(end.map(|end| std::mem::take(&mut end.0.borrow_mut().rest)).is_some())
    }

    /// Copies the cells that another list shares, and gives the last one. `None` if something else holds the first.
    fn own_to_end(&self, keeps_way: bool, meter: &mut Meter) -> Result<Option<Rc<Cell>>> {
        let Some(head) = self.0.as_ref().filter(|head| Rc::strong_count(head) == 1) else { return Ok(None) };
        let (end, mut way) = self
            .remember(|known| (known.own_end.upgrade(), std::mem::take(&mut known.before_end)))
            .unwrap_or_default();
        let mut end = end.filter(|_| !keeps_way || !way.is_empty()).unwrap_or_else(|| head.clone());
        let keeps_way = keeps_way || !way.is_empty();
        for _ in 0..most_cells(meter) {
            let Some(next) = end.own_next(meter)? else {
                self.remember(|known| (known.own_end, known.before_end) = (Rc::downgrade(&end), way));
                return Ok(Some(end));
            };
            way.extend(keeps_way.then(|| Rc::downgrade(&end)));
            end = next;
        }
        Ok(None)
    }

    /// Drops its first item, if it has one. The next cell takes over what the first knew, so that a queue stays fast.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<()> {
        let known = if self.is_shared() { None } else { self.0.as_ref()?.0.borrow_mut().list_cache.take() };
        let rest = self.rest()?;
        let passed = std::mem::replace(self, rest);
        if !passed.is_shared() {
            passed.recycle();
        }
        if let Some(known) = known {
            self.inherit(known);
        }
        Some(())
    }

    #[inline(never)]
    fn inherit(&self, mut known: Box<ListCache>) {
        if let Some(head) = self.0.as_ref().filter(|_| !self.is_shared()) {
            known.length = known.length.map(|length| length - 1);
            known.set_items(Vec::new());
            head.0.borrow_mut().list_cache = Some(known);
        }
    }

    #[inline(always)]
    fn remember<T>(&self, note: impl FnOnce(&mut ListCache) -> T) -> Option<T> {
        Some(note(match &mut self.0.as_ref()?.0.borrow_mut().list_cache {
            Some(known) if known.is_current() => known,
            other => other.insert(ListCache::new()),
        }))
    }
}

impl Cell {
    /// The next cell, which is first copied if another list shares it.
    #[inline(always)]
    fn own_next(&self, meter: &mut Meter) -> Result<Option<Rc<Cell>>> {
        let mut link = self.0.borrow_mut();
        if link.rest.is_empty() {
            return Ok(None);
        }
        if link.rest.is_shared()
            && let Some((first, rest)) = link.rest.split()
        {
            meter.items(1)?;
            meter.reserve(0)?;
            link.rest = List::prepend(first, rest);
        }
        meter.steps(1)?;
        let forget = |next: &Rc<Cell>| next.0.borrow_mut().list_cache.take().map_or((), drop);
        Ok(link.rest.0.clone().inspect(forget))
    }
}

/// No list that ends has more.
fn most_cells(meter: &Meter) -> usize {
    meter.used() as usize / CELL_BYTES
}
