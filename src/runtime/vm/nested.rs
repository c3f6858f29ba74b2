//! Runs the program's code for a built-in that waits for the result on the native stack. A run cannot pause meanwhile.

use std::rc::Rc;

use super::Machine;
use super::frames::FrameKind;
use crate::runtime::bytecode::{Code, CodeKind, Want};
use crate::runtime::fault::{Cause, Fault, Result};

use crate::runtime::python::protocols::Named;
use crate::runtime::python::protocols::sequences::cursor;
use crate::runtime::value::{Function, IteratorKind, Value};

impl Machine {
    /// Calls anything with these arguments, all by place.
    pub fn call_on(&mut self, callee: &Value, inputs: &[&Value]) -> Result {
        let copies = inputs.iter().map(|&input| input.clone());
        match (callee, callee.as_native()) {
            (Value::Function(function), _) if function.accepts(inputs.len()) => {
                self.run_nested(function.code.clone(), copies, |registers| {
                    function.collect(registers, inputs.len());
                    function.complete(registers, inputs.len());
                })
            }
            (_, Some(number)) => self.with_inputs(None, 0..0, |machine, list| {
                list.extend(copies);
                machine.deeper(|machine| machine.call_native(number, list, Vec::new()))
            }),
            _ => self.call_value(callee, copies.collect(), Vec::new()),
        }
    }

    pub fn call_function(&mut self, function: &Function, inputs: Vec<Value>, named: Named) -> Result {
        let (code, held) = (function.code.clone(), self.registers_for(function, inputs, named)?);
        if code.signature.kind == CodeKind::Generator {
            return Ok(cursor(IteratorKind::Generator(code), 0, held));
        }
        self.run_nested(code, held.into_iter(), |_| ())
    }

    /// Runs more of the top level.
    pub fn run_to_end(&mut self, code: Rc<Code>) -> Result {
        self.run_nested(code, std::iter::empty(), |_| ())
    }

    /// Runs code to its end, with these values in its first registers, once `prepare` has seen to the others.
    #[inline]
    fn run_nested(
        &mut self,
        code: Rc<Code>,
        values: impl ExactSizeIterator<Item = Value>,
        prepare: impl FnOnce(&mut [Value]),
    ) -> Result {
        let at = self.first_free();
        self.world.meter.steps(16 + code.registers)?;
        self.enter(code, FrameKind::Nested, at, self.frame.scope as usize, Want::Either)?;
        let (given, registers) = (values.len(), &mut self.stack[at..]);
        registers.iter_mut().zip(values).for_each(|(register, value)| register.set(value));
        self.frame.code.clear_variables(registers, given);
        prepare(registers);
        self.finish_nested(None).map(|()| self.stack[at].take_fresh())
    }

    /// Where the registers above the running frame's start.
    pub(super) fn first_free(&self) -> usize {
        self.frame.base as usize + self.frame.code.registers
    }

    /// Runs the nested frame that has just been entered, in which a fault may be `thrown` first, until it returns or
    /// yields. What it raises goes on as an object, which remembers its place.
    #[inline(always)]
    pub(super) fn finish_nested(&mut self, thrown: Option<Fault>) -> Result<()> {
        let callers = self.frame.callers();
        let outcome = thrown.map_or(Ok(()), |fault| self.recover(fault, callers));
        let outcome = outcome.and_then(|()| self.deeper(|machine| machine.run_above(callers)));
        // A frame that was held back meanwhile is shown as soon as it can be.
        if self.world.host.wants.frames && !self.world.host.due.is_empty() {
            self.world.meter.end_lap();
        }
        let Err(fault) = outcome else { return Ok(()) };
        if !fault.0.is_catchable() {
            return Err(fault);
        }
        let raised = self.exception_of(*fault.0);
        self.unwind_to(callers - 1);
        Err(Cause::Raised(raised).into())
    }
}
