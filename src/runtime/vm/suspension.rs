//! Wakes generators and sets them aside. Between its values, a generator's registers are kept in its cursor.

use std::cell::RefCell;
use std::rc::Rc;

use crate::runtime::bytecode::{Bank, Code, Op, Register};
use crate::runtime::value::{Cursor, Other, Value, Walk};

/// A loop runs its generator so many registers above the one that holds it.
pub const ABOVE_LOOP: usize = 4;

/// The position of one that is running.
const AWAKE: i64 = -1;

impl Value {
    #[inline(always)]
    pub fn is_generator(&self) -> bool {
        matches!(self.as_cursor().map(RefCell::try_borrow), Some(Ok(cursor)) if matches!(cursor.walk, Walk::Generator(..)))
    }
    #[inline(always)]
    pub fn as_cursor(&self) -> Option<&RefCell<Cursor>> {
        if let Other::Iterator(cursor) = self.as_other()? { Some(cursor) } else { None }
    }
}

impl Cursor {
    /// The code of a generator that is waiting.
    #[inline(always)]
    pub fn waiting_code(&self) -> Option<&Rc<Code>> {
        match &self.walk {
            Walk::Generator(code) if self.position != AWAKE => Some(code),
            _ => None,
        }
    }

    /// If it waits in a loop that only yields the values of another waiting generator: that generator, the
    /// register that holds it, and the loop's variable.
    #[inline(always)]
    pub fn relaying(&self) -> Option<(&Value, Register, Register)> {
        let code = self.waiting_code()?;
        let pc = self.position as usize;
        let &[Op::Move { to: copy, from }, Op::Yield(yielded), Op::NextEach { state, to, body }] =
            code.ops.get(pc.checked_sub(2)?..=pc)?
        else {
            return None;
        };
        let only_yields = body as usize == pc - 2 && (from, copy) == (to, yielded.into());
        let inner = self.held.get(state.at(0)).filter(|_| only_yields && to.bank == Bank::Registers)?;
        let is_ready = inner.as_cursor()?.try_borrow().ok()?.waiting_code().is_some();
        is_ready.then_some((inner, state, Register(to.index)))
    }

    /// Gives it its registers, and says where it goes on.
    #[inline(always)]
    pub fn wake(&mut self, registers: &mut [Value]) -> usize {
        exchange(&mut self.held, registers);
        std::mem::replace(&mut self.position, AWAKE) as usize
    }

    /// Takes them back, if the instruction before `pc` yields, and gives its value. None above that one is in use.
    #[inline(always)]
    pub fn set_aside(&mut self, code: &Code, pc: usize, registers: &mut [Value]) -> Option<Value> {
        let Op::Yield(register) = code.ops[pc - 1] else { return None };
        let place = &mut registers[register.at(0)];
        let value = place.take_fresh();
        place.set_if_plain(Value::Null);
        if self.held.len() != register.at(1) {
            self.held.resize(register.at(1), Value::Nothing);
        }
        exchange(&mut self.held, registers);
        self.position = pc as i64;
        Some(value)
    }
}

#[inline(always)]
fn exchange(held: &mut [Value], registers: &mut [Value]) {
    for (held, register) in held.iter_mut().zip(registers) {
        std::mem::swap(held, register);
    }
}
