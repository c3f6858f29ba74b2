//! Frameless calls: runs a callee inside its caller's handler. Most calls end soon, and without needing the machine, so they get no
//! frame. Only if the machine is needed meanwhile are they suspended, and become frames.

use std::mem::replace;
use std::rc::Rc;

use super::Then;
use super::operands::{Form, Operands};
use super::threading::{Exit, NEAR_REGISTERS, Reason, run};
use crate::runtime::bytecode::{Code, Want};
use crate::runtime::vm::frames::{FRAMES_KEPT_FOR_ERRORS, Frame, FrameKind, Running};

/// How many calls may be on our own stack.
const DEEPEST: u8 = 12;

/// What a call costs, besides its own step.
pub(super) const CALL_STEPS: i64 = 6;

/// After a call is suspended, so many of the same code are not nested.
const WARY_CALLS: u8 = 16;

/// For a frame with so many callers, where calls may go `deepest`. A journal hears of calls from the machine.
#[inline(always)]
pub fn running(frame: &Frame, callers: usize, deepest: u64, is_observed: bool) -> Running {
    Running {
        scope: frame.scope,
        want: frame.want,
        spare_depth: if u64::from(frame.depth) + u64::from(DEEPEST) <= deepest && !is_observed {
            DEEPEST
        } else {
            0
        },
        nests_tail_calls: callers < FRAMES_KEPT_FOR_ERRORS - usize::from(DEEPEST),
    }
}

#[inline(always)]
pub(super) fn may_nest(it: &Operands<impl Form>, code: &Code) -> bool {
    may_nest_at(it, code, it.threaded.to.register())
}

#[inline(always)]
pub(super) fn may_nest_at(it: &Operands<impl Form>, code: &Code, base: usize) -> bool {
    if code.backoff.get() > 0 {
        code.backoff.update(|calls| calls - 1);
        return false;
    }
    it.world.vm.running.spare_depth > 0
        && it.world.meter.steps_left >= 0
        && base + code.registers + NEAR_REGISTERS <= it.registers.len()
}

/// Runs code whose inputs have been bound since `scope`, until it ends or needs the machine. It adds `depth` to the
/// count of the calls in progress.
#[inline(always)]
pub(super) fn nest(
    it: &mut Operands<impl Form>,
    code: Rc<Code>,
    kind: FrameKind,
    scope: usize,
    depth: u32,
) -> Option<Then> {
    let (base, want, mut pc) = (it.threaded.to.register(), it.threaded.want, 0);
    let running = &mut it.world.vm.running;
    let outer = (replace(&mut running.scope, scope as u32), replace(&mut running.want, want));
    let exit = run_inside(it, &code, &mut pc, base);
    (it.world.vm.running.scope, it.world.vm.running.want) = outer;
    if !exit.is(if kind == FrameKind::Procedure { Reason::Leave } else { Reason::End }) {
        return suspend(
            it,
            exit,
            Frame { code, pc, base: base as u32, scope: scope as u32, depth, want, kind },
        );
    }
    if kind != FrameKind::List && it.world.symbols.hidden.len() > scope {
        it.world.symbols.unwind(scope);
    }
    let outcome = want.fulfil(&mut it.registers[base]);
    it.conclude(outcome)
}

/// Makes a frameless call of a function whose registers start at `base`. It binds nothing, and always has a result.
#[inline(always)]
pub(super) fn nest_function(it: &mut Operands<impl Form>, code: Rc<Code>, base: usize) -> Option<Then> {
    let mut pc = 0;
    let exit = run_inside(it, &code, &mut pc, base);
    if exit.is(Reason::Leave) {
        return Some(Then::Next);
    }
    let (base, scope) = (base as u32, it.world.vm.running.scope);
    suspend(
        it,
        exit,
        Frame { code, pc, base, scope, depth: 1, want: Want::Value, kind: FrameKind::Procedure },
    )
}

#[inline(always)]
pub(super) fn run_inside(it: &mut Operands<impl Form>, code: &Code, pc: &mut usize, base: usize) -> Exit {
    let world = &mut *it.world;
    world.vm.running.spare_depth -= 1;
    world.meter.steps_left -= CALL_STEPS;
    let exit = run(&code.threaded, pc, &mut it.registers[base..], world);
    world.vm.running.spare_depth += 1;
    exit
}

#[inline(always)]
pub(super) fn suspend(it: &mut Operands<impl Form>, exit: Exit, mut frame: Frame) -> Option<Then> {
    frame.pc -= usize::from(exit.is_undone());
    frame.code.backoff.set(if matches!(frame.kind, FrameKind::List | FrameKind::Template) {
        0
    } else {
        WARY_CALLS
    });
    it.world.vm.suspended.push(frame);
    Some(Then::Exit(Reason::Interrupted))
}
