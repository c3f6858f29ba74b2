//! What a host needs in order to play a run to a person: keys and clicks as they come, and the turtle on its way.

use super::{Runner, State};
use crate::drawing::{Drawing, Point};
use crate::runtime::events::{Event, Key};
use crate::runtime::host::Asking;
use crate::runtime::vm::Call;
use crate::source::{Problem, Span};

/// How far a run has got, in terms that do not depend on how it is run.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    seconds: f64,
    printed: usize,
    lines_read: usize,
}

impl Runner {
    /// Delivers an event as soon as the clock moves on, so that a run which is given it beforehand takes it at the same point.
    pub fn send(&mut self, event: Event) {
        let world = &mut self.machine.world;
        let (events, time) = (&mut world.host.events, world.clock.seconds() + 1e-7);
        events.insert(events.partition_point(|other| other.0 <= time), (time, event));
        world.set_alarm();
    }

    /// A point of the picture, in the program's coordinates.
    pub fn place_of(&self, pixel: Point) -> Point {
        let world = &self.machine.world;
        let point = world.scene.drawing.frame.to_units(pixel);
        world.python.screen.as_ref().map_or(point, |screen| point.unscaled(screen.scale()))
    }

    /// All that it has been given, with which it can be made again.
    pub fn events(&self) -> crate::runtime::Events {
        crate::runtime::Events(self.machine.world.host.events[..].into())
    }

    pub fn forget_later_events(&mut self) {
        let world = &mut self.machine.world;
        world.host.events.retain(|event| event.0 <= world.clock.seconds());
    }

    /// If it takes keys or clicks, the keys that have handlers of their own.
    pub fn listens_for(&self) -> Option<Vec<Key>> {
        let world = &self.machine.world;
        world
            .agenda
            .listener
            .map(|_| world.python.screen.iter().flat_map(|screen| screen.bound_keys()).collect())
    }

    pub fn is_listening(&self) -> bool {
        self.machine.world.agenda.listener.is_some()
    }

    /// Whether it stops after each move that takes time. Only Python's do in an animation, which has its own pace.
    pub fn watch_walks(&mut self, is_watched: bool) {
        let is_watched = is_watched && (self.machine.has_objects() || !self.is_animation());
        self.machine.world.scene.walk = is_watched.then(Default::default);
    }

    pub fn mark_count(&self) -> usize {
        self.machine.world.scene.drawing.marks.len()
    }

    /// Frees what the program holds, so that it does not count against the next run.
    pub fn give_up(&mut self) {
        self.machine.free_values();
    }

    pub fn snapshot_during_walk(&mut self, seconds_left: f64) -> Drawing {
        self.machine.world.dress_scene();
        self.machine.world.scene.snapshot_during_walk(seconds_left)
    }

    /// Whether the screen follows each move, and does not wait for a frame.
    pub fn is_screen_live(&self) -> bool {
        self.machine.world.is_screen_live()
    }

    pub fn is_animation(&self) -> bool {
        self.is_listening() || self.machine.world.timeline.frames >= 3
    }

    pub fn asking(&self) -> &Asking {
        &self.machine.world.host.asking
    }

    pub fn steps_taken(&self) -> u64 {
        self.machine.world.meter.steps_taken()
    }

    pub fn progress(&self) -> Progress {
        let host = &self.machine.world.host;
        Progress { seconds: self.seconds(), printed: host.printed, lines_read: host.input.lines_read }
    }

    pub fn has_reached(&self, goal: Progress) -> bool {
        let own = self.progress();
        own.seconds >= goal.seconds && own.printed >= goal.printed && own.lines_read >= goal.lines_read
    }

    /// The calls in progress, with their variables, the innermost first.
    pub fn calls(&self) -> Vec<Call> {
        self.machine.inspect()
    }

    /// The place of each call in progress.
    pub fn call_sites(&self) -> impl Iterator<Item = Span> {
        self.machine.call_sites()
    }

    /// How many marks it has drawn, erased ones included.
    pub fn marks_drawn(&self) -> u64 {
        self.machine.world.scene.next_serial()
    }

    /// The error that it has ended with, if any, and its warnings.
    pub fn problems(&self) -> Vec<Problem> {
        let world = &self.machine.world;
        let error = if let State::Ended(error) = &self.state { error.clone() } else { None };
        let missed = world.missed_events().filter(|_| error.is_none());
        error.into_iter().chain(world.warnings.iter().cloned()).chain(missed).collect()
    }
}
