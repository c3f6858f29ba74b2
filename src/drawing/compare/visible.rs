//! Works out which ink can be seen, once later marks have been painted over it.

use std::borrow::Cow;

use super::stroke::{Index, Remainder, Stroke, Strokes};
use crate::drawing::Color;

/// How sure it must be that ink shows.
#[derive(Clone, Copy)]
pub(super) enum Visibility {
    /// It shows even if everything else were off by most of the tolerance.
    Clear { tolerance: f64 },
    /// It is not exactly painted over, nor further than `depth` inside a later fill.
    Possible { depth: f64 },
}

pub(super) fn ink(all: &Strokes, visibility: Visibility) -> Cow<'_, [Stroke]> {
    let first_color = all.strokes.first().map(|stroke| stroke.ink.color);
    let plain = |stroke: &Stroke| Some(stroke.ink.color) == first_color && !is_eraser(all, stroke);
    if all.strokes.iter().all(plain) {
        return Cow::Borrowed(&all.strokes);
    }
    let scene = Scene::new(all, visibility);
    let parts = |stroke: &'_ Stroke| {
        let mut shown = scene.unpainted(stroke);
        if is_eraser(all, stroke) && matches!(visibility, Visibility::Clear { .. }) {
            shown.remove(scene.on_bare_ground(stroke).0);
        }
        let stroke = *stroke;
        shown.0.into_iter().map(move |stretch| stroke.part(stretch))
    };
    all.strokes.iter().flat_map(parts).collect()
}

/// Whether any of these parts of a drawing's strokes clearly shows. They are not erasers.
pub(super) fn any_shows(all: &Strokes, parts: &[Stroke], tolerance: f64) -> bool {
    !parts.is_empty() && {
        let scene = Scene::new(all, Visibility::Clear { tolerance });
        parts.iter().any(|part| !scene.unpainted(part).0.is_empty())
    }
}

pub(super) fn is_eraser(all: &Strokes, stroke: &Stroke) -> bool {
    stroke.ink.color.opaque().resembles(all.background)
}

struct Scene<'a> {
    all: &'a Strokes,
    slack: f64,
    depth: f64,
    strokes: Index,
    fills: Index,
}

impl Scene<'_> {
    fn new(all: &Strokes, visibility: Visibility) -> Scene<'_> {
        let (slack, depth) = match visibility {
            Visibility::Clear { tolerance } => ((0.8 * tolerance).max(0.02), 0.0),
            Visibility::Possible { depth } => (0.02, depth),
        };
        let reach = |stroke: &Stroke| stroke.bounds().grown(f64::from(stroke.ink.width) / 2.0 + slack);
        Scene {
            all,
            slack,
            depth,
            strokes: Index::new(all.strokes.iter().map(reach)),
            fills: Index::new(all.fills.iter().map(|fill| fill.bounds)),
        }
    }
    /// The stretches of `stroke` that no later mark of another colour hides.
    fn unpainted(&self, stroke: &Stroke) -> Remainder {
        let mut shown = Remainder::whole();
        let hides = |mark: u32, color: Color| {
            mark > stroke.mark && color.is_opaque() && !color.resembles(stroke.ink.color)
        };
        for other in self.strokes.meeting(stroke.bounds()).map(|index| &self.all.strokes[index]) {
            if other.ink.width >= stroke.ink.width && hides(other.mark, other.ink.color) {
                let overhang = f64::from(other.ink.width - stroke.ink.width) / 2.0;
                shown.remove(stroke.near(other, overhang + self.slack));
                if shown.0.is_empty() {
                    return shown;
                }
            }
        }
        for fill in self.fills.meeting(stroke.bounds()).map(|index| &self.all.fills[index]) {
            if hides(fill.mark, fill.color) {
                shown.remove(fill.deep_inside(stroke, self.depth));
            }
        }
        shown
    }

    /// The stretches of an `eraser` that cut into no wider ink, and so cannot be seen themselves.
    fn on_bare_ground(&self, eraser: &Stroke) -> Remainder {
        let mut bare = Remainder::whole();
        for other in self.strokes.meeting(eraser.bounds()).map(|index| &self.all.strokes[index]) {
            let overhang = f64::from(other.ink.width - eraser.ink.width) / 2.0;
            if other.mark < eraser.mark && overhang > self.slack && !is_eraser(self.all, other) {
                bare.remove(eraser.near(other, overhang - self.slack));
            }
        }
        for fill in self.fills.meeting(eraser.bounds()).map(|index| &self.all.fills[index]) {
            if fill.mark < eraser.mark && !fill.color.resembles(self.all.background) {
                bare.remove(fill.inside(eraser));
            }
        }
        bare
    }
}
