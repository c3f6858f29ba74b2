//! Sorts values stably by their keys.

use std::cmp::Ordering;
use std::mem::discriminant;

use super::evident_order;
use crate::ast::Operator;
use crate::runtime::fault::Result;
use crate::runtime::machine::Machine;
use crate::runtime::value::Value;

/// A key, and what it is the key of.
type Pair = (Value, Value);

impl Machine<'_> {
    pub(in crate::runtime) fn sort(&mut self, pairs: &mut Vec<Pair>) -> Result<()> {
        let Some((first, _)) = pairs.first() else { return Ok(()) };
        self.world.meter.reserve(pairs.len() * 3 * size_of::<Pair>())?;
        let ranked = pairs.iter().zip(0..).map(|((key, _), index)| Some((rank(key, first)?, index)));
        let Some(mut order) = ranked.collect::<Option<Vec<([u64; 2], usize)>>>() else {
            return self.merge_sort(pairs);
        };
        self.world.meter.steps(2 * pairs.len() * (1 + pairs.len().ilog2() as usize))?;
        let mut ties = 0;
        order.sort_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| {
                let (a, b) = (&pairs[a.1].0, &pairs[b.1].0);
                ties += usize::from(!a.is_plain());
                evident_order(a, b).unwrap_or(Ordering::Equal)
            })
        });
        self.world.meter.items(4 * ties)?;
        *pairs = order.into_iter().map(|(_, index)| std::mem::take(&mut pairs[index])).collect();
        Ok(())
    }

    /// Unlike the standard sort, it bears an order that fails or contradicts itself.
    fn merge_sort(&mut self, pairs: &mut [Pair]) -> Result<()> {
        if pairs.len() < 2 {
            return Ok(());
        }
        self.world.meter.steps(pairs.len())?;
        let middle = pairs.len() / 2;
        self.merge_sort(&mut pairs[..middle])?;
        self.merge_sort(&mut pairs[middle..])?;
        if !self.compare(Operator::Less, &pairs[middle].0, &pairs[middle - 1].0)? {
            return Ok(());
        }
        let mut left =
            pairs[..middle].iter_mut().map(std::mem::take).collect::<Vec<_>>().into_iter().peekable();
        let (mut next, mut right) = (0, middle);
        while let Some(first) = left.peek() {
            if right < pairs.len() && self.compare(Operator::Less, &pairs[right].0, &first.0)? {
                pairs.swap(next, right);
                right += 1;
            } else {
                pairs[next] = left.next().unwrap_or_default();
            }
            next += 1;
        }
        Ok(())
    }
}

/// Two numbers whose order is the keys' own, except that keys which differ may have the same. They spare fetching the keys
/// from memory. `None` unless the key has an evident order with any that is made like `model`.
fn rank(key: &Value, model: &Value) -> Option<[u64; 2]> {
    evident_order(key, key)?;
    let (Value::Tuple(key), Value::Tuple(model)) = (key, model) else { return rank_of_item(key, model) };
    let (items, models) = (key.items.borrow(), model.items.borrow());
    (items.len() == models.len()).then_some(())?;
    let mut ranks = [[0; 2]; 4];
    for (rank, (item, model)) in ranks.iter_mut().zip(items.iter().zip(&*models)) {
        *rank = rank_of_item(item, model)?;
    }
    Some(if matches!(items.first(), Some(Value::Text(_))) { ranks[0] } else { [ranks[0][0], ranks[1][0]] })
}

fn rank_of_item(item: &Value, model: &Value) -> Option<[u64; 2]> {
    const SIGN: u64 = 1 << 63;
    (discriminant(item) == discriminant(model)).then_some(())?;
    Some(match item {
        Value::Integer(integer) => [*integer as u64 ^ SIGN, 0],
        Value::Number(number) if *number < 0.0 => [!number.to_bits(), 0],
        Value::Number(number) => [number.to_bits() | SIGN, 0],
        Value::Text(text) => {
            let (mut start, length) = ([0; 16], text.len().min(16));
            start[..length].copy_from_slice(&text.as_bytes()[..length]);
            let start = u128::from_be_bytes(start);
            [(start >> 64) as u64, start as u64]
        }
        _ => return None,
    })
}
