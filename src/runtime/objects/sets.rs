//! Sets, and the order in which CPython goes through them.

use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::value::{Dictionary, Entries, Key, Value};

/// CPython's hash, where that is the same in every run: for whole numbers, and tuples of them.
fn hash(value: &Value) -> Option<u64> {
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

type Table<'a> = Vec<Option<(u64, &'a Value)>>;

/// Tries ten places in a row, and then jumps.
fn insert<'a>(table: &mut Table<'a>, entry: (u64, &'a Value)) {
    let mask = table.len() - 1;
    let (mut start, mut unused) = (entry.0 as usize & mask, entry.0);
    loop {
        let last = if start + 9 <= mask { start + 9 } else { start };
        if let Some(free) = table[start..=last].iter_mut().find(|place| place.is_none()) {
            return *free = Some(entry);
        }
        unused >>= 5;
        start = (start * 5 + 1).wrapping_add(unused as usize) & mask;
    }
}

/// In the order of a hash table to which they were added one by one.
pub(in crate::runtime) fn set_members(set: &Dictionary) -> Vec<Value> {
    let (entries, mut table): (_, Table) = (set.entries.borrow(), vec![None; 8]);
    for (count, Key { value, .. }) in (1_usize..).zip(entries.keys()) {
        let Some(hash) = hash(value) else { return entries.keys().map(|key| key.value.clone()).collect() };
        insert(&mut table, (hash, value));
        if count * 5 >= (table.len() - 1) * 3 {
            let size = (count * if count > 50_000 { 2 } else { 4 } + 1).next_power_of_two();
            for entry in std::mem::replace(&mut table, vec![None; size]).into_iter().flatten() {
                insert(&mut table, entry);
            }
        }
    }
    table.into_iter().flatten().map(|entry| entry.1.clone()).collect()
}

impl Machine<'_> {
    pub(in crate::runtime) fn set_of(&mut self, members: Vec<Value>) -> Result {
        self.afford_items(4 * members.len())?;
        let mut entries = Entries::default();
        for member in &members {
            entries.insert(self.key(member)?, Value::Null);
        }
        Ok(Dictionary::value(entries, true))
    }

    pub(super) fn combine_sets(
        &mut self,
        operator: Operator,
        a: &Dictionary,
        b: &Dictionary,
    ) -> Result<Option<Value>> {
        // Whether to keep what only the first has, what both have, and what only the second has.
        let (first, both, second) = match operator {
            Operator::BitOr => (true, true, true),
            Operator::BitAnd => (false, true, false),
            Operator::BitXor => (true, false, true),
            Operator::Subtract => (true, false, false),
            _ => return Ok(None),
        };
        self.afford_items(6 * (a.len() + b.len()))?;
        let (a, b) = (a.entries.borrow(), b.entries.borrow());
        let own = a.keys().filter(|key| if first == both || b.contains(key) { both } else { first });
        let keys: Vec<&Key> = own.chain(b.keys().filter(|key| second && !a.contains(key))).collect();
        let mut entries = Entries::with_capacity(keys.len());
        for key in keys {
            entries.push(key.clone(), Value::Null);
        }
        Ok(Some(Dictionary::value(entries, true)))
    }
}
