//! The keyboard, the mouse and timers, which a program polls or sets handlers for.

use super::input;
use crate::ast::Device;
use crate::drawing::Point;
use crate::runtime::events::{Event, Reaction, Readiness, Timer};
use crate::runtime::fault::{Result, bad_input};
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// In seconds: what a look at the keyboard or the mouse takes, and the shortest period of a timer.
const POLL: f64 = 0.001;
const LEAST_PERIOD: f64 = 0.01;

#[derive(Default)]
pub struct Devices {
    /// How far polling has got among the events, for the keyboard and for the mouse.
    pub(super) keys_seen: usize,
    moves_seen: usize,
    mouse: Point,
    click: Point,
    is_down: bool,
    is_click_new: bool,
    key: u32,
    key_handlers: Vec<Value>,
    mouse_handlers: Vec<Value>,
}

impl Devices {
    fn follow(&mut self, event: Event) {
        match event {
            Event::Press(at) => {
                (self.mouse, self.click, self.is_down, self.is_click_new) = (at, at, true, true);
            }
            Event::Drag(at) => self.mouse = at,
            Event::Release(at) => (self.mouse, self.is_down) = (at, false),
            Event::KeyDown(_) | Event::KeyUp(_) => {}
        }
    }
}

pub(super) fn apply(world: &mut World, operation: Device, inputs: &[Value]) -> Result {
    match operation {
        Device::MousePosition => return Ok(Value::point(world.poll_mouse()?.mouse)),
        Device::ClickPosition => return Ok(Value::point(world.poll_mouse()?.click)),
        Device::Button => {
            return Ok(usize::from(std::mem::take(&mut world.poll_mouse()?.is_click_new)).into());
        }
        Device::IsButtonDown => return Ok(world.poll_mouse()?.is_down.into()),
        Device::KeyboardValue => return Ok((world.classic.devices.key as usize).into()),
        Device::KeyboardOn => world.classic.devices.key_handlers = inputs.to_vec(),
        Device::KeyboardOff => world.classic.devices.key_handlers.clear(),
        Device::MouseOn => world.classic.devices.mouse_handlers = inputs.to_vec(),
        Device::MouseOff => world.classic.devices.mouse_handlers.clear(),
        Device::SetTimer | Device::ClearTimer => set_timer(world, inputs)?,
        Device::Message => {}
        Device::Confirm | Device::Question | Device::Choose => {
            return input::dialog(world, operation, &inputs[1]);
        }
    }
    if matches!(operation, Device::KeyboardOn | Device::MouseOn) {
        world.listen();
    }
    world.agenda.outlasts |= matches!(operation, Device::KeyboardOn | Device::MouseOn | Device::SetTimer);
    Ok(Value::Nothing)
}

/// With only its number, a timer is cleared.
fn set_timer(world: &mut World, inputs: &[Value]) -> Result<()> {
    let number = Some(world.integer(&inputs[0])?).filter(|number| (1..32).contains(number));
    let number = number.ok_or_else(|| bad_input("a timer's number from 1 to 31", &inputs[0]))?;
    world.agenda.timers.retain(|timer| timer.repeats.is_none_or(|(other, _)| other != number));
    let [_, period, handler] = inputs else { return Ok(()) };
    let period = (world.finite(period)? / 1000.0).max(LEAST_PERIOD);
    let (due, repeats) = (world.clock.seconds() + period, Some((number, period)));
    world.set_timer(Timer { due, handler: handler.clone(), repeats, span: world.span })
}

impl World {
    fn poll(&mut self) -> Result<()> {
        self.agenda.listener.get_or_insert(self.span);
        self.sleep(POLL, false).map(|()| self.take_events(Readiness::Due))
    }

    /// While it has handlers, the mouse is where their last event was.
    fn poll_mouse(&mut self) -> Result<&mut Devices> {
        if self.classic.devices.mouse_handlers.is_empty() {
            self.poll()?;
            let (devices, now) = (&mut self.classic.devices, self.clock.seconds());
            for &(_, event) in
                self.host.events[devices.moves_seen..].iter().take_while(|event| event.0 <= now)
            {
                devices.follow(event);
                devices.moves_seen += 1;
            }
        }
        Ok(&mut self.classic.devices)
    }

    /// The next character that is typed, with its time.
    fn next_typed(&mut self) -> Option<(f64, char)> {
        let seen = &mut self.classic.devices.keys_seen;
        loop {
            match *self.host.events.get(*seen)? {
                (time, Event::KeyDown(key)) if key.letter.is_some() => return Some((time, key.letter?)),
                _ => *seen += 1,
            }
        }
    }

    /// Whether a typed character is waiting. `None` if no events are given, so that the keyboard is the input.
    pub(super) fn is_key_waiting(&mut self) -> Result<Option<bool>> {
        self.poll()?;
        let is_due = self.next_typed().is_some_and(|(time, _)| time <= self.clock.seconds());
        Ok((self.host.wants.events || !self.host.events.is_empty()).then_some(is_due))
    }

    /// Waits for the next character that is typed, if one is to come.
    pub(super) fn wait_for_key(&mut self) -> Result<Option<char>> {
        let Some((time, letter)) = self.next_typed() else { return Ok(None) };
        self.sleep(time - self.clock.seconds(), time > self.clock.seconds())?;
        self.classic.devices.keys_seen += 1;
        Ok(Some(if letter == '\r' { '\n' } else { letter }))
    }

    pub fn logo_reactions(&mut self, event: Event) -> Vec<Reaction> {
        let devices = &mut self.classic.devices;
        let (code, handler) = match (event, &devices.key_handlers[..]) {
            (Event::KeyDown(key), [typed]) => (key.letter.map(u32::from), key.letter.map(|_| typed)),
            (Event::KeyDown(key), [pressed, _]) | (Event::KeyUp(key), [_, pressed]) => {
                (Some(key.code), Some(pressed))
            }
            (Event::KeyDown(_) | Event::KeyUp(_), _) => (None, None),
            (Event::Press(_), _) => (None, devices.mouse_handlers.first()),
            (Event::Release(_), _) => (None, devices.mouse_handlers.get(1)),
            (Event::Drag(_), _) => (None, devices.mouse_handlers.last()),
        };
        let reaction = handler.map(|handler| (handler.clone(), Vec::new()));
        devices.key = code.unwrap_or(devices.key);
        if !devices.mouse_handlers.is_empty() {
            devices.follow(event);
        }
        reaction.into_iter().collect()
    }
}
