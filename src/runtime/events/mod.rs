//! The event loop: timers, keys and clicks, and the task that calls their handlers as ordinary frames.
//!
//! A built-in only asks for that task, and the machine starts it at the safe point that follows.

mod script;

use std::collections::VecDeque;
use std::rc::Rc;

pub use script::Events;
pub(crate) use script::{Event, Key};

use super::bytecode::Want;
use super::classic::task::{Step, Task};
use super::fault::Result;
use super::value::Value;
use super::world::World;
use crate::ast::Typing;
use crate::source::{Problem, Span};

/// The least time between two timers, so that the clock goes on among those without a delay.
const LEAST_WAIT: f64 = 2e-4;

/// A live run waits for at most so many seconds at a time, so that a key is taken at once.
const WAITING_SLICE: f64 = 0.01;

/// A handler and its inputs.
pub type Reaction = (Value, Vec<Value>);

/// What a program is ready for.
#[derive(Clone, Copy, PartialEq)]
pub enum Readiness {
    /// The keys and clicks that are due.
    Input,
    /// Those, and the timers that are due.
    Due,
    /// All that is to come, for which it waits.
    All,
}

pub struct Timer {
    pub due: f64,
    pub handler: Value,
    /// Its number and its period, if it goes on until it is cleared.
    pub repeats: Option<(i64, f64)>,
    pub span: Span,
}

#[derive(Default)]
pub struct Agenda {
    /// How many of the given events have been delivered.
    delivered: usize,
    /// The earliest comes first.
    pub timers: VecDeque<Timer>,
    /// Where the program first asked for keys or clicks.
    pub listener: Option<Span>,
    /// Whether it has set a handler for them.
    has_handlers: bool,
    /// What the task that is to be started next delivers.
    request: Option<Readiness>,
    /// Whether the window outlasts the program, and goes on calling its handlers.
    pub outlasts: bool,
    /// The task holds a copy while a timer's handler runs, since those do not interrupt each other.
    timer_lock: Rc<()>,
    has_waited: bool,
}

impl Agenda {
    pub fn is_waiting_on_timers(&self) -> bool {
        self.has_waited && (!self.timers.is_empty() || Rc::strong_count(&self.timer_lock) > 1)
    }

    /// The task that was asked for, if any.
    pub fn take_task(&mut self) -> Option<Box<dyn Task>> {
        let readiness = self.request.take()?;
        Some(Box::new(Dispatcher { readiness, reactions: VecDeque::new(), timer_lock: None, has_run: true }))
    }
}

impl World {
    pub fn set_timer(&mut self, timer: Timer) -> Result<()> {
        let timers = &mut self.agenda.timers;
        self.meter.reserve(timers.len() * size_of::<Timer>())?;
        let place = timers.partition_point(|other| other.due <= timer.due);
        self.meter.steps(20 + place.min(timers.len() - place))?;
        timers.insert(place, timer);
        Ok(())
    }

    /// Notes that the running built-in sets a handler of keys or clicks.
    pub fn listen(&mut self) {
        self.agenda.listener.get_or_insert(self.span);
        self.agenda.has_handlers = true;
        self.set_alarm();
    }

    /// When the next key or click comes for which there may be a handler.
    pub fn next_input(&self) -> Option<f64> {
        self.host.events.get(self.agenda.delivered).filter(|_| self.agenda.has_handlers).map(|next| next.0)
    }

    fn next_timer(&self, readiness: Readiness) -> Option<f64> {
        let may_run = readiness != Readiness::Input && Rc::strong_count(&self.agenda.timer_lock) == 1;
        self.agenda.timers.front().filter(|_| may_run).map(|timer| timer.due)
    }

    /// Lets the handlers run that the program is ready for, before its next instruction.
    pub fn take_events(&mut self, readiness: Readiness) {
        let is_due = |time: Option<f64>| time.is_some_and(|time| time <= self.clock.seconds());
        let has_work =
            readiness == Readiness::All || is_due(self.next_input()) || is_due(self.next_timer(readiness));
        if has_work && !self.job.replay.ignores_events {
            self.agenda.request = Some(readiness);
            self.agenda.has_waited |= readiness == Readiness::All;
            self.meter.end_lap();
        }
    }

    /// Says what a program was ready for and never got.
    pub fn missed_events(&self) -> Option<Problem> {
        let (Agenda { timers, listener, has_waited, delivered, .. }, given) =
            (&self.agenda, &self.host.events);
        let is_over = !has_waited && !self.timeline.is_cut_short && !self.job.replay.ignores_events;
        let unheard = listener
            .filter(|_| self.agenda.has_handlers && (*delivered < given.len() || self.host.wants.events));
        if let Some(span) = timers.front().map(|timer| timer.span).or(unheard).filter(|_| is_over) {
            let note = Problem::note(
                span,
                "the program ends without waiting for events, so this handler is not called",
            );
            return Some(note.help("end the script with `turtle.done()`"));
        }
        let note = Problem::note(
            listener.filter(|_| given.is_empty() && !self.host.wants.events)?,
            "no keys or clicks were given",
        );
        Some(note.help("`--events FILE` gives some"))
    }
}

struct Dispatcher {
    readiness: Readiness,
    /// Those to the last event that have yet to be called.
    reactions: VecDeque<Reaction>,
    timer_lock: Option<Rc<()>>,
    /// Whether any of the program's code has run since it last waited.
    has_run: bool,
}

impl Task for Dispatcher {
    fn resume(&mut self, world: &mut World, _: Value) -> Result<Step> {
        if self.timer_lock.take().is_some() && world.is_screen_live() {
            world.show_frame(0.0)?;
        }
        loop {
            match self.reactions.pop_front() {
                Some((handler, inputs)) if world.profile.typing == Typing::Objects => {
                    return Ok(Step::Call(handler, inputs));
                }
                Some((handler, inputs)) => return Ok(world.applying(&handler, inputs, Want::Nothing)),
                None if self.waits_a_slice(world)? => return Ok(Step::Pause),
                None if self.take_next(world)? => self.has_run = true,
                None => return Ok(Step::Done(Value::Null)),
            }
        }
    }
}

impl Dispatcher {
    /// In a live run, lets a little time pass if nothing is due in it, and says whether it did.
    fn waits_a_slice(&mut self, world: &mut World) -> Result<bool> {
        let timer = world.next_timer(self.readiness);
        let next = world.next_input().into_iter().chain(timer).reduce(f64::min);
        let has_time =
            next.map_or(world.agenda.has_handlers, |next| next > world.clock.seconds() + WAITING_SLICE);
        if !world.host.wants.events
            || self.readiness != Readiness::All
            || world.is_window_closed()
            || !has_time
        {
            return Ok(false);
        }
        if std::mem::take(&mut self.has_run) {
            world.hand_over_frame();
        }
        world.notify(|due| due.idle = next.is_none());
        world.sleep(WAITING_SLICE, false).map(|()| true)
    }

    /// Finds the reactions to the next event or timer, and says whether there is one.
    fn take_next(&mut self, world: &mut World) -> Result<bool> {
        let (input, timer, now) =
            (world.next_input(), world.next_timer(self.readiness), world.clock.seconds());
        let is_waiting = self.readiness == Readiness::All;
        let next = input.into_iter().chain(timer).reduce(f64::min);
        let Some(time) = next.filter(|&time| (is_waiting || time <= now) && !world.is_window_closed()) else {
            if is_waiting {
                let is_idle = world.agenda.has_handlers && !world.is_window_closed();
                world.hand_over_frame();
                world.notify(|due| due.idle = is_idle);
            }
            return Ok(false);
        };
        if is_waiting {
            world.sleep((time - now).max(LEAST_WAIT), false)?;
        }
        if input == Some(time) {
            let event = world.host.events[world.agenda.delivered].1;
            world.agenda.delivered += 1;
            world.set_alarm();
            let is_python = world.profile.typing == Typing::Objects;
            self.reactions.extend(if is_python {
                world.tk_reactions(event)
            } else {
                world.logo_reactions(event)
            });
        } else if let Some(timer) = world.agenda.timers.pop_front() {
            self.reactions.push_back((timer.handler.clone(), Vec::new()));
            self.timer_lock = Some(world.agenda.timer_lock.clone());
            if let Some((_, period)) = timer.repeats {
                world.set_timer(Timer { due: time.max(now) + period, ..timer })?;
            }
        }
        Ok(true)
    }
}
