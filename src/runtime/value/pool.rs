//! Keeps a few small values' memory when they go, for the next ones. Most tuples and words are short-lived.

use std::cell::RefCell;
use std::rc::Rc;
use std::thread::LocalKey;

/// How many of each kind are kept.
const SIZE: usize = 128;

/// Nothing else holds what is in it.
pub(super) struct Pool<T>(RefCell<Vec<Rc<T>>>);

impl<T> Pool<T> {
    pub const fn new() -> Pool<T> {
        Pool(RefCell::new(Vec::new()))
    }

    #[inline(always)]
    pub fn take(pool: &'static LocalKey<Self>) -> Option<Rc<T>> {
        pool.try_with(|pool| pool.0.borrow_mut().pop()).ok()?
    }

    #[inline(always)]
    pub fn keep(pool: &'static LocalKey<Self>, spent: Rc<T>) {
        let _ = pool.try_with(
            #[inline(always)]
            |pool| {
                let mut kept = pool.0.borrow_mut();
                if kept.len() < SIZE {
                    kept.push(spent);
                }
            },
        );
    }

    pub fn drain(pool: &'static LocalKey<Self>) {
        pool.with(|pool| drop(pool.0.take()));
    }
}
