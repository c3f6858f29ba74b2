//! Declares the library's functions, and calls those that need no machine.

mod arguments;
pub mod kinds;

use std::rc::Rc;

use super::protocols::exceptions::type_error;
use super::turtle;
use crate::ast::Motion;
use crate::runtime::fault::{Fault, Result, Waiting};
use crate::runtime::meter::BUILT_IN_STEPS;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Array, Instance, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;
use kinds::{Kind, ROWS};

/// In a function's number, marks a method that acts on the screen or on the turtle that has no name.
pub const IMPLIED: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Body {
    General(fn(&mut Machine, &[Value]) -> Result),
    /// It never runs the program's code, so the fast paths can call it.
    Plain(fn(&mut World, &[Value]) -> Result),
}

/// Gives the result in the common cases, and otherwise changes nothing. It gets just the arguments that were given.
type FastPath = fn(&mut World, &[Value]) -> Option<Value>;

pub struct Native {
    signature: &'static str,
    body: Body,
    required: usize,
    positional: usize,
    /// How many parameters have names.
    count: usize,
    has_rest: bool,
    has_named_rest: bool,
    /// Where in the signature the parameters start.
    start: usize,
    fast_path: Option<FastPath>,
    /// The turtle's walk or turn that it is.
    motion: Option<Motion>,
    /// Whether it reads input, and can be called again if there was none yet.
    may_wait: bool,
}

/// The signature gives the function's spellings and its parameters, as in `"dot(self size? *)"`. One with `?`
/// is optional; `*` takes any further arguments, and those after it can only be given by name; `**?` takes
/// any further names, as a dictionary. The body gets one value for each parameter, which is nothing if it was
/// left out, and then the further arguments.
pub const fn native(signature: &'static str, body: fn(&mut Machine, &[Value]) -> Result) -> Native {
    declare(signature, Body::General(body))
}

/// Declares, as [`native`] does, a function that needs only the world.
pub const fn plain(signature: &'static str, body: fn(&mut World, &[Value]) -> Result) -> Native {
    declare(signature, Body::Plain(body))
}

const fn declare(signature: &'static str, body: Body) -> Native {
    let mut native = Native {
        signature,
        body,
        required: 0,
        positional: 0,
        count: 0,
        has_rest: false,
        has_named_rest: false,
        start: 0,
        fast_path: None,
        motion: None,
        may_wait: false,
    };
    let (bytes, mut at) = (signature.as_bytes(), 0);
    while at < bytes.len() {
        match bytes[at] {
            b'(' => native.start = at + 1,
            b' ' | b')' if native.start > 0 => match bytes[at - 1] {
                b'(' => {}
                b'*' => native.has_rest = true,
                last => {
                    native.count += 1;
                    native.has_named_rest = bytes[at - 2] == b'*';
                    native.positional += (!native.has_rest && !native.has_named_rest) as usize;
                    native.required += (last != b'?') as usize;
                }
            },
            _ => {}
        }
        at += 1;
    }
    native
}

/// What a call costs that does not need the machine.
pub const DIRECT_STEPS: i64 = 10;

#[inline(always)]
fn numbered(number: usize) -> (Kind, &'static Native) {
    let (owner, _, natives, _) = &ROWS[(number & !IMPLIED) >> 8];
    (*owner, &natives[number & 0xff])
}

pub fn name_of(number: usize) -> &'static str {
    let (owner, native) = numbered(number);
    native.name(owner)
}

impl Machine {
    /// Calls a function again, with the inputs that it had when it had to wait.
    pub fn retry_native(&mut self, number: usize, inputs: &[Value]) -> Result {
        numbered(number).1.call(number, self, inputs)
    }
}

#[inline(always)]
pub fn fast_path_of(number: usize) -> Option<FastPath> {
    numbered(number).1.fast_path
}

/// Calls the function with this number with the first `given` registers, and leaves its result in the first. `None`, and
/// no change, if that takes the machine.
#[inline(always)]
pub fn call_directly(
    number: usize,
    registers: &mut [Value],
    given: usize,
    world: &mut World,
) -> Option<Result<()>> {
    let (_, native) = numbered(number);
    world.meter.steps_left -= DIRECT_STEPS;
    match (native.body, native.motion) {
        (Body::Plain(body), _) if number & IMPLIED == 0 => native.call_plainly(body, registers, given, world),
        (_, Some(motion)) => {
            let outcome = match (registers.get(..given)?, number & IMPLIED != 0) {
                ([amount], true) => turtle::move_in_place(world, motion, None, amount),
                ([object, amount], false) => turtle::move_in_place(world, motion, Some(object), amount),
                _ => None,
            }?;
            registers[0].set(Value::Null);
            Some(outcome)
        }
        _ => None,
    }
}

impl Instance {
    /// The list or the dictionary that it stands for, if the function with this number is a method of those.
    #[inline]
    pub fn contents_for(&self, number: usize) -> Option<Value> {
        let is_method = matches!(numbered(number).0, Kind::List | Kind::Dict) && number & 0xff > 0;
        is_method.then(|| self.field(Slot::CONTENTS))?
    }
}

impl Native {
    pub const fn fast_path(self, fast_path: FastPath) -> Native {
        Native { fast_path: Some(fast_path), ..self }
    }

    #[inline(never)]
    fn call_plainly(
        &self,
        body: fn(&mut World, &[Value]) -> Result,
        registers: &mut [Value],
        given: usize,
        world: &mut World,
    ) -> Option<Result<()>> {
        let takes_further = self.has_rest && self.count == self.positional;
        // An instance stands for the list or the dictionary that it inherits from, which the machine finds.
        let is_heir = given > 0 && matches!(registers[0], Value::Instance(_));
        (given >= self.required && (given <= self.positional || takes_further) && !is_heir).then_some(())?;
        let inputs = registers.get_mut(..given.max(self.count))?;
        inputs[given..].iter_mut().for_each(|missing| missing.set(Value::Nothing));
        world.meter.steps_left -= 2 * BUILT_IN_STEPS as i64;
        Some(body(world, inputs).map(|mut result| {
            registers[0].set_fresh(&mut result);
            std::mem::forget(result);
        }))
    }

    #[inline(always)]
    fn call(&self, number: usize, machine: &mut Machine, inputs: &[Value]) -> Result {
        if let Some(coverage) = &mut machine.world.journal.coverage {
            self.note_in(coverage, machine.world.span);
        }
        match self.body {
            // Under another built-in, more than this call would have to be made again.
            Body::General(body) if self.may_wait && machine.nesting == 0 => {
                body(machine, inputs).map_err(|fault| fault.retrying(Waiting::Native(number), inputs))
            }
            Body::General(body) => body(machine, inputs),
            Body::Plain(body) => body(&mut machine.world, inputs),
        }
    }

    #[cold]
    fn note_in(&self, coverage: &mut crate::runtime::coverage::Coverage, span: crate::source::Span) {
        coverage.natives.insert((&self.signature[..self.start - 1], span));
    }

    pub const fn waiting(self) -> Native {
        Native { may_wait: true, ..self }
    }

    pub const fn moving(self, motion: Motion) -> Native {
        Native { motion: Some(motion), ..self }
    }

    /// Puts nothing among the arguments for each parameter that gets none by place.
    fn make_room(&self, inputs: &mut Vec<Value>) {
        let given = inputs.len().min(self.positional);
        inputs.resize_with(inputs.len() + self.count - given, Value::default);
        if inputs.len() > self.count {
            inputs[given..].rotate_right(self.count - given);
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.signature.split('(').next().unwrap_or("").split(' ')
    }

    fn parameters(&self) -> impl Iterator<Item = &'static str> + use<> {
        let names = self.signature[self.start..self.signature.len() - 1].split_ascii_whitespace();
        names.filter(|name| *name != "*").map(|name| name.strip_suffix('?').unwrap_or(name))
    }

    fn complaint(&self, owner: Kind, what: &str) -> Fault {
        type_error(format!("`{}` {what}", self.name(owner)))
    }

    fn name(&self, owner: Kind) -> &'static str {
        self.names().next().filter(|name| !["__new__", "__init__"].contains(name)).unwrap_or(owner.name())
    }
}

pub fn count(count: usize) -> Value {
    Value::Integer(count as i64)
}

/// What a function gives that only acts.
pub fn done<T>(result: Result<T>) -> Result {
    result.map(|_| Value::Null)
}

pub fn nothing(_: &mut Machine, _: &[Value]) -> Result {
    Ok(Value::Null)
}

impl Machine {
    /// An optional argument that is true or false.
    pub fn flag(&mut self, value: &Value) -> Result<bool> {
        value.given().map_or(Ok(false), |value| self.truth(value))
    }

    /// The members of an optional argument.
    pub fn members_if_any(&mut self, value: &Value) -> Result<Rc<Array>> {
        if value.is_nothing() { Ok(Array::filled(0, |_| ())) } else { self.own_sequence(value) }
    }
}
