//! Takes shortcuts for as long as they apply. They neither fail nor allocate, so this loop keeps
//! all that it needs in the processor's registers.

use super::Machine;
use super::numeric::{Then, Values};
use crate::runtime::fault::Result;
use crate::runtime::meter::Meter;
use crate::runtime::shortcut::Shortcut;
use crate::source::Limit;

impl Machine<'_> {
    /// Stops just past the first instruction that needs the whole machine.
    #[inline(always)]
    pub(super) fn take_shortcuts(&mut self) -> Result<()> {
        loop {
            let Machine { stack, frame, world, .. } = self;
            let base = frame.base as usize;
            let mut values = Values::new(&mut stack[base..], &mut world.symbols.values);
            let last;
            (last, frame.pc) = values.run(&frame.code.shortcuts, frame.pc, &mut world.meter);
            let last = last.ok_or(Limit::Steps)?;
            if let Shortcut::Call(slot, inputs) = *last {
                let (code, at) = (self.procedure(slot, inputs.count as usize)?, inputs.first.at(base));
                if !self.may_call_lightly(&code, at, inputs) {
                    self.enter_procedure(code, at, inputs.count as usize, inputs.want, self.frame.depth + 1)?;
                } else if self.call_lightly(&code, at)?.is_break() {
                    return Ok(());
                }
            } else if let Some(result) = values.result(last) {
                result.put(&mut values.registers[0]);
                self.leave(base)?;
            } else {
                return Ok(());
            }
        }
    }
}

impl Values<'_> {
    /// Gives the first shortcut from `pc` that it cannot take, or `None` if the steps run out, and
    /// the address after it.
    #[inline(always)]
    pub fn run<'s>(
        &mut self,
        shortcuts: &'s [Shortcut],
        mut pc: usize,
        meter: &mut Meter,
    ) -> (Option<&'s Shortcut>, usize) {
        // Steps are counted a straight run at a time.
        let mut run_start = pc;
        let last = loop {
            let next = shortcuts.get(pc);
            pc += 1;
            let Some(shortcut) = next else { break &Shortcut::None };
            match self.take(shortcut, &mut pc) {
                Some(Then::Next) => {}
                Some(Then::Call) => {
                    pc += 1;
                    break &shortcuts[pc - 1];
                }
                Some(Then::Jump(to)) if meter.spend(pc - run_start) => {
                    (pc, run_start) = (to as usize, to as usize);
                }
                Some(Then::Jump(_)) => return (None, pc),
                None => break shortcut,
            }
        };
        (meter.spend(pc - run_start).then_some(last), pc)
    }
}
