//! Finds where a drawing that goes on for ever is complete: where it closes, or has filled its window.

use rustc_hash::FxHashSet;

use super::Scene;
use crate::drawing::{Mark, Point, Rect, Shape, arc_points};

/// The side in pixels of the squares by which a window fills up.
const CELL: f64 = 3.0;

/// The window of a dialect that has none.
const USUAL_WINDOW: f64 = 1000.0;

/// The cell of a grid whose lines avoid round numbers, so that noise takes no point across one.
fn cell(point: Point, side: f64) -> (i64, i64) {
    ((point.x / side + 0.37).floor() as i64, (point.y / side + 0.37).floor() as i64)
}

fn path(mark: &Mark) -> Vec<Point> {
    match &mark.shape {
        Shape::Line { from, to } => vec![*from, *to],
        Shape::Arc { center, from, sweep } => arc_points(*center, *from, *sweep, CELL).collect(),
        Shape::Polygon(corners) => corners.clone(),
        _ => vec![mark.path_bounds().min; 2],
    }
}

/// How many marks there are up to the last for which `is_new` holds.
fn until_last(marks: impl Iterator<Item = Mark>, mut is_new: impl FnMut(&Mark) -> bool) -> usize {
    marks.enumerate().filter(|(_, mark)| is_new(mark)).last().map_or(0, |(index, _)| index + 1)
}

impl Scene {
    /// Drops the marks that add nothing to the figure, and all but the first `most`. Those before `first` were drawn before
    /// it began. Says whether it has closed.
    pub fn keep_figure(&mut self, first: usize, most: usize) -> bool {
        let (count, mut seen) = (self.drawing.marks.len().min(most), FxHashSet::default());
        let closing = until_last(self.drawing.screen_marks().take(count), |mark| {
            seen.insert(path(mark).into_iter().map(|point| cell(point, 0.25)).collect::<Vec<_>>())
        });
        let is_closed = 2 * closing.saturating_sub(first) <= count.saturating_sub(first);
        self.truncate(if is_closed { closing } else { self.filling(count) }.max(first.min(count)));
        is_closed
    }

    /// How many of the first `count` marks it takes to ink all of the window that they do.
    fn filling(&self, count: usize) -> usize {
        let usual = || Rect::at(Point::ORIGIN).grown(USUAL_WINDOW / 2.0);
        let window = self.drawing.screen_canvas().or(self.drawing.screen_window()).unwrap_or_else(usual);
        let (side, mut inked) = (CELL.max(window.size().length() / 1000.0), FxHashSet::default());
        until_last(self.drawing.screen_marks().take(count), |mark| {
            let before = inked.len();
            for (from, to) in path(mark).windows(2).filter_map(|ends| window.clip(ends[0], ends[1])) {
                let steps = (from.distance(to) / side).ceil().max(1.0);
                inked.extend(
                    (0..=steps as u32).map(|step| cell(from.towards(to, f64::from(step) / steps), side)),
                );
            }
            inked.len() > before
        })
    }

    /// Makes the picture the window, if the drawing goes beyond that.
    pub fn crop_to_window(&mut self) {
        let fits = |window: Rect| self.drawing.path_bounds().is_none_or(|path| window.encloses(path));
        if self.drawing.canvas.is_none() && !self.drawing.screen_window().is_none_or(fits) {
            self.frame_with(self.drawing.stage.window);
        }
    }
}
