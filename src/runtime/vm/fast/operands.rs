//! What a handler works on: its instruction's inputs, the place of its result, and the world.

use std::marker::PhantomData;
use std::mem::{forget, replace};

use super::threading::{NEAR_REGISTERS, Reason};
use super::{Handler, Then, Threaded};
use crate::runtime::bytecode::{Bank, Operand};
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::python::attribute_cache::AttributeCache;
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// What making a small value costs.
const MAKING_STEPS: i64 = 10;

/// A near register, or a slot. The slots are numbered after those registers.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Place(u32);

impl Place {
    pub const FIRST: Place = Place(0);

    pub fn of(operand: impl Into<Operand>) -> Option<Place> {
        let Operand { index, bank } = operand.into();
        match bank {
            Bank::Registers => ((index as usize) < NEAR_REGISTERS).then_some(Place(index)),
            Bank::Slots => Some(Place(index + NEAR_REGISTERS as u32)),
        }
    }

    #[inline(always)]
    pub fn slot(self) -> Option<Slot> {
        self.0.checked_sub(NEAR_REGISTERS as u32).map(Slot)
    }

    /// For a place that is known to be one.
    #[inline(always)]
    pub fn as_slot(self) -> Slot {
        Slot(self.0.wrapping_sub(NEAR_REGISTERS as u32))
    }

    pub fn constant(self, symbols: &Symbols) -> Option<&Value> {
        symbols.constant_at(self.slot()?)
    }

    #[inline(always)]
    pub fn register(self) -> usize {
        usize::from(self.0 as u8)
    }
}

/// What is known of an instruction's operands when its handler is chosen.
pub(super) trait Form {
    /// Whether all are registers, but for a constant.
    const IS_NEAR: bool = true;

    /// The last input, if it is part of the instruction.
    #[inline(always)]
    fn constant(_bits: u64) -> Option<Numeric> {
        None
    }
}

pub(super) struct Near;
pub(super) struct Wide;
pub(super) struct WithNumber;
pub(super) struct WithInteger;

impl Form for Near {}

impl Form for Wide {
    const IS_NEAR: bool = false;
}

impl Form for WithNumber {
    #[inline(always)]
    fn constant(bits: u64) -> Option<Numeric> {
        Some(Numeric::Number(f64::from_bits(bits)))
    }
}

impl Form for WithInteger {
    #[inline(always)]
    fn constant(bits: u64) -> Option<Numeric> {
        Some(Numeric::Integer(bits as i64))
    }
}

/// A value that takes no freeing.
#[derive(Clone, Copy)]
pub(super) enum Numeric {
    Number(f64),
    Integer(i64),
}

impl Numeric {
    #[inline(always)]
    pub fn of(value: &Value) -> Option<Numeric> {
        match *value {
            Value::Number(number) => Some(Numeric::Number(number)),
            Value::Integer(integer) => Some(Numeric::Integer(integer)),
            _ => None,
        }
    }
}

pub(super) enum Numbers {
    Floats(f64, f64),
    Integers(i64, i64),
}

pub(super) struct Operands<'o, F> {
    pub registers: &'o mut [Value],
    pub threaded: &'o Threaded,
    pub world: &'o mut World,
    form: PhantomData<F>,
}

impl<'o, F: Form> Operands<'o, F> {
    #[inline(always)]
    pub fn new(registers: &'o mut [Value], threaded: &'o Threaded, world: &'o mut World) -> Self {
        Operands { registers, threaded, world, form: PhantomData }
    }

    #[inline(always)]
    pub fn get(&self, place: Place) -> &Value {
        match place.slot().filter(|_| !F::IS_NEAR) {
            Some(slot) => self.world.symbols.value(slot),
            None => &self.registers[place.register()],
        }
    }

    #[inline(always)]
    pub fn place(&mut self, place: Place) -> &mut Value {
        self.place_and_meter(place).0
    }

    #[inline(always)]
    pub fn place_and_meter(&mut self, place: Place) -> (&mut Value, &mut Meter) {
        let value = match place.slot().filter(|_| !F::IS_NEAR) {
            Some(slot) => &mut self.world.symbols.values[slot.index()],
            None => &mut self.registers[place.register()],
        };
        (value, &mut self.world.meter)
    }

    #[inline(always)]
    pub fn a(&self) -> &Value {
        self.get(self.threaded.a)
    }

    #[inline(always)]
    pub fn b(&self) -> &Value {
        self.get(self.threaded.b)
    }

    /// The two inputs, and what work on them is paid from.
    #[inline(always)]
    pub fn metered(&mut self) -> (&Value, &Value, &mut Meter) {
        let get = |place: Place| match place.slot() {
            Some(slot) => self.world.symbols.value(slot),
            None => &self.registers[place.register()],
        };
        (get(self.threaded.a), get(self.threaded.b), &mut self.world.meter)
    }

    /// What is at a place, and where classes' attributes are found.
    #[inline(always)]
    pub fn with_attribute_cache(&mut self, place: Place) -> (&Value, &mut AttributeCache) {
        let value = match place.slot().filter(|_| !F::IS_NEAR) {
            Some(slot) => self.world.symbols.value(slot),
            None => &self.registers[place.register()],
        };
        (value, &mut self.world.python.attribute_cache)
    }

    /// A copy of what is at a place, unless that is nothing.
    #[inline(always)]
    pub fn copy(&self, place: Place) -> Option<Value> {
        match self.get(place) {
            Value::Nothing => None,
            value => Some(value.clone()),
        }
    }

    /// The only input, if it is a number.
    #[inline(always)]
    pub fn numeric(&self) -> Option<Numeric> {
        match F::constant(self.threaded.constant.get()) {
            None => Numeric::of(self.a()),
            constant => constant,
        }
    }

    /// The two inputs, if they are numbers. Where only one is an integer, it is as `widen` gives it.
    #[inline(always)]
    pub fn numbers(&self, widen: impl Fn(i64) -> Option<f64>) -> Option<Numbers> {
        use Numeric::{Integer, Number};
        Some(match (self.a(), F::constant(self.threaded.constant.get()), self.b()) {
            (&Value::Number(a), Some(Number(b)), _) | (&Value::Number(a), None, &Value::Number(b)) => {
                Numbers::Floats(a, b)
            }
            (&Value::Integer(a), Some(Integer(b)), _) | (&Value::Integer(a), None, &Value::Integer(b)) => {
                Numbers::Integers(a, b)
            }
            (&Value::Number(a), Some(Integer(b)), _) | (&Value::Number(a), None, &Value::Integer(b)) => {
                Numbers::Floats(a, widen(b)?)
            }
            (&Value::Integer(a), Some(Number(b)), _) | (&Value::Integer(a), None, &Value::Number(b)) => {
                Numbers::Floats(widen(a)?, b)
            }
            _ => return None,
        })
    }

    /// The registers from the result's on, which hold a loop's state.
    #[inline(always)]
    pub fn state(&mut self) -> &mut [Value] {
        &mut self.registers[self.threaded.to.register()..]
    }

    /// As many of those as the instruction has inputs.
    #[inline(always)]
    pub fn inputs(&mut self) -> Option<&mut [Value]> {
        let count = self.threaded.count();
        self.state().get_mut(..count)
    }

    #[inline(always)]
    pub fn put(&mut self, result: impl Into<Value>) -> Option<Then> {
        let (result, place) = (result.into(), self.place(self.threaded.to));
        if place.is_plain() {
            forget(replace(place, result));
            return Some(Then::Next);
        }
        let replaced = replace(place, result);
        self.drop_later(replaced)
    }

    /// Stores a result that mostly replaces a copy of something, which is then dropped at once.
    #[inline(always)]
    pub fn put_copy(&mut self, result: Value) -> Option<Then> {
        let place = self.place(self.threaded.to);
        if place.vacate() {
            forget(replace(place, result));
            return Some(Then::Next);
        }
        self.put(result)
    }

    /// Gives a loop's variable its next value, and starts the round.
    #[inline(always)]
    pub fn begin_round(&mut self, value: Value) -> Option<Then> {
        let variable = self.place(self.threaded.a);
        if variable.vacate() {
            forget(replace(variable, value));
            return Some(Then::Jump);
        }
        let replaced = replace(variable, value);
        self.drop_later(replaced).map(|_| Then::DropAndJump)
    }

    /// Leaves a value for the next handler to drop.
    #[inline(always)]
    pub fn drop_later(&mut self, replaced: Value) -> Option<Then> {
        if replaced.is_plain() {
            forget(replaced);
            return Some(Then::Next);
        }
        forget(replace(&mut self.world.vm.replaced, replaced));
        Some(Then::Drop)
    }

    /// Makes a handler the instruction's own, and gives it a turn unless it was that already.
    #[inline(always)]
    pub fn adapt(&self, handler: Handler) -> Option<Then> {
        (!std::ptr::fn_addr_eq(self.threaded.run.replace(handler), handler)).then_some(Then::Again)
    }

    #[inline(always)]
    pub fn put_numeric(&mut self, result: Numeric) -> Option<Then> {
        match result {
            Numeric::Number(number) => self.put(number),
            Numeric::Integer(integer) => self.put(Value::Integer(integer)),
        }
    }

    #[inline(always)]
    pub fn branch(&self, outcome: bool) -> Option<Then> {
        Some(Then::jump_if(outcome == self.threaded.when))
    }

    /// Counts steps besides the instruction's own.
    #[inline(always)]
    pub fn spend(&mut self, steps: i64) {
        self.world.meter.steps_left -= steps;
    }

    /// Pays for a small value that is about to be made. Its memory is checked at the end of the meter's lap.
    #[inline(always)]
    pub fn pay_for_value(&mut self) {
        self.spend(MAKING_STEPS);
    }

    /// Does work that may draw, note something or fail.
    #[inline(always)]
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) -> Option<Then> {
        self.world.span = self.threaded.span.or(self.world.span);
        let outcome = work(self);
        self.conclude(outcome)
    }

    #[inline(always)]
    pub fn conclude(&mut self, outcome: Result<()>) -> Option<Then> {
        let Err(fault) = outcome else {
            // A built-in may have asked for a safe point.
            return Some(if self.world.meter.is_lap_over() {
                Then::Exit(Reason::Onward)
            } else {
                Then::Next
            });
        };
        self.world.vm.fault = Some(fault);
        Some(Then::Exit(Reason::Interrupted))
    }
}
