//! Handlers of calls. Most calls end soon, and without needing the machine, so a handler runs the callee itself and
//! makes it no frame. Only if the machine is needed meanwhile are the calls suspended, and become frames.

use std::mem::replace;
use std::rc::Rc;

use super::operands::{Form, Near, Operands, Place, Wide};
use super::threading::{NEAR_REGISTERS, Reason, run};
use super::{Handler, Quick, Then, flow, objects};
use crate::ast::{Builtin, Evaluate};
use crate::runtime::code::{Code, Inputs, Op};
use crate::runtime::compiled::Role;
use crate::runtime::frames::{FRAMES_KEPT_FOR_ERRORS, Frame, FrameKind, Running};
use crate::runtime::library::{
    IN_PLACE_STEPS, Kind, LENGTH, apply_in_place, evident_length, method_in_place, move_in_place,
};
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::{Function, Instance, Value};

/// How many calls may be on our own stack.
const DEEPEST: u8 = 12;

/// What a call costs, besides its own step.
const CALL_STEPS: i64 = 6;

/// After a call is suspended, so many of the same code are not nested.
const WARY_CALLS: u8 = 16;

/// What the machine is to call.
pub(in crate::runtime) enum Callee {
    /// It gets just its [`Code::plain_inputs`].
    Code(Rc<Code>),
    /// One of the library's functions, and how many of the first inputs it does not get.
    Native { number: usize, skipped: usize },
}

/// For a frame with so many callers, where calls may go `deepest`. A journal hears of calls from the machine.
#[inline(always)]
pub(in crate::runtime) fn running(frame: &Frame, callers: usize, deepest: u64, is_observed: bool) -> Running {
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

pub(super) fn handler(op: Op, quick: &mut Quick, symbols: &Symbols) -> Option<Handler> {
    Some(match op {
        Op::Call(..) => handler!(Near, |it| call_plainly(it, plain_callee(it)?.clone())),
        Op::TailCall(..) => handler!(Near, start_again, handler!(Near, tail_call)),
        Op::CallValue(..) => {
            handler!(Wide, call_function, handler!(Wide, call_value, handler!(Wide, instantiate)))
        }
        Op::CallAttribute(Slot::APPEND, Inputs { count: 2, .. }) => {
            handler!(Near, objects::append, handler!(Near, call_attribute))
        }
        Op::CallAttribute(name, _) => match method_in_place(symbols.name(name)) {
            Some(number) => {
                quick.method = number as u16;
                handler!(Near, apply_method, handler!(Near, call_attribute))
            }
            None => handler!(Near, call_attribute),
        },
        Op::Builtin(Builtin::Evaluate(Evaluate::Run), _) => handler!(Near, run_list),
        Op::Builtin(Builtin::Evaluate(Evaluate::Invoke), _) => handler!(Near, invoke),
        _ => return None,
    })
}

/// For the first of these instructions, if it copies a variable of which the second asks the length.
pub(super) fn of_length(ops: &[Op], quick: &mut Quick, symbols: &Symbols) -> Option<Handler> {
    let &[Op::Move { to, .. }, Op::CallValue(callee, Inputs { first, count: 1, .. }), ..] = ops else {
        return None;
    };
    let callee = Place::of(callee).filter(|_| to == first.into())?;
    callee.slot().filter(|&slot| &**symbols.name(slot) == "len")?;
    (quick.b, quick.skip) = (callee, 1);
    Some(handler!(Wide, length, handler!(Wide, flow::copy)))
}

#[inline(always)]
fn length(it: &mut Operands<Wide>) -> Option<Then> {
    let Value::Native(LENGTH) = it.b() else { return None };
    let length = evident_length(it.a())?;
    it.registers[it.quick.to.register()].set_if_plain(length).then_some(Then::Jump)
}

/// The procedure that is called, if its inputs need only be left where they are.
#[inline(always)]
fn plain_callee<'o>(it: &'o Operands<Near>) -> Option<&'o Rc<Code>> {
    let callee = it.world.symbols.procedures.get(it.quick.callee_name().index())?.as_ref()?;
    (callee.plain_inputs == Some(it.quick.constant as u32)).then_some(callee)
}

#[inline(always)]
fn call_plainly(it: &mut Operands<impl Form>, code: Rc<Code>) -> Option<Then> {
    if !may_nest(it, &code) {
        return leave_to_machine(it, Callee::Code(code));
    }
    let scope = start_variables(it, &code, it.quick.constant as usize);
    nest(it, code, FrameKind::Procedure, scope, 1)
}

#[inline(always)]
fn leave_to_machine(it: &mut Operands<impl Form>, callee: Callee) -> Option<Then> {
    it.world.callee = Some(callee);
    Some(Then::Exit(Reason::Call))
}

#[inline(always)]
fn tail_call(it: &mut Operands<Near>) -> Option<Then> {
    let code =
        plain_callee(it).filter(|code| it.world.running.nests_tail_calls && may_nest(it, code))?.clone();
    let scope = start_variables(it, &code, it.quick.constant as usize);
    nest(it, code, FrameKind::Procedure, scope, 0)
}

#[inline(always)]
fn call_function(it: &mut Operands<Wide>) -> Option<Then> {
    let Value::Function(function) = it.b() else { return None };
    let code =
        Some(&function.code).filter(|code| code.plain_inputs == Some(it.quick.constant as u32))?.clone();
    call_plainly(it, code)
}

/// For the library's functions, and for those that need their defaults or have cells.
#[inline(always)]
fn call_value(it: &mut Operands<Wide>) -> Option<Then> {
    let (function, count): (Rc<Function>, _) = match it.b() {
        &Value::Native(number) => return call_native(it, number, 0),
        Value::Class(class) => return call_native(it, Kind::of(class)?.constructor()?, 0),
        Value::Function(function) => (function.clone(), it.quick.constant as usize),
        _ => return None,
    };
    (function.takes(count, &[]) && may_nest(it, &function.code) && it.world.meter.has_room(0))
        .then_some(())?;
    it.spend(function.entry_steps() as i64);
    let scope = start_variables(it, &function.code, count);
    function.complete(it.state());
    nest(it, function.code.clone(), FrameKind::Procedure, scope, 1)
}

/// Leaves a new instance in the result's place, and runs its initializer above it.
#[inline(always)]
fn instantiate(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Class(class), count) = (it.b(), it.quick.constant as usize) else { return None };
    let (code, base) = (class.plain_initializer()?.code.clone(), it.quick.to.register() + 1);
    (code.plain_inputs == Some(count as u32 + 1) && may_nest_at(it, &code, base)).then_some(())?;
    let class = class.clone();
    it.afford()?;
    Instance::start(class, it.state(), count);
    code.start_variables(&mut it.registers[base..], count + 1, |_, _| ());
    nest_at(it, code, base, FrameKind::Procedure, it.world.symbols.hidden.len(), 1)
}

#[inline(always)]
fn call_attribute(it: &mut Operands<Near>) -> Option<Then> {
    let name = it.quick.callee_name();
    let (class, takes_object) = it.world.owner_of(it.get(it.quick.to), name)?;
    let callee = class.with_attribute(name, |found| match found {
        &Value::Native(number) => Some(Callee::Native { number, skipped: usize::from(!takes_object) }),
        Value::Function(function)
            if takes_object && function.code.plain_inputs == Some(it.quick.constant as u32) =>
        {
            Some(Callee::Code(function.code.clone()))
        }
        _ => None,
    });
    it.spend(CALL_STEPS);
    match callee? {
        Callee::Native { number, skipped } => call_native(it, number, skipped),
        Callee::Code(code) => call_plainly(it, code),
    }
}

/// Tries a built-in class's method, which looks for itself whether the object is one of that class.
#[inline(always)]
fn apply_method(it: &mut Operands<Near>) -> Option<Then> {
    it.spend(IN_PLACE_STEPS);
    apply_in_place(it.quick.method.into(), it.inputs()?).then_some(Then::Next)
}

#[inline(always)]
fn call_native(it: &mut Operands<impl Form>, number: usize, skipped: usize) -> Option<Then> {
    it.spend(IN_PLACE_STEPS);
    let inputs = it.inputs()?;
    if !apply_in_place(number, &mut inputs[skipped..]) {
        it.world.span = it.quick.span.or(it.world.span);
        let arguments = &it.registers[it.quick.to.register()..][skipped..it.quick.constant as usize];
        return match move_in_place(number, arguments, it.world) {
            Some(Ok(())) => it.put(Value::Null),
            Some(fault) => it.conclude(fault),
            None => leave_to_machine(it, Callee::Native { number, skipped }),
        };
    }
    if skipped > 0 {
        inputs.swap(0, skipped);
    }
    Some(Then::Next)
}

/// A procedure that ends by calling itself is a loop.
#[inline(always)]
fn start_again(it: &mut Operands<Near>) -> Option<Then> {
    let code =
        plain_callee(it).filter(|code| code.quick.as_ptr_range().contains(&std::ptr::from_ref(it.quick)))?;
    (code.signature.bound.is_empty()
        && it.world.running.want == it.quick.want
        && !it.world.journal.is_enabled())
    .then_some(())?;
    let (variables, count) = (code.locals.len(), it.quick.constant as usize);
    let (own, inputs) = it.registers.split_at_mut(it.quick.to.register());
    let (parameters, others) = own.get_mut(..variables)?.split_at_mut_checked(count)?;
    for (parameter, input) in parameters.iter_mut().zip(inputs.get_mut(..count)?) {
        parameter.set(input.take_fresh());
    }
    for variable in others {
        variable.set(Value::Nothing);
    }
    it.spend(2);
    Some(Then::Jump)
}

#[inline(always)]
fn run_list(it: &mut Operands<Near>) -> Option<Then> {
    let code = ready_code(it, Role::Instructions)?;
    nest(it, code, FrameKind::List, it.world.running.scope(), 1)
}

#[inline(always)]
fn invoke(it: &mut Operands<Near>) -> Option<Then> {
    let (code, count) = (ready_code(it, Role::Template)?, it.quick.constant as usize - 1);
    let fits = if code.is_template() {
        code.signature.arity.allows(count)
    } else {
        code.plain_inputs == Some(count as u32)
    };
    let inputs = it.inputs().filter(|_| fits)?;
    for input in 0..count {
        let next = inputs[input + 1].take_fresh();
        inputs[input].set(next);
    }
    if !code.is_template() {
        let scope = start_variables(it, &code, count);
        return nest(it, code, FrameKind::Procedure, scope, 1);
    }
    let (symbols, first) = (&mut it.world.symbols, it.quick.to.register());
    let scope = symbols.hidden.len();
    code.bind_template_inputs(&mut it.registers[first..first + count], symbols);
    nest(it, code, FrameKind::Template, scope, 1)
}

/// The code that the first input stands for.
#[inline(always)]
fn ready_code(it: &mut Operands<Near>, role: Role) -> Option<Rc<Code>> {
    it.spend(CALL_STEPS);
    it.world.span = it.quick.span.or(it.world.span);
    it.world.ready_code(it.get(it.quick.to), role).filter(|code| may_nest(it, code))
}

#[inline(always)]
fn may_nest(it: &Operands<impl Form>, code: &Code) -> bool {
    may_nest_at(it, code, it.quick.to.register())
}

#[inline(always)]
fn may_nest_at(it: &Operands<impl Form>, code: &Code, base: usize) -> bool {
    if code.wariness.get() > 0 {
        code.wariness.update(|calls| calls - 1);
        return false;
    }
    it.world.running.spare_depth > 0
        && it.world.meter.steps_left >= 0
        && base + code.registers + NEAR_REGISTERS <= it.registers.len()
}

/// Gives the height of the binding stack before.
#[inline(always)]
fn start_variables(it: &mut Operands<impl Form>, code: &Code, count: usize) -> usize {
    let (symbols, registers) = (&mut it.world.symbols, &mut it.registers[it.quick.to.register()..]);
    let scope = symbols.hidden.len();
    code.start_variables(registers, count, |slot, input| symbols.bind_from(slot, input));
    scope
}

/// Runs code whose inputs have been bound since `scope`, until it ends or needs the machine. It adds `depth` to the
/// count of the calls in progress.
#[inline(always)]
fn nest(
    it: &mut Operands<impl Form>,
    code: Rc<Code>,
    kind: FrameKind,
    scope: usize,
    depth: u32,
) -> Option<Then> {
    nest_at(it, code, it.quick.to.register(), kind, scope, depth)
}

#[inline(always)]
fn nest_at(
    it: &mut Operands<impl Form>,
    code: Rc<Code>,
    base: usize,
    kind: FrameKind,
    scope: usize,
    depth: u32,
) -> Option<Then> {
    let (world, want) = (&mut *it.world, it.quick.want);
    let (registers, mut pc) = (&mut it.registers[base..], 0);
    let outer = (replace(&mut world.running.scope, scope as u32), replace(&mut world.running.want, want));
    world.running.spare_depth -= 1;
    world.meter.steps_left -= CALL_STEPS;
    let exit = run(&code.quick, &mut pc, registers, world);
    world.running.spare_depth += 1;
    (world.running.scope, world.running.want) = outer;
    if exit.is(if kind == FrameKind::Procedure { Reason::Leave } else { Reason::End }) {
        if kind != FrameKind::List && world.symbols.hidden.len() > scope {
            world.symbols.unwind(scope);
        }
        let outcome = want.fulfil(&mut registers[0]);
        return it.conclude(outcome);
    }
    // The instruction that needs the machine has changed nothing yet, and is tried again there.
    pc -= usize::from(!exit.is(Reason::Onward) && !exit.is(Reason::Interrupted));
    code.wariness.set(if kind == FrameKind::Procedure { WARY_CALLS } else { 0 });
    world.suspended.push(Frame { code, pc, base: base as u32, scope: scope as u32, depth, want, kind });
    Some(Then::Exit(Reason::Interrupted))
}
