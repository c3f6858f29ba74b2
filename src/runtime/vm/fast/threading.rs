//! How one handler leads to the next, and how a run of them ends.

use super::Threaded;
use super::operands::{Form, Operands, Wide};
use crate::runtime::value::Value;
use crate::runtime::world::World;

/// Every frame has room for this many registers, so that a byte can name one without a check of its bounds.
pub const NEAR_REGISTERS: usize = 256;

/// A run has at most this many handlers. Optimised, each call of the next is a jump, but nothing relies on that.
const LONGEST_RUN: usize = 64;

/// It gets the registers from the frame's first on. Among the instructions it gets its own first, and then those that the run may go on to.
pub(super) type Handler = fn(&mut [Value], &[Threaded], &mut World) -> Exit;

/// What a handler's work leads to.
pub(super) enum Then {
    Next,
    Jump,
    /// As `Next`, once what the result has replaced is dropped.
    Drop,
    /// As `Jump`, once what the result has replaced is dropped.
    DropAndJump,
    /// Nothing is done yet, and the instruction's handler is to have a turn.
    Again,
    Exit(Reason),
}

impl Then {
    #[inline(always)]
    pub fn jump_if(jumps: bool) -> Then {
        if jumps { Then::Jump } else { Then::Next }
    }
}

/// Why a run has ended. But for the first, it is the last instruction's doing.
#[derive(Clone, Copy)]
pub enum Reason {
    /// It jumped backward or far, or is as long as it may be.
    Onward,
    /// It is a call, and has left the world its callee.
    Call,
    /// It ends a procedure, whose result is in the first register.
    Leave,
    /// It ends other code.
    End,
    /// It starts a round of a loop over a generator.
    Resume,
    Yield,
    /// It has left the world a fault, or calls that are suspended, or both.
    Interrupted,
    /// It was not carried out.
    Declined,
}

/// A reason, and how many instructions were left. As one word, it is passed on without being looked at.
#[derive(Clone, Copy)]
pub struct Exit(isize);

impl Exit {
    #[inline(always)]
    fn new(reason: Reason, left: isize) -> Exit {
        Exit(left << 4 | reason as isize)
    }

    #[inline(always)]
    pub fn is(self, reason: Reason) -> bool {
        self.0 & 15 == reason as isize
    }

    /// Whether the last instruction has changed nothing yet, so that it can be run again.
    #[inline(always)]
    pub fn is_undone(self) -> bool {
        !self.is(Reason::Onward) && !self.is(Reason::Interrupted)
    }

    #[inline(always)]
    pub fn reason(self) -> Reason {
        match self.0 & 15 {
            0 => Reason::Onward,
            1 => Reason::Call,
            2 => Reason::Leave,
            3 => Reason::End,
            4 => Reason::Resume,
            5 => Reason::Yield,
            6 => Reason::Interrupted,
            _ => Reason::Declined,
        }
    }
}

/// Makes one run after another from `pc`, until one ends for a reason or the meter's lap is over. Counts a step for each
/// instruction, and leaves `pc` at the one that is next.
#[inline(always)]
pub fn run(code: &[Threaded], pc: &mut usize, registers: &mut [Value], world: &mut World) -> Exit {
    loop {
        let (first, rest) = (&code[*pc], &code[*pc..]);
        let rest = &rest[..rest.len().min(LONGEST_RUN)];
        let exit = first.run.get()(registers, rest, world);
        let way = rest.len() as isize - (exit.0 >> 4);
        world.meter.steps_left -= way as i64;
        *pc = pc.wrapping_add_signed(way);
        if !exit.is(Reason::Onward) || world.meter.is_lap_over() {
            return exit;
        }
    }
}

/// Makes a handler of some work on [`Operands`] of one form. Where that gives `None`, another handler may try.
macro_rules! handler {
    ($form:ty, |$operands:pat_param| $work:expr, $otherwise:expr) => {{
        use $crate::runtime::vm::fast::threading::{Exit, carry_out};
        use $crate::runtime::{value::Value, world::World};
        #[inline(never)]
        fn handle(registers: &mut [Value], rest: &[Threaded], world: &mut World) -> Exit {
            carry_out::<$form>(registers, rest, world, #[inline(always)] |$operands| $work, $otherwise)
        }
        handle as Handler
    }};
    ($form:ty, |$operands:pat_param| $work:expr) => {
        handler!($form, |$operands| $work, exit!(Declined))
    };
    ($form:ty, $work:path $(, $otherwise:expr)?) => {
        handler!($form, |operands| $work(operands) $(, $otherwise)?)
    };
}

/// Makes a handler that suits an instruction to what it meets, as most only ever meet one kind of value. It chooses
/// another, which is the instruction's own from then on, and may come back here when it declines. If it is still the
/// best choice, the instruction goes on to `otherwise`. So that this ends, one that comes back has run no code.
macro_rules! adapting {
    (|$operands:ident| $choice:expr $(, $otherwise:expr)?) => {
        handler!(Wide, |$operands| {
            let choice = $choice;
            $operands.adapt(choice)
        } $(, $otherwise)?)
    };
}

/// Makes a handler that only ends the run.
macro_rules! exit {
    ($reason:ident) => {
        $crate::runtime::vm::fast::threading::exit::<{ $crate::runtime::vm::fast::Reason::$reason as isize }>
    };
}

/// Like `handler`, for the form that an instruction's operands have.
macro_rules! fitting {
    ($threaded:expr, $($work:tt)+) => {
        if $threaded.is_near() {
            handler!($crate::runtime::vm::fast::operands::Near, $($work)+)
        } else {
            handler!($crate::runtime::vm::fast::operands::Wide, $($work)+)
        }
    };
}

#[inline(always)]
pub(super) fn carry_out<F: Form>(
    registers: &mut [Value],
    rest: &[Threaded],
    world: &mut World,
    work: impl FnOnce(&mut Operands<F>) -> Option<Then>,
    otherwise: Handler,
) -> Exit {
    let left = rest.len() as isize;
    let [threaded, next, ..] = rest else { return Exit::new(Reason::Onward, left) };
    if registers.len() < NEAR_REGISTERS {
        return exit!(Declined)(registers, rest, world);
    }
    match work(&mut Operands::new(registers, threaded, world)) {
        Some(Then::Next) => next.run.get()(registers, &rest[1..], world),
        Some(Then::Jump) => {
            // A run is charged for the way from its start to its end, which this puts right.
            world.meter.steps_left += i64::from(threaded.skip);
            let (later, skip) = (&rest[1..], threaded.skip as usize);
            match later.get(skip) {
                Some(target) => target.run.get()(registers, &later[skip..], world),
                None => Exit::new(Reason::Onward, left - 1 - threaded.skip as isize),
            }
        }

        Some(Then::Drop) => drop_shared::<false>(registers, rest, world),
        Some(Then::DropAndJump) => drop_shared::<true>(registers, rest, world),
        Some(Then::Again) => threaded.run.get()(registers, rest, world),
        Some(Then::Exit(reason)) => Exit::new(reason, left - 1),
        None => otherwise(registers, rest, world),
    }
}

/// A handler that only ends the run, for the reason with this number.
#[inline(never)]
pub(super) fn exit<const REASON: isize>(_: &mut [Value], rest: &[Threaded], _: &mut World) -> Exit {
    Exit((rest.len() as isize - 1) << 4 | REASON)
}

/// Drops what an instruction has replaced. It is kept apart, so that most handlers call nothing and need save nothing.
#[inline(never)]
fn drop_shared<const JUMPS: bool>(registers: &mut [Value], rest: &[Threaded], world: &mut World) -> Exit {
    let work = |it: &mut Operands<Wide>| it.world.vm.replaced.vacate().then(|| Then::jump_if(JUMPS));
    carry_out(registers, rest, world, work, drop_last::<JUMPS>)
}

#[inline(never)]
fn drop_last<const JUMPS: bool>(registers: &mut [Value], rest: &[Threaded], world: &mut World) -> Exit {
    let work = |it: &mut Operands<Wide>| {
        it.world.vm.replaced.free_last();
        Some(Then::jump_if(JUMPS))
    };
    carry_out(registers, rest, world, work, exit!(Declined))
}
