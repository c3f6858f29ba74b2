//! Handlers of the calls of procedures and templates.

use std::rc::Rc;

use super::functions::{Callee, leave_to_machine};
use super::nesting::{CALL_STEPS, may_nest, nest};
use super::operands::{Form, Near, Operands};
use super::{Handler, Quick, Then};
use crate::ast::{Builtin, Evaluate};
use crate::runtime::code::{Code, Op};
use crate::runtime::compiled::Role;
use crate::runtime::frames::FrameKind;
use crate::runtime::value::Value;

pub(super) fn handler(op: Op) -> Option<Handler> {
    Some(match op {
        Op::Call(..) => handler!(Near, |it| call_plainly(it, plain_callee(it)?.clone())),
        Op::TailCall(..) => handler!(Near, start_again, handler!(Near, tail_call)),
        Op::Builtin(Builtin::Evaluate(Evaluate::Run), _) => handler!(Near, run_list),
        Op::Builtin(Builtin::Evaluate(Evaluate::Invoke), _) => handler!(Near, invoke),
        _ => return None,
    })
}

/// The procedure that is called, if its inputs need only be left where they are.
#[inline(always)]
fn plain_callee<'o>(it: &'o Operands<Near>) -> Option<&'o Rc<Code>> {
    let callee = it.world.symbols.procedures.get(it.quick.callee_name().index())?.as_ref()?;
    (callee.plain_inputs == Some(it.quick.count() as u32)).then_some(callee)
}

#[inline(always)]
fn call_plainly(it: &mut Operands<impl Form>, code: Rc<Code>) -> Option<Then> {
    if !may_nest(it, &code) {
        return leave_to_machine(it, Callee::Code(code));
    }
    let scope = start_variables(it, &code, it.quick.count());
    nest(it, code, FrameKind::Procedure, scope, 1)
}

#[inline(always)]
fn tail_call(it: &mut Operands<Near>) -> Option<Then> {
    let code =
        plain_callee(it).filter(|code| it.world.running.nests_tail_calls && may_nest(it, code))?.clone();
    let scope = start_variables(it, &code, it.quick.count());
    nest(it, code, FrameKind::Procedure, scope, 0)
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
    let (variables, count) = (code.locals.len(), it.quick.count());
    let (own, inputs) = it.registers.split_at_mut(it.quick.to.register());
    let (parameters, others) = own.get_mut(..variables)?.split_at_mut_checked(count)?;
    for (parameter, input) in parameters.iter_mut().zip(inputs.get_mut(..count)?) {
        parameter.set_fresh(input);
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
    let (code, count) = (ready_code(it, Role::Template)?, it.quick.count() - 1);
    let fits = if code.is_template() {
        code.signature.arity.allows(count)
    } else {
        code.plain_inputs == Some(count as u32)
    };
    let inputs = it.inputs().filter(|_| fits)?;
    if !code.is_template() {
        drop_first(inputs);
        let scope = start_variables(it, &code, count);
        return nest(it, code, FrameKind::Procedure, scope, 1);
    }
    let (symbols, first) = (&mut it.world.symbols, it.quick.to.register());
    let scope = symbols.hidden.len();
    code.bind_template_inputs(&mut it.registers[first + 1..][..count], symbols);
    nest(it, code, FrameKind::Template, scope, 1)
}

/// Moves the others down.
#[inline(always)]
pub(super) fn drop_first(inputs: &mut [Value]) {
    for input in 1..inputs.len() {
        let (before, rest) = inputs.split_at_mut(input);
        before[input - 1].set_fresh(&mut rest[0]);
    }
}

/// The code that the first input stands for.
#[inline(always)]
fn ready_code(it: &mut Operands<Near>, role: Role) -> Option<Rc<Code>> {
    it.spend(CALL_STEPS);
    it.world.span = it.quick.span.or(it.world.span);
    it.world.ready_code(it.get(it.quick.to), role).filter(|code| may_nest(it, code))
}

/// Gives the height of the binding stack before.
#[inline(always)]
fn start_variables(it: &mut Operands<impl Form>, code: &Code, count: usize) -> usize {
    let (symbols, registers) = (&mut it.world.symbols, &mut it.registers[it.quick.to.register()..]);
    let scope = symbols.hidden.len();
    code.start_variables(
        registers,
        count,
        #[inline(always)]
        |slot, input| symbols.bind_from(slot, input),
    );
    scope
}
