//! Applies built-ins to operands and registers.

use super::frames::FrameKind;
use super::{Flow, Machine};
use crate::ast::{Access, Builtin, Display};
use crate::runtime::bytecode::{BinaryOperands, Operand, Want};
use crate::runtime::classic::builtins;
use crate::runtime::fault::Result;
use crate::runtime::meter::BUILT_IN_STEPS;
use crate::runtime::python::protocols::string;
use crate::runtime::value::Value;

impl Machine {
    /// Applies a built-in that needs no frame.
    #[inline]
    pub(super) fn apply_now(&mut self, builtin: Builtin, inputs: &[Value]) -> Result {
        self.world.meter.steps(BUILT_IN_STEPS + inputs.len())?;

        if self.has_objects() || matches!(builtin, Builtin::Display(_)) {
            self.apply_to_objects(builtin, inputs)
        } else {
            builtins::apply(&mut self.world, builtin, inputs)
        }
    }

    #[inline]
    pub(super) fn unary(&mut self, builtin: Builtin, to: Operand, a: Operand, want: Want) -> Result<()> {
        let result = match (builtin, self.value(a)?) {
            (Builtin::Display(Display::Set), Value::Tuple(constants)) => {
                self.constant_set(&constants.to_vec())?
            }
            // A display's items, in a list of their own as some were spread.
            (Builtin::Display(display), list) => self.display(
                display,
                list.as_items().map(|list| list.change(std::mem::take)).unwrap_or_default(),
            )?,
            (_, input) => {
                let input = input.clone();
                self.apply_now(builtin, &[input])?
            }
        };
        want.check(&result)?;
        self.place(to).set(result);
        self.world.meter.reserve(0)
    }

    pub(super) fn dyadic(&mut self, builtin: Builtin, sum: BinaryOperands) -> Result<()> {
        let inputs = [self.value(sum.a)?.clone(), self.value(sum.b)?.clone()];
        *self.place(sum.to) = self.apply_now(builtin, &inputs)?;
        self.world.meter.reserve(0)
    }

    /// Applies a built-in to the `count` values from `at`, and leaves its result there.
    pub(super) fn builtin(&mut self, builtin: Builtin, at: usize, count: usize, want: Want) -> Result<Flow> {
        if builtin.runs_code() {
            return self.run_code(builtin, at, count, want);
        }
        let result = match builtin {
            Builtin::Access(Access::Import) => return self.import(at),
            Builtin::Access(Access::Item) if count == 4 => {
                let [of, start, stop, step] = [0, 1, 2, 3].map(|input| self.stack[at + input].take());
                self.slice(&of, [&start, &stop, &step])?
            }
            Builtin::Display(Display::Dictionary) => {
                self.with_inputs(None, at..at + count, |machine, parts| machine.dictionary_of(parts))?
            }
            Builtin::Display(display) => {
                let items = self.stack[at..at + count].iter_mut().map(Value::take).collect();
                self.display(display, items)?
            }
            // The primitives need nothing of the machine, so they can be lent its registers.
            _ if !self.has_objects() => {
                builtins::apply_in_place(&mut self.world, builtin, &mut self.stack[at..], count, want)?;
                return Ok(Flow::Next);
            }
            _ => {
                self.with_inputs(None, at..at + count, |machine, inputs| machine.apply_now(builtin, inputs))?
            }
        };
        want.check(&result)?;
        self.stack[at].set(result);
        self.world.meter.reserve(0)?;
        Ok(Flow::Next)
    }

    /// Takes some registers' values, after `first` if there is one, and lends them to `work`.
    #[inline]
    pub fn with_inputs(
        &mut self,
        first: Option<Value>,
        registers: std::ops::Range<usize>,
        work: impl FnOnce(&mut Self, &mut Vec<Value>) -> Result,
    ) -> Result {
        let mut inputs = self.spare.pop().unwrap_or_default();
        inputs.extend(first);
        inputs.extend(self.stack[registers].iter_mut().map(Value::take));
        let result = work(self, &mut inputs);
        while let Some(mut input) = inputs.pop() {
            input.set(Value::Nothing);
            std::mem::forget(input);
        }
        self.spare.push(inputs);
        result
    }

    /// Replaces the name at `at` with its module. One that has not run yet does so in a frame above that.
    fn import(&mut self, at: usize) -> Result<Flow> {
        let name = self.stack[at].take();
        let code;
        (self.stack[at], code) = self.module(string(&name)?)?;
        code.map_or(Ok(Flow::Next), |code| {
            self.enter(code, FrameKind::List, at + 1, self.frame.scope as usize, Want::Either)
        })
    }

    pub(super) fn method(&mut self, builtin: Builtin, at: usize, count: usize) -> Result<()> {
        self.world.meter.steps(3 * BUILT_IN_STEPS)?;
        let result = builtins::apply_method(&mut self.world, builtin, &self.stack[at..at + count])?;
        self.stack[at] = if result.is_nothing() { Value::Null } else { result };
        Ok(())
    }
}
