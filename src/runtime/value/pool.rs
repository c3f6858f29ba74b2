//! Free lists, which keep small values' memory for the next ones. Most tuples, words and cells are short-lived.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::thread::LocalKey;

/// How many of each kind are kept at most.
const SIZE: usize = 1 << 16;

/// Nothing else holds what is in it. It has no destructor, which makes it faster to reach: each run drains it.
pub struct Pool<T>(ManuallyDrop<RefCell<Vec<Rc<T>>>>);

impl<T> Pool<T> {
    pub const fn new() -> Pool<T> {
        Pool(ManuallyDrop::new(RefCell::new(Vec::new())))
    }

    #[inline(always)]
    pub fn take(pool: &'static LocalKey<Self>) -> Option<Rc<T>> {
        pool.try_with(|pool| pool.0.try_borrow_mut().ok()?.pop()).ok()?
    }

    #[inline(always)]
    pub fn keep(pool: &'static LocalKey<Self>, spent: Rc<T>) {
        let spent = ManuallyDrop::new(spent);
        let _ = pool.try_with(
            #[inline(always)]
            |pool| {
                let mut kept = pool.0.borrow_mut();
                if kept.len() < kept.capacity() {
                    return kept.push(ManuallyDrop::into_inner(spent));
                }
                drop(kept);
                pool.grow(ManuallyDrop::into_inner(spent));
            },
        );
    }

    /// Keeps those that `next` gives, for as long as there is room. It must not use the pool itself.
    #[inline(always)]
    pub fn keep_all(pool: &'static LocalKey<Self>, mut next: impl FnMut() -> Option<Rc<T>>) {
        let _ = pool.try_with(|pool| {
            let mut kept = pool.0.borrow_mut();
            while kept.len() < SIZE
                && let Some(spent) = next()
            {
                kept.push(spent);
            }
        });
    }

    #[cold]
    fn grow(&self, spent: Rc<T>) {
        let mut kept = self.0.borrow_mut();
        if kept.len() < SIZE {
            kept.push(spent);
        }
    }

    /// Freeing one may keep others.
    pub fn drain(pool: &'static LocalKey<Self>) {
        while let Some(kept) = Some(pool.with(|pool| pool.0.take())).filter(|kept| kept.capacity() > 0) {
            drop(kept);
        }
    }
}
