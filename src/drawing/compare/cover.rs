//! Finds the stretches of a stroke that have no like ink nearby.

use super::stroke::{Fill, Index, Remainder, Stretch, Stroke};
use crate::drawing::Point;

/// How many strokes after the last match are tried before the index is.
const LOOKAHEAD: usize = 8;

pub(super) struct Cover<'a> {
    strokes: &'a [Stroke],
    fills: &'a [Fill],
    tolerance: f64,
    /// Equal drawings mostly go in the same order, so the next match is usually just after the last.
    last_match: usize,
    /// Built when that guess first fails.
    index: Option<Index>,
}

impl<'a> Cover<'a> {
    pub fn new(strokes: &'a [Stroke], fills: &'a [Fill], tolerance: f64) -> Cover<'a> {
        Cover { strokes, fills, tolerance: tolerance.max(1e-6), last_match: 0, index: None }
    }

    pub fn gaps(&mut self, stroke: &Stroke) -> Vec<Stretch> {
        let (strokes, tolerance) = (self.strokes, self.tolerance);
        let following = self.last_match..strokes.len().min(self.last_match + LOOKAHEAD);
        let twin = |other: &Stroke| {
            let close = |a, b| Point::distance(a, b) <= tolerance;
            close(stroke.from, other.from) && close(stroke.to, other.to) && stroke.looks_like(other)
        };
        if let Some(found) = following.clone().find(|&index| twin(&strokes[index])) {
            self.last_match = found + 1;
            return Vec::new();
        }

        let mut remainder = Remainder::whole();
        let mut completes = |&index: &usize| {
            let other = &strokes[index];
            if stroke.looks_like(other) {
                remainder.remove(stroke.near(other, tolerance));
            }
            remainder.0.is_empty()
        };
        let found = (following.start.saturating_sub(1)..following.end).find(&mut completes).or_else(|| {
            let index = self.index.get_or_insert_with(|| Index::new(strokes.iter().map(Stroke::bounds)));
            index.meeting(stroke.bounds().grown(tolerance)).find(&mut completes)
        });
        self.last_match = found.unwrap_or(self.last_match);

        for fill in self.fills.iter().filter(|fill| found.is_none() && fill.color.resembles(stroke.ink.color))
        {
            remainder.remove(fill.inside(stroke));
        }
        remainder.0
    }
}
