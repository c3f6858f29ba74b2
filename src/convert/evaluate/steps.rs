//! The steps of a turtle in the target's frame, and their rounding.

use std::hash::{Hash, Hasher};

use crate::ast::Name;
use crate::drawing::{Frame, Ink, Point, normalize_degrees};

/// How far rounding may take the turtle from its true place, in pixels.
const MOST_DRIFT: f64 = 0.05;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Step {
    /// Draws if it has ink.
    Walk(f64, Option<Ink>),
    /// Clockwise.
    Turn(f64),
    Face(f64),
    Jump(Point),
    Arc {
        sweep: f64,
        radius: f64,
        ink: Ink,
    },
    /// The label or polygon with this index among the expected marks. The turtle is at its first point.
    Mark(usize, Ink),
    /// A line of the output, with its line end if it has one.
    Print(Name),
    Enter(Name),
    Leave,
}

/// Where steps have taken a turtle.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub frame: Frame,
    pub position: Point,
    pub heading: f64,
    /// One step along that.
    pub direction: Point,
}

impl Cursor {
    pub(super) fn new(frame: Frame) -> Cursor {
        let heading = normalize_degrees(frame.start_heading);
        Cursor { frame, position: frame.start, heading, direction: frame.direction(heading) }
    }

    fn face(&mut self, heading: f64) {
        (self.heading, self.direction) = (heading, self.frame.direction(heading));
    }

    pub(super) fn pixels_from(&self, point: Point) -> f64 {
        self.position.distance(point) * self.frame.scale.x
    }

    pub(super) fn take(&mut self, step: &Step) {
        let frame = self.frame;
        match *step {
            Step::Walk(distance, _) => self.position = self.position + self.direction * distance,
            Step::Turn(angle) => self.face(normalize_degrees(self.heading + angle * frame.heading_sign)),
            Step::Face(heading) => self.face(heading),
            Step::Jump(point) => self.position = point,
            Step::Arc { sweep, radius, .. } => {
                let spoke = frame.turned(self.direction, -90_f64.copysign(sweep)) * radius;
                self.position = self.position - spoke + frame.turned(spoke, sweep);
                self.take(&Step::Turn(sweep));
            }
            Step::Mark(..) | Step::Print(_) | Step::Enter(_) | Step::Leave => {}
        }
    }
}

/// The same turn, from −180 to 180.
pub(super) fn least_turn(angle: f64) -> f64 {
    let least = 180.0 - normalize_degrees(180.0 - angle);
    // A turn about is always to the right, though noise has moved it.
    if least < -179.999 { least + 360.0 } else { least }
}

/// Gives the steps the fewest decimals that keep the turtle on its path from start to end.
pub(super) fn round(steps: &mut [Step], frame: Frame) {
    let units = |decimals: i32| {
        [decimals, decimals + frame.scale.x.log10().ceil() as i32].map(|power| 10_f64.powi(power))
    };
    let stays_close = |units: &[f64; 2]| {
        let (mut exact, mut rough) = (Cursor::new(frame), Cursor::new(frame));
        steps.iter().all(|step| {
            exact.take(step);
            rough.take(&step.rounded(*units));
            exact.pixels_from(rough.position) <= MOST_DRIFT
        })
    };
    if let Some(units) = (2..12).map(units).find(stays_close) {
        for step in &mut *steps {
            *step = step.rounded(units);
        }
    }
}

impl Step {
    /// To so many parts of a degree, and of a unit of length.
    fn rounded(&self, [of_degree, of_length]: [f64; 2]) -> Step {
        // The nudge keeps two values that differ only by noise from rounding apart.
        let round = |value: f64, unit: f64| {
            if value.abs() * unit < 1e15 {
                (value * unit + 1e-4_f64.copysign(value)).round() / unit + 0.0
            } else {
                value
            }
        };
        let (angle, length) = (|value| round(value, of_degree), |value| round(value, of_length));
        match *self {
            Step::Walk(distance, ink) => Step::Walk(length(distance), ink),
            Step::Turn(turn) => Step::Turn(angle(turn)),
            Step::Face(heading) => Step::Face(normalize_degrees(angle(heading))),
            Step::Jump(point) => Step::Jump(Point::new(length(point.x), length(point.y))),
            Step::Arc { sweep, radius, ink } => {
                Step::Arc { sweep: angle(sweep), radius: length(radius), ink }
            }
            _ => self.clone(),
        }
    }
}

// No step holds a NaN.
impl Eq for Step {}

impl Hash for Step {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Short decimals end in zero bits, which would all hash alike.
        let bits = |number: f64| (number + 0.0).to_bits().swap_bytes() ^ number.abs().to_bits();
        std::mem::discriminant(self).hash(state);
        match self {
            Step::Walk(number, ink) => {
                (bits(*number), ink.map(|ink| (ink.color, ink.width.to_bits()))).hash(state);
            }
            Step::Turn(number) | Step::Face(number) => bits(*number).hash(state),
            Step::Jump(point) => (bits(point.x), bits(point.y)).hash(state),
            Step::Arc { sweep, radius, ink } => (bits(*sweep), bits(*radius), ink.color).hash(state),
            Step::Mark(index, _) => index.hash(state),
            Step::Print(text) | Step::Enter(text) => text.hash(state),
            Step::Leave => {}
        }
    }
}
