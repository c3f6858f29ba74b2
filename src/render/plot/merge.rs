//! Removes what would be drawn twice.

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

/// Calls `visit` with each run of segments whose keys are no further than `gap` from their neighbours'.
fn clusters(
    segments: &mut [Segment],
    key: impl Fn(&Segment) -> f64,
    gap: f64,
    visit: impl FnMut(&mut [Segment]),
) {
    segments.sort_by(|a, b| key(a).total_cmp(&key(b)));
    segments.chunk_by_mut(|a, b| key(b) - key(a) <= gap).for_each(visit);
}

/// The same ink, in segments of which none runs along another. Ends stay where they were, as other segments
/// meet there.
pub(super) fn once_each(segments: impl Iterator<Item = Segment>) -> Vec<Segment> {
    let (mut dots, lines): (Vec<Segment>, Vec<Segment>) =
        segments.partition(|(from, to)| from.distance(*to) < TOUCHING);
    let ends = rstar::RTree::bulk_load(
        lines
            .iter()
            .filter(|_| !dots.is_empty())
            .map(|(from, to)| rstar::primitives::Line::new([from.x, from.y], [to.x, to.y]))
            .collect(),
    );
    dots.retain(|(at, _)| ends.locate_within_distance([at.x, at.y], DOT * DOT).next().is_none());
    let forward = |(from, to): Segment| if (to - from).dot(SEAM) < 0.0 { (to, from) } else { (from, to) };
    let mut all: Vec<Segment> = lines
        .into_iter()
        .map(forward)
        .chain(dots.into_iter().map(|(at, _)| (at, at + Point::new(DOT, 0.0))))
        .collect();
    let mut kept = Vec::new();
    clusters(
        &mut all,
        |(from, to)| SEAM.cross(*to - *from).atan2(SEAM.dot(*to - *from)),
        PARALLEL,
        |parallel| {
            let along = (parallel[0].1 - parallel[0].0) * parallel[0].0.distance(parallel[0].1).recip();
            clusters(
                parallel,
                |(from, _)| along.cross(*from),
                TOUCHING,
                |line| {
                    line.sort_by(|a, b| along.dot(a.0).total_cmp(&along.dot(b.0)));
                    let mut reached = line[0].0;
                    for &(from, to) in &*line {
                        let start = if along.dot(from - reached) > 0.0 { from } else { reached };
                        if along.dot(to - start) > TOUCHING / 2.0 {
                            kept.push((start, to));
                            reached = to;
                        }
                    }
                },
            );
        },
    );
    kept
}
