//! Runs one piece of code inside another's handler. Most calls end soon, and without needing the machine, so they get no
//! frame. Only if the machine is needed meanwhile are they suspended, and become frames.

use std::mem::replace;
use std::rc::Rc;

use super::Then;
use super::operands::{Form, Operands, Place, Wide};
use super::threading::{Exit, NEAR_REGISTERS, Reason, run};
use crate::ast::Operator;
use crate::runtime::bytecode::{Code, Want};
use crate::runtime::python::protocols::comparison::comparing_method;
use crate::runtime::python::protocols::operators::operating_method;
use crate::runtime::value::{Other, Value};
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
    may_nest_at(it, code, it.quick.to.register())
}

#[inline(always)]
pub(super) fn may_nest_at(it: &Operands<impl Form>, code: &Code, base: usize) -> bool {
    if code.wariness.get() > 0 {
        code.wariness.update(|calls| calls - 1);
        return false;
    }
    it.world.running.spare_depth > 0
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
    let (base, want, mut pc) = (it.quick.to.register(), it.quick.want, 0);
    let running = &mut it.world.running;
    let outer = (replace(&mut running.scope, scope as u32), replace(&mut running.want, want));
    let exit = run_inside(it, &code, &mut pc, base);
    (it.world.running.scope, it.world.running.want) = outer;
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

/// Likewise for a function whose registers start at `base`. It binds nothing, and always has a result.
#[inline(always)]
pub(super) fn nest_function(it: &mut Operands<impl Form>, code: Rc<Code>, base: usize) -> Option<Then> {
    let mut pc = 0;
    let exit = run_inside(it, &code, &mut pc, base);
    if exit.is(Reason::Leave) {
        return Some(Then::Next);
    }
    let (base, scope) = (base as u32, it.world.running.scope);
    suspend(
        it,
        exit,
        Frame { code, pc, base, scope, depth: 1, want: Want::Value, kind: FrameKind::Procedure },
    )
}

#[inline(always)]
pub(super) fn get_property(it: &mut Operands<Wide>) -> Option<Then> {
    let name = it.quick.name();
    let (Value::Instance(instance), findings) = it.with_findings(it.quick.a) else { return None };
    let Other::Property(Value::Function(getter), _) =
        findings.attribute(&instance.class, name)?.as_other()?
    else {
        return None;
    };
    let getter = getter.code.clone();
    let value = read_with(it, &getter, [it.quick.a])?.take_fresh();
    it.put(value)
}

/// Jumps on a comparison that an instance's own method makes.
#[inline(always)]
pub(super) fn compare(it: &mut Operands<Wide>) -> Option<Then> {
    holds(it).and_then(|holds| it.branch(holds))
}

#[inline(always)]
pub(super) fn holds(it: &mut Operands<Wide>) -> Option<bool> {
    let method = comparing_method(it.operator()?);
    if let Value::Bool(holds) = ask(it, [it.quick.a, it.quick.b], method)? { Some(holds) } else { None }
}

#[inline(always)]
pub(super) fn item(it: &mut Operands<Wide>) -> Option<Then> {
    ask(it, [it.quick.a, it.quick.b], "__getitem__").and_then(|item| it.put(item))
}

#[inline(always)]
pub(super) fn contains(it: &mut Operands<Wide>) -> Option<Then> {
    ask(it, [it.quick.b, it.quick.a], "__contains__")?.evident_truth().and_then(|is_in| it.put(is_in))
}

/// Its method may do anything, as nothing waits for the result.
#[inline(always)]
pub(super) fn set_item(it: &mut Operands<Wide>) -> Option<Then> {
    let code = method_of(it, it.quick.a, "__setitem__")?;
    let base = pass(it, &code, [it.quick.a, it.quick.b, it.quick.to])?;
    nest_function(it, code, base)
}

#[inline(always)]
pub(super) fn operate(it: &mut Operands<Wide>, operator: Operator) -> Option<Then> {
    // `NotImplemented` is a class.
    let result = ask(it, [it.quick.a, it.quick.b], operating_method(operator))
        .filter(|result| !matches!(result, Value::Class(_)))?;
    it.put(result)
}

/// What a method of the first of these, if that is an instance and the method only reads, gives for the second.
#[inline(never)]
fn ask(it: &mut Operands<Wide>, arguments: [Place; 2], method: &'static str) -> Option<Value> {
    let code = method_of(it, arguments[0], method)?;
    read_with(it, &code, arguments).map(Value::take_fresh)
}

#[inline(always)]
fn method_of(it: &mut Operands<Wide>, object: Place, name: &'static str) -> Option<Rc<Code>> {
    matches!(it.get(object), Value::Instance(_)).then_some(())?;
    let name = it.world.symbols.intern_static(name);
    let (Value::Instance(instance), findings) = it.with_findings(object) else { return None };
    let Value::Function(method) = findings.attribute(&instance.class, name)? else { return None };
    Some(method.code.clone())
}

/// The result of a function that only reads, in a free register. If it needs the machine, it is started again there.
#[inline(always)]
fn read_with<'r, const N: usize>(
    it: &'r mut Operands<Wide>,
    code: &Code,
    arguments: [Place; N],
) -> Option<&'r mut Value> {
    let base = code.only_reads.then(|| pass(it, code, arguments))??;
    let exit = run_inside(it, code, &mut 0, base);
    exit.is(Reason::Leave).then(|| &mut it.registers[base])
}

/// Gives a function its arguments in free registers, and says where those start.
#[inline(always)]
fn pass<const N: usize>(it: &mut Operands<Wide>, code: &Code, arguments: [Place; N]) -> Option<usize> {
    let base = Some(it.quick.first_free).filter(|&first| first < u8::MAX)?.into();
    (code.plain_inputs == Some(N as u32) && may_nest_at(it, code, base)).then_some(())?;
    for (register, place) in (base..).zip(arguments) {
        let argument = it.copy(place)?;
        it.registers[register].set(argument);
    }
    code.clear_variables(&mut it.registers[base..], N);
    Some(base)
}

#[inline(always)]
pub(super) fn run_inside(it: &mut Operands<impl Form>, code: &Code, pc: &mut usize, base: usize) -> Exit {
    let world = &mut *it.world;
    world.running.spare_depth -= 1;
    world.meter.steps_left -= CALL_STEPS;
    let exit = run(&code.quick, pc, &mut it.registers[base..], world);
    world.running.spare_depth += 1;
    exit
}

#[inline(always)]
pub(super) fn suspend(it: &mut Operands<impl Form>, exit: Exit, mut frame: Frame) -> Option<Then> {
    frame.pc -= usize::from(exit.is_undone());
    frame.code.wariness.set(if matches!(frame.kind, FrameKind::List | FrameKind::Template) {
        0
    } else {
        WARY_CALLS
    });
    it.world.suspended.push(frame);
    Some(Then::Exit(Reason::Interrupted))
}
