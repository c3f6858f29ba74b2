//! Insets: boxes on the screen, each with a background and coordinates of its own.

use super::{Origin, Scene};
use crate::drawing::{Color, Ink, Mark, Point, Rect, Shape};
use crate::source::Limit;

#[derive(Clone)]
pub(super) struct OpenInset {
    /// Where the inset's unit square lies on the outermost canvas, and the part of it that shows.
    area: Rect,
    shown: Rect,
    pub background: Color,
    pub first_mark: usize,
}

impl Scene {
    /// Where a point of the innermost inset lies on the outermost canvas.
    fn outermost(&self, point: Point) -> Point {
        self.insets.last().map_or(point, |OpenInset { area, .. }| area.min + point.scaled(area.size()))
    }

    /// The part of `mark` that shows in the innermost inset, if one is open.
    pub(super) fn clipped(&self, mark: Mark) -> Option<Mark> {
        let Some(&OpenInset { shown, .. }) = self.insets.last() else { return Some(mark) };
        let mark = mark.mapped(|point| self.outermost(point));
        match mark.shape {
            Shape::Line { from, to } => {
                shown.clip(from, to).map(|(from, to)| Mark { shape: Shape::Line { from, to }, ..mark })
            }
            Shape::Polygon(_) => Some(mark.mapped(|point| shown.clamp(point))),
            _ => shown.encloses(mark.path_bounds()).then_some(mark),
        }
    }

    /// Fills a box with its background, and draws inside it from now on.
    pub fn begin_inset(&mut self, origin: Origin, own: Rect, background: Color) -> Result<(), Limit> {
        let first_mark = self.drawing.marks.len();
        self.draw(
            origin,
            Mark {
                shape: Shape::Polygon(own.corners().to_vec()),
                ink: Ink { color: background, width: 1.0 },
            },
        )?;
        let area = Rect::spanning(self.outermost(own.min), self.outermost(own.max));
        let within =
            |outer: &OpenInset| Rect::spanning(outer.shown.clamp(area.min), outer.shown.clamp(area.max));
        let shown = self.insets.last().map_or(area, within);
        self.insets.push(OpenInset { area, shown, background, first_mark });
        Ok(())
    }

    pub fn end_inset(&mut self) {
        self.insets.pop();
    }
}
