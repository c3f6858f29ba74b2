//! The turtle, and the marks that its motion leaves.

use super::Graphics;
use crate::ast::{Fills, Refusal};
use crate::drawing::{Color, Frame, Ink, Lettering, Point, Rect, Shape, arc_points, normalize_degrees};
use crate::runtime::fault::{ErrorCode, Result, failure};
use crate::runtime::journal::{Hint, Quirk};
use crate::scene::{Edge, Stride};

/// How far in pixels chords may stray from an arc that cannot be kept as one.
const CHORD_ERROR: f64 = 0.05;

/// The seconds that a move takes, however long it is: none of the originals shows the turtle on its way.
const MOVE: f64 = 5e-5;

/// How many pixels a turtle that is watched walks in a second, and how many degrees it turns.
const WALKING_PACE: f64 = 500.0;
const TURNING_PACE: f64 = 720.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Turtle {
    pub position: Point,
    /// From 0 up to 360, in the dialect's frame.
    pub heading: f64,
    /// The whole turns, in degrees, that have been taken out of the heading.
    pub laps: f64,
    pub is_down: bool,
    pub mode: PenMode,
    pub ink: Ink,
    /// Whether the pen has been given a square tip.
    pub is_square: bool,
    pub is_shown: bool,
    pub lettering: Lettering,
    /// Multiplies all motion. `position` is already stretched.
    pub stretch: Point,
    pub outline: Option<Outline>,
}

/// A fill whose outline the turtle is walking.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    pub color: Color,
    pub points: Vec<Point>,
    /// How many marks there were when it began.
    pub first_mark: usize,
    /// How many lines have been drawn along it, and the ink of the first move.
    pub strokes: usize,
    pub ink: Option<Ink>,
    /// Whether all its moves had the pen down, with that ink.
    pub is_drawn: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PenMode {
    Paint,
    Erase,
    Reverse,
}

impl Turtle {
    const UNSTRETCHED: Point = Point::new(1.0, 1.0);

    pub fn new(frame: &Frame, color: Color) -> Turtle {
        Turtle {
            position: frame.start,
            heading: normalize_degrees(frame.start_heading),
            laps: 0.0,
            is_down: true,
            mode: PenMode::Paint,
            ink: Ink { color, width: 1.0 },
            is_square: false,
            is_shown: true,
            lettering: Lettering::PLAIN,
            stretch: Turtle::UNSTRETCHED,
            outline: None,
        }
    }

    #[inline]
    pub fn stretched(&self, step: Point) -> Point {
        step.scaled(self.stretch)
    }

    /// The position in the program's own units.
    pub fn unstretched_position(&self) -> Point {
        self.position.unscaled(self.stretch)
    }
}

impl Graphics<'_> {
    pub fn frame(&self) -> &Frame {
        &self.scene.drawing.frame
    }

    /// What the pen leaves on the canvas in its present mode.
    #[inline]
    pub fn ink(&mut self) -> Ink {
        let Turtle { ink, mode, .. } = *self.turtle;
        if mode == PenMode::Paint {
            return ink;
        }
        self.relies_on(Quirk::Erased, true);
        let background = self.scene.background();
        let reversed =
            Color { rgb: [0, 1, 2].map(|part| background.rgb[part] ^ ink.color.rgb[part]), alpha: 255 };
        Ink { color: if mode == PenMode::Erase { background } else { reversed }, ..ink }
    }

    #[cold]
    fn show_stride(&mut self, from: Point, to: Point, turn: f64, draws: bool) {
        let seconds =
            (self.frame().to_screen(to - from).length() / WALKING_PACE).max(turn.abs() / TURNING_PACE);
        if seconds > 0.0 {
            let ink = draws.then(|| self.ink());
            self.scene.add_stride(Stride { from, to, turn, seconds: seconds.min(2.0), ink });
            self.meter.end_lap();
        }
    }

    /// Turns clockwise on the screen.
    #[inline]
    pub fn turn(&mut self, degrees: f64) {
        // Whole laps go first, or a huge angle would swallow the heading.
        let net = if degrees.abs() < 360.0 { degrees } else { degrees % 360.0 };
        if self.scene.is_watched() && self.turtle.is_shown {
            self.show_stride(self.turtle.position, self.turtle.position, net, false);
        }
        self.rotate(degrees, net);
    }

    #[inline]
    fn rotate(&mut self, degrees: f64, net: f64) {
        let before = self.turtle.heading;
        self.turtle.heading = normalize_degrees(before + net * self.frame().heading_sign);
        if !self.profile.wraps_heading {
            self.turtle.laps +=
                ((before + degrees * self.frame().heading_sign - self.turtle.heading) / 360.0).round()
                    * 360.0;
        }
        self.journal.turned(degrees, self.origin.span);
    }

    pub fn face(&mut self, heading: f64) {
        self.turtle.heading = normalize_degrees(heading);
        if !self.profile.wraps_heading {
            self.turtle.laps = ((heading - self.turtle.heading) / 360.0).round() * 360.0;
        }
        self.journal.hint(Hint::Faced(self.turtle.heading));
    }

    #[inline]
    pub fn forward(&mut self, distance: f64) -> Result<()> {
        let step = self.turtle.stretched(self.frame().direction(self.turtle.heading) * distance);
        if !self.turtle.is_down {
            self.journal.hint(Hint::Skipped(distance));
        }
        self.travel(self.turtle.position + step, self.turtle.is_down)
    }

    /// Returns to the starting position and heading.
    pub fn go_home(&mut self, draws: bool) -> Result<()> {
        self.go_to(self.frame().start, draws)?;
        self.face(self.frame().start_heading);
        Ok(())
    }

    /// Goes straight to a point in the program's units.
    pub fn go_to(&mut self, point: Point, draws: bool) -> Result<()> {
        self.travel(self.turtle.stretched(point), draws)?;
        if !draws {
            self.journal.hint(Hint::Jumped(self.turtle.position));
        }
        Ok(())
    }

    #[inline]
    fn travel(&mut self, to: Point, draws: bool) -> Result<()> {
        self.check_finite(to)?;
        self.clock.spend(MOVE, self.meter);
        match self.scene.window.edge {
            Edge::Wrap if !self.scene.window.bounds().contains(to) => self.wrap_to(to, draws),
            Edge::Fence if !self.scene.window.fenced().grown(1e-9).contains(to) => self.hit_fence(to, draws),
            _ => self.line_to(to, draws),
        }
    }

    #[inline]
    fn check_finite(&self, point: Point) -> Result<()> {
        if self.frame().to_screen(point).is_finite() {
            return Ok(());
        }
        Err(failure(ErrorCode::BadInput, "the turtle's position is no longer a finite number"))
    }

    #[inline]
    fn line_to(&mut self, to: Point, draws: bool) -> Result<()> {
        if self.scene.is_watched() && (draws || self.turtle.is_shown) {
            self.show_stride(self.turtle.position, to, 0.0, draws);
        }
        if self.turtle.outline.is_some() {
            return self.outline_to(to, draws);
        }
        if draws && self.has_corners() {
            self.draw_square_ended(self.turtle.position, to)?;
        } else if draws {
            let ink = self.ink();
            self.draw_line(self.turtle.position, to, ink)?;
        }
        self.turtle.position = to;
        Ok(())
    }

    /// A move along the outline of a fill.
    #[cold]
    fn outline_to(&mut self, to: Point, draws: bool) -> Result<()> {
        let (from, ink, is_deferred) =
            (self.turtle.position, self.ink(), self.profile.fills == Fills::Winding);
        if let Some(outline) = &mut self.turtle.outline {
            outline.is_drawn &= draws && *outline.ink.get_or_insert(ink) == ink;
            outline.strokes += usize::from(draws && !is_deferred);
        }
        match (is_deferred, draws) {
            (true, true) => self.arrive(from)?,
            (true, false) => {
                self.turtle.position = to;
                return Ok(());
            }
            (false, true) => self.draw_line(from, to, ink)?,
            (false, false) => {}
        }
        self.arrive(to)
    }

    #[inline]
    fn arrive(&mut self, at: Point) -> Result<()> {
        self.turtle.position = at;
        if let Some(outline) = &mut self.turtle.outline {
            outline.points.push(at);
            self.meter.keep(2 * size_of::<Point>())?;
        }
        Ok(())
    }

    #[cold]
    fn hit_fence(&mut self, to: Point, draws: bool) -> Result<()> {
        let stop = self
            .scene
            .window
            .fenced()
            .clip(self.turtle.position, to)
            .filter(|_| !self.scene.window.has_pixel_grid());
        if let Some((_, edge)) = stop {
            self.line_to(edge, draws)?;
        }
        Err(failure(ErrorCode::OutOfBounds, "the turtle is out of bounds: it cannot cross the fence"))
    }

    #[cold]
    fn wrap_to(&mut self, mut to: Point, draws: bool) -> Result<()> {
        self.relies_on(Quirk::Wrapped, true);
        let (window, size) = (self.scene.window.bounds(), self.scene.window.size);
        if !draws {
            return self.arrive(wrapped(to, window));
        }
        let step = to - self.turtle.position;
        self.scene.make_room((step.x.abs() / size.x).max(step.y.abs() / size.y).floor())?;
        while !window.contains(to) {
            self.meter.items(1)?;
            let from = self.turtle.position;
            let exit = window.clip(from, to).map_or(from, |(_, exit)| exit);
            self.line_to(exit, exit != from)?;
            // The exit lies on the edge that was crossed, but for rounding.
            let lap = |to: f64, exit: f64, min: f64, max: f64| match max - min {
                length if to > max && max - exit < 1e-7 => -length,
                length if to < min && exit - min < 1e-7 => length,
                _ => 0.0,
            };
            let shift = Point::new(
                lap(to.x, exit.x, window.min.x, window.max.x),
                lap(to.y, exit.y, window.min.y, window.max.y),
            );
            (self.turtle.position, to) = (window.clamp(exit + shift), to + shift);
        }
        self.line_to(to, true)
    }

    /// Brings a turtle that is outside the window back in, as if it had wrapped all along.
    pub fn wrap_in(&mut self) {
        let window = self.scene.window.bounds();
        if self.scene.window.edge == Edge::Wrap
            && self.relies_on(Quirk::Wrapped, !window.contains(self.turtle.position))
        {
            self.turtle.position = wrapped(self.turtle.position, window);
        }
    }

    /// Walks along a circle that touches the heading, turning clockwise by `sweep`.
    pub fn arc(&mut self, sweep: f64, radius: f64) -> Result<()> {
        let from = self.turtle.position;
        let inward = self.frame().turned(self.frame().direction(self.turtle.heading), 90_f64.copysign(sweep));
        let center = from + inward * radius;
        let end = center + self.frame().turned(from - center, sweep);
        self.check_finite(center + (center - from))?;
        self.check_finite(end)?;
        if self.scene.is_watched() {
            let points = self.chords(center, from, sweep)?;
            for ends in points.windows(2) {
                self.show_stride(ends[0], ends[1], sweep / (points.len() - 1) as f64, self.turtle.is_down);
            }
        }
        if self.turtle.is_down && sweep != 0.0 {
            let ink = self.ink();
            self.draw(Shape::Arc { center, from, sweep }, ink)?;
        }
        if self.turtle.outline.is_some() {
            for point in self.chords(center, from, sweep)? {
                self.arrive(point)?;
            }
        }
        self.turtle.position = end;
        self.rotate(sweep, sweep % 360.0);
        Ok(())
    }

    /// Draws around the turtle, clockwise from its heading.
    pub fn arc_around(&mut self, sweep: f64, radius: f64) -> Result<()> {
        let center = self.turtle.position;
        let spoke = self.frame().direction(self.turtle.heading) * radius;
        let extent = Rect::at(center).grown(radius.abs());
        self.check_finite(extent.size())?;
        if self.relies_on(Quirk::NegativeRadius, radius < 0.0)
            && self.profile.refuses(Refusal::NegativeRadius)
        {
            return Err(failure(ErrorCode::BadInput, "an arc's radius cannot be negative"));
        }
        if (self.relies_on(Quirk::ArcWithPenUp, !self.turtle.is_down) && !self.profile.arcs_with_pen_up)
            || sweep == 0.0
        {
            return Ok(());
        }
        let is_clear_of_edges =
            self.scene.window.edge == Edge::Open || self.scene.window.bounds().encloses(extent);
        if is_clear_of_edges && self.turtle.stretch == Turtle::UNSTRETCHED {
            let ink = self.ink();
            if self.relies_on(Quirk::OUTLINED_FILL, self.turtle.outline.is_some())
                && self.profile.fills == Fills::Winding
            {
                for point in self.chords(center, center + spoke, sweep)? {
                    self.arrive(point)?;
                }
                self.turtle.position = center;
                return Ok(());
            }
            return self.draw(Shape::Arc { center, from: center + spoke, sweep }, ink);
        }
        let points = self.chords(Point::ORIGIN, spoke, sweep)?;
        self.trace_around(points)
    }

    /// Draws part of an ellipse around the turtle, clockwise from `start` degrees past its back.
    pub fn ellipse_around(&mut self, sweep: f64, [crosswise, inline]: [f64; 2], start: f64) -> Result<()> {
        let (center, heading) = (self.turtle.position, self.turtle.heading);
        if crosswise == inline {
            self.turtle.heading = normalize_degrees(heading + start);
            let drawn = self.arc_around(sweep, -inline);
            self.turtle.heading = heading;
            return drawn;
        }
        if !self.turtle.is_down || sweep == 0.0 {
            return Ok(());
        }
        let (ahead, longest) = (self.frame().direction(heading), crosswise.abs().max(inline.abs()));
        self.check_finite(Rect::at(center).grown(longest).size())?;
        let right = self.frame().turned(ahead, 90.0);
        let spoke = self.frame().turned(ahead * -longest, start);
        let squeezed = |point: Point| {
            ahead * (point.dot(ahead) * inline / longest) + right * (point.dot(right) * crosswise / longest)
        };
        let points = self.chords(Point::ORIGIN, spoke, sweep)?.into_iter().map(squeezed).collect();
        self.trace_around(points)
    }

    /// Draws a path whose points are relative to the turtle, which stays put.
    fn trace_around(&mut self, points: Vec<Point>) -> Result<()> {
        let (center, mut previous) = (self.turtle.position, Point::ORIGIN);
        for (index, point) in points.into_iter().enumerate() {
            self.travel(self.turtle.position + self.turtle.stretched(point - previous), index > 0)?;
            previous = point;
        }
        self.turtle.position = center;
        Ok(())
    }

    fn chords(&mut self, center: Point, from: Point, sweep: f64) -> Result<Vec<Point>> {
        let frame = *self.frame();
        let points = arc_points(frame.to_screen(center), frame.to_screen(from), sweep, CHORD_ERROR);
        let points: Vec<Point> = points.map(|point| frame.to_units(point)).collect();
        self.meter.items(2 * points.len())?;
        Ok(points)
    }
}

fn wrapped(point: Point, window: Rect) -> Point {
    let (offset, size) = (point - window.min, window.size());
    window.min + Point::new(offset.x.rem_euclid(size.x), offset.y.rem_euclid(size.y))
}
