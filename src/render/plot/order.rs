//! Puts trails in an order, and turns them, so that the pen travels little while it is up.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Trail;
use crate::drawing::Point;

/// About how many exchanges are tried in one pass, and the most passes.
const TRIES: usize = 4_000_000;
const MOST_PASSES: usize = 12;

/// Of no more trails than this, every end is tried as the start.
const FEW: usize = 60;

/// In millimetres.
const WIDEST_BRIDGE: f64 = 0.2;

/// A trail's ends as it is drawn, and its index.
type Leg = (Point, Point, usize);

pub(super) fn travel(trails: &[Trail]) -> f64 {
    length(&legs(trails))
}

fn legs(trails: &[Trail]) -> Vec<Leg> {
    trails.iter().enumerate().map(|(index, trail)| (trail[0], trail[trail.len() - 1], index)).collect()
}

fn length(legs: &[Leg]) -> f64 {
    legs.windows(2).map(|pair| pair[0].1.distance(pair[1].0)).sum()
}

/// Improves the order in which they were found and those of nearest neighbours, and takes the best.
pub(super) fn ordered(mut trails: Vec<Trail>) -> Vec<Trail> {
    let found = legs(&trails);
    let ends = found.iter().filter(|_| found.len() <= FEW).flat_map(|leg| [leg.0, leg.1]);
    let orders = ends.chain([Point::ORIGIN]).map(|start| nearest_first(&found, start)).chain([found.clone()]);
    let best = orders.map(improved).min_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or_default();
    let take = |(start, _, index): Leg| {
        let mut trail = std::mem::take(&mut trails[index]);
        if trail[0] != start {
            trail.reverse();
        }
        trail
    };
    bridged(best.into_iter().map(take))
}

/// Keeps the pen down over gaps that its nib would close anyway, as where another colour crosses a line.
fn bridged(trails: impl Iterator<Item = Trail>) -> Vec<Trail> {
    let mut joined: Vec<Trail> = Vec::new();
    for trail in trails {
        match joined.last_mut() {
            Some(last) if last[last.len() - 1].distance(trail[0]) <= WIDEST_BRIDGE => last.extend(trail),
            _ => joined.push(trail),
        }
    }
    joined
}

fn nearest_first(legs: &[Leg], start: Point) -> Vec<Leg> {
    let end = |at: Point, index| GeomWithData::new([at.x, at.y], index);
    let mut ends =
        RTree::bulk_load(legs.iter().flat_map(|leg| [end(leg.0, leg.2), end(leg.1, leg.2)]).collect());
    let mut order: Vec<Leg> = Vec::new();
    while let Some(next) =
        ends.pop_nearest_neighbor(order.last().map_or([start.x, start.y], |leg| [leg.1.x, leg.1.y]))
    {
        let (a, b, index) = legs[next.data];
        let (start, finish) = if *next.geom() == [a.x, a.y] { (a, b) } else { (b, a) };
        ends.remove(&end(finish, index));
        order.push((start, finish, index));
    }
    order
}

/// Draws a stretch of the order backward wherever that shortens the way: 2-opt.
fn improved(mut legs: Vec<Leg>) -> Vec<Leg> {
    let (count, reach) = (legs.len(), TRIES / legs.len().max(1) + 8);
    for _ in 0..MOST_PASSES {
        let before = length(&legs);
        for (first, last) in
            (0..count).flat_map(|first| (first..count.min(first + reach)).map(move |last| (first, last)))
        {
            // One of the two new joints must be shorter than the old one at its place, which is quick to see.
            let is_nearer = |fixed: Point, new: Point, old: Point| {
                (new - fixed).dot(new - fixed) < (old - fixed).dot(old - fixed)
            };
            let (start, end) = (legs[first].0, legs[last].1);
            if !((first > 0 && is_nearer(legs[first - 1].1, end, start))
                || legs.get(last + 1).is_some_and(|next| is_nearer(next.0, start, end)))
            {
                continue;
            }
            let joints = |start: Point, end: Point| {
                first.checked_sub(1).map_or(0.0, |previous| legs[previous].1.distance(start))
                    + legs.get(last + 1).map_or(0.0, |next| next.0.distance(end))
            };
            if joints(end, start) + 1e-9 < joints(start, end) {
                legs[first..=last].reverse();
                for leg in &mut legs[first..=last] {
                    std::mem::swap(&mut leg.0, &mut leg.1);
                }
            }
        }
        if length(&legs) >= before {
            break;
        }
    }
    legs
}
