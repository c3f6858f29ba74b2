//! The turtle of the Logos and the small dialects. It knows nothing of values, built-ins or the machine.

mod motion;

pub use motion::{Outline, PenMode, Turtle};

use crate::ast::{Inset, Profile};
use crate::drawing::{Color, Ink, Mark, Point, Rect, Shape};
use crate::runtime::clock::Clock;
use crate::runtime::fault::Result;
use crate::runtime::journal::{Hint, Journal, Quirk};
use crate::runtime::meter::Meter;
use crate::scene::{Origin, Scene};
use crate::source::Limit;

/// All that drawing needs, borrowed for one operation.
pub struct Graphics<'a> {
    pub profile: &'static Profile,
    pub turtle: &'a mut Turtle,
    /// The turtles outside the open insets.
    pub outer_turtles: &'a mut Vec<Turtle>,
    pub scene: &'a mut Scene,
    pub journal: &'a mut Journal,
    pub meter: &'a mut Meter,
    pub clock: &'a mut Clock,
    /// That of the marks which the running built-in draws. They all lie in one item, in the order of their drawing.
    pub origin: Origin,
}

impl Graphics<'_> {
    fn relies_on(&mut self, quirk: Quirk, it_does: bool) -> bool {
        self.journal.note_if(it_does, quirk, self.origin.span)
    }

    /// Lets `draw` change the scene, and tells the journal of each mark that it adds.
    #[inline(always)]
    fn drawing<T>(
        &mut self,
        draw: impl FnOnce(&mut Scene, Origin, &mut Meter) -> std::result::Result<T, Limit>,
    ) -> Result<T> {
        let before = self.scene.next_serial();
        let outcome = draw(self.scene, self.origin, self.meter)?;
        if self.journal.is_enabled() {
            (before..self.scene.next_serial()).for_each(|_| self.journal.hint(Hint::Drew));
        }
        Ok(outcome)
    }

    pub fn draw(&mut self, shape: Shape, ink: Ink) -> Result<()> {
        self.drawing(|scene, origin, _| scene.draw(origin, Mark { shape, ink }))
    }

    #[inline(always)]
    fn draw_line(&mut self, from: Point, to: Point, ink: Ink) -> Result<()> {
        self.drawing(|scene, origin, _| scene.draw_line(origin, from, to, ink))
    }

    /// Whether the pen is square, and wide enough for that to show.
    #[inline(always)]
    fn has_corners(&self) -> bool {
        self.turtle.is_square && self.turtle.ink.width > 2.0
    }

    /// Lines have round ends, so this one is a rectangle.
    #[cold]
    fn draw_square_ended(&mut self, from: Point, to: Point) -> Result<()> {
        self.relies_on(Quirk::Unportable("a square pen"), true);
        self.meter.keep(4 * size_of::<Point>())?;
        let ink = self.ink();
        let direction =
            if from == to { Point::new(1.0, 0.0) } else { (to - from) * from.distance(to).recip() };
        let along = direction * (f64::from(ink.width) / 2.0);
        let across = along.rotated(90.0);
        let corners =
            vec![from - along - across, to + along - across, to + along + across, from - along + across];
        self.draw(Shape::Polygon(corners), Ink { width: 1.0, ..ink })
    }

    pub fn dot(&mut self, at: Point) -> Result<()> {
        let ink = self.ink();
        if self.has_corners() { self.draw_square_ended(at, at) } else { self.draw(Shape::Dot { at }, ink) }
    }

    pub fn color_at(&mut self, point: Point) -> Result<Color> {
        Ok(self.scene.color_at(point, self.meter)?)
    }

    /// Spreads `color` from a point: up to the colour `border`, or else over the colour that is there.
    pub fn flood(&mut self, from: Point, color: Color, border: Option<Color>) -> Result<()> {
        let is_endless =
            self.drawing(|scene, origin, meter| scene.flood(origin, from, color, border, meter))?;
        self.relies_on(Quirk::OUTLINED_FILL, is_endless);
        Ok(())
    }

    pub fn clean(&mut self) {
        self.relies_on(Quirk::Redrawn, !self.scene.drawing.marks.is_empty());
        self.scene.clear();
        self.journal.hints.clear();
        self.journal.hint(Hint::Faced(self.turtle.heading));
    }

    /// Sets the background, and recolours the marks that have the old one's colour.
    pub fn repaint(&mut self, color: Color) -> Result<()> {
        self.meter.steps(self.scene.drawing.marks.len() - self.scene.first_repainted())?;
        let has_recolored = self.scene.repaint(color);
        self.relies_on(Quirk::Redrawn, has_recolored);
        Ok(())
    }

    /// Opens an inset at the turtle, with a fresh turtle in it.
    pub fn begin_inset(&mut self, inset: &Inset) -> Result<()> {
        self.meter.items(4)?;
        let area = Rect::spanning(self.turtle.position, self.turtle.position + inset.size);
        self.drawing(|scene, origin, _| scene.begin_inset(origin, area, inset.background))?;
        self.outer_turtles
            .push(std::mem::replace(self.turtle, Turtle::new(&self.scene.drawing.frame, inset.pen)));
        self.journal.hint(Hint::Faced(self.turtle.heading));
        Ok(())
    }

    pub fn end_inset(&mut self) {
        if let Some(outer) = self.outer_turtles.pop() {
            self.scene.end_inset();
            *self.turtle = outer;
            self.journal.hint(Hint::Faced(self.turtle.heading));
        }
    }
}
