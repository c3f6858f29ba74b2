//! An open fill, and what a conversion must know of how it was walked.

use crate::drawing::winding::{has_area, solid_edges};
use crate::drawing::{Color, Ink, Point, edges};
use crate::runtime::FillSite;
use crate::scene::Item;
use crate::source::Span;

/// Within this many pixels, two corners are one.
const SAME_PLACE: f64 = 0.2;

#[derive(Clone)]
pub struct OpenFill {
    pub item: Item,
    /// In pixels.
    pub corners: Vec<Point>,
    /// For each corner but the first, the ink of the way there. Kept only with a journal.
    pub inks: Vec<Option<Ink>>,
    pub begin: Span,
    /// The serial number that the next mark has if only this outline has been drawn since it began.
    pub next_serial: u64,
}

impl OpenFill {
    /// What is known of it when it ends at `end`. It `is_alone` if nothing else has been drawn since it began.
    pub fn site(&self, color: Color, end: Span, is_alone: bool) -> FillSite {
        let has_seam = self.has_seam();
        let is_outlined = is_alone && self.is_outlined(color, has_seam);
        FillSite { begin: self.begin, end, has_area: has_area(&self.corners), is_outlined, has_seam }
    }

    fn is_outlined(&self, color: Color, has_seam: bool) -> bool {
        let (Some(first), Some(last)) =
            (self.inks.iter().position(Option::is_some), self.inks.iter().rposition(Option::is_some))
        else {
            return false;
        };
        let (Some(ink), Some(&end)) = (self.inks[first], self.corners.get(last + 1)) else { return false };
        let undrawn = [&self.corners[last + 1..], &self.corners[..=first]].concat();
        let is_hairline = ink.color == color && ink.width <= 1.0 && !has_seam;
        self.inks[first..=last].iter().all(|other| *other == Some(ink))
            && !has_area(&undrawn)
            && (is_hairline || self.corners[first].distance(end) < SAME_PLACE)
    }

    fn has_seam(&self) -> bool {
        let Some(solid) = solid_edges(&self.corners) else { return false };
        let is_solid = |(from, to): (Point, Point)| {
            from.distance(to) < SAME_PLACE
                || solid.iter().any(|&(a, b)| {
                    [from, to].iter().all(|end| end.distance(a) + end.distance(b) - a.distance(b) < 1e-6)
                })
        };
        let inks = self.inks.iter().chain(std::iter::repeat(&None));
        edges(&self.corners).zip(inks).any(|(edge, ink)| ink.is_none() && !is_solid(edge))
    }
}
