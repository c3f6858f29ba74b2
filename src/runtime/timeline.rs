//! Frames: what the author's screen showed as time passed. Keeps the one at a chosen time, and a film.

use std::sync::Arc;

use super::RunOptions;
use super::events::Readiness;
use super::fault::{Cause, Result};
use super::world::World;
use crate::drawing::{Drawing, Film};
use crate::scene::Scene;

/// In seconds: what showing a frame takes, and what a look at the clock does, so that a loop which waits for it ends.
pub const FRAME: f64 = 0.005;
const READING: f64 = 1e-4;

/// The time of the frame that stands for an animation without an end.
const USUAL_TIME: f64 = 10.0;

/// If it takes more steps than this to get there, an earlier frame does.
const MOST_STEPS: u64 = 150_000_000;

/// A film has this many frames a second, unless it would then have more than the most.
const FILM_RATE: f64 = 25.0;
const MOST_FILM_FRAMES: f64 = 750.0;

/// A film ends once its frames have this many marks in all.
const MOST_FILM_MARKS: usize = 3_000_000;

/// The scene at some time.
pub struct Still {
    pub scene: Scene,
    pub time: f64,
    pub is_frame: bool,
}

#[derive(Default)]
pub struct Timeline {
    /// The time whose frame is kept, until that has passed.
    target: Option<f64>,
    /// Whether the run stops there.
    stops: bool,
    /// Once the target has passed, what was seen then. Before that, the last frame if it may prove to be the one.
    pub still: Option<Still>,
    /// Whether the run was stopped before its end, with no error.
    pub is_cut_short: bool,
    /// What a run without an end proved to be, and whether its picture is to stay within its window.
    pub is_animation: bool,
    pub crops: bool,

    pub frames: u64,
    /// The time of the last frame, and the steps that had been taken by then.
    last_frame: (f64, u64),
    /// From the frame before that to it.
    gap: (f64, u64),
    /// How many marks had been drawn at the last clearing.
    last_clearing: u64,

    film: Vec<(f64, Drawing)>,
    film_marks: usize,
    /// When the film ends, if one is being made.
    film_end: Option<f64>,
}

impl Timeline {
    pub fn new(options: &RunOptions) -> Timeline {
        let after_events = options.events.0.last().map_or(0.0, |last| last.0 + 1.0);
        let usual = options.film.unwrap_or(USUAL_TIME).max(after_events);
        Timeline {
            target: options.at.or(options.wants_picture.then_some(usual)),
            stops: options.at.is_some(),
            film_end: options.film,
            ..Timeline::default()
        }
    }

    /// Whether frames are still coming, at about their last pace, now that so many `steps` have been taken.
    pub fn is_showing_frames(&self, steps: u64) -> bool {
        self.frames >= 3 && steps - self.last_frame.1 <= 4 * self.gap.1 + 500_000
    }

    /// Whether it has the frame that stands for the whole run.
    pub fn has_its_frame(&self) -> bool {
        self.target.is_none() && self.still.as_ref().is_some_and(|still| still.is_frame)
    }

    fn next_film_frame(&self) -> Option<f64> {
        let end = self.film_end.filter(|_| self.film_marks < MOST_FILM_MARKS)?;
        let spacing = FILM_RATE.recip().max(end / MOST_FILM_FRAMES);
        Some(self.film.last().map_or(0.0, |last| ((last.0 / spacing).floor() + 1.0) * spacing))
            .filter(|&next| next < end)
    }
}

impl World {
    /// The seconds since the run began, as the program reads them.
    pub fn read_clock(&mut self) -> Result<f64> {
        self.pass(READING).map(|()| self.clock.seconds())
    }

    /// The seconds since 1970 began.
    pub fn read_date(&mut self) -> Result<f64> {
        /// Ten past ten on the first day of 2000, when a clock's hands are apart.
        const USUAL_DATE: f64 = 946_721_400.0;
        Ok(self.job.options.date.unwrap_or(USUAL_DATE) + self.read_clock()?)
    }

    /// Ends a frame, which takes so many seconds: the screen is what its author saw.
    pub fn show_frame(&mut self, seconds: f64) -> Result<()> {
        let (now, steps, timeline) = (self.clock.seconds(), self.meter.steps_taken(), &mut self.timeline);
        let (before, gap) = (timeline.gap.0, (now - timeline.last_frame.0, steps - timeline.last_frame.1));
        (timeline.frames, timeline.last_frame, timeline.gap) = (timeline.frames + 1, (now, steps), gap);
        timeline.target.take_if(|_| !timeline.stops && steps > MOST_STEPS).inspect(|_| timeline.still = None);
        // A copy of each frame would take quadratic time, so only those near the target get one.
        let reach = now + seconds + 2.0 * gap.0.max(before);
        let is_wanted = match timeline.target {
            Some(target) => reach >= target || (timeline.stops && timeline.frames < 3),
            None => self.job.options.wants_picture && !timeline.has_its_frame(),
        };
        if is_wanted || timeline.target.is_some() {
            self.timeline.still = is_wanted.then(|| self.still(true));
        }
        self.film_frame();
        self.hand_over_frame();
        self.pass(seconds)
    }

    /// Lets time pass, in which the screen may be seen as a frame.
    pub fn sleep(&mut self, seconds: f64, is_frame: bool) -> Result<()> {
        if is_frame { self.show_frame(seconds) } else { self.pass(seconds) }
    }

    /// A drawing that is cleared and drawn again is a frame just before the clearing.
    pub fn before_clearing(&mut self, seconds: f64) -> Result<()> {
        let drawn = self.scene.next_serial();
        let is_frame =
            self.is_screen_live() && std::mem::replace(&mut self.timeline.last_clearing, drawn) < drawn;
        if is_frame { self.show_frame(seconds) } else { Ok(()) }
    }

    /// Sees to what came due during a turtle's move.
    pub fn after_move(&mut self) -> Result<()> {
        self.pass(0.0)?;
        if !self.timeline.is_showing_frames(self.meter.steps_taken()) {
            self.film_frame();
        }
        self.set_alarm();
        self.take_events(Readiness::Input);
        Ok(())
    }

    pub fn set_alarm(&mut self) {
        let times = [self.timeline.target, self.timeline.next_film_frame(), self.next_input()];
        self.clock.alarm = times.into_iter().flatten().fold(f64::INFINITY, f64::min);
    }

    fn pass(&mut self, seconds: f64) -> Result<()> {
        let start = self.clock.seconds();
        self.clock.advance(seconds);
        self.notify(|due| due.wait += seconds.max(0.0));
        let Some(target) = self.timeline.target.take_if(|target| self.clock.seconds() > *target) else {
            return Ok(());
        };
        // A live screen has gone on from the last frame, unless frames are how the program means it to be seen.
        let Timeline { frames, last_frame, gap, .. } = self.timeline;
        let is_paced = start == last_frame.0 || (frames >= 3 && start - last_frame.0 <= 2.0 * gap.0);
        if self.timeline.still.is_none() || (self.is_screen_live() && !is_paced) {
            self.timeline.still = Some(self.still(false));
        }
        self.timeline.still.iter_mut().for_each(|still| still.time = target);
        self.set_alarm();
        if !self.timeline.stops {
            return Ok(());
        }
        self.timeline.is_cut_short = true;
        Err(Cause::Exit.into())
    }

    fn still(&mut self, is_frame: bool) -> Still {
        self.dress_scene();
        self.meter.spend(self.scene.drawing.marks.len() / 8);
        Still { scene: self.scene.clone(), time: self.clock.seconds(), is_frame }
    }

    fn film_frame(&mut self) {
        let (now, timeline) = (self.clock.seconds(), &self.timeline);
        let is_in_time = timeline.film.is_empty() || timeline.film_end.is_some_and(|end| now + FRAME < end);
        if is_in_time && timeline.next_film_frame().is_some_and(|next| next <= now) {
            self.dress_scene();
            let drawing = self.scene.snapshot();
            self.timeline.film_marks += drawing.marks.len() + 30 * drawing.stage.sprites.len();
            self.timeline.film.push((now, drawing));
        }
    }

    /// The film that was made, if the run proved to be an animation: if what it shows changes, and does not just grow.
    pub(super) fn take_film(&mut self) -> Option<Arc<Film>> {
        let Timeline { film, film_end, is_animation, frames, .. } = &mut self.timeline;
        let (first, middle, last) = (&film.first()?.1, &film[film.len() / 2].1, &film.last()?.1);
        let has_actors = [first, middle, last]
            .iter()
            .any(|frame| frame.stage.sprites.iter().any(|sprite| sprite.is_actor));
        let has_erased = self.scene.next_serial() > self.scene.drawing.marks.len() as u64;
        let is_race = has_actors && middle.marks.len() == last.marks.len();
        (film.len() > 1 && (*is_animation || is_race || (*frames >= 5 && (has_actors || has_erased))))
            .then_some(())?;
        let (mut frames, end) =
            (std::mem::take(film), film_end.unwrap_or(0.0).min(self.job.options.at.unwrap_or(f64::MAX)));
        // A program that ends sooner leaves its last picture for a second.
        let now = self.clock.seconds();
        frames.extend((now < end).then(|| (now, self.scene.snapshot())));
        Some(Arc::new(Film { frames, end: end.min(now + 1.0) }))
    }
}
