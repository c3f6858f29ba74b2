//! Resumes generators. Between its values, a generator's registers and catches are kept in its cursor.

use super::{Catch, Machine};
use crate::runtime::code::Op;
use crate::runtime::fault::Result;
use crate::runtime::value::{Cursor, Value, Walk};

impl Machine<'_> {
    /// Runs a generator to its next value, and leaves it in `cursor` if it has not ended.
    pub fn resume_generator(&mut self, cursor: &mut Cursor) -> Result<Option<Value>> {
        let Walk::Generator(code, catches) = &mut cursor.walk else { return Ok(None) };
        if cursor.held.len() != code.registers {
            cursor.held.resize(code.registers, Value::Nothing);
        }
        let at = self.enter_nested(code.clone(), cursor.position as usize)?;
        let (callers, registers) = (self.frame.callers(), at..at + code.registers);
        self.stack[registers.clone()].swap_with_slice(&mut cursor.held);
        for (result, to) in std::mem::take(catches) {
            self.catches.push(Catch { tag: None, callers, bindings: 0, result, to });
        }
        let outcome = self.run_to_end_of(callers);
        let is_waiting = outcome.is_ok() && self.frame.callers() == callers;
        let Some(Op::Yield(register)) = is_waiting.then(|| code.ops[self.frame.pc - 1]) else {
            *cursor = Cursor::default();
            return outcome.map(|()| None);
        };
        let value = std::mem::replace(&mut self.stack[register.at(at)], Value::Null);
        while let Some(catch) = self.catches.pop_if(|catch| catch.callers >= callers) {
            catches.insert(0, (catch.result, catch.to));
        }
        self.stack[registers].swap_with_slice(&mut cursor.held);
        cursor.position = self.frame.pc as i64;
        self.frame.pop();
        Ok(Some(value))
    }
}
