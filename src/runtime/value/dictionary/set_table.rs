//! The hash table in which CPython would keep a set, as that decides the order of its members.

use crate::runtime::value::Value;

/// CPython's hash, where that is the same in every run: for whole numbers, and tuples of them.
#[inline(always)]
fn hash(value: &Value) -> Option<u64> {
    if let Value::Integer(small @ 0..0x1_0000_0000) = *value {
        Some(small as u64)
    } else {
        hash_of_any(value)
    }
}

fn hash_of_any(value: &Value) -> Option<u64> {
    const PRIMES: [u64; 3] =
        [11_400_714_785_074_694_791, 14_029_467_366_897_019_727, 2_870_177_450_012_600_261];
    match value {
        Value::Integer(-1) => Some(-2_i64 as u64),
        Value::Integer(integer) => Some((integer % ((1 << 61) - 1)) as u64),
        Value::Bool(truth) => Some((*truth).into()),
        Value::Number(number) if *number == *number as i64 as f64 => hash(&Value::Integer(*number as i64)),
        Value::Tuple(items) | Value::Vector(items) => {
            let mix = |sum: u64, item| {
                Some(
                    sum.wrapping_add(hash(item)?.wrapping_mul(PRIMES[1]))
                        .rotate_left(31)
                        .wrapping_mul(PRIMES[0]),
                )
            };
            Some(
                items
                    .items
                    .borrow()
                    .iter()
                    .try_fold(PRIMES[2], mix)?
                    .wrapping_add(items.len() as u64 ^ PRIMES[2] ^ 3_527_539),
            )
        }
        _ => None,
    }
}

#[derive(Clone)]
enum Cell {
    Unused,
    Vacated,
    Member(Value),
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
    pub fn of<'v>(mut members: impl Iterator<Item = &'v Value>) -> Option<SetTable> {
        let mut table = SetTable { cells: vec![Cell::Unused; 8], len: 0, filled: 0, finger: 0 };
        members.try_for_each(|member| table.add(member)).map(|()| table)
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
    pub fn add(&mut self, member: &Value) -> Option<()> {
        let mut vacated = None;
        let unused = self.search(hash(member)?, |at, cell| {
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
                let at = self.search(hash(member).unwrap_or(0), |_, cell| matches!(cell, Cell::Unused));
                self.cells[at] = cell;
            }
        }
        self.filled = self.len;
    }

    /// For the very value that was added.
    pub fn remove(&mut self, member: &Value) {
        let at = self.search(hash(member).unwrap_or(0), |_, cell| match cell {
            Cell::Member(own) => own.is_same(member),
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
            if let Cell::Member(member) = cell { Some(member) } else { None }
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
