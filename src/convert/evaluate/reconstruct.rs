//! Reconstructs a run as steps.
//!
//! The marks are the truth, and any step that is needed to get to the next one is added. The
//! journal's hints only choose among the ways of saying it.

use super::events::Event;
use super::steps::{Cursor, Step, least_turn, round};
use crate::convert::expectation::Expectation;
use crate::drawing::{Frame, Ink, Mark, Point, Shape, normalize_degrees};
use crate::runtime::Hint;

/// Within this many pixels, two places are one. A program that returns to a place may have it rounded.
const SAME_PLACE: f64 = 1e-4;

/// How the turtle gets to a place that it did not walk to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    Absolute,
    Relative,
}

/// The steps with their numbers rounded, and whether the other manner would give different ones.
pub(super) fn reconstruct<'a>(
    events: impl Iterator<Item = Event<'a>>,
    from: Frame,
    expected: &Expectation,
    manner: Manner,
) -> (Vec<Step>, bool) {
    let frame = expected.drawing.frame;
    let heading = |heading| frame.heading(from.bearing(heading));
    let cursor = Cursor::new(frame);
    let mut tracer = Tracer {
        steps: vec![],
        aim: heading(from.start_heading),
        cursor,
        manner,
        is_lost: false,
        has_drawn: false,
        has_choice: false,
        label_heading: expected.ink_map.label_heading(),
    };
    let place = |point| frame.to_units(expected.placement.apply(from.to_screen(point)));
    tracer.jumped(place(from.start));
    for event in events {
        match event {
            Event::Mark(index) => {
                tracer.draw(index, &expected.drawing.marks.get(index));
                tracer.has_drawn = true;
            }
            Event::Hint(&Hint::Turned(angle)) => tracer.turned(angle),
            Event::Hint(&Hint::Faced(to)) => tracer.aim = heading(to),
            Event::Hint(Hint::Skipped(distance)) => {
                tracer.skipped(distance * from.scale.x * expected.placement.scale / frame.scale.x);
            }
            Event::Hint(&Hint::Jumped(to)) => tracer.jumped(place(to)),
            Event::Hint(Hint::Entered(name)) => tracer.boundary(Step::Enter(name.clone())),
            Event::Hint(Hint::Left) => tracer.boundary(Step::Leave),
            Event::Hint(Hint::Drew | Hint::Chose(_)) => {}
        }
    }
    let mut steps = if expected.drawing.marks.is_empty() { Vec::new() } else { tracer.steps };
    round(&mut steps, frame);
    steps.extend(expected.output.split_inclusive('\n').map(|line| Step::Print(line.into())));
    (steps, tracer.has_choice)
}

struct Tracer {
    steps: Vec<Step>,
    cursor: Cursor,
    /// The heading of the source's turtle, which the cursor takes only when it has to.
    aim: f64,
    manner: Manner,
    /// Whether the source's turtle has jumped, and the cursor has not followed yet.
    is_lost: bool,
    /// How it gets to its first mark makes no difference to what repeats.
    has_drawn: bool,
    has_choice: bool,
    /// The heading at which a label is level, if labels follow the turtle.
    label_heading: Option<f64>,
}

impl Tracer {
    fn take(&mut self, step: Step) {
        self.cursor.take(&step);
        self.steps.push(step);
    }

    fn is_facing(&self, heading: f64) -> bool {
        least_turn(heading - self.cursor.heading).abs() < 1e-9
    }

    fn face(&mut self, heading: f64) {
        if !self.is_facing(heading) {
            let turn =
                Step::Turn(least_turn((heading - self.cursor.heading) * self.cursor.frame.heading_sign));
            self.has_choice |= self.has_drawn;
            self.take(if self.manner == Manner::Absolute {
                Step::Face(normalize_degrees(heading))
            } else {
                turn
            });
        }
    }

    fn go(&mut self, to: Point) {
        self.is_lost = false;
        if self.cursor.pixels_from(to) < SAME_PLACE {
            return;
        }
        self.has_choice |= self.has_drawn;
        match self.manner {
            Manner::Absolute => self.take(Step::Jump(to)),
            Manner::Relative => self.walk(to, None),
        }
    }

    /// Goes along the source's heading, forward or backward, if that leads there.
    fn walk(&mut self, to: Point, ink: Option<Ink>) {
        let (frame, step) = (self.cursor.frame, to - self.cursor.position);
        let aim =
            if self.aim == self.cursor.heading { self.cursor.direction } else { frame.direction(self.aim) };
        let is_along = step.cross(aim).abs() * frame.scale.x < SAME_PLACE;
        self.face(if is_along { self.aim } else { frame.heading_along(step) });
        self.take(Step::Walk(step.dot(self.cursor.direction), ink));
    }

    fn turned(&mut self, angle: f64) {
        // The first turn starts from the source's heading, so that a loop's first round is like the others.
        if self.steps.iter().all(|step| matches!(step, Step::Enter(_) | Step::Jump(_))) {
            self.face(self.aim);
        }
        if self.is_facing(self.aim) {
            self.take(Step::Turn(angle));
        }
        self.aim = normalize_degrees(self.aim + angle * self.cursor.frame.heading_sign);
    }

    fn skipped(&mut self, distance: f64) {
        if !self.is_lost {
            self.face(self.aim);
            self.take(Step::Walk(distance, None));
        }
    }

    fn jumped(&mut self, to: Point) {
        if self.manner == Manner::Relative || self.steps.is_empty() {
            self.go(to);
        } else {
            self.is_lost = self.cursor.pixels_from(to) > SAME_PLACE;
        }
    }

    /// Equal calls must start alike and end alike, wherever they are made.
    fn boundary(&mut self, step: Step) {
        if self.manner == Manner::Relative
            || matches!(step, Step::Enter(_)) && self.steps.iter().all(|step| matches!(step, Step::Jump(_)))
        {
            self.face(self.aim);
        }
        self.steps.push(step);
    }

    fn draw(&mut self, index: usize, mark: &Mark) {
        let (frame, ink) = (self.cursor.frame, mark.ink);
        match mark.shape {
            Shape::Line { from, to } => {
                self.go(from);
                self.walk(to, Some(ink));
            }
            Shape::Dot { at } => {
                self.go(at);
                self.take(Step::Walk(0.0, Some(ink)));
            }
            Shape::Arc { center, from, sweep } => {
                self.go(from);
                self.face(frame.heading_along(frame.turned(from - center, 90_f64.copysign(sweep))));
                self.take(Step::Arc { sweep, radius: center.distance(from), ink });
            }
            Shape::Label(ref label) => {
                self.go(label.at);
                if let Some(level) = self.label_heading {
                    self.face(frame.heading(frame.bearing(level) + label.turn));
                }
                self.take(Step::Mark(index, ink));
            }
            Shape::Image { .. } => {}
            Shape::Polygon(ref points) => {
                self.take(Step::Jump(points[0]));
                self.take(Step::Mark(index, ink));
            }
        }
    }
}
