//! Removes what would be drawn twice.

use std::collections::BTreeMap;

use super::Segment;
use crate::drawing::Point;

/// Segments lie on one line if their directions differ by no more radians than this, and their distances from
/// the origin by no more millimetres than `TOUCHING`.
const PARALLEL: f64 = 1e-6;
const TOUCHING: f64 = 1e-3;

/// Where directions are cut into a half turn: at an angle that no program favours.
const SEAM: Point = Point::new(0.838_670_567_945_424, 0.544_639_035_015_027 + 0.001);

/// How long the stroke of a dot is, as a plotter skips one of no length.
const DOT: f64 = 0.02;

/// A segment, and the number of the mark that it is part of.
pub(super) type Line = (Segment, usize);

/// Calls `visit` with each run of lines whose keys are no further than `gap` from their neighbours'.
fn clusters(lines: &[Line], key: impl Fn(Segment) -> f64, gap: f64, mut visit: impl FnMut(&mut [Line])) {
    let mut keyed: Vec<(f64, usize)> = lines.iter().map(|line| key(line.0)).zip(0..).collect();
    keyed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    for run in keyed.chunk_by(|a, b| b.0 - a.0 <= gap) {
        match run {
            [(_, only)] => visit(&mut [lines[*only]]),
            _ => visit(&mut run.iter().map(|&(_, index)| lines[index]).collect::<Vec<_>>()),
        }
    }
}

/// The same ink, in segments of which none runs along another. Where two did, the later mark's is left. Ends stay where
/// they were, as other segments meet there.
pub(super) fn once_each(all: Vec<Line>) -> Vec<Line> {
    let (mut dots, lines): (Vec<Line>, Vec<Line>) =
        all.into_iter().partition(|((from, to), _)| from.distance(*to) < TOUCHING);
    let near_dots = lines.iter().filter(|_| !dots.is_empty());
    let ends = rstar::RTree::bulk_load(
        near_dots
            .map(|((from, to), _)| rstar::primitives::Line::new([from.x, from.y], [to.x, to.y]))
            .collect(),
    );
    dots.retain(|((at, _), _)| ends.locate_within_distance([at.x, at.y], DOT * DOT).next().is_none());
    let forward =
        |((from, to), mark): Line| (if (to - from).dot(SEAM) < 0.0 { (to, from) } else { (from, to) }, mark);
    let dots = dots.into_iter().map(|((at, _), mark)| ((at, at + Point::new(DOT, 0.0)), mark));
    let (all, mut kept): (Vec<Line>, _) = (lines.into_iter().map(forward).chain(dots).collect(), Vec::new());
    let direction = |(from, to): Segment| SEAM.cross(to - from).atan2(SEAM.dot(to - from));
    clusters(&all, direction, PARALLEL, |parallel| {
        let ((from, to), _) = parallel[0];
        let along = (to - from) * from.distance(to).recip();
        if let [only] = parallel {
            return kept.push(*only);
        }
        clusters(parallel, |(from, _)| along.cross(from), TOUCHING, |line| topmost(line, along, &mut kept));
    });
    kept
}

/// For segments that lie on one line, in the direction `along`.
fn topmost(lines: &mut [Line], along: Point, kept: &mut Vec<Line>) {
    let place = |point: Point| (along.dot(point) / TOUCHING).round() as i64;
    // The stretches that are taken, by the place of their start.
    let mut taken: BTreeMap<i64, Segment> = BTreeMap::new();
    lines.sort_by_key(|line| std::cmp::Reverse(line.1));
    for &mut ((from, to), mark) in lines {
        let met: Vec<Segment> = taken
            .range(..=place(to))
            .rev()
            .map(|(_, &stretch)| stretch)
            .take_while(|stretch| place(stretch.1) >= place(from))
            .collect();
        let mut start = from;
        for &(end, next) in met.iter().rev().chain(&[(to, to)]) {
            kept.extend((place(end) > place(start)).then_some(((start, end), mark)));
            start = std::cmp::max_by_key(start, next, |&point| place(point));
            taken.remove(&place(end));
        }
        let first =
            met.last().map_or(from, |stretch| std::cmp::min_by_key(from, stretch.0, |&point| place(point)));
        taken.insert(place(first), (first, start));
    }
}
