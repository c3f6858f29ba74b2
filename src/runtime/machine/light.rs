//! Calls a function that has only shortcuts without making a frame for it. If it comes to need the
//! whole machine after all, the calls in progress are suspended, and then given their frames.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::Machine;
use super::numeric::{Values, within_reach};
use crate::runtime::code::{Code, Inputs, Want};
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::shortcut::{REACH, Shortcut};
use crate::runtime::value::Value;

/// Light calls are calls of our own, so only this many may be in progress.
const MOST_LIGHT_CALLS: u64 = 64;

impl Machine<'_> {
    /// The journal must see every call.
    #[inline(always)]
    pub(super) fn may_call_lightly(&self, code: &Code, at: usize, inputs: Inputs) -> bool {
        is_light(code, inputs, &self.stack[at..]) && self.depth_left() > 0 && !self.world.journal.is_enabled()
    }

    fn depth_left(&self) -> u64 {
        self.world.limits.call_depth.saturating_sub(self.frame.depth.into())
    }

    /// Breaks if the call was suspended, and so the running frame is just past an instruction to run.
    #[inline(never)]
    pub(super) fn call_lightly(&mut self, code: &Rc<Code>, at: usize) -> Result<ControlFlow<()>> {
        let room = self.depth_left().min(MOST_LIGHT_CALLS);
        let symbols = &mut self.world.symbols;
        let mut caller = Caller {
            variables: within_reach(&mut symbols.values),
            procedures: &symbols.procedures,
            meter: &mut self.world.meter,
            suspended: Vec::new(),
        };
        let flow = caller.call(code, &mut self.stack[at..], room - 1);
        let mut suspended = caller.suspended;
        while let Some(Suspended { code, pc, above }) = suspended.pop() {
            // Its locals keep their values, as if they were all inputs.
            let count = code.signature.parameters.len().max(code.locals.len());
            self.enter_procedure(code, self.stack.len() - above, count, Want::Value, self.frame.depth + 1)?;
            self.frame.pc = pc;
        }
        self.world.meter.steps(0)?;
        Ok(flow)
    }
}

#[inline(always)]
fn is_light(code: &Code, inputs: Inputs, stack: &[Value]) -> bool {
    code.light_inputs == Some(inputs.count)
        && inputs.want == Want::Value
        && code.registers + REACH <= stack.len()
}

/// The parts of the machine that light calls need.
struct Caller<'a> {
    variables: &'a mut [Value; REACH],
    procedures: &'a [Option<Rc<Code>>],
    meter: &'a mut Meter,
    /// Innermost first.
    suspended: Vec<Suspended>,
}

/// A light call that stopped just before `pc`. Its inputs are back in its first registers.
struct Suspended {
    code: Rc<Code>,
    pc: usize,
    /// How much of the stack is above its base.
    above: usize,
}

impl Caller<'_> {
    /// The inputs are at the start of `stack`, and the result replaces the first. The function may
    /// go `room` calls deeper.
    fn call(&mut self, code: &Rc<Code>, stack: &mut [Value], room: u64) -> ControlFlow<()> {
        let parameters = &code.signature.parameters[..];
        for local in stack.get_mut(code.signature.arity.min..code.locals.len()).unwrap_or_default() {
            local.set(Value::Nothing);
        }
        Values::new(stack, self.variables).exchange(parameters);
        let (shortcuts, mut pc) = (&code.shortcuts[..], 0);
        loop {
            let mut values = Values::new(stack, self.variables);
            let last;
            (last, pc) = values.run(shortcuts, pc, self.meter);
            let Some(last) = last else { break };
            if let Some(result) = values.result(last) {
                values.exchange(parameters);
                result.put(&mut values.registers[0]);
                return ControlFlow::Continue(());
            }
            let Shortcut::Call(slot, inputs) = *last else { break };
            let (Some(callee), above) = (&self.procedures[slot.index()], &mut stack[inputs.first.at(0)..])
            else {
                break;
            };
            if room == 0 || !is_light(callee, inputs, above) || self.call(callee, above, room - 1).is_break()
            {
                break;
            }
        }
        Values::new(stack, self.variables).exchange(parameters);
        self.suspended.push(Suspended { code: code.clone(), pc, above: stack.len() });
        ControlFlow::Break(())
    }
}
