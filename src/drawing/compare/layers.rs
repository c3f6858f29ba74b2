//! Translucent ink grows stronger with each stroke, so there it counts how many lie on top of each other.

use super::stroke::{Index, Stroke, Strokes};

/// Where along a stroke the layers are counted. At one such place another drawing may have a joint, but not
/// at both.
const SAMPLES: [f64; 2] = [0.381_966, 0.723_607];

/// No more layers than this are looked at. By then any pen is as good as opaque.
const MOST_LAYERS: usize = 1500;

struct Layers {
    strokes: Vec<Stroke>,
    index: Index,
    tolerance: f64,
}

impl Layers {
    fn of(all: &Strokes, tolerance: f64) -> Layers {
        let strokes: Vec<Stroke> = all
            .strokes
            .iter()
            .filter(|stroke| !stroke.ink.color.is_opaque() && !stroke.outline)
            .copied()
            .collect();
        Layers {
            index: Index::new(strokes.iter().map(|stroke| stroke.bounds().grown(tolerance))),
            strokes,
            tolerance,
        }
    }

    /// How much of the ground still shows under the strokes that run along `stroke`, at that share of its
    /// length.
    fn transparency(&self, stroke: &Stroke, share: f64) -> f64 {
        let (sample, direction) = (stroke.part((share, share)), stroke.to - stroke.from);
        let runs_along = |other: &&Stroke| {
            let (step, offset) = (other.to - other.from, sample.from - other.from);
            step.cross(direction).abs() <= 0.2 * step.length() * direction.length()
                && (0.0..=step.dot(step)).contains(&offset.dot(step))
                && sample.near(other, self.tolerance).is_some()
                && stroke.looks_like(other)
        };
        let layers = self
            .index
            .meeting(sample.bounds())
            .take(MOST_LAYERS)
            .map(|index| &self.strokes[index])
            .filter(runs_along);
        layers.map(|layer| 1.0 - layer.ink.color.opacity() / 100.0).product()
    }
}

/// The translucent strokes of `ours` along which it is stronger than `theirs`.
pub(super) fn stronger(ours: &Strokes, theirs: &Strokes, tolerance: f64) -> Vec<Stroke> {
    let [ours, theirs] = [ours, theirs].map(|all| Layers::of(all, tolerance));
    let is_stronger = |stroke: &Stroke, share| {
        let other = theirs.transparency(stroke, share);
        other < 1.0 && ours.transparency(stroke, share) + 0.02 < other
    };
    // Along a shorter stroke, its neighbours cannot be told from layers.
    let long = ours.strokes.iter().filter(|stroke| stroke.from.distance(stroke.to) > 4.0 * tolerance);
    long.filter(|stroke| SAMPLES.iter().all(|&share| is_stronger(stroke, share))).copied().collect()
}
