//! Moves and turns, with the sums that Python makes, so that a program sees the same digits.

use super::fill::OpenFill;
use super::finite;
use super::screen::Mode;
use super::state::{Artist, RECENT_TURNS, Turtle, ink};
use crate::ast::Motion;
use crate::drawing::{Point, Shape, arc_points};
use crate::runtime::fault::Result;
use crate::runtime::journal::Hint;
use crate::runtime::python::protocols::exceptions::{exception, value_error};
use crate::runtime::python::types::number::{integer, rounded};
use crate::runtime::value::Value;
use crate::runtime::vm::Machine;
use crate::scene::Stride;

/// A line with more points is ended, and the next starts on top of everything.
const LONGEST_LINE: usize = 42;

/// How far, in pixels, the edge of a fill may stray from the arc that outlines it.
const FILL_ERROR: f64 = 0.05;

/// Anticlockwise.
#[inline]
pub fn rotated(vector: Point, degrees: f64) -> Point {
    rotated_by(vector, degrees.to_radians().sin_cos())
}

#[inline]
fn rotated_by(vector: Point, (sin, cos): (f64, f64)) -> Point {
    Point::new(vector.x * cos - vector.y * sin, vector.y * cos + vector.x * sin)
}

impl Turtle {
    pub fn degrees_per_unit(&self) -> f64 {
        360.0 / self.full_circle
    }

    /// 1 if its angles grow anticlockwise, and −1 if not.
    pub fn sense(&self) -> f64 {
        if self.mode == Mode::Logo { -1.0 } else { 1.0 }
    }

    pub fn heading(&self) -> f64 {
        self.heading_along(self.pose.direction)
    }

    pub fn heading_along(&self, step: Point) -> f64 {
        let angle =
            rounded(step.y.atan2(step.x).to_degrees(), 10).rem_euclid(360.0) / self.degrees_per_unit();
        (self.east + self.sense() * angle).rem_euclid(self.full_circle) + 0.0
    }
}

impl Artist<'_> {
    /// A walk or a turn, either way.
    #[inline(always)]
    pub fn perform(&mut self, motion: Motion, amount: f64) -> Result<()> {
        let amount = if matches!(motion, Motion::Back | Motion::Right) { -amount } else { amount };
        if matches!(motion, Motion::Forward | Motion::Back) {
            self.forward(amount)
        } else {
            self.turn(amount)
        }
    }

    /// To the left, in the turtle's own unit.
    #[inline]
    pub fn turn(&mut self, angle: f64) -> Result<()> {
        let degrees = angle * self.turtle.degrees_per_unit();
        let Turtle { pose, turns, .. } = &mut *self.turtle;
        let known = &mut turns[(degrees as i32).rem_euclid(RECENT_TURNS as i32) as usize];
        if known.0.to_bits() != degrees.to_bits() {
            *known = (degrees, degrees.to_radians().sin_cos());
        }
        pose.direction = rotated_by(pose.direction, known.1);
        self.books.journal.turned(-degrees, self.books.span);
        self.take_time_to_turn(degrees);
        self.books.meter.steps(8)
    }

    /// Python shows a turn in steps of three degrees for each unit of speed, and once more at its end.
    #[inline]
    fn take_time_to_turn(&mut self, degrees: f64) {
        let hops = |speed: f64| 2.0 + (degrees.abs() / (3.0 * speed)) as u64 as f64;
        self.take_time(self.sheet.duration(self.turtle.pen.speed, hops), None, -degrees);
    }

    /// For a move `from` a pixel to where the turtle is now, or else for a turn, which is clockwise.
    #[inline(always)]
    fn take_time(&mut self, seconds: f64, from: Option<Point>, turn: f64) {
        self.books.clock.spend(seconds, self.books.meter);
        if self.books.scene.is_watched() && seconds > 0.0 {
            self.show_stride(seconds, from, turn);
        }
    }

    #[cold]
    fn show_stride(&mut self, seconds: f64, from: Option<Point>, turn: f64) {
        let (to, pen) = (self.pixel(), &self.turtle.pen);
        let ink =
            pen.stroke.color.filter(|_| pen.is_down && from.is_some()).map(|color| ink(color, pen.width));
        self.books.scene.add_stride(Stride { from: from.unwrap_or(to), to, turn, seconds, ink });
        self.books.meter.end_lap();
    }

    pub fn face(&mut self, heading: f64) -> Result<()> {
        let (half, turtle) = (self.turtle.full_circle / 2.0, &mut *self.turtle);
        let angle =
            ((heading - turtle.heading()) * turtle.sense() + half).rem_euclid(turtle.full_circle) - half;
        turtle.pose.direction = rotated(turtle.pose.direction, angle * turtle.degrees_per_unit());
        self.take_time_to_turn(angle * self.turtle.degrees_per_unit());
        self.hint_heading();
        self.books.meter.steps(60)
    }

    #[inline]
    pub fn forward(&mut self, distance: f64) -> Result<()> {
        if !self.turtle.pen.is_down {
            self.books.journal.hint(Hint::Skipped(distance));
        }
        self.travel(self.turtle.pose.position + self.turtle.pose.direction * distance, true)
    }

    pub fn jump(&mut self, to: Point, is_whole: [bool; 2]) -> Result {
        self.travel(to, true)?;
        self.turtle.pose.is_whole = is_whole;
        if !self.turtle.pen.is_down {
            self.books.journal.hint(Hint::Jumped(self.pixel()));
        }
        Ok(Value::Null)
    }

    /// Unless it `is_drawn`, an arc stands for this chord, on the sheet and in a fill.
    #[inline]
    fn travel(&mut self, position: Point, is_drawn: bool) -> Result<()> {
        let (from, to) = (self.pixel(), position.scaled(self.sheet.scale));
        if !to.is_finite() {
            return Err(value_error("the turtle cannot go so far"));
        }
        (self.turtle.pose.position, self.turtle.pose.is_whole) = (position, [false; 2]);
        let hops = |speed: f64| {
            1.0 + ((to - from).dot(to - from).sqrt() / (3.0 * 1.1_f64.powi(speed as i32) * speed)) as u64
                as f64
        };
        self.take_time(self.sheet.duration(self.turtle.pen.speed, hops), Some(from), 0.0);
        if self.turtle.pen.is_down {
            if is_drawn && from == to {
                self.stroke(Shape::Dot { at: to })?;
            } else if is_drawn {
                let Turtle { pen, line, .. } = &*self.turtle;
                self.draw_with(pen.stroke.color, pen.width, line.0, |scene, origin, ink| {
                    scene.draw_line(origin, from, to, ink)
                })?;
            }
            self.turtle.line.1 += 1;
            if self.turtle.line.1 > LONGEST_LINE {
                self.new_line();
            }
        }
        let Turtle { fill, polygon, is_tracing, .. } = &mut *self.turtle;
        for (corners, corner) in [
            (fill.as_mut().map(|fill| &mut fill.corners).filter(|_| is_drawn), to),
            (polygon.as_mut().filter(|_| *is_tracing), position),
        ] {
            if let Some(corners) = corners {
                corners.push(corner);
                self.books.meter.keep(size_of::<Point>())?;
            }
        }
        if is_drawn && self.turtle.fill.is_some() {
            self.note_corners();
        }
        self.books.meter.steps(8)
    }

    fn stroke(&mut self, shape: Shape) -> Result<()> {
        self.draw(shape, self.turtle.pen.stroke.color, self.turtle.pen.width, self.turtle.line.0)
    }

    /// Draws the arc whose chords the turtle is about to walk.
    fn arc(&mut self, radius: f64, degrees: f64) -> Result<()> {
        let (from, Point { x, y }) = (self.pixel(), self.turtle.pose.direction);
        let (center, sweep) =
            (from + Point::new(-y, x) * radius * self.sheet.scale.x, -degrees * radius.signum());
        if !center.is_finite() {
            return Err(value_error("the turtle cannot go so far"));
        }
        if let Some(OpenFill { corners, .. }) = &mut self.turtle.fill {
            let before = corners.len();
            corners.extend(arc_points(center, from, -sweep, FILL_ERROR).skip(1));
            self.books.meter.keep((corners.len() - before) * size_of::<Point>())?;
            self.note_corners();
        }
        if self.turtle.pen.is_down { self.stroke(Shape::Arc { center, from, sweep }) } else { Ok(()) }
    }
}

pub fn go_to(machine: &mut Machine, inputs: &[Value]) -> Result {
    if inputs[2].given().is_none() {
        let help = || Some("give both coordinates: `goto(x, y)`".into());
        let pair = machine.unpacked(&inputs[1], 2, 2).map_err(|fault| fault.help(help()))?;
        return go_to(
            machine,
            &[inputs[0].clone(), pair[0].clone(), finite(&pair[1]).map(|_| pair[1].clone())?],
        );
    }
    let (to, is_whole) = (
        Point::new(finite(&inputs[1])?, finite(&inputs[2])?),
        [1, 2].map(|index| matches!(inputs[index], Value::Integer(_))),
    );
    machine.turtle(&inputs[0])?.recorded().jump(to, is_whole)
}

pub fn go_along(machine: &mut Machine, inputs: &[Value], axis: usize) -> Result {
    let mut place = machine.turtle(&inputs[0])?.turtle.coordinates();
    place[axis] = finite(&inputs[1]).map(|_| inputs[1].clone())?;
    go_to(machine, &[inputs[0].clone(), place[0].take(), place[1].take()])
}

/// The turtle always walks chords, so that it ends where Python's does. Unless their number is given, an arc
/// is drawn.
pub fn circle(machine: &mut Machine, inputs: &[Value]) -> Result {
    let mut artist = machine.turtle(&inputs[0])?.recorded();
    let (radius, full, unit, scale) = (
        finite(&inputs[1])?,
        artist.turtle.full_circle,
        artist.turtle.degrees_per_unit(),
        artist.sheet.scale,
    );
    let (extent, given_steps) =
        (inputs[2].given().map_or(Ok(full), finite)?, inputs[3].given().map(integer).transpose()?);
    let steps = given_steps.unwrap_or(
        (((11.0 + radius.abs() / 6.0).min(59.0) * (extent.abs() / full)) as i64).saturating_add(1),
    );
    if steps == 0 {
        return Err(exception("ZeroDivisionError", "float division by zero"));
    }
    let is_arc = given_steps.is_none() && radius != 0.0 && extent != 0.0 && scale.x == scale.y;
    let sign = if radius < 0.0 { -1.0 } else { 1.0 };
    let (turn, chord) = (
        sign * extent / steps as f64,
        sign * 2.0 * radius * ((0.5 * extent / steps as f64).to_radians() * unit).sin(),
    );
    let journal = &mut *artist.books.journal;
    journal.largest_radius = journal.largest_radius.max(radius.abs());
    journal.longest_sweep = journal.longest_sweep.max((extent * unit).abs());
    if artist.sheet.tracer != 0 {
        artist.books.scene.begin_walk();
    }
    if is_arc {
        artist.arc(radius, extent * unit)?;
    }
    let (hints, start) = (artist.books.journal.hints.len(), *artist.books.clock);
    artist.turn(0.5 * turn)?;
    for _ in 0..steps {
        artist.travel(artist.turtle.pose.position + artist.turtle.pose.direction * chord, !is_arc)?;
        artist.turn(turn)?;
        if is_arc {
            artist.books.journal.hints.truncate(hints);
        }
    }
    artist.turn(-0.5 * turn)?;
    // At the greatest speed, a whole circle takes one update.
    if artist.turtle.pen.speed == 0 {
        *artist.books.clock = start;
        artist.books.scene.forget_walk();
        artist.take_time_to_turn(0.0);
    }
    if is_arc {
        artist.books.journal.hints.truncate(hints);
        artist.hint_heading();
    }
    Ok(Value::Null)
}
