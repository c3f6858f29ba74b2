//! Handlers of the calls of procedures and templates.

use std::rc::Rc;

use super::frameless_calls::{CALL_STEPS, may_nest, nest};
use super::functions::{Callee, leave_to_machine};
use super::operands::{Form, Near, Operands, Wide};
use super::{Handler, NEAR_REGISTERS, Then, Threaded};
use crate::ast::{Builtin, Evaluate, Operator};
use crate::runtime::bytecode::{Code, Op, Want};
use crate::runtime::classic::builtins;
use crate::runtime::classic::eval_cache::Role;
use crate::runtime::symbols::Symbols;
use crate::runtime::value::Value;
use crate::runtime::vm::frames::FrameKind;
use crate::runtime::vm::tail_cons;

/// `apply` leaves longer lists to the machine.
const MOST_APPLIED: usize = 32;

pub(super) fn handler(op: Op) -> Option<Handler> {
    Some(match op {
        Op::Call(..) => handler!(Near, |it| call_plainly(it, plain_callee(it)?.clone())),
        Op::TailCall(..) => handler!(Near, start_again, handler!(Near, tail_call)),
        Op::Defer { .. } => handler!(Wide, defer),
        Op::Settle { .. } => handler!(Near, settle),
        Op::Builtin(Builtin::Evaluate(Evaluate::Run), _) => handler!(Near, run_list),
        Op::Builtin(Builtin::Evaluate(Evaluate::Invoke), _) => {
            handler!(Near, invoke, handler!(Near, invoke_built_in, handler!(Near, invoke_form)))
        }
        Op::Builtin(Builtin::Evaluate(Evaluate::Apply), _) => handler!(Near, apply),
        _ => return None,
    })
}

/// The procedure that is called, if its inputs need only be left where they are.
#[inline(always)]
fn plain_callee<'o>(it: &'o Operands<Near>) -> Option<&'o Rc<Code>> {
    let callee = it.world.symbols.procedures.get(it.threaded.callee_name().index())?.as_ref()?;
    callee.takes_in_place(it.threaded.count()).then_some(callee)
}

#[inline(always)]
fn call_plainly(it: &mut Operands<impl Form>, code: Rc<Code>) -> Option<Then> {
    if !may_nest(it, &code) {
        return leave_to_machine(it, Callee::Code(code));
    }
    let scope = start_variables(it, &code, it.threaded.count());
    nest(it, code, FrameKind::Procedure, scope, 1)
}

#[inline(always)]
fn tail_call(it: &mut Operands<Near>) -> Option<Then> {
    let Some(code) =
        plain_callee(it).filter(|code| it.world.vm.running.nests_tail_calls && may_nest(it, code))
    else {
        return leave_to_machine(it, Callee::Successor(it.threaded.callee_name()));
    };
    let code = code.clone();
    let scope = start_variables(it, &code, it.threaded.count());
    nest(it, code, FrameKind::Procedure, scope, 0)
}

/// A procedure that ends by calling itself is a loop.
#[inline(always)]
fn start_again(it: &mut Operands<Near>) -> Option<Then> {
    let Symbols { procedures, values, .. } = &mut it.world.symbols;
    let code = procedures.get(it.threaded.callee_name().index())?.as_ref()?;
    let is_running = code.threaded.as_ptr_range().contains(&std::ptr::from_ref(it.threaded));
    (is_running && code.takes_in_place(it.threaded.count())).then_some(())?;
    (it.world.vm.running.want == it.threaded.want && !it.world.journal.is_enabled()).then_some(())?;
    let (variables, count) =
        (code.tail_cons.map_or(code.locals.len(), |(items, _)| items.at(0)), it.threaded.count());
    let (own, inputs) = it.registers.split_at_mut(it.threaded.to.register());
    let (parameters, others) = own.get_mut(..variables)?.split_at_mut_checked(count)?;
    for (parameter, input) in parameters.iter_mut().zip(inputs.get_mut(..count)?) {
        parameter.set_fresh(input);
    }
    for variable in others {
        variable.set(Value::Nothing);
    }
    // Those are bound already.
    for &(register, slot) in &code.signature.bound {
        values[slot.index()].set_fresh(&mut own[register.at(0)]);
    }
    it.spend(2 + count as i64 / 2);
    Some(Then::Jump)
}

#[inline(always)]
fn defer(it: &mut Operands<Wide>) -> Option<Then> {
    it.pay_for_value();
    let most = Some(it.world.meter.limits.call_depth).filter(|_| !it.a().is_nothing())?;
    tail_cons::count_one_more(it.state(), most)?;
    let item = it.a().clone();
    tail_cons::add(it.place(it.threaded.to), item);
    Some(Then::Next)
}

#[inline(always)]
fn settle(it: &mut Operands<Near>) -> Option<Then> {
    let [items, result] =
        it.registers.get_disjoint_mut([it.threaded.to.register(), it.threaded.a.register()]).ok()?;
    tail_cons::prepend_to_list(items, result).map(|()| Then::Next)
}

#[inline(always)]
fn run_list(it: &mut Operands<Near>) -> Option<Then> {
    let code = ready_code(it, Role::Instructions)?;
    nest(it, code, FrameKind::List, it.world.vm.running.scope(), 1)
}

#[inline(always)]
fn invoke(it: &mut Operands<Near>) -> Option<Then> {
    let count = it.threaded.count() - 1;
    let code = ready_code(it, Role::Template).filter(|code| code.takes_just(count))?;
    enter_template(it, code, count)
}

#[inline(always)]
fn invoke_built_in(it: &mut Operands<Near>) -> Option<Then> {
    let count = it.threaded.count() - 1;
    let builtin = it.world.ready_primitive(it.get(it.threaded.to), count)?;
    if let (Builtin::Operator(operator), &mut [_, Value::Number(a), Value::Number(b)]) =
        (builtin, it.inputs()?)
        && matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply)
        && it.threaded.want == Want::Value
    {
        return it.put_copy(operator.on_numbers(a, b)?.into());
    }
    apply_built_in(it, builtin, count)
}

/// For a control structure whose lists are computed, and have been met there before.
#[inline(always)]
fn invoke_form(it: &mut Operands<Near>) -> Option<Then> {
    let (name, inputs) =
        it.registers[it.threaded.to.register()..].get(..it.threaded.count())?.split_first()?;
    let code = it.world.ready_form(name, inputs).filter(|code| may_nest(it, code))?;
    it.spend(4 * CALL_STEPS);
    nest(it, code, FrameKind::List, it.world.vm.running.scope(), 1)
}

/// For a list of a few inputs.
#[inline(always)]
fn apply(it: &mut Operands<Near>) -> Option<Then> {
    let Value::List(inputs) = it.a() else { return None };
    let count = inputs.try_count_fast().filter(|&count| count <= MOST_APPLIED)?;
    (it.threaded.to.register() + count < NEAR_REGISTERS).then_some(())?;
    if let Some(builtin) = it.world.ready_primitive(it.get(it.threaded.to), count) {
        return lay_out(it).and_then(|()| apply_built_in(it, builtin, count));
    }
    let code = ready_code(it, Role::Template).filter(|code| code.takes_just(count))?;
    lay_out(it).and_then(|()| enter_template(it, code, count))
}

/// Puts the items of the second input in its place.
#[inline(always)]
fn lay_out(it: &mut Operands<Near>) -> Option<()> {
    let inputs = it.place(it.threaded.a).take();
    let Value::List(list) = &inputs else { return None };
    let count = list.iter().zip(&mut it.state()[1..]).map(|(input, register)| register.set(input)).count();
    it.spend(4 * count as i64);
    inputs.discard();
    Some(())
}

/// Its `count` inputs follow its name, here and below.
#[inline(always)]
fn apply_built_in(it: &mut Operands<Near>, builtin: Builtin, count: usize) -> Option<Then> {
    it.spend(CALL_STEPS);
    drop_first(&mut it.state()[..=count]);
    it.attempt(|it| {
        let registers = &mut it.registers[it.threaded.to.register()..];
        builtins::apply_in_place(it.world, builtin, registers, count, it.threaded.want)
    })
}

#[inline(always)]
fn enter_template(it: &mut Operands<Near>, code: Rc<Code>, count: usize) -> Option<Then> {
    if !code.is_template() {
        drop_first(&mut it.state()[..=count]);
        let scope = start_variables(it, &code, count);
        return nest(it, code, FrameKind::Procedure, scope, 1);
    }
    let (symbols, first) = (&mut it.world.symbols, it.threaded.to.register());
    let scope = symbols.hidden.len();
    code.bind_template_inputs(&mut it.registers[first + 1..][..count], symbols);
    nest(it, code, FrameKind::Template, scope, 1)
}

/// Moves the others down.
#[inline(always)]
pub fn drop_first(inputs: &mut [Value]) {
    for input in 1..inputs.len() {
        let (before, rest) = inputs.split_at_mut(input);
        before[input - 1].set_fresh(&mut rest[0]);
    }
}

/// The code that the first input stands for.
#[inline(always)]
fn ready_code(it: &mut Operands<Near>, role: Role) -> Option<Rc<Code>> {
    it.spend(CALL_STEPS);
    it.world.span = it.threaded.span.or(it.world.span);
    it.world.ready_code(it.get(it.threaded.to), role).filter(|code| may_nest(it, code))
}

/// Gives the height of the binding stack before.
#[inline(always)]
fn start_variables(it: &mut Operands<impl Form>, code: &Code, count: usize) -> usize {
    let (symbols, registers) = (&mut it.world.symbols, &mut it.registers[it.threaded.to.register()..]);
    let scope = symbols.hidden.len();
    code.start_variables(
        registers,
        count,
        #[inline(always)]
        |slot, input| symbols.bind_from(slot, input),
    );
    scope
}
