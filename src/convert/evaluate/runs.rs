//! Finds equal runs of items quickly, by polynomial hashes of all prefixes.

use rustc_hash::FxHashMap;

use super::fold::Id;

/// A period is looked for where a run of this many items comes again, at this many of its next places.
const PROBES: [(usize, usize); 3] = [(1, 8), (12, 4), (200, 2)];

const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) struct Runs<'a> {
    pub items: &'a [Id],
    hashes: Vec<u64>,
    powers: Vec<u64>,
    /// For each probe and place, the next place where the same run starts, or 0.
    next: Vec<Vec<u32>>,
}

impl<'a> Runs<'a> {
    pub(super) fn new(items: &'a [Id]) -> Runs<'a> {
        let step = |hash: &mut u64, &id: &Id| {
            *hash = hash.wrapping_mul(BASE).wrapping_add(u64::from(id) + 1);
            Some(*hash)
        };
        let hashes = std::iter::once(0).chain(items.iter().scan(0, step)).collect();
        let powers = std::iter::successors(Some(1_u64), |power| Some(power.wrapping_mul(BASE)))
            .take(items.len() + 1)
            .collect();
        let mut runs = Runs { items, hashes, powers, next: Vec::new() };
        let mut recurs = vec![true; items.len()];
        for (length, _) in PROBES.into_iter().filter(|(length, _)| 2 * length <= items.len()) {
            let links = runs.links(length, &mut recurs);
            runs.next.push(links);
        }
        runs
    }

    /// A run `recurs` only where a shorter one does, and that is then narrowed to this length.
    fn links(&self, length: usize, recurs: &mut [bool]) -> Vec<u32> {
        let (mut next, mut seen) = (vec![0; self.items.len()], FxHashMap::default());
        // Single items are mostly few, and longer runs mostly all different.
        if length > 1 {
            self.sift(length, recurs);
        }
        for at in (0..=self.items.len() - length).rev() {
            if std::mem::take(&mut recurs[at])
                && let Some(later) = seen.insert(self.hash(at, length), at as u32)
            {
                (next[at], recurs[at], recurs[later as usize]) = (later, true, true);
            }
        }
        next
    }

    /// Rules out most of the runs that come only once, with a few bits for each, as a map of them all would be slow and
    /// large.
    fn sift(&self, length: usize, recurs: &mut [bool]) {
        let bits = (16 * self.items.len()).next_power_of_two().max(64);
        let (mut once, mut twice) = (vec![0_u64; bits / 64], vec![0_u64; bits / 64]);
        let place = |at| {
            let bit = (self.hash(at, length).wrapping_mul(BASE) >> (64 - bits.ilog2())) as usize;
            (bit / 64, 1 << (bit % 64))
        };
        let starts = 0..=self.items.len() - length;
        for (word, bit) in starts.clone().filter(|&at| recurs[at]).map(place) {
            twice[word] |= once[word] & bit;
            once[word] |= bit;
        }
        for at in starts {
            recurs[at] = recurs[at] && matches!(place(at), (word, bit) if twice[word] & bit != 0);
        }
    }

    fn hash(&self, at: usize, length: usize) -> u64 {
        self.hashes[at + length].wrapping_sub(self.hashes[at].wrapping_mul(self.powers[length]))
    }

    /// May be wrong in saying yes.
    pub(super) fn are_equal(&self, first: usize, second: usize, length: usize) -> bool {
        second + length <= self.items.len() && self.hash(first, length) == self.hash(second, length)
    }

    pub(super) fn periods(&self, at: usize) -> impl Iterator<Item = usize> {
        self.next.iter().zip(PROBES).flat_map(move |(next, (_, count))| {
            let following = |&place: &usize| Some(next[place] as usize).filter(|&next| next > 0);
            std::iter::successors(following(&at), following).take(count).map(move |place| place - at)
        })
    }
}
