//! The running frame's registers and the slots, and what the inner loop does to them. Each operation gives `None`,
//! and changes nothing, where its inputs are not the usual ones.

use std::borrow::BorrowMut;

use super::inline;
use crate::ast::{Operator, Typing};
use crate::runtime::code::{Bank, Operand, Outcomes, Register};
use crate::runtime::library::apply_in_place;
use crate::runtime::meter::PRIMITIVE_STEPS;
use crate::runtime::quick::Call;
use crate::runtime::symbols::Slot;
use crate::runtime::value::{List, Value};
use crate::runtime::world::World;

/// What a call of the library costs when it needs only its arguments.
const IN_PLACE_STEPS: i64 = 12;

/// What the inner loop must know of the dialect.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub typing: Typing,
    /// Whether integer arithmetic is left to the primitives, which note how large it gets.
    pub minds_integers: bool,
}

/// The registers are all of the frame's, or an array of its first.
pub(super) struct Banks<'m, 'a, Registers: ?Sized = [Value]> {
    pub registers: &'m mut Registers,
    pub world: &'m mut World<'a>,
    pub rules: &'m Rules,
}

/// What a remainder, a power or a sine of this number costs. Reducing a vast one takes long.
#[inline(always)]
pub(super) fn slow_steps(number: f64) -> i64 {
    if number.abs() < 1e15 { 12 } else { 200 }
}

/// Whether two numbers compare with one of the outcomes.
#[inline(always)]
pub(super) fn compare(outcomes: Outcomes, a: &Value, b: &Value) -> Option<bool> {
    let exact = |integer: i64| (integer.unsigned_abs() < 1 << 53).then_some(integer as f64);
    if let (&Value::Number(a), &Value::Number(b)) = (a, b) {
        return Some(outcomes.includes(a, b));
    }
    Some(match (a, b) {
        (&Value::Integer(a), &Value::Integer(b)) => outcomes.includes(a, b),
        (&Value::Number(a), &Value::Integer(b)) => outcomes.includes(a, exact(b)?),
        (&Value::Integer(a), &Value::Number(b)) => outcomes.includes(exact(a)?, b),
        _ => return None,
    })
}

impl<Registers: BorrowMut<[Value]> + ?Sized> Banks<'_, '_, Registers> {
    /// The registers from one on.
    #[inline(always)]
    fn registers_from(&mut self, first: usize) -> &mut [Value] {
        &mut (*self.registers).borrow_mut()[first..]
    }
    #[inline(always)]
    pub fn get(&self, operand: impl Into<Operand>) -> &Value {
        let Operand { index, bank } = operand.into();
        match bank {
            Bank::Registers => &(*self.registers).borrow()[index as usize],
            Bank::Slots => &self.world.symbols.values[index as usize],
        }
    }

    #[inline(always)]
    pub fn place(&mut self, operand: impl Into<Operand>) -> &mut Value {
        let Operand { index, bank } = operand.into();
        match bank {
            Bank::Registers => &mut self.registers_from(0)[index as usize],
            Bank::Slots => &mut self.world.symbols.values[index as usize],
        }
    }

    #[inline(always)]
    pub fn put(&mut self, to: impl Into<Operand>, value: Option<Value>) -> Option<()> {
        let value = value?;
        self.place(to).set(value);
        Some(())
    }

    /// A list mostly takes the place of another, which is then dropped without asking what it is.
    #[inline(always)]
    pub fn put_list(&mut self, to: Operand, list: Option<List>) -> Option<()> {
        match (self.place(to), list?) {
            (Value::List(old), list) => *old = list,
            (old, list) => old.set(Value::List(list)),
        }
        Some(())
    }

    #[inline(always)]
    pub fn assign(&mut self, to: Operand, from: Operand) -> Option<()> {
        if let Value::Number(number) = *self.get(from) {
            self.place(to).set_number(number);
            return Some(());
        }
        match self.get(from) {
            &Value::Integer(integer) => self.place(to).set_integer(integer),
            Value::List(list) => return self.put_list(to, Some(list.clone())),
            Value::Text(text) => match (text.clone(), self.place(to)) {
                (text, Value::Text(old)) => *old = text,
                (text, old) => old.set(Value::Text(text)),
            },
            Value::Nothing => return None,
            other => return self.put(to, Some(other.clone())),
        }
        Some(())
    }

    /// Arithmetic, whose second input is an operand or else a constant number.
    #[inline(always)]
    pub fn operate(
        &mut self,
        operator: Operator,
        to: Operand,
        a: Operand,
        b: Result<Operand, Value>,
    ) -> Option<()> {
        let b = std::mem::ManuallyDrop::new(b);
        let (a, b) = match (self.get(a), b.as_ref().map_or_else(|constant| constant, |&b| self.get(b))) {
            (&Value::Number(a), &Value::Number(b)) => (a, b),
            (&Value::Integer(a), &Value::Integer(b)) if operator != Operator::Divide => {
                return self.put(to, operator.on_integers(a, b).map(Value::Integer));
            }
            (&Value::Integer(a), &Value::Integer(b)) if a.unsigned_abs() | b.unsigned_abs() < 1 << 53 => {
                (a as f64, b as f64)
            }
            (&Value::Number(a), &Value::Integer(b)) => (a, b as f64),
            (&Value::Integer(a), &Value::Number(b)) => (a as f64, b),
            _ => return None,
        };
        if matches!(operator, Operator::Remainder | Operator::Modulo | Operator::Power) {
            self.world.meter.steps_left -= slow_steps(a);
        }
        // Among objects, these have rules of their own for the signs of zeros and the last digits.
        if matches!(operator, Operator::FloorDivide | Operator::Modulo)
            && self.rules.typing == Typing::Objects
        {
            return None;
        }
        self.put(to, operator.on_numbers(a, b).map(Value::Number))
    }

    /// Calls the function in a slot, if it is one of the library's and needs only its arguments.
    #[inline(always)]
    pub fn call_in_place(&mut self, callee: Slot, Call { first, count, .. }: Call) -> Option<()> {
        let &Value::Native(native) = self.get(callee) else { return None };
        self.world.meter.steps_left -= IN_PLACE_STEPS;
        apply_in_place(native, self.registers_from(first.into()).get_mut(..count.into())?).then_some(())
    }

    /// Likewise for an attribute of the first input, which is the first argument if the function takes it.
    #[inline(always)]
    pub fn call_method_in_place(&mut self, (native, takes_object): (usize, bool), call: Call) -> Option<()> {
        let (first, skipped) = (usize::from(call.first), usize::from(!takes_object));
        self.world.meter.steps_left -= IN_PLACE_STEPS;
        apply_in_place(native, self.registers_from(first).get_mut(skipped..call.count.into())?)
            .then_some(())?;
        if takes_object {
            return Some(());
        }
        let first = Register(call.first.into());
        self.assign(first.into(), first.plus(1).into())
    }

    /// The amount of a walk or a turn, which is then paid for and has its result.
    #[inline(always)]
    pub fn begin_motion(&mut self, to: Operand, amount: Operand) -> Option<f64> {
        let &Value::Number(amount) = self.get(amount) else { return None };
        amount.is_finite().then_some(())?;
        self.world.meter.steps_left -=
            PRIMITIVE_STEPS as i64 + if amount.abs() < 1e15 { 0 } else { slow_steps(amount) };
        self.place(to).set(Value::Nothing);
        Some(amount)
    }

    /// Adds to a list that has the room.
    #[inline(always)]
    pub fn push(&mut self, list: Register, value: Operand) -> Option<()> {
        let value = match self.get(value) {
            Value::Nothing => return None,
            value => value.clone(),
        };
        let list @ Value::Array(array) = &(*self.registers).borrow()[list.at(0)] else { return None };
        self.world.cycles.suspect(list, &value);
        let mut items = array.items.try_borrow_mut().ok()?;
        (items.len() < items.capacity()).then(|| items.push(value))
    }

    /// Likewise, as a method whose argument is in the next register.
    #[inline(always)]
    pub fn append(&mut self, list: Register) -> Option<()> {
        self.push(list, list.plus(1).into())?;
        self.put(list, Some(Value::Null))
    }

    /// For a test of equality.
    #[inline(always)]
    pub fn compare_texts(&self, outcomes: Outcomes, a: Operand, b: Operand) -> Option<bool> {
        let (Value::Text(a), Value::Text(b)) = (self.get(a), self.get(b)) else { return None };
        Some(outcomes.includes(inline::same_text(a, b, self.rules.typing)?, true))
    }

    /// Whether there is another round.
    #[inline(always)]
    pub fn next_count(&mut self, count: usize) -> bool {
        let [Value::Number(count), Value::Number(round), ..] = self.registers_from(count) else {
            return false;
        };
        *round += 1.0;
        *round <= *count
    }

    /// Likewise.
    #[inline(always)]
    pub fn next_range(&mut self, range: usize, variable: Operand) -> Option<bool> {
        let &mut [_, Value::Number(end), Value::Number(step), ..] = self.registers_from(range) else {
            return None;
        };
        let Value::Number(current) = self.place(variable) else { return None };
        let next = *current + step;
        let goes_on = if step < 0.0 { next >= end } else { next <= end };
        if goes_on {
            *current = next;
        }
        Some(goes_on)
    }

    /// Likewise. The state is a range's three numbers, a sequence and a position, or the rest of a list.
    #[inline(always)]
    pub fn next_each(&mut self, state: usize, to: Operand) -> Option<bool> {
        let member = match &mut (*self.registers).borrow_mut()[state..] {
            [Value::Integer(next), Value::Integer(stop), Value::Integer(step), ..] => {
                let current = *next;
                if if *step < 0 { current <= *stop } else { current >= *stop } {
                    return Some(false);
                }
                *next = current.saturating_add(*step);
                self.place(to).set_integer(current);
                return Some(true);
            }
            [Value::Array(items) | Value::Tuple(items), Value::Integer(position), ..] => {
                *position += 1;
                items.get(*position as usize - 1)
            }
            [Value::Text(text), Value::Integer(position), ..] => {
                text[*position as usize..].chars().next().map(|letter| {
                    *position += letter.len_utf8() as i64;
                    self.world.letters.get(letter)
                })
            }
            [Value::List(list), ..] => list.split().map(|(first, rest)| {
                *list = rest;
                first
            }),
            _ => return None,
        };
        Some(self.put(to, member).is_some())
    }
}
