//! What has changed on the screen since the last frame.

use super::{Item, Scene};
use crate::drawing::{Color, Drawing, Pile, Rect};

/// What a frame showed.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    marks: usize,
    top: Item,
    ground: Color,
    canvas: Option<Rect>,
}

impl Scene {
    /// The screen as it is now, in stacking order.
    pub fn snapshot(&self) -> Drawing {
        self.snapshot_of(self.drawing.marks.len())
    }

    /// With only the first `count` marks that were drawn.
    pub(super) fn snapshot_of(&self, count: usize) -> Drawing {
        self.with_marks(self.stacked(0..count).1)
    }

    fn with_marks(&self, marks: Pile) -> Drawing {
        let (title, mut stage) = (self.drawing.title.clone(), self.drawing.stage.clone());
        super::items::place_sprites(&mut stage.sprites, &self.runs);
        Drawing { marks, title, stage, background: self.ground(), ..self.drawing }
    }

    /// The marks to lay on top of the last frame, or else the whole screen; and whether it is the whole.
    pub fn take_changes(&mut self) -> (Drawing, bool) {
        let (ground, canvas) = (self.ground(), self.drawing.canvas);
        let last = self.shown.filter(|shown| (shown.ground, shown.canvas) == (ground, canvas));
        let count = self.drawing.marks.len();
        let added = last.map(|shown| (shown.top, self.stacked(shown.marks..count)));
        let added =
            added.filter(|(top, (runs, _))| runs.first().is_none_or(|lowest| lowest.origin.item >= *top));
        let is_whole = added.is_none();
        let (top, (runs, marks)) = added.unwrap_or_else(|| (0, self.stacked(0..count)));
        let top = runs.last().map_or(top, |run| run.origin.item);
        self.shown = Some(Shown { marks: count, top, ground, canvas });
        (self.with_marks(marks), is_whole)
    }
}

impl Drawing {
    /// Brings a frame up to date with what [`Scene::take_changes`] gave for the next.
    pub(crate) fn update(&mut self, changes: Drawing, is_whole: bool) {
        let mut marks = std::mem::replace(self, changes).marks;
        if !is_whole {
            marks.extend(std::mem::take(&mut self.marks).into_marks());
            self.marks = marks;
        }
    }
}
