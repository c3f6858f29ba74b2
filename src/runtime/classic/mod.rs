//! The Logos and the small dialects: their built-ins, their coercions and their turtle.

pub mod builtins;
mod coerce;
pub mod equality;
pub mod eval_cache;
pub mod printer;
pub mod property_lists;
mod sprites;
pub mod task;
pub mod turtle;

use super::fault::{ErrorCode, Result, failure};
use super::value::{CELL_BYTES, List, Record, Value};
use super::world::World;
use crate::ast::{Layout, Manners, Profile, Reader};
use crate::drawing::Frame;
use crate::scene::{Origin, Scene};
use builtins::{Devices, NamedColors, Streams, Terminal, TurtleSet};
use eval_cache::EvalCache;
use turtle::{Graphics, Turtle};

/// What these languages keep during a run.
pub struct State {
    /// The active turtle.
    pub turtle: Turtle,
    /// Its number, as the owner of what it draws.
    pub owner: usize,
    pub outer_turtles: Vec<Turtle>,
    pub turtle_set: TurtleSet,
    pub turtle_objects: Vec<std::rc::Rc<Record>>,
    pub devices: Devices,
    pub colors: NamedColors,
    pub layout: Layout,
    pub terminal: Terminal,
    pub streams: Streams,
    pub random: fastrand::Rng,
    /// Whether the turtle has gone to the middle of the canvas.
    pub has_centered: bool,
    /// How many words `gensym` has made.
    pub unique_words: u64,
    /// The last error that was caught, as `ERROR` gives it.
    pub caught: Option<Value>,
    /// What a task has left for the template that it calls, until the machine takes it.
    pub task_inputs: Vec<Value>,
    pub eval_cache: EvalCache,
}

impl State {
    pub fn new(turtle: Turtle, seed: u64) -> State {
        State {
            turtle,
            owner: 0,
            outer_turtles: Vec::new(),
            turtle_set: TurtleSet::default(),
            turtle_objects: Vec::new(),
            devices: Devices::default(),
            colors: NamedColors::default(),
            layout: Layout::Text,
            terminal: Terminal::default(),
            streams: Streams::default(),
            random: fastrand::Rng::with_seed(seed),
            has_centered: false,
            unique_words: 0,
            caught: None,
            task_inputs: Vec::new(),
            eval_cache: EvalCache::default(),
        }
    }
}

pub fn fresh_turtle(profile: &Profile, scene: &Scene) -> Turtle {
    Turtle { lettering: profile.lettering, ..Turtle::new(&scene.drawing.frame, scene.initial_pen) }
}

impl World {
    pub fn fresh_turtle(&self) -> Turtle {
        fresh_turtle(self.profile, &self.scene)
    }

    #[inline]
    pub fn graphics(&mut self) -> Graphics<'_> {
        let World {
            profile,
            classic: State { turtle, outer_turtles, owner, .. },
            scene,
            journal,
            meter,
            clock,
            span,
            ..
        } = self;
        Graphics {
            profile,
            turtle,
            outer_turtles,
            scene,
            journal,
            meter,
            clock,
            origin: Origin { item: 0, owner: *owner, span: *span },
        }
    }

    pub fn frame(&self) -> &Frame {
        &self.scene.drawing.frame
    }

    pub fn is_javascript(&self) -> bool {
        self.profile.manners == Manners::JavaScript
    }

    pub fn reader(&self) -> Result<&'static dyn Reader> {
        self.profile.reader.ok_or_else(|| failure(ErrorCode::BadInput, "this language cannot run data"))
    }

    /// Makes a list, within the limits.
    pub fn new_list(&mut self, items: Vec<Value>, rest: List) -> Result {
        self.meter.items(items.len())?;
        self.meter.reserve(items.len() * CELL_BYTES)?;
        Ok(Value::List(List::new(items, rest)))
    }
}
