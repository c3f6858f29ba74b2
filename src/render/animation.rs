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

/// For marks that are erased later. They are hidden, but while this runs.
pub(super) const ERASED_STYLE: &str = "
@keyframes stay { from, to { visibility: visible } }
.erased { animation-fill-mode: backwards, none }
.stroke.erased { animation-name: stroke, stay }
.appear.erased { animation-name: appear, stay }";

/// When a mark is drawn and erased, as lengths along the turtles' way.
#[derive(Clone, Copy)]
pub(super) struct Cue {
    pub start: f64,
    pub length: f64,
    /// Infinite for one that stays.
    pub end: f64,
}

/// One for each mark of a drawing that has [all that were ever drawn](Drawing::all_ever_drawn).
pub(super) fn cues(drawing: &Drawing) -> Vec<Cue> {
    let mut cues: Vec<Cue> = drawing
        .screen_marks()
        .map(|mark| Cue { start: 0.0, length: length(&mark), end: f64::INFINITY })
        .collect();
    let (lives, mut way) = (drawing.stage.history.as_ref().map_or(&[][..], |history| &history.lives), 0.0);
    let mut order: Vec<usize> = (0..cues.len()).collect();
    order.sort_by_key(|&index| lives.get(index).map(|life| life.0));
    for &index in &order {
        cues[index].start = way;
        way += cues[index].length;
    }
    for (index, erased) in lives.iter().enumerate().filter_map(|(index, life)| Some((index, life.1?))) {
        let next = order.get(order.partition_point(|&other| lives[other].0 < erased));
        cues[index].end = next.map_or(way, |&next| cues[next].start);
    }
    cues
}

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
    /// When it is erased.
    end: f64,
}

impl Clock {
    pub fn new(drawing: &Drawing, duration: Option<f64>) -> Clock {
        let (length, seconds) = pace(drawing, duration);
        let is_crowded = drawing.marks.len() as f64 > MOST_PARTS;
        let shortest_part = if is_crowded { seconds / MOST_PARTS } else { 0.0 };
        Clock {
            seconds_per_pixel: seconds / length.max(1.0),
            shortest_part,
            start: 0.0,
            now: 0.0,
            end: f64::INFINITY,
        }
    }

    /// Lets the time pass that a mark on the screen takes.
    pub fn draw(&mut self, mark: &Mark) {
        self.now += length(mark) * self.seconds_per_pixel;
    }

    /// Whether the current part is long enough to be animated on its own.
    pub fn may_split(&self) -> bool {
        self.now - self.start >= self.shortest_part
    }

    /// Whether a mark with this cue can be in the current part.
    pub fn fits(&self, cue: Cue) -> bool {
        (cue.start * self.seconds_per_pixel - self.now).abs() <= self.shortest_part + 1e-6
            && cue.end * self.seconds_per_pixel == self.end
    }

    pub fn go_to(&mut self, cue: Cue) {
        self.now = cue.start * self.seconds_per_pixel;
        (self.start, self.end) = (self.now, cue.end * self.seconds_per_pixel);
    }

    pub fn is_erased(&self) -> bool {
        self.end.is_finite()
    }

    /// The `style` of the part that has just ended.
    pub fn end_part(&mut self) -> String {
        let start = std::mem::replace(&mut self.start, self.now);
        if self.is_erased() {
            let [start, drawing, life] = [start, (self.now - start).max(0.001), self.end - start].map(short);
            return format!(
                "visibility: hidden; animation-delay: {start}s; animation-duration: {drawing}s, {life}s"
            );
        }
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
