//! The library's functions, and how arguments reach them.

use std::mem::ManuallyDrop;
use std::ops::Range;

use super::kinds::{Kind, ROWS};
use super::turtle;
use crate::ast::{Motion, Name};
use crate::runtime::fault::{Fault, Result};
use crate::runtime::machine::Machine;
use crate::runtime::meter::PRIMITIVE_STEPS;
use crate::runtime::objects::{Named, type_error};
use crate::runtime::symbols::Slot;
use crate::runtime::value::{Dictionary, Entries, Value};
use crate::runtime::world::World;
use crate::source::plural;

/// In a function's number, marks a method that acts on the screen or on the turtle that has no name.
pub(super) const IMPLIED: usize = 1 << 16;

type Body = fn(&mut Machine, &[Value]) -> Result;

pub(super) struct Native {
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
    /// In the common cases, replaces the first argument with the result, and says that it did. It takes hardly any
    /// time or memory.
    in_place: Option<fn(&mut [Value]) -> bool>,
    /// The turtle's walk or turn that it is.
    motion: Option<Motion>,
}

/// The signature gives the function's spellings and its parameters, as in `"dot(self size? *)"`. One with `?`
/// is optional; `*` takes any further arguments, and those after it can only be given by name; `**?` takes
/// any further names, as a dictionary. The body gets one value for each parameter, which is nothing if it was
/// left out, and then the further arguments.
pub(super) const fn native(signature: &'static str, body: Body) -> Native {
    let mut native = Native {
        signature,
        body,
        required: 0,
        positional: 0,
        count: 0,
        has_rest: false,
        has_named_rest: false,
        start: 0,
        in_place: None,
        motion: None,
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

/// What a call costs that needs only its arguments.
pub(in crate::runtime) const IN_PLACE_STEPS: i64 = 10;

/// Whether the function with this number could replace its first argument with its result.
#[inline(always)]
pub(in crate::runtime) fn apply_in_place(number: usize, arguments: &mut [Value]) -> bool {
    ROWS.get(number >> 8).and_then(|row| row.2[number & 0xff].in_place).is_some_and(|apply| apply(arguments))
}

/// The outcome of the function with this number, if it is a walk or a turn that needs only the world.
#[inline]
pub(in crate::runtime) fn move_in_place(
    number: usize,
    arguments: &[Value],
    world: &mut World,
) -> Option<Result<()>> {
    let motion = ROWS[(number & !IMPLIED) >> 8].2[number & 0xff].motion?;
    match (arguments, number & IMPLIED != 0) {
        ([amount], true) => turtle::move_in_place(world, motion, None, amount),
        ([object, amount], false) => turtle::move_in_place(world, motion, Some(object), amount),
        _ => None,
    }
}

/// The number of the method of strings, lists or dictionaries with this name, if it can be applied so.
pub(in crate::runtime) fn method_in_place(name: &str) -> Option<usize> {
    [Kind::Str, Kind::List, Kind::Dict].into_iter().find_map(|kind| {
        let is_it = |native: &Native| native.in_place.is_some() && native.names().any(|own| own == name);
        Some(kind.first_native() + ROWS[kind as usize].2.iter().position(is_it)?)
    })
}

/// For a function of a number that is not vast, where its result is finite.
#[inline(always)]
pub(super) fn on_number(arguments: &mut [Value], function: fn(f64) -> f64) -> bool {
    let [argument] = arguments else { return false };
    let result = match *argument {
        Value::Number(number) if number.abs() < 1e8 => function(number),
        Value::Integer(integer) if integer.unsigned_abs() < 100_000_000 => function(integer as f64),
        _ => return false,
    };
    result.is_finite().then(|| argument.set_number(result)).is_some()
}

/// For a function that rounds a float to an integer.
#[inline(always)]
pub(super) fn to_integer(arguments: &mut [Value], rounding: fn(f64) -> f64) -> bool {
    let [argument] = arguments else { return false };
    match *argument {
        Value::Number(number) if number.abs() < 9e18 => {
            argument.set_integer(rounding(number) as i64);
            true
        }
        _ => matches!(argument, Value::Integer(_)),
    }
}

impl Native {
    pub const fn in_place(self, apply: fn(&mut [Value]) -> bool) -> Native {
        Native { in_place: Some(apply), ..self }
    }

    pub const fn moving(self, motion: Motion) -> Native {
        Native { motion: Some(motion), ..self }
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

impl Machine<'_> {
    /// Calls a function with the values in some registers, which it uses up.
    #[inline(always)]
    pub(in crate::runtime) fn call_native_with(&mut self, number: usize, registers: Range<usize>) -> Result {
        const FEW: usize = 4;
        let (owner, _, natives, _) = ROWS[(number & !IMPLIED) >> 8];
        let (native, implied) = (&natives[number & 0xff], usize::from(number & IMPLIED != 0));
        let given = implied + registers.len();
        let is_heir = matches!(owner, Kind::List | Kind::Dict)
            && matches!(self.registers(registers.clone()), [Value::Instance(_), ..]);
        if !(native.required..=native.positional).contains(&given) || native.count > FEW || is_heir {
            return self.with_inputs(None, registers, |machine, inputs| {
                machine.call_native(number, inputs, Vec::new())
            });
        }
        self.world.meter.steps(3 * PRIMITIVE_STEPS + given)?;
        let mut inputs = ManuallyDrop::new([const { Value::Nothing }; FEW]);
        if implied > 0 {
            inputs[0].set(self.implied_object(owner)?);
        }
        for (input, register) in inputs[implied..].iter_mut().zip(self.registers(registers)) {
            std::mem::swap(input, register);
        }
        let result = (native.body)(self, &inputs[..native.count]);
        inputs.iter_mut().filter(|input| !input.is_plain()).for_each(|input| input.set(Value::Nothing));
        result
    }

    #[inline]
    fn implied_object(&mut self, owner: Kind) -> Result {
        if owner == Kind::Turtle { self.anonymous_turtle() } else { Ok(Value::Null) }
    }

    #[inline]
    pub(in crate::runtime) fn call_native(
        &mut self,
        number: usize,
        inputs: &mut Vec<Value>,
        named: Named,
    ) -> Result {
        let (owner, _, natives, _) = ROWS[(number & !IMPLIED) >> 8];
        let native = &natives[number & 0xff];
        if number & IMPLIED != 0 {
            inputs.insert(0, self.implied_object(owner)?);
        }
        self.world.meter.steps(4 * PRIMITIVE_STEPS + inputs.len())?;
        if let (Kind::List | Kind::Dict, Some(Value::Instance(heir))) = (owner, inputs.first())
            && number & 0xff > 0
            && let Some(contents) = heir.field(Slot::CONTENTS)
        {
            inputs[0] = contents;
        }
        if !named.is_empty() || inputs.len() < native.required || inputs.len() > native.positional {
            self.arrange(owner, native, inputs, named)?;
        } else if inputs.len() < native.count {
            inputs.resize(native.count, Value::Nothing);
        }
        (native.body)(self, inputs)
    }

    fn arrange(&mut self, owner: Kind, native: &Native, inputs: &mut Vec<Value>, named: Named) -> Result<()> {
        if inputs.len() > native.positional && !native.has_rest {
            let own = usize::from(native.parameters().next() == Some("self"));
            return Err(native.complaint(
                owner,
                &format!(
                    "takes at most {}, but gets {}",
                    plural(native.positional - own, "argument"),
                    inputs.len() - own
                ),
            ));
        }
        let given = inputs.len().min(native.positional);
        inputs.resize(inputs.len() + native.count - given, Value::Nothing);
        inputs[given..].rotate_right(native.count - given);
        for (key, value) in named {
            match native.parameters().position(|name| name == &*key) {
                Some(index) if inputs[index].is_nothing() => inputs[index] = value,
                Some(_) => return Err(native.complaint(owner, &format!("gets two values for `{}`", &*key))),
                None if native.has_named_rest => {
                    let others = &mut inputs[native.count - 1];
                    if others.is_nothing() {
                        *others = Dictionary::value(Entries::default(), false);
                    }
                    self.set_item(others, &Value::Text(key), &value)?;
                }
                None => {
                    return Err(self.no_such_parameter(
                        native.name(owner),
                        &key,
                        native.parameters().map(Name::from).collect::<Vec<_>>().iter(),
                    ));
                }
            }
        }
        let lacking = inputs[..native.required]
            .iter()
            .position(Value::is_nothing)
            .and_then(|index| native.parameters().nth(index));
        lacking.map_or(Ok(()), |name| {
            Err(native.complaint(owner, &format!("lacks its argument `{name}`")).help(
                (native.parameters().next() == Some("self")
                    && !matches!(inputs[0], Value::Instance(_))
                    && owner.has_instances())
                .then(|| format!("make an object first, with brackets: `{}()`", owner.name())),
            ))
        })
    }
}

pub(super) fn count(count: usize) -> Value {
    Value::Integer(count as i64)
}

/// What a function gives that only acts.
pub(super) fn done<T>(result: Result<T>) -> Result {
    result.map(|_| Value::Null)
}

pub(super) fn nothing(_: &mut Machine, _: &[Value]) -> Result {
    Ok(Value::Null)
}

impl Machine<'_> {
    /// An optional argument that is true or false.
    pub(super) fn flag(&mut self, value: &Value) -> Result<bool> {
        value.given().map_or(Ok(false), |value| self.truth(value))
    }

    /// The members of an optional argument.
    pub(super) fn members_if_any(&mut self, value: &Value) -> Result<Vec<Value>> {
        if value.is_nothing() { Ok(Vec::new()) } else { self.members(value) }
    }
}
