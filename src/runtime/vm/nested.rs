//! Runs a function for the library, which waits for its result.

use std::rc::Rc;

use super::fast::Reason;
use super::{FrameKind, Machine};
use crate::runtime::bytecode::{Code, CodeKind, Want};
use crate::runtime::fault::{Cause, Result};
use crate::runtime::python::native::{call_directly, take_shortcut};
use crate::runtime::python::protocols::Named;
use crate::runtime::value::{Cursor, Function, Memory, Other, Recall, Value, Walk};

impl Machine<'_> {
    /// Calls anything with these arguments, all by place.
    pub fn call_on<'c>(&mut self, callee: &'c Value, inputs: &[&Value]) -> Result {
        match callee {
            Value::Function(function) if function.code.plain_inputs == Some(inputs.len() as u32) => {
                self.call_plainly(function.code.clone(), inputs)
            }
            Value::Function(function) if function.accepts(inputs.len()) => {
                let recall = |memory: &'c Memory| {
                    memory.recall(std::slice::from_ref(*inputs.first().filter(|_| inputs.len() == 1)?))
                };
                let function = match function.memory.as_deref().and_then(recall) {
                    Some(Recall::Known(result)) => return self.world.meter.steps(16).map(|()| result),
                    Some(Recall::Learn(learner)) => learner,
                    None => function,
                };
                let (code, count) = (function.code.clone(), inputs.len());
                self.run_prepared(code, inputs.iter().map(|&input| input.clone()), |registers| {
                    function.collect(registers, count);
                    function.complete(registers, count);
                })
            }
            _ => match take_shortcut(callee, inputs, &mut self.world) {
                Some(result) => self.world.meter.steps(0).map(|()| result),
                None => self.call_other(callee, inputs),
            },
        }
    }

    /// For code that gets just its [`Code::plain_inputs`].
    #[inline(always)]
    pub fn call_plainly(&mut self, code: Rc<Code>, inputs: &[&Value]) -> Result {
        self.run_prepared(
            code,
            inputs.iter().map(
                #[inline(always)]
                |&input| input.clone(),
            ),
            |_| (),
        )
    }

    #[inline(never)]
    fn call_other(&mut self, callee: &Value, inputs: &[&Value]) -> Result {
        let (object, function) = match callee.as_other() {
            Some(Other::Bound(object, method)) => (Some(object), method),
            _ => (None, callee),
        };
        let all = || object.into_iter().chain(inputs.iter().copied());
        if let (Some(object), Value::Function(_), [input]) = (object, function, inputs) {
            return self.call_on(function, &[object, input]);
        }
        let Some(number) = function.as_native().filter(|_| inputs.len() < 4) else {
            return self.call_value(function, all().cloned().collect(), Vec::new());
        };
        let (at, given) = (self.frame.base as usize + self.frame.code.registers, all().count());
        self.stack[at..].iter_mut().zip(all()).for_each(|(register, input)| register.set(input.clone()));
        match call_directly(number, &mut self.stack[at..], given, &mut self.world) {
            Some(outcome) => outcome.and_then(|()| self.world.meter.steps(0)).map(|()| self.stack[at].take()),
            None => self.deeper(|machine| machine.call_native_with(number, at..at + given)),
        }
    }

    pub fn call_function(&mut self, function: &Function, inputs: Vec<Value>, named: Named) -> Result {
        let (code, held) = (function.code.clone(), self.registers_for(function, inputs, named)?);
        if code.signature.kind == CodeKind::Generator {
            let cursor = Cursor { walk: Walk::Generator(code), position: 0, held };
            return Ok(Other::Iterator(cursor.into()).into());
        }
        self.run_nested(code, held.into_iter())
    }

    /// Runs code to its end, with these values in its first registers.
    pub fn run_nested(&mut self, code: Rc<Code>, values: impl ExactSizeIterator<Item = Value>) -> Result {
        self.run_prepared(code, values, |_| ())
    }

    /// Likewise, once `prepare` has seen to the others.
    #[inline(always)]
    fn run_prepared(
        &mut self,
        code: Rc<Code>,
        values: impl ExactSizeIterator<Item = Value>,
        prepare: impl FnOnce(&mut [Value]),
    ) -> Result {
        let at = self.frame.base as usize + self.frame.code.registers;
        self.world.meter.steps(16 + code.registers)?;
        self.enter(code, FrameKind::Nested, at, self.frame.scope as usize, Want::Either)?;
        let (given, registers) = (values.len(), &mut self.stack[at..]);
        registers.iter_mut().zip(values).for_each(|(register, value)| register.set(value));
        self.frame.code.clear_variables(registers, given);
        prepare(registers);
        if self.run_until(Reason::Leave)? {
            self.frame.pop();
        }
        Ok(self.stack[at].take_fresh())
    }

    /// Runs the nested frame that has just been entered, and says whether its quick forms alone came to the `usual` end.
    /// The frame is then still there.
    #[inline(always)]
    pub(super) fn run_until(&mut self, usual: Reason) -> Result<bool> {
        let exit = self.run_quick_forms();
        if exit.is(usual) {
            return Ok(true);
        }
        self.frame.pc -= usize::from(exit.is_undone());
        self.run_to_end().map(|()| false)
    }

    /// What the frame raises goes on as an object, which remembers its place.
    fn run_to_end(&mut self) -> Result<()> {
        let callers = self.frame.callers();
        let outcome = self.adopt_calls().or_else(|fault| self.recover(fault, callers));
        let Err(fault) = outcome.and_then(|()| self.deeper(|machine| machine.run_above(callers))) else {
            return Ok(());
        };
        if let Cause::Exit | Cause::Limit(_) | Cause::Fatal(_) = *fault.0 {
            return Err(fault);
        }
        let raised = self.exception_of(*fault.0);
        self.unwind_to(callers - 1);
        Err(Cause::Raised(raised).into())
    }
}
