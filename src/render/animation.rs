//! Times the parts of an SVG, so that it draws itself with CSS alone.
//!
//! Only the animations hide anything, so a viewer that cannot animate shows the finished picture.

use super::path::short;
use crate::drawing::{Drawing, Mark, Shape};

pub(super) const STYLE: &str = "\
@keyframes stroke { from { stroke-dasharray: 0 2; visibility: hidden } to { stroke-dasharray: 1 2 } }
@keyframes appear { from { opacity: 0 } }
.stroke { animation: stroke linear backwards }
.appear { animation: appear linear backwards }";

/// How fast the turtle goes in pixels a second, as long as the whole takes between these many seconds.
const SPEED: f64 = 400.0;
const SECONDS: (f64, f64) = (2.0, 10.0);

/// What a mark with no length, such as a label, counts as.
const LEAST_LENGTH: f64 = 4.0;

/// Browsers slow down with more animations than about this.
const MOST_PARTS: f64 = 3000.0;

pub(super) struct Clock {
    seconds_per_pixel: f64,
    shortest_part: f64,
    /// When the current part began, and the time now.
    start: f64,
    now: f64,
}

impl Clock {
    pub fn new(drawing: &Drawing, duration: Option<f64>) -> Clock {
        let (length, seconds) = pace(drawing, duration);
        let is_crowded = drawing.marks.len() as f64 > MOST_PARTS;
        let shortest_part = if is_crowded { seconds / MOST_PARTS } else { 0.0 };
        Clock { seconds_per_pixel: seconds / length.max(1.0), shortest_part, start: 0.0, now: 0.0 }
    }

    /// Lets the time pass that a mark on the screen takes.
    pub fn draw(&mut self, mark: &Mark) {
        self.now += length(mark) * self.seconds_per_pixel;
    }

    /// Whether the current part is long enough to be animated on its own.
    pub fn may_split(&self) -> bool {
        self.now - self.start >= self.shortest_part
    }

    /// The `style` of the part that has just ended.
    pub fn end_part(&mut self) -> String {
        let start = std::mem::replace(&mut self.start, self.now);
        format!(
            "animation-delay: {}s; animation-duration: {}s",
            short(start),
            short(self.now - start).max(0.001)
        )
    }
}

/// The length of the turtle's way, and how many seconds it takes.
pub(super) fn pace(drawing: &Drawing, duration: Option<f64>) -> (f64, f64) {
    let length: f64 = drawing.screen_marks().map(|mark| length(&mark)).sum();
    (length, duration.unwrap_or((length / SPEED).clamp(SECONDS.0, SECONDS.1)))
}

pub(super) fn length(mark: &Mark) -> f64 {
    match mark.shape {
        Shape::Line { from, to } => from.distance(to),
        Shape::Arc { center, from, sweep } => center.distance(from) * sweep.abs().min(360.0).to_radians(),
        _ => LEAST_LENGTH,
    }
    .min(1e100)
}
