//! How near a wrong picture comes to the model's. The answer has been laid on that already.

use crate::Aspect;
use crate::drawing::{Drawing, Point, compare};
use crate::program::without;

/// Among more marks than this, a search at wide tolerances would take too long.
const MOST_MARKS: usize = 20_000;

fn diagonal(drawing: &Drawing) -> f64 {
    drawing.path_bounds().map_or(0.0, |bounds| bounds.size().length())
}

/// Below 100: the mean share of ink that both have. It is taken once as it is, and three times for its shape alone, within 1, 3
/// and 9 hundredths of the model's diagonal.
pub(super) fn similarity(model: &Drawing, answer: &Drawing, tolerance: f64) -> u8 {
    let [ours, theirs] = [model, answer].map(|each| without(&[Aspect::Color, Aspect::Width], each.clone()));
    let is_crowded = model.marks.len().max(answer.marks.len()) > MOST_MARKS;
    let reaches = [0.01, 0.03, 0.09]
        .map(|share| if is_crowded { tolerance } else { tolerance.max(share * diagonal(model)) });
    let shape: f64 = reaches.into_iter().map(|reach| compare::shared_ink(&ours, &theirs, reach)).sum();
    (25.0 * (shape + compare::shared_ink(model, answer, reaches[0]))).round().min(99.0) as u8
}

/// To two digits, and no more than a quarter of the model's diagonal.
pub(super) fn passing_tolerance(model: &Drawing, answer: &Drawing, tolerance: f64) -> Option<f64> {
    let passes = |tolerance| compare::marks(model, answer, Point::ORIGIN, tolerance).is_empty();
    let rounded = |length: f64| format!("{length:.1e}").parse().unwrap_or(length);
    let (mut low, mut high) = (tolerance.max(0.01), rounded(diagonal(model) / 4.0));
    let is_hopeless = |high| compare::shared_ink(model, answer, high) < 0.5 || !passes(high);
    if model.marks.len().max(answer.marks.len()) > MOST_MARKS || high <= low || is_hopeless(high) {
        return None;
    }
    loop {
        match rounded((low * high).sqrt()) {
            middle if middle <= low || middle >= high => return Some(high),
            middle if passes(middle) => high = middle,
            middle => low = middle,
        }
    }
}
