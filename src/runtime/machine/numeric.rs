//! What each shortcut does to the registers and the variables.

use crate::ast::Operator;
use crate::runtime::code::{Address, EXACT_INTEGERS};
use crate::runtime::shortcut::{At, Outcomes, REACH, Shortcut};
use crate::runtime::symbols::Slot;
use crate::runtime::value::Value;

/// What follows a shortcut that was taken.
pub(super) enum Then {
    Next,
    /// The next one, which is known to be a call.
    Call,
    Jump(Address),
}

impl Then {
    #[inline(always)]
    fn jump_if(condition: bool, to: Address) -> Option<Then> {
        Some(if condition { Then::Jump(to) } else { Then::Next })
    }
}

/// The registers and the variables. An operation on them gives `None`, and changes nothing, unless
/// it is on plain numbers.
pub(super) struct Values<'a> {
    pub registers: &'a mut [Value; REACH],
    variables: &'a mut [Value; REACH],
}

/// The machine keeps this many variables, and this many registers above any frame's base.
#[inline(always)]
pub(super) fn within_reach(values: &mut [Value]) -> &mut [Value; REACH] {
    &mut values.as_chunks_mut().0[0]
}

/// A number of either kind.
#[derive(Clone, Copy)]
pub(super) enum Plain {
    Number(f64),
    Integer(i64),
}

impl Plain {
    #[inline(always)]
    pub fn put(self, place: &mut Value) {
        match self {
            Plain::Number(number) => place.set_number(number),
            Plain::Integer(integer) => place.set_integer(integer),
        }
    }
}

impl<'a> Values<'a> {
    #[inline(always)]
    pub fn new(registers: &'a mut [Value], variables: &'a mut [Value]) -> Values<'a> {
        Values { registers: within_reach(registers), variables: within_reach(variables) }
    }

    /// What `last` returns, if it is a return of a plain number.
    #[inline(always)]
    pub fn result(&self, last: &Shortcut) -> Option<Plain> {
        match *last {
            Shortcut::Return(from) => self.plain(from),
            Shortcut::ReturnNumber(number) => Some(Plain::Number(number)),
            _ => None,
        }
    }

    /// Swaps these variables with the first registers. That binds a call's inputs, and unbinds them.
    #[inline(always)]
    pub fn exchange(&mut self, parameters: &[Slot]) {
        if let [only] = parameters {
            return self.variables[only.index() % REACH].exchange(&mut self.registers[0]);
        }
        for (slot, register) in parameters.iter().zip(&mut *self.registers) {
            self.variables[slot.index() % REACH].exchange(register);
        }
    }
    #[inline(always)]
    pub fn take(&mut self, shortcut: &Shortcut, pc: &mut usize) -> Option<Then> {
        match *shortcut {
            Shortcut::AddNumberForCall { to, a, b } => {
                return self.numbers(Operator::Add, to, self.number(a)?, b).map(|()| Then::Call);
            }
            Shortcut::Copy { to, from } => self.plain(from)?.put(self.place(to)),
            Shortcut::SetNumber { to, number } => self.place(to).set_number(number),
            Shortcut::Add { to, a, b } => self.compute(Operator::Add, to, a, b)?,
            Shortcut::AddNumber { to, a, b } => self.numbers(Operator::Add, to, self.number(a)?, b)?,
            Shortcut::AddInteger { to, a, b } => self.integers(Operator::Add, to, self.integer(a)?, b)?,
            Shortcut::Compute { operator, to, a, b } => self.compute(operator, to, a, b)?,
            Shortcut::ComputeWithNumber { operator, to, a, b } => {
                self.numbers(operator, to, self.number(a)?, b)?;
            }
            Shortcut::ComputeFromNumber { operator, to, a, b } => {
                self.numbers(operator, to, a, self.number(b)?)?;
            }
            Shortcut::ComputeWithInteger { operator, to, a, b } => {
                self.integers(operator, to, self.integer(a)?, b)?;
            }
            Shortcut::CopyAndCompute { operator, to, a, b } => {
                self.compute(operator, to, a, b)?;
                *pc += 1;
            }
            Shortcut::Compare { jumps_on, a, b, to } => {
                return Then::jump_if(self.compare(jumps_on, a, b)?, to);
            }
            Shortcut::CompareWithNumber { jumps_on, a, b, to } => {
                return Then::jump_if(jumps_on.includes(self.number(a)?, b), to);
            }
            Shortcut::CompareWithInteger { jumps_on, a, b, to } => {
                return Then::jump_if(jumps_on.includes(self.integer(a)?, b), to);
            }
            Shortcut::Jump(to) => return Some(Then::Jump(to)),
            Shortcut::NextCount { count, round, body } => {
                let (count, next) = (self.number(count)?, self.number(round)? + 1.0);
                self.place(round).set_number(next);
                self.place(At::ROUND).set_number(next);
                return Then::jump_if(next <= count, body);
            }
            Shortcut::None | Shortcut::Call(..) | Shortcut::Return(_) | Shortcut::ReturnNumber(_) => {
                return None;
            }
        }
        Some(Then::Next)
    }

    #[inline(always)]
    fn get(&self, at: At) -> &Value {
        &(if at.is_variable { &*self.variables } else { &*self.registers })[usize::from(at.index) % REACH]
    }

    #[inline(always)]
    fn place(&mut self, at: At) -> &mut Value {
        &mut (if at.is_variable { &mut *self.variables } else { &mut *self.registers })
            [usize::from(at.index) % REACH]
    }

    #[inline(always)]
    fn number(&self, at: At) -> Option<f64> {
        if let Value::Number(number) = *self.get(at) { Some(number) } else { None }
    }

    #[inline(always)]
    fn integer(&self, at: At) -> Option<i64> {
        if let Value::Integer(integer) = *self.get(at) { Some(integer) } else { None }
    }

    #[inline(always)]
    fn plain(&self, at: At) -> Option<Plain> {
        match *self.get(at) {
            Value::Number(number) => Some(Plain::Number(number)),
            Value::Integer(integer) => Some(Plain::Integer(integer)),
            _ => None,
        }
    }

    #[inline(always)]
    fn compute(&mut self, operator: Operator, to: At, a: At, b: At) -> Option<()> {
        match *self.get(a) {
            Value::Number(a) => self.numbers(operator, to, a, self.number(b)?),
            Value::Integer(a) => self.integers(operator, to, a, self.integer(b)?),
            _ => None,
        }
    }

    #[inline(always)]
    fn numbers(&mut self, operator: Operator, to: At, a: f64, b: f64) -> Option<()> {
        operator.on_numbers(a, b).map(|result| self.place(to).set_number(result))
    }

    #[inline(always)]
    fn integers(&mut self, operator: Operator, to: At, a: i64, b: i64) -> Option<()> {
        let result = operator.on_integers(a, b).filter(|result| EXACT_INTEGERS.contains(result));
        result.map(|result| self.place(to).set_integer(result))
    }

    #[inline(always)]
    fn compare(&self, jumps_on: Outcomes, a: At, b: At) -> Option<bool> {
        match *self.get(a) {
            Value::Number(a) => Some(jumps_on.includes(a, self.number(b)?)),
            Value::Integer(a) => Some(jumps_on.includes(a, self.integer(b)?)),
            _ => None,
        }
    }
}
