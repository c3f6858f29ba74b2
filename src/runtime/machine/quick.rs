//! Takes shortcuts for as long as they apply. They neither fail nor allocate, so this loop keeps
//! all that it needs in the processor's registers.

use super::Machine;
use crate::ast::Operator;
use crate::runtime::code::{Address, EXACT_INTEGERS};
use crate::runtime::fault::Result;
use crate::runtime::shortcut::{At, Outcomes, REACH, Shortcut};
use crate::runtime::value::Value;

impl Machine<'_> {
    /// Stops just past the first instruction that needs the whole machine.
    #[inline(always)]
    pub(super) fn take_shortcuts(&mut self) -> Result<()> {
        loop {
            let Machine { stack, frame, world, .. } = self;
            let (shortcuts, base) = (&frame.code.shortcuts[..], frame.base as usize);
            let (Some(registers), Some(variables)) =
                (stack[base..].first_chunk_mut(), world.symbols.values.first_chunk_mut())
            else {
                frame.pc += 1;
                return world.meter.steps(1);
            };
            let mut values = Values { registers, variables };
            let mut pc = frame.pc;
            // Steps are counted a straight run at a time.
            let mut run_start = pc;
            let last = loop {
                let next = shortcuts.get(pc);
                pc += 1;
                let Some(shortcut) = next else { break &Shortcut::None };
                match values.take(shortcut, &mut pc) {
                    Some(Then::Next) => {}
                    Some(Then::Call) => {
                        pc += 1;
                        break &shortcuts[pc - 1];
                    }
                    Some(Then::Jump(to)) => {
                        world.meter.steps(pc - run_start).inspect_err(|_| frame.pc = pc)?;
                        (pc, run_start) = (to as usize, to as usize);
                    }
                    None => break shortcut,
                }
            };
            frame.pc = pc;
            world.meter.steps(pc - run_start)?;
            match *last {
                Shortcut::Call(slot, inputs) => {
                    self.call(slot, inputs.first.at(base), inputs.count as usize, inputs.want)?
                }
                Shortcut::Return(from) if values.copy(At::RESULT, from).is_some() => self.leave(base)?,
                _ => return Ok(()),
            };
        }
    }
}

/// What follows a shortcut that was taken.
enum Then {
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
struct Values<'a> {
    registers: &'a mut [Value; REACH],
    variables: &'a mut [Value; REACH],
}

impl Values<'_> {
    #[inline(always)]
    fn take(&mut self, shortcut: &Shortcut, pc: &mut usize) -> Option<Then> {
        match *shortcut {
            Shortcut::AddNumberForCall { to, a, b } => {
                return self.numbers(Operator::Add, to, self.number(a)?, b).map(|()| Then::Call);
            }
            Shortcut::Copy { to, from } => self.copy(to, from)?,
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
            Shortcut::None | Shortcut::Call(..) | Shortcut::Return(_) => return None,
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
    fn copy(&mut self, to: At, from: At) -> Option<()> {
        match *self.get(from) {
            Value::Number(number) => self.place(to).set_number(number),
            Value::Integer(integer) => self.place(to).set_integer(integer),
            _ => return None,
        }
        Some(())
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
