//! The handlers of keys, clicks and timers, and which of them an event calls in Tk.

use super::finite;
use crate::drawing::{Point, Shape, Sprite, crossings};
use crate::runtime::events::{Event, Key, Reaction, Readiness, Timer};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::python::native::done;
use crate::runtime::python::protocols::string;
use crate::runtime::timeline::FRAME;
use crate::runtime::value::Value;
use crate::runtime::vm::Machine;
use crate::runtime::world::World;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trigger {
    /// Without a key, any that has no handler of its own.
    KeyDown(Option<Key>),
    KeyUp(Key),
    /// On the turtle with this number, or else anywhere.
    Press(Option<usize>),
    Drag(usize),
    Release(usize),
}

#[derive(Default)]
pub(super) struct Handlers {
    all: Vec<(Trigger, Value)>,
    /// Whether the window has the keyboard.
    pub has_focus: bool,
    closes_on_click: bool,
    is_closed: bool,
    /// The turtle on which the button went down.
    grabbed: Option<usize>,
}

impl Handlers {
    /// A screen that is cleared keeps only the keyboard.
    pub fn clear(&mut self) {
        self.all.clear();
    }

    fn of(&self, trigger: Trigger) -> impl Iterator<Item = Value> {
        self.all.iter().filter(move |each| each.0 == trigger).map(|each| each.1.clone())
    }
}

#[cfg(feature = "workbench")]
impl super::Screen {
    /// The keys that have handlers of their own.
    pub fn bound_keys(&self) -> impl Iterator<Item = Key> {
        self.handlers.all.iter().filter_map(|(trigger, _)| match *trigger {
            Trigger::KeyDown(key) => key,
            Trigger::KeyUp(key) => Some(key),
            _ => None,
        })
    }
}

fn bind(machine: &mut Machine, trigger: Option<Trigger>, handler: &Value, adds: bool) -> Result {
    let all = &mut machine.screen().handlers.all;
    all.retain(|each| Some(each.0) != trigger || (adds && handler.given().is_some()));
    all.extend(trigger.zip(handler.given().cloned()));
    let count = all.len();
    if handler.given().is_some() {
        machine.world.listen();
    }
    done(machine.world.meter.steps(count))
}

/// Takes `screen, handler, key`. A key that no event can name gets no handler.
pub(super) fn on_key(machine: &mut Machine, inputs: &[Value], is_press: bool) -> Result {
    let name = inputs[2].given().map(|name| machine.str(name)).transpose()?;
    let trigger = match name {
        None => Some(Trigger::KeyDown(None)),
        Some(name) => Key::named(&name)
            .map(|key| if is_press { Trigger::KeyDown(Some(key)) } else { Trigger::KeyUp(key) }),
    };
    bind(machine, trigger, &inputs[1], false)
}

/// Takes `object, handler, button, add`. Events have only the left button.
pub(super) fn on_mouse(machine: &mut Machine, inputs: &[Value], trigger: Trigger) -> Result {
    let is_left = inputs[2].given().is_none_or(|button| {
        button.is_same(&Value::Integer(1)) || string(button).is_ok_and(|name| &**name == "1")
    });
    let adds = machine.flag(&inputs[3])?;
    bind(machine, is_left.then_some(trigger), &inputs[1], adds)
}

pub(super) fn on_turtle(machine: &mut Machine, inputs: &[Value], trigger: fn(usize) -> Trigger) -> Result {
    let number = machine.turtle(&inputs[0])?.index;
    on_mouse(machine, inputs, trigger(number))
}

pub(super) fn on_timer(machine: &mut Machine, inputs: &[Value]) -> Result {
    let (world, delay) = (&mut machine.world, inputs[2].given().map_or(Ok(0.0), finite)?);
    let Some(handler) = inputs[1].given().cloned() else { return Ok(Value::Null) };
    let due = world.clock.seconds() + delay.max(0.0) / 1000.0;
    done(world.set_timer(Timer { due, handler, repeats: None, span: world.span }))
}

pub(super) fn update(machine: &mut Machine, _: &[Value]) -> Result {
    if machine.world.is_window_closed() {
        return Err(Cause::Exit.into());
    }
    machine.world.show_frame(FRAME)?;
    machine.world.take_events(Readiness::Due);
    Ok(Value::Null)
}

pub(super) fn wait(machine: &mut Machine, closes_on_click: bool) -> Result {
    machine.screen().handlers.closes_on_click = closes_on_click;
    machine.world.take_events(Readiness::All);
    Ok(Value::Null)
}

/// Notebooks close the window before they draw, so this counts only in a program that takes events.
pub(super) fn close(machine: &mut Machine, _: &[Value]) -> Result {
    let agenda = &machine.world.agenda;
    machine.screen().handlers.is_closed = agenda.listener.is_some() || agenda.is_waiting_on_timers();
    Ok(Value::Null)
}

fn is_hit(sprite: &Sprite, point: Point) -> bool {
    sprite.marks.iter().any(|mark| match &mark.shape {
        Shape::Polygon(corners) => crossings(corners, point.y).filter(|&x| x < point.x).count() % 2 == 1,
        Shape::Image { .. } => mark.ink_bounds().contains(point),
        _ => false,
    })
}

impl World {
    pub fn is_window_closed(&self) -> bool {
        self.python.screen.as_ref().is_some_and(|screen| screen.handlers.is_closed)
    }

    /// A turtle's handlers come before the screen's.
    pub fn tk_reactions(&mut self, event: Event) -> Vec<Reaction> {
        let Some(screen) = self.python.screen.as_deref_mut() else { return Vec::new() };
        if let Event::Press(at) = event {
            let hit = screen.sprites().filter(|(_, sprite)| is_hit(sprite, at.scaled(screen.scale())));
            screen.handlers.grabbed = hit.max_by_key(|(_, sprite)| sprite.level).map(|(number, _)| number);
            screen.handlers.is_closed |= screen.handlers.closes_on_click;
        }
        let handlers = &screen.handlers;
        let (triggers, place) = match event {
            Event::KeyDown(_) | Event::KeyUp(_) if !handlers.has_focus => {
                let span = self.agenda.listener.unwrap_or(self.span);
                let warning = crate::source::Problem::warning(
                    span,
                    "a key was pressed while the screen was not listening",
                );
                self.tell(warning.help("call `listen()`"));
                return Vec::new();
            }
            Event::KeyDown(key) => {
                let has_own = handlers.of(Trigger::KeyDown(Some(key))).next().is_some();
                ([Some(Trigger::KeyDown(has_own.then_some(key))), None], None)
            }
            Event::KeyUp(key) => ([Some(Trigger::KeyUp(key)), None], None),
            Event::Press(at) => (
                [handlers.grabbed.map(|number| Trigger::Press(Some(number))), Some(Trigger::Press(None))],
                Some(at),
            ),
            Event::Drag(at) => ([handlers.grabbed.map(Trigger::Drag), None], Some(at)),
            Event::Release(at) => ([handlers.grabbed.map(Trigger::Release), None], Some(at)),
        };
        let inputs: Vec<Value> = place.into_iter().flat_map(|at| [at.x.into(), at.y.into()]).collect();
        triggers
            .into_iter()
            .flatten()
            .flat_map(|trigger| handlers.of(trigger))
            .map(|handler| (handler, inputs.clone()))
            .collect()
    }
}
