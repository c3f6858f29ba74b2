//! Gives a program that does not end its picture: an animation its frame at ten seconds, a figure that closes the closed
//! figure, and any other what it had drawn when it filled its window.

use super::Machine;
use crate::drawing::ShownTurtles;
use crate::runtime::compiler;
use crate::runtime::fault::{Cause, Result};
use crate::source::{Limit, Problem, Span};

/// After so many seconds of its clock, a game that nobody plays is taken not to end.
const PATIENCE: f64 = 600.0;

/// So is a program that still runs on timers, such as a clock, once it has taken the step limit divided by this.
const TIMERS_SHARE: u64 = 10;

/// A loop without frames runs for so many marks, or else steps, before its figure is looked at.
const FIGURE_MARKS: usize = 40_000;
const FIGURE_STEPS: u64 = 30_000_000;

/// How many of the innermost frames are looked at.
const FRAMES_SEARCHED: usize = 2000;

#[derive(Default)]
pub(super) struct Watch {
    /// How many marks there were, and steps had been taken, when the run was last seen outside any such loop.
    outside: (usize, u64),
    /// The place of a loop that it cannot leave, once it has been seen in one.
    trap: Option<Span>,
    calls_may_leave: Option<bool>,
}

impl Machine {
    /// The loops without an end that the run is in, each with whether its text has a way out.
    fn endless_loops(&self) -> impl Iterator<Item = (Span, bool)> {
        self.frames().take(FRAMES_SEARCHED).flat_map(|frame| {
            let around = frame.code.endless_loops.iter().filter(|each| each.addresses.contains(&frame.pc));
            around.map(|each| (each.span, each.has_way_out))
        })
    }

    fn find_trap(&mut self) -> Option<Span> {
        let world = &self.world;
        let repeating = world
            .agenda
            .timers
            .iter()
            .find(|timer| timer.repeats.is_some() && world.agenda.is_waiting_on_timers());
        let closed = self.endless_loops().find(|(_, has_way_out)| !has_way_out).map(|(span, _)| span);
        let is_unplayed = world.agenda.listener.is_some()
            && world.clock.seconds() > PATIENCE
            && (world.timeline.is_showing_frames(world.meter.steps_taken())
                || self.endless_loops().next().is_some());
        if is_unplayed {
            return self.endless_loops().map(|(span, _)| span).last().or(world.agenda.listener);
        }
        if world.agenda.is_waiting_on_timers()
            && world.clock.seconds() > PATIENCE
            && world.meter.steps_taken() > world.meter.limits.steps / TIMERS_SHARE
            && let Some(timer) = world.agenda.timers.front()
        {
            return Some(timer.span);
        }
        let span = closed.or(repeating.map(|timer| timer.span))?;
        let is_caught = self.handler(0).0.is_some() || !self.catches.is_empty();
        let may_leave =
            *self.watch.calls_may_leave.get_or_insert_with(|| compiler::calls_may_leave(&world.job.script));
        (!is_caught && !may_leave).then_some(span)
    }

    /// Ends the run at a safe point if it is known not to end, and has gone far enough for its picture.
    pub(super) fn watch_for_endlessness(&mut self) -> Result<()> {
        let (marks, steps) = (self.world.scene.drawing.marks.len(), self.world.meter.steps_taken());
        self.watch.trap = self.watch.trap.or_else(|| self.find_trap());
        let Some(trap) = self.watch.trap else {
            if self.endless_loops().next().is_none() {
                self.watch.outside = (marks, steps);
            }
            return Ok(());
        };
        let (timeline, (first_mark, first_step)) = (&self.world.timeline, self.watch.outside);
        let has_enough = if timeline.is_showing_frames(steps) {
            timeline.has_its_frame()
        } else {
            marks > first_mark + FIGURE_MARKS || steps > first_step + FIGURE_STEPS
        };
        if has_enough && self.choose_picture(trap) { Err(Cause::Exit.into()) } else { Ok(()) }
    }

    /// Whether a run that has stopped for this cause does not end, and has been given its picture.
    pub(super) fn excuses(&mut self, cause: &Cause) -> bool {
        let is_limit = matches!(
            cause,
            Cause::Limit(Limit::Steps | Limit::Time | Limit::Marks | Limit::Memory | Limit::CallDepth)
                | Cause::Exception("RecursionError", _)
        );
        let world = &self.world;
        let is_animated = world.timeline.is_showing_frames(world.meter.steps_taken())
            || world.agenda.is_waiting_on_timers();
        let place = self.endless_loops().map(|(span, _)| span).last().or(is_animated.then_some(world.span));
        is_limit && world.job.options.wants_picture && place.is_some_and(|place| self.choose_picture(place))
    }

    /// Makes the scene the picture, unless that would show nothing.
    fn choose_picture(&mut self, place: Span) -> bool {
        let (world, (first, _)) = (&mut self.world, self.watch.outside);
        world.dress_scene();
        let marks = world.scene.drawing.marks.len();
        let is_animated = world.timeline.is_showing_frames(world.meter.steps_taken());
        // Turtles that only walk about are an animation too.
        let still = world
            .timeline
            .still
            .as_ref()
            .filter(|still| is_animated || still.scene.drawing.marks.len() == marks);
        if still.map_or(&world.scene, |still| &still.scene).drawing.is_blank(ShownTurtles::Auto)
            && world.scene.drawing.is_blank(ShownTurtles::Auto)
            && !world.scene.drawing.has_a_turtle_away()
            && !(is_animated && world.scene.has_own_background)
        {
            return false;
        }
        let time = still.map(|still| (still.time * 10.0).round() / 10.0);
        let is_animation = is_animated || time.is_some();
        let is_closed = !is_animation && world.scene.keep_figure(first, first + FIGURE_MARKS);
        let shown = match time {
            Some(time) => format!("its frame at {time} seconds"),
            None if is_animated => "the last that it showed".into(),
            None if is_closed => "its figure once that is complete".into(),
            None => "what it had drawn when it filled its window".into(),
        };
        world.timeline.still.take_if(|_| time.is_none());
        (world.timeline.is_animation, world.timeline.crops) = (is_animation, !is_closed);
        world.timeline.is_cut_short = true;
        let warning = Problem::warning(place, format!("the program does not end, so the picture is {shown}"));
        world.warnings.push(warning.help("`--at SECONDS` chooses a time"));
        true
    }
}
