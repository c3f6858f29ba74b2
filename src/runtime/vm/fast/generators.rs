//! Runs a loop's generator inside the loop's handler. Where generators only pass on each other's values, as recursive
//! ones do, the innermost runs alone, and the others are woken only if the machine is needed.

use std::rc::Rc;

use arrayvec::ArrayVec;

use super::Then;
use super::frameless_calls::{may_nest_at, run_inside, suspend};
use super::operands::{Operands, Wide};
use super::threading::{Exit, Reason};
use crate::runtime::bytecode::{Code, Register, Want};
use crate::runtime::value::{Cursor, Value};
use crate::runtime::vm::frames::{Frame, FrameKind};
use crate::runtime::vm::loop_state;
use crate::runtime::vm::suspension::ABOVE_LOOP;

/// How many generators are passed over at once.
const MOST_RELAYS: usize = 32;

/// A generator that is passed over.
struct Relay {
    generator: Value,
    /// Where its registers would start.
    base: usize,
    /// The variable of its loop.
    variable: Register,
}

/// How a generator's run has ended.
enum Outcome {
    Yielded(Value),
    Ended,
    NeedsMachine(Exit, Frame),
}

#[inline(always)]
pub(super) fn resume(it: &mut Operands<Wide>) -> Option<Then> {
    let state = it.quick.to.register();
    if it.registers[state].as_cursor()?.borrow().relaying().is_some() {
        return resume_innermost(it);
    }
    let generator = it.registers[state].clone();
    let outcome = run(it, &generator, state + ABOVE_LOOP);
    generator.discard();
    match outcome? {
        Outcome::Yielded(value) => {
            it.place(it.quick.a).set(value);
            Some(Then::Jump)
        }
        Outcome::Ended => Some(Then::Next),
        Outcome::NeedsMachine(exit, frame) => suspend(it, exit, frame),
    }
}

/// For a loop over pairs. See [`loop_state::take_pair`].
#[inline(always)]
pub(super) fn next_pair(it: &mut Operands<Wide>) -> Option<Then> {
    let state = it.quick.to.register();
    if it.registers[state + 1].is_nothing() {
        let generator = it.registers[state].clone();
        let outcome = run(it, &generator, state + ABOVE_LOOP);
        generator.discard();
        match outcome? {
            Outcome::Yielded(value) => it.registers[state + 1].set(value),
            Outcome::Ended => return Some(Then::Next),
            Outcome::NeedsMachine(exit, frame) => return suspend(it, exit, frame),
        }
    }
    let (a, b) = loop_state::take_pair(it.state())?;
    it.place(it.quick.a).set(a);
    it.place(it.quick.b).set(b);
    Some(Then::Jump)
}

/// A call of `next`, unless the generator has no more values.
#[inline(always)]
pub(super) fn next(it: &mut Operands<Wide>) -> Option<Then> {
    let first = it.quick.to.register();
    let generator = it.registers[first].clone();
    let outcome = run(it, &generator, first + ABOVE_LOOP);
    generator.discard();
    match outcome? {
        Outcome::Yielded(value) => it.put(value),
        Outcome::Ended => None,
        Outcome::NeedsMachine(exit, frame) => suspend(it, exit, frame),
    }
}

#[inline(never)]
fn resume_innermost(it: &mut Operands<Wide>) -> Option<Then> {
    let mut relays = ArrayVec::<Relay, MOST_RELAYS>::new();
    let state = it.quick.to.register();
    let (mut generator, mut base) = (it.registers[state].clone(), state + ABOVE_LOOP);
    while !relays.is_full() {
        let relaying = generator
            .as_cursor()?
            .borrow()
            .relaying()
            .map(|(inner, state, variable)| (inner.clone(), state, variable));
        let Some((inner, state, variable)) = relaying else { break };
        relays.push(Relay { generator: std::mem::replace(&mut generator, inner), base, variable });
        base = state.at(base) + ABOVE_LOOP;
    }
    it.spend(3 * relays.len() as i64);
    loop {
        match run(it, &generator, base)? {
            Outcome::Yielded(value) => {
                for Relay { generator, variable, .. } in relays {
                    generator.as_cursor()?.borrow_mut().held[variable.at(0)].set(value.clone());
                    generator.discard();
                }
                it.place(it.quick.a).set(value);
                return Some(Then::Jump);
            }
            Outcome::Ended => match relays.pop() {
                Some(outer) => (generator, base) = (outer.generator, outer.base),
                None => return Some(Then::Next),
            },
            Outcome::NeedsMachine(exit, mut frame) => {
                frame.base -= relays.last().map_or(0, |outer| outer.base as u32);
                let then = suspend(it, exit, frame);
                return wake(it, &relays, base).and(then);
            }
        }
    }
}

/// Suspends them in their loops, whose innermost has its registers at `end`.
fn wake(it: &mut Operands<Wide>, relays: &[Relay], mut end: usize) -> Option<()> {
    for (depth, relay) in relays.iter().enumerate().rev() {
        let mut cursor = relay.generator.as_cursor()?.borrow_mut();
        let code = cursor.waiting_code()?.clone();
        let pc = cursor.wake(&mut it.registers[relay.base..end]) + 1;
        let base = relay.base - relays[..depth].last().map_or(0, |outer| outer.base);
        let frame = frame_of_generator(it, code, pc, base);
        it.world.suspended.push(frame);
        end = relay.base;
    }
    Some(())
}

/// Runs one that is waiting, with its registers from `base` on.
#[inline(always)]
fn run(it: &mut Operands<Wide>, generator: &Value, base: usize) -> Option<Outcome> {
    let cursor = generator.as_cursor()?;
    let code = cursor.borrow().waiting_code().filter(|code| may_nest_at(it, code, base))?.clone();
    let mut pc = cursor.borrow_mut().wake(&mut it.registers[base..]);
    it.spend(4 + code.registers as i64 / 4);
    let exit = run_inside(it, &code, &mut pc, base);
    Some(if exit.is(Reason::Yield) {
        Outcome::Yielded(cursor.borrow_mut().set_aside(&code, pc, &mut it.registers[base..])?)
    } else if exit.is(Reason::Leave) {
        cursor.replace(Cursor::default());
        Outcome::Ended
    } else {
        Outcome::NeedsMachine(exit, frame_of_generator(it, code, pc, base))
    })
}

#[inline(always)]
fn frame_of_generator(it: &Operands<Wide>, code: Rc<Code>, pc: usize, base: usize) -> Frame {
    let (base, scope) = (base as u32, it.world.running.scope);
    Frame { code, pc, base, scope, depth: 1, want: Want::Either, kind: FrameKind::Generator }
}
