//! Finds the phrases that recur in a sequence, by Larsson and Moffat's Re-Pair: the commonest pair of
//! neighbours becomes one symbol, again and again. Each round here takes several pairs that cannot overlap.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::Id;

/// This also bounds how deeply phrases nest.
const MOST_ROUNDS: usize = 100;

/// The shortened sequence. `join` gives the symbol for a pair.
pub(super) fn pair_up(mut items: Vec<Id>, mut join: impl FnMut(Id, Id) -> Id) -> Vec<Id> {
    for _ in 0..MOST_ROUNDS {
        let symbols: FxHashMap<[Id; 2], Id> =
            commonest(&items).into_iter().map(|[a, b]| ([a, b], join(a, b))).collect();
        if symbols.is_empty() {
            break;
        }
        let (mut shorter, mut rest) = (Vec::new(), &items[..]);
        while let Some(&first) = rest.first() {
            let joined = rest.first_chunk().and_then(|pair| symbols.get(pair));
            shorter.push(*joined.unwrap_or(&first));
            rest = &rest[1 + usize::from(joined.is_some())..];
        }
        items = shorter;
    }
    items
}

/// Pairs that recur, at least half as often as the commonest, and of which none ends as another starts.
fn commonest(items: &[Id]) -> Vec<[Id; 2]> {
    let mut counts: FxHashMap<[Id; 2], usize> = FxHashMap::default();
    for pair in items.windows(2) {
        *counts.entry([pair[0], pair[1]]).or_default() += 1;
    }
    let least = counts.values().max().map_or(0, |most| most / 2).max(2);
    let mut pairs: Vec<_> = counts.into_iter().filter(|&(_, count)| count >= least).collect();
    pairs.sort_unstable_by_key(|&(pair, count)| (Reverse(count), pair));
    let (mut starts, mut ends) = (FxHashSet::default(), FxHashSet::default());
    let is_free = |&[a, b]: &[Id; 2]| {
        let is_free = !ends.contains(&a) && !starts.contains(&b);
        starts.insert(a);
        ends.insert(b);
        is_free
    };
    pairs.into_iter().map(|(pair, _)| pair).filter(is_free).collect()
}
