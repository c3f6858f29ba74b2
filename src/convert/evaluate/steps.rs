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
}

impl Cursor {
    pub(super) fn new(frame: Frame) -> Cursor {
        Cursor { frame, position: frame.start, heading: normalize_degrees(frame.start_heading) }
    }

    pub(super) fn pixels_from(&self, point: Point) -> f64 {
        self.position.distance(point) * self.frame.scale.x
    }

    pub(super) fn take(&mut self, step: &Step) {
        let frame = self.frame;
        match *step {
            Step::Walk(distance, _) => {
                self.position = self.position + frame.direction(self.heading) * distance;
            }
            Step::Turn(angle) => self.heading = normalize_degrees(self.heading + angle * frame.heading_sign),
            Step::Face(heading) => self.heading = heading,
            Step::Jump(point) => self.position = point,
            Step::Arc { sweep, radius, .. } => {
                let spoke = frame.turned(frame.direction(self.heading), -90_f64.copysign(sweep)) * radius;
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

/// The steps with the fewest decimals that keep the turtle on its path from start to end.
pub(super) fn rounded(steps: &[Step], frame: Frame) -> Vec<Step> {
    let with = |decimals: i32| {
        let units = decimals + frame.scale.x.log10().ceil() as i32;
        steps.iter().map(move |step| step.rounded(decimals, units))
    };
    let stays_close = |&decimals: &i32| {
        let (mut exact, mut rough) = (Cursor::new(frame), Cursor::new(frame));
        steps.iter().zip(with(decimals)).all(|(step, short)| {
            exact.take(step);
            rough.take(&short);
            exact.pixels_from(rough.position) <= MOST_DRIFT
        })
    };
    (2..12).find(stays_close).map_or_else(|| steps.to_vec(), |decimals| with(decimals).collect())
}

impl Step {
    fn rounded(&self, angle_decimals: i32, unit_decimals: i32) -> Step {
        // The nudge keeps two values that differ only by noise from rounding apart.
        let round = |value: f64, decimals| {
            let unit = 10_f64.powi(decimals);
            if value.abs() * unit < 1e15 {
                (value * unit + 1e-4_f64.copysign(value)).round() / unit + 0.0
            } else {
                value
            }
        };
        let (angle, length) = (|value| round(value, angle_decimals), |value| round(value, unit_decimals));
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
