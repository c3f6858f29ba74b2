//! Arrays: Logo's, and the lists and tuples of languages with objects.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::pool::Pool;
use super::release::release;
use super::{CELL_BYTES, Value};
use crate::runtime::meter;

/// The memory of an array with room for up to this many items is used again.
const SMALL: usize = 12;

thread_local! {
    pub static SPARE: Pool<Array> = const { Pool::new() };
}

pub struct Array {
    pub items: RefCell<Vec<Value>>,
    /// The index of the first item.
    pub origin: i64,
    bytes: Cell<usize>,
}

impl Array {
    pub fn bytes_for(count: usize) -> usize {
        count.saturating_mul(size_of::<Value>()).saturating_add(2 * CELL_BYTES)
    }

    #[inline]
    pub fn new(items: Vec<Value>, origin: i64) -> Rc<Array> {
        if origin == 0
            && let Some(spare) = Pool::take(&SPARE)
        {
            spare.change(|old| *old = items);
            return spare;
        }
        let bytes = Array::bytes_for(items.capacity());
        meter::allocated(bytes);
        Rc::new(Array { items: RefCell::new(items), origin, bytes: bytes.into() })
    }

    /// Of the items that `fill` adds, which are `count`.
    #[inline(always)]
    pub fn filled(count: usize, fill: impl FnOnce(&mut Vec<Value>)) -> Rc<Array> {
        let array = Pool::take(&SPARE).unwrap_or_else(|| Array::new(Vec::with_capacity(count), 0));
        let mut items = array.items.borrow_mut();
        if items.capacity() < count {
            array.make_room(&mut items, count);
        }
        fill(&mut items);
        drop(items);
        array
    }

    pub fn followed_by(&self, more: &Array) -> Rc<Array> {
        Array::filled(
            self.len() + more.len(),
            #[inline(always)]
            |items| {
                Array::add_copies(items, self.items.borrow().iter());
                Array::add_copies(items, more.items.borrow().iter());
            },
        )
    }

    #[inline(always)]
    pub fn extend(&self, more: &Array) {
        let (mut items, more) = (self.items.borrow_mut(), more.items.borrow());
        if items.capacity() < items.len() + more.len() {
            self.make_room(&mut items, more.len());
        }
        Array::add_copies(&mut items, more.iter());
    }

    /// As `extend_from_slice` does, but without a call for each copy.
    #[inline(always)]
    #[expect(clippy::map_clone, reason = "only a closure can be told to be inline")]
    pub fn add_copies<'v>(items: &mut Vec<Value>, more: impl IntoIterator<Item = &'v Value>) {
        items.extend(more.into_iter().map(
            #[inline(always)]
            |original| original.clone(),
        ));
    }

    #[inline(never)]
    fn make_room(&self, items: &mut Vec<Value>, count: usize) {
        let needed = items.len() + count;
        if items.is_empty() && needed > SMALL {
            *items = Vec::new();
        }
        items.reserve_exact(if needed <= SMALL {
            needed.next_multiple_of(4) - items.len()
        } else {
            count.max(items.len())
        });
        meter::resized(&self.bytes, Array::bytes_for(items.capacity()));
    }

    #[inline(always)]
    pub fn push(&self, item: Value) {
        let mut items = self.items.borrow_mut();
        if items.len() == items.capacity() {
            self.make_room(&mut items, 1);
        }
        items.push(item);
    }

    /// Takes a register's value as its last item, if it has room for that.
    #[inline(always)]
    pub fn push_if_room(&self, register: &mut Value) -> Option<()> {
        let mut items = self.items.try_borrow_mut().ok()?;
        (items.len() < items.capacity()).then(
            #[inline(always)]
            || items.push(register.take_fresh()),
        )
    }

    pub fn insert(&self, at: usize, item: Value) {
        let mut items = self.items.borrow_mut();
        if items.len() == items.capacity() {
            self.make_room(&mut items, 1);
        }
        items.insert(at, item);
    }

    /// Drops it, and keeps its memory, but for room for many items.
    #[inline(always)]
    pub fn recycle(array: Rc<Array>) {
        let Ok(mut items) = array.items.try_borrow_mut() else { return };
        if Rc::strong_count(&array) == 1 && array.origin == 0 {
            // With its items above it in the pool, a tree is made again in the memory's own order.
            Pool::keep(&SPARE, array.clone());
            clear(&mut items);
            if items.capacity() > SMALL {
                *items = Vec::new();
                meter::resized(&array.bytes, Array::bytes_for(0));
            }
        }
    }

    pub fn copy(&self) -> Rc<Array> {
        Array::filled(self.len(), |copy| Array::add_copies(copy, &*self.items.borrow()))
    }

    pub fn value(items: Vec<Value>, origin: i64) -> Value {
        Value::Array(Array::new(items, origin))
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.items.borrow().len()
    }

    #[inline(always)]
    pub fn get(&self, position: usize) -> Option<Value> {
        Some(self.items.borrow().get(position)?.clone())
    }

    pub fn to_vec(&self) -> Vec<Value> {
        let mut items = Vec::with_capacity(self.len());
        Array::add_copies(&mut items, self.items.borrow().iter());
        items
    }

    /// The position in `items` of `index`.
    pub fn position(&self, index: i64) -> Option<usize> {
        usize::try_from(index.checked_sub(self.origin)?).ok().filter(|&at| at < self.len())
    }

    /// Lets `change` alter the items, and counts the memory that they then take.
    pub fn change<T>(&self, change: impl FnOnce(&mut Vec<Value>) -> T) -> T {
        let mut items = self.items.borrow_mut();
        let result = change(&mut items);
        meter::resized(&self.bytes, Array::bytes_for(items.capacity()));
        result
    }
}

impl Array {
    pub(super) fn empty(&self) {
        release(self.items.take());
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        meter::freed(self.bytes.get());
        clear(self.items.get_mut());
    }
}

#[inline(always)]
fn clear(items: &mut Vec<Value>) {
    let mut left = items.len();
    while let [.., a, b, c, d] = &items[..left]
        && a.is_plain() & b.is_plain() & c.is_plain() & d.is_plain()
    {
        left -= 4;
    }
    while left > 0 && items[left - 1].vacate() {
        left -= 1;
    }
    // Those take no freeing, and so need not be gone through again.
    std::mem::forget(items.drain(left..));
    if left > 0 {
        release(std::iter::from_fn(|| items.pop()));
    }
}
