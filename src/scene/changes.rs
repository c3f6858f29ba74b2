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
        let (runs, marks) = self.stacked(0);
        self.with_marks(&runs, marks)
    }

    fn with_marks(&self, runs: &[super::items::Run], marks: Pile) -> Drawing {
        let (title, mut stage) = (self.drawing.title.clone(), self.drawing.stage.clone());
        super::items::place_sprites(&mut stage.sprites, runs);
        Drawing { marks, title, stage, background: self.ground(), ..self.drawing }
    }

    /// The marks to lay on top of the last frame, or else the whole screen; and whether it is the whole.
    pub fn take_changes(&mut self) -> (Drawing, bool) {
        let (ground, canvas) = (self.ground(), self.drawing.canvas);
        let last = self.shown.filter(|shown| (shown.ground, shown.canvas) == (ground, canvas));
        let added = last.map(|shown| (shown.top, self.stacked(shown.marks)));
        let added =
            added.filter(|(top, (runs, _))| runs.first().is_none_or(|lowest| lowest.origin.item >= *top));
        let is_whole = added.is_none();
        let (top, (runs, marks)) = added.unwrap_or_else(|| (0, self.stacked(0)));
        let top = runs.last().map_or(top, |run| run.origin.item);
        self.shown = Some(Shown { marks: self.drawing.marks.len(), top, ground, canvas });
        (self.with_marks(&runs, marks), is_whole)
    }
}
