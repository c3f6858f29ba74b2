//! Insets: boxes on the canvas, each with a background and a turtle of its own.

use super::Graphics;
use super::canvas::Canvas;
use super::motion::Turtle;
use crate::ast::Inset;
use crate::drawing::{Color, Ink, Mark, Point, Rect, Shape};
use crate::runtime::Hint;
use crate::runtime::fault::Result;

pub struct OpenInset {
    /// Where the inset's unit square lies on the outermost canvas, and the part of it that shows.
    area: Rect,
    pub shown: Rect,
    pub background: Color,
    pub first_mark: usize,
    outer_turtle: Turtle,
}

impl Canvas {
    /// Where a point of the innermost inset lies on the outermost canvas.
    fn outermost(&self, point: Point) -> Point {
        let Some(OpenInset { area, .. }) = self.insets.last() else { return point };
        area.min + point.scaled(area.size())
    }

    /// The part of `mark` that shows in the innermost inset.
    pub(super) fn inset_mark(&self, mark: &Mark, shown: Rect) -> Option<Mark> {
        let mark = mark.mapped(|point| self.outermost(point));
        match mark.shape {
            Shape::Line { from, to } => {
                shown.clip(from, to).map(|(from, to)| Mark { shape: Shape::Line { from, to }, ..mark })
            }
            Shape::Polygon(_) => Some(mark.mapped(|point| shown.clamp(point))),
            _ => shown.encloses(mark.path_bounds()).then_some(mark),
        }
    }
}

impl Graphics<'_> {
    pub fn begin_inset(&mut self, inset: &Inset) -> Result<()> {
        self.meter.items(4)?;
        let first_mark = self.canvas.drawing.marks.len();
        let own = Rect::spanning(self.turtle.position, self.turtle.position + inset.size);
        self.draw(Shape::Polygon(own.corners().to_vec()), Ink { color: inset.background, width: 1.0 })?;
        let area = Rect::spanning(self.canvas.outermost(own.min), self.canvas.outermost(own.max));
        let within =
            |outer: &OpenInset| Rect::spanning(outer.shown.clamp(area.min), outer.shown.clamp(area.max));
        let shown = self.canvas.insets.last().map_or(area, within);
        let outer_turtle = std::mem::replace(self.turtle, Turtle::new(&self.canvas.drawing.frame, inset.pen));
        self.canvas.insets.push(OpenInset {
            area,
            shown,
            background: inset.background,
            first_mark,
            outer_turtle,
        });
        self.journal.hint(Hint::Faced(self.turtle.heading));
        Ok(())
    }

    pub fn end_inset(&mut self) {
        if let Some(inset) = self.canvas.insets.pop() {
            *self.turtle = inset.outer_turtle;
            self.journal.hint(Hint::Faced(self.turtle.heading));
        }
    }
}
