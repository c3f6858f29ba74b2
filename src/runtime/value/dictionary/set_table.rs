//! The hash table in which CPython would keep a set, as that decides the order of its members.

use super::Key;
use crate::runtime::value::{Hook, Real, Value};

/// Whether CPython gives it the same hash in every run, as it does to numbers and tuples of them.
fn has_lasting_hash(value: &Value) -> bool {
    match value {
        Value::Instance(instance) => instance.class.may_have(Hook::Hash),
        _ => {
            Real::of(value).is_some()
                || value.as_items().is_some_and(|tuple| tuple.items.borrow().iter().all(has_lasting_hash))
        }
    }
}

#[derive(Clone)]
enum Cell {
    Unused,
    Vacated,
    Member(Key),
}

pub struct SetTable {
    cells: Vec<Cell>,
    len: usize,
    /// How many cells are not unused.
    filled: usize,
    /// Where the search for the next member to pop starts.
    finger: usize,
}

impl SetTable {
    /// With the members added one by one. `None` if one of them has no lasting hash.
    pub fn of<'k>(members: impl Iterator<Item = &'k Key>) -> Option<SetTable> {
        SetTable::with_cells(8, members)
    }

    /// The table of a display of constants. CPython makes a frozen set of those, makes that again in its own order, and
    /// copies it to a table that is made to fit.
    pub fn of_constants<'k>(members: impl Iterator<Item = &'k Key>) -> Option<SetTable> {
        let frozen = SetTable::of(SetTable::of(members)?.members())?;
        let size = if frozen.len < 5 { 8 } else { (2 * frozen.len + 1).next_power_of_two() };
        if size == frozen.cells.len() { Some(frozen) } else { SetTable::with_cells(size, frozen.members()) }
    }

    fn with_cells<'k>(size: usize, mut members: impl Iterator<Item = &'k Key>) -> Option<SetTable> {
        let mut table = SetTable { cells: vec![Cell::Unused; size], len: 0, filled: 0, finger: 0 };
        members.try_for_each(|member| table.add(member)).map(|()| table)
    }

    pub fn members(&self) -> impl Iterator<Item = &Key> {
        self.cells.iter().filter_map(|cell| if let Cell::Member(member) = cell { Some(member) } else { None })
    }

    pub fn bytes(&self) -> usize {
        self.cells.len() * size_of::<Cell>()
    }

    /// Whether it would take long to go through for so few members.
    pub fn is_sparse(&self) -> bool {
        self.cells.len() > 64 * self.len + 1024
    }

    /// The first cell for a hash that `is_it`. It tries ten in a row, and then jumps.
    #[inline(always)]
    fn search(&self, hash: u64, mut is_it: impl FnMut(usize, &Cell) -> bool) -> usize {
        let mask = self.cells.len() - 1;
        let (mut start, mut unused) = (hash as usize & mask, hash);
        loop {
            let end = if start + 9 <= mask { start + 10 } else { start + 1 };
            if let Some(at) = (start..end).find(|&at| is_it(at, &self.cells[at])) {
                return at;
            }
            unused >>= 5;
            start = (start * 5 + 1).wrapping_add(unused as usize) & mask;
        }
    }

    /// For one that it does not have. `None` if that has no lasting hash.
    pub fn add(&mut self, member: &Key) -> Option<()> {
        has_lasting_hash(&member.value).then_some(())?;
        let mut vacated = None;
        let unused = self.search(member.hash, |at, cell| {
            vacated = if let Cell::Vacated = cell { Some(at) } else { vacated };
            matches!(cell, Cell::Unused)
        });
        self.cells[vacated.unwrap_or(unused)] = Cell::Member(member.clone());
        (self.len, self.filled) = (self.len + 1, self.filled + usize::from(vacated.is_none()));
        if self.filled * 5 >= (self.cells.len() - 1) * 3 {
            self.resize();
        }
        Some(())
    }

    /// What CPython does after it has removed several at once.
    pub fn tidy(&mut self) {
        if self.filled - self.len > (self.cells.len() - 1) / 4 {
            self.resize();
        }
    }

    fn resize(&mut self) {
        let size = (self.len * if self.len > 50_000 { 2 } else { 4 } + 1).next_power_of_two().max(8);
        for cell in std::mem::replace(&mut self.cells, vec![Cell::Unused; size]) {
            if let Cell::Member(member) = &cell {
                let at = self.search(member.hash, |_, cell| matches!(cell, Cell::Unused));
                self.cells[at] = cell;
            }
        }
        self.filled = self.len;
    }

    /// For the very value that was added.
    pub fn remove(&mut self, member: &Key) {
        let at = self.search(member.hash, |_, cell| match cell {
            Cell::Member(own) => own.value.is_same(&member.value),
            Cell::Vacated => false,
            Cell::Unused => true,
        });
        if let Cell::Member(_) = self.cells[at] {
            (self.cells[at], self.len) = (Cell::Vacated, self.len - 1);
        }
    }

    /// The next member from a position on, which is moved past it.
    #[inline]
    pub fn next(&self, position: &mut i64) -> Option<&Value> {
        self.cells.get(*position as usize..)?.iter().find_map(|cell| {
            *position += 1;
            if let Cell::Member(member) = cell { Some(&member.value) } else { None }
        })
    }

    /// The member to pop next, and how many cells were looked at.
    pub fn next_to_pop(&mut self) -> Option<(Value, usize)> {
        let start = self.finger & (self.cells.len() - 1);
        let from = |mut position| Some((self.next(&mut position)?.clone(), position as usize));
        let member;
        (member, self.finger) = from(start as i64).or_else(|| from(0))?;
        Some((member, self.finger.wrapping_sub(start) & (self.cells.len() - 1)))
    }
}
