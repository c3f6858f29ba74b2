//! What Python's turtles draw with: Tk's canvas, which is the scene, and the parts of the world that count and note it.

use crate::drawing::Point;
use crate::runtime::clock::Clock;
use crate::runtime::fault::Result;
use crate::runtime::journal::{Journal, Quirk};
use crate::runtime::meter::Meter;
use crate::scene::{Item, Origin, Scene};
use crate::source::Span;

/// What Tk's canvas has besides the scene's marks.
pub(super) struct Sheet {
    /// How many of the items were only an empty one that was raised to the top.
    pub raised: u64,
    /// Pixels for each unit of the turtles' coordinates.
    pub scale: Point,
    /// After how many of the turtles' steps the screen is updated. With 0 it never is.
    pub tracer: i64,
    /// How many milliseconds each update takes.
    pub delay: i64,
    /// The turtle that acted last, and how many times that has changed. Tk raises a turtle whenever it acts.
    pub actor: (usize, u64),
    /// For each other turtle, the item that was the highest when its turn ended, and that count.
    pub levels: Vec<(Item, u64)>,
}

impl Sheet {
    pub const BLANK: Sheet = Sheet {
        raised: 0,
        scale: Point::new(1.0, 1.0),
        tracer: 1,
        delay: 10,
        actor: (0, 0),
        levels: Vec::new(),
    };

    #[inline]
    pub fn raise(&mut self, turtle: usize, top: Item) {
        if self.actor.0 != turtle {
            self.levels[self.actor.0] = (top, self.actor.1);
            self.actor = (turtle, self.actor.1 + 1);
        }
    }

    /// How many seconds a turtle of this speed takes for a move or a turn. At a speed above 0 it is shown in `hops`.
    #[inline]
    pub fn duration(&self, speed: i64, hops: impl FnOnce(f64) -> f64) -> f64 {
        /// Even without a delay, an update takes this many milliseconds.
        const UPDATE: f64 = 0.2;
        let updates = match (self.tracer, speed) {
            (0, _) => return 0.0,
            (1, 1..) => hops(speed as f64),
            (every, _) => 1.0 / every.unsigned_abs() as f64,
        };
        updates * (self.delay as f64).max(UPDATE) / 1000.0
    }
}

/// The parts of the world in which drawing is done, counted and noted.
pub(super) struct Books<'a> {
    pub scene: &'a mut Scene,
    pub clock: &'a mut Clock,
    pub journal: &'a mut Journal,
    pub meter: &'a mut Meter,
    pub span: Span,
}

impl Books<'_> {
    pub fn relies_on(&mut self, quirk: Quirk, it_does: bool) -> bool {
        self.journal.note_if(it_does, quirk, self.span)
    }

    /// Removes the doomed among the marks whose serial numbers are `since` or later.
    pub fn erase(&mut self, since: u64, is_doomed: impl Fn(Origin) -> bool) -> Result<()> {
        let before = self.scene.drawing.marks.len();
        let work = self.scene.erase(since, is_doomed);
        if self.relies_on(Quirk::Redrawn, self.scene.drawing.marks.len() < before) {
            self.journal.hints.clear();
        }
        self.meter.steps(work)
    }
}
