//! Handlers of calls.

use std::rc::Rc;

use super::nesting::{CALL_STEPS, may_nest, may_nest_at, nest, nest_at};
use super::operands::{Form, Near, Operands, Wide};
use super::threading::Reason;
use super::{Handler, Quick, Then, objects};
use crate::ast::{Builtin, Evaluate};
use crate::runtime::code::{Code, Inputs, Op};
use crate::runtime::compiled::Role;
use crate::runtime::frames::FrameKind;
use crate::runtime::library::{Kind, Methods, call_directly};
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::{Function, Instance, Other, Value};

/// What the machine is to call.
pub(in crate::runtime) enum Callee {
    /// It gets just its [`Code::plain_inputs`].
    Code(Rc<Code>),
    /// One of the library's functions, and how many of the first inputs it does not get.
    Native { number: usize, skipped: usize },
}

pub(super) const OF_VALUE: Handler =
    handler!(Wide, call_function, handler!(Wide, call_value, handler!(Wide, instantiate)));

const OF_ATTRIBUTE: Handler =
    handler!(Near, call_plain_method, handler!(Near, call_library_attribute, handler!(Near, call_method)));

pub(super) fn handler(op: Op, quick: &mut Quick, symbols: &Symbols) -> Option<Handler> {
    Some(match op {
        Op::Call(..) => handler!(Near, |it| call_plainly(it, plain_callee(it)?.clone())),
        Op::TailCall(..) => handler!(Near, start_again, handler!(Near, tail_call)),
        Op::CallValue(..) => OF_VALUE,
        Op::CallSpread(_) => handler!(Near, call_spread),
        Op::Close(_) => handler!(Near, |it| {
            it.afford()?;
            Function::close(it.inputs()?).map(|()| Then::Next)
        }),
        Op::CallAttribute(Slot::APPEND, Inputs { count: 2, .. }) => {
            handler!(Near, objects::append, OF_ATTRIBUTE)
        }
        Op::CallAttribute(name, _) => match Methods::named(symbols.name(name)) {
            Some(Methods(places)) => {
                quick.constant |= u64::from(u32::from_le_bytes(places)) << 32;
                handler!(Near, call_built_in_method, OF_ATTRIBUTE)
            }
            None => OF_ATTRIBUTE,
        },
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
fn leave_to_machine(it: &mut Operands<impl Form>, callee: Callee) -> Option<Then> {
    it.world.callee = Some(callee);
    Some(Then::Exit(Reason::Call))
}

#[inline(always)]
fn tail_call(it: &mut Operands<Near>) -> Option<Then> {
    let code =
        plain_callee(it).filter(|code| it.world.running.nests_tail_calls && may_nest(it, code))?.clone();
    let scope = start_variables(it, &code, it.quick.count());
    nest(it, code, FrameKind::Procedure, scope, 0)
}

#[inline(always)]
fn call_function(it: &mut Operands<Wide>) -> Option<Then> {
    let Value::Function(function) = it.b() else { return None };
    let code =
        Some(&function.code).filter(|code| code.plain_inputs == Some(it.quick.count() as u32))?.clone();
    call_plainly(it, code)
}

/// For the library's functions, and for those that need their defaults or have cells.
#[inline(always)]
fn call_value(it: &mut Operands<Wide>) -> Option<Then> {
    let (function, count): (Rc<Function>, _) = match it.b() {
        &Value::Native(number) => return call_native(it, number, 0),
        Value::Class(class) => return call_native(it, Kind::of(class)?.constructor()?, 0),
        Value::Function(function) => (function.clone(), it.quick.count()),
        bound => {
            return match bound.as_other()? {
                Other::Bound(object, Value::Function(method)) => {
                    call_bound(it, object.clone(), &method.clone())
                }
                Other::Bound(object, Value::Native(number)) => call_bound_native(it, object.clone(), *number),
                _ => None,
            };
        }
    };
    let base = it.quick.to.register();
    if !function.memory.is_nothing()
        && let Some(result) = function.recall(it.inputs()?)
    {
        it.spend(20 + count as i64);
        return it.put(result);
    }
    if may_enter(it, &function, base, count) {
        return enter(it, &function, base, count);
    }
    it.afford()?;
    let generator = function.generator(it.state(), count)?;
    it.spend(20 + function.code.registers as i64);
    it.put(generator)
}

#[inline(never)]
fn call_bound(it: &mut Operands<Wide>, object: Value, method: &Function) -> Option<Then> {
    let (base, count) = (it.quick.to.register(), it.quick.count());
    may_enter(it, method, base, count + 1).then_some(())?;
    it.state()[..=count].rotate_right(1);
    it.registers[base].set(object);
    enter(it, method, base, count + 1)
}

#[inline(never)]
fn call_bound_native(it: &mut Operands<Wide>, object: Value, number: usize) -> Option<Then> {
    it.world.span = it.quick.span.or(it.world.span);
    let (registers, given) = (&mut it.registers[it.quick.to.register()..], it.quick.count() + 1);
    let arguments = registers.get_mut(..given)?;
    (1..given).rev().for_each(|at| arguments.swap(at - 1, at));
    arguments[0].set(object);
    let Some(outcome) = call_directly(number, registers, given, it.world) else {
        drop_first(&mut registers[..given]);
        return None;
    };
    it.conclude(outcome)
}

#[inline(always)]
fn may_enter(it: &Operands<impl Form>, function: &Function, base: usize, count: usize) -> bool {
    (function.takes(count, &[]) || function.collects(count))
        && may_nest_at(it, &function.code, base)
        && it.world.meter.has_room(0)
}

/// Runs a function whose `count` arguments are at `base`, and gives it its defaults and its cells.
#[inline(always)]
fn enter(it: &mut Operands<impl Form>, function: &Function, base: usize, count: usize) -> Option<Then> {
    it.spend(function.entry_steps() as i64);
    let given = function.collect(&mut it.registers[base..], count);
    function.code.start_variables(&mut it.registers[base..], given, |_, _| ());
    function.complete(&mut it.registers[base..], count);
    nest_at(it, function.code.clone(), base, FrameKind::Procedure, it.world.symbols.hidden.len(), 1)
}

/// For a few arguments, none of which has a name.
#[inline(always)]
fn call_spread(it: &mut Operands<Near>) -> Option<Then> {
    let base = it.quick.to.register();
    let [Value::Function(function), Value::Array(arguments), Value::Array(named), ..] = &it.registers[base..]
    else {
        return None;
    };
    let count = Some(arguments.len()).filter(|&count| count < 16 && named.len() == 0)?;
    may_enter(it, function, base, count).then_some(())?;
    let (function, mut list) = (function.clone(), it.registers[base + 1].take());
    it.state()
        .iter_mut()
        .zip(&*list.as_items()?.items.borrow())
        .for_each(|(register, argument)| register.set(argument.clone()));
    list.set(Value::Nothing);
    enter(it, &function, base, count)
}

/// Leaves a new instance in the result's place, and runs its initializer above it.
#[inline(always)]
fn instantiate(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Class(class), count) = (it.b(), it.quick.count()) else { return None };
    let (initializer, base) = (class.plain_initializer()?, it.quick.to.register() + 1);
    may_enter(it, &initializer, base, count + 1).then_some(())?;
    Instance::start(class.clone(), it.state(), count);
    enter(it, &initializer, base, count + 1)
}

/// For a method that needs its defaults or its cells, that is static or the class's, or that is asked of `super`; and for
/// a module's function.
#[inline(always)]
fn call_method(it: &mut Operands<Near>) -> Option<Then> {
    let (name, base, count) = (it.quick.callee_name(), it.quick.to.register(), it.quick.count());
    let owner = &it.registers[base];
    let (found, object) = match owner.as_other() {
        Some(Other::Super(after, object @ Value::Instance(instance))) => {
            (instance.class.inherited(after, name)?, Some(object))
        }
        Some(Other::Module(_)) => match it.world.module_variable(owner, name)? {
            &Value::Native(number) => return call_native(it, number, 1),
            variable => (variable.clone(), None),
        },
        _ => {
            let (class, takes_object) = it.world.owner_of(owner, name)?;
            (class.attribute(name)?, takes_object.then_some(owner))
        }
    };
    let (method, object) = match (&found, found.as_other(), owner) {
        (Value::Function(method), ..) => (method, object),
        (_, Some(Other::StaticMethod(Value::Function(function))), _) => (function, None),
        (_, Some(Other::ClassMethod(Value::Function(method))), Value::Class(_)) => (method, Some(owner)),
        _ => return None,
    };
    let given = count - usize::from(object.is_none());
    match may_enter(it, method, base, given).then(|| object.cloned())? {
        Some(object) => it.registers[base].set(object),
        None => drop_first(it.inputs()?),
    }
    enter(it, method, base, given)
}

/// For an instance's method that needs only its arguments.
#[inline(always)]
fn call_plain_method(it: &mut Operands<Near>) -> Option<Then> {
    let (Value::Instance(instance), name) = (&it.registers[it.quick.to.register()], it.quick.callee_name())
    else {
        return None;
    };
    let Value::Function(method) = it.world.findings.method(&instance.class, name)? else { return None };
    (method.code.plain_inputs == Some(it.quick.count() as u32) && !instance.has_field(name)).then_some(())?;
    let code = method.code.clone();
    it.spend(CALL_STEPS);
    call_plainly(it, code)
}

#[inline(always)]
fn call_library_attribute(it: &mut Operands<Near>) -> Option<Then> {
    let name = it.quick.callee_name();
    let (found, takes_object) = match &it.registers[it.quick.to.register()] {
        Value::Class(class) => (it.world.findings.method(class, name)?.as_native(), false),
        Value::Instance(instance) if !instance.has_field(name) => {
            (it.world.findings.method(&instance.class, name)?.as_native(), true)
        }
        other => (it.world.owner_of(other, name)?.0.with_attribute(name, Value::as_native), true),
    };
    let object = &mut it.registers[it.quick.to.register()];
    if let Value::Instance(instance) = object
        && let Some(contents) = instance.contents_for(found?)
    {
        object.set(contents);
    }
    it.spend(CALL_STEPS);
    call_native(it, found?, usize::from(!takes_object))
}

#[inline(always)]
fn call_built_in_method(it: &mut Operands<Near>) -> Option<Then> {
    let methods = Methods(((it.quick.constant >> 32) as u32).to_le_bytes());
    call_native(it, methods.of(it.get(it.quick.to))?, 0)
}

#[inline(always)]
fn call_native(it: &mut Operands<impl Form>, number: usize, skipped: usize) -> Option<Then> {
    it.world.span = it.quick.span.or(it.world.span);
    let registers = it.registers.get_mut(it.quick.to.register()..)?;
    let Some(outcome) =
        call_directly(number, registers.get_mut(skipped..)?, it.quick.count() - skipped, it.world)
    else {
        return leave_to_machine(it, Callee::Native { number, skipped });
    };
    if let (1, [result, second, ..]) = (skipped, registers) {
        result.set_fresh(second);
    }
    it.conclude(outcome)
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
fn drop_first(inputs: &mut [Value]) {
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
