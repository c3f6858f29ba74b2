//! Handlers of the calls of values: functions, methods, classes and the library's own.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::calls::drop_first;
use super::frameless_calls::{CALL_STEPS, may_nest, may_nest_at, nest_function};
use super::operands::{Form, Near, Operands, Wide};
use super::threading::Reason;
use super::{Handler, Then, Threaded, displays};
use crate::runtime::bytecode::{Code, Op};
use crate::runtime::python::native::kinds::{Kind, Methods};
use crate::runtime::python::native::{DIRECT_STEPS, call_directly, fast_path_of};
use crate::runtime::symbols::{Slot, Symbols};
use crate::runtime::value::{Function, HeapObject, Instance, Value};
use crate::runtime::vm::keyword_call::NamedCall;
use crate::runtime::world::World;

/// What the machine is to call.
pub enum Callee {
    /// It gets just its [`Code::plain_inputs`].
    Code(Rc<Code>),
    /// A procedure that may take the running one's place.
    Successor(Slot),
    /// It needs its defaults or its cells, and takes the arguments.
    Function(Rc<Function>),
    /// One of the library's functions, and how many of the first inputs it does not get.
    Native { number: usize, skipped: usize },
}

pub(super) const OF_VALUE: Handler = adapting!(|it| match it.b() {
    Value::Function(function) if function.code.plain_inputs == Some(it.threaded.count() as u32) => {
        handler!(Wide, call_plain_function, OF_VALUE)
    }
    Value::Function(_) => handler!(Wide, call_function, OF_VALUE),
    Value::Class(class) if class.is_plain => handler!(Wide, instantiate, OF_VALUE),
    callee if callee.as_native().and_then(fast_path_of).is_some() => {
        handler!(
            Wide,
            |it| take_fast_path(it, it.b().as_native()?, 0),
            handler!(Wide, call_library, OF_VALUE)
        )
    }
    Value::Native(_) | Value::Class(_) => handler!(Wide, call_library, OF_VALUE),
    _ => handler!(Wide, call_bound, OF_VALUE),
});

const OF_ATTRIBUTE: Handler = adapting!(|it| {
    let (name, count) = (it.threaded.callee_name(), it.threaded.count() as u32);
    let (methods, (owner, attribute_cache)) =
        (it.threaded.methods(), it.with_attribute_cache(it.threaded.to));
    let found = match owner {
        Value::Instance(instance) => attribute_cache.attribute(&instance.class, name),
        Value::Class(class) => attribute_cache.attribute(class, name),
        _ => None,
    };
    match (owner, found) {
        (Value::Instance(_), Some(Value::Function(method))) if method.code.plain_inputs == Some(count) => {
            handler!(Near, call_plain_method, OF_ATTRIBUTE)
        }
        (Value::Class(_), Some(&Value::Native(number))) if fast_path_of(number).is_some() => {
            handler!(Near, call_fast_function, handler!(Near, call_library_attribute, OF_ATTRIBUTE))
        }
        (_, Some(Value::Native(_))) => handler!(Near, call_library_attribute, OF_ATTRIBUTE),
        (Value::Instance(_) | Value::Class(_), _) => handler!(Near, call_method, OF_ATTRIBUTE),
        (Value::Heap(_), _) => handler!(Near, call_through, OF_ATTRIBUTE),
        (Value::Array(_), _) if (name, count) == (Slot::APPEND, 2) => {
            handler!(Near, displays::append, OF_ATTRIBUTE)
        }
        _ if methods.of(owner).and_then(fast_path_of).is_some() => handler!(
            Near,
            |it| take_fast_path(it, it.threaded.methods().of(it.get(it.threaded.to))?, 0),
            handler!(Near, call_built_in_method, OF_ATTRIBUTE)
        ),
        _ if methods.of(owner).is_some() => handler!(Near, call_built_in_method, OF_ATTRIBUTE),
        _ => handler!(Near, call_library_attribute, OF_ATTRIBUTE),
    }
});

pub(super) fn handler(op: Op, threaded: &Threaded, symbols: &Symbols) -> Option<Handler> {
    Some(match op {
        Op::CallValue(..) => OF_VALUE,
        Op::CallNamed(_, names) => {
            threaded.set_note(names);
            handler!(Near, call_named)
        }

        Op::Close(_) => handler!(Near, |it| {
            it.pay_for_value();
            Function::close(it.inputs()?).map(|()| Then::Next)
        }),
        Op::CallAttribute(name, _) => {
            let Methods(places) = Methods::named(symbols.name(name)).unwrap_or_default();
            threaded.set_note(u32::from_le_bytes(places));
            OF_ATTRIBUTE
        }
        _ => return None,
    })
}

impl Threaded {
    #[inline(always)]
    fn methods(&self) -> Methods {
        Methods(self.note().to_le_bytes())
    }
}

#[inline(always)]
pub(super) fn leave_to_machine(it: &mut Operands<impl Form>, callee: Callee) -> Option<Then> {
    it.world.vm.callee = Some(callee);
    Some(Then::Exit(Reason::Call))
}

/// For code that gets just its [`Code::plain_inputs`].
#[inline(always)]
fn call_plainly(it: &mut Operands<impl Form>, code: Rc<Code>) -> Option<Then> {
    if !may_nest(it, &code) {
        return leave_to_machine(it, Callee::Code(code));
    }
    let count = it.threaded.count();
    code.clear_variables(it.state(), count);
    nest_function(it, code, it.threaded.to.register())
}

#[inline(always)]
fn call_plain_function(it: &mut Operands<Wide>) -> Option<Then> {
    let Value::Function(function) = it.b() else { return None };
    let code =
        Some(&function.code).filter(|code| code.plain_inputs == Some(it.threaded.count() as u32))?.clone();
    call_plainly(it, code)
}

/// For one that needs its defaults, has cells or is a generator.
#[inline(always)]
fn call_function(it: &mut Operands<Wide>) -> Option<Then> {
    let (Value::Function(function), count) = (it.b(), it.threaded.count()) else { return None };
    let base = it.threaded.to.register();
    let function = function.clone();
    if function.accepts(count) {
        if may_nest_at(it, &function.code, base) {
            return enter(it, &function, base, count);
        }
        return leave_to_machine(it, Callee::Function(function));
    }
    it.pay_for_value();
    let generator = function.generator(it.state(), count)?;
    it.spend(20 + function.code.registers as i64);
    it.put(generator)
}

#[inline(always)]
fn call_library(it: &mut Operands<Wide>) -> Option<Then> {
    let number = match it.b() {
        &Value::Native(number) => number,
        Value::Class(class) => Kind::of(class)?.constructor()?,
        _ => return None,
    };
    call_native(it, number, 0)
}

#[inline(always)]
fn call_bound(it: &mut Operands<Wide>) -> Option<Then> {
    match it.b().as_heap_object()? {
        HeapObject::Bound(object, Value::Function(method)) => {
            call_bound_function(it, object.clone(), &method.clone())
        }
        HeapObject::Bound(object, Value::Native(number)) => call_bound_native(it, object.clone(), *number),
        _ => None,
    }
}

#[inline(always)]
fn call_bound_function(it: &mut Operands<Wide>, object: Value, method: &Function) -> Option<Then> {
    let (base, count) = (it.threaded.to.register(), it.threaded.count());
    may_enter(it, method, base, count + 1).then_some(())?;
    it.state()[..=count].rotate_right(1);
    it.registers[base].set(object);
    enter(it, method, base, count + 1)
}

#[inline(always)]
fn call_bound_native(it: &mut Operands<Wide>, object: Value, number: usize) -> Option<Then> {
    it.world.span = it.threaded.span.or(it.world.span);
    let (registers, given) = (&mut it.registers[it.threaded.to.register()..], it.threaded.count() + 1);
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
    function.accepts(count) && may_nest_at(it, &function.code, base)
}

/// Runs a function whose `count` arguments are at `base`, and gives it its defaults and its cells.
#[inline(always)]
fn enter(it: &mut Operands<impl Form>, function: &Function, base: usize, count: usize) -> Option<Then> {
    it.spend(function.entry_steps() as i64);
    let given = function.collect(&mut it.registers[base..], count);
    function.code.clear_variables(&mut it.registers[base..], given);
    function.complete(&mut it.registers[base..], count);
    nest_function(it, function.code.clone(), base)
}

#[inline(always)]
fn call_named(it: &mut Operands<Near>) -> Option<Then> {
    let (first, names) = (it.threaded.to.register(), it.threaded.note() as usize);
    let World { symbols, python, .. } = it.world;
    let by_place = it.threaded.count() - 1 - symbols.keywords[names].len();
    let mut call =
        NamedCall::of(&it.registers[first], by_place, &symbols.keywords[names], &mut python.attribute_cache)?;
    let base = first + call.offset;
    may_nest_at(it, &call.function.code, base).then_some(())?;
    let names = &it.world.symbols.keywords[names];
    call.arrange(&mut it.registers[first..], names);
    it.spend((call.steps(names) + call.function.entry_steps()) as i64);
    let Function { code, .. } = &*call.function;
    code.clear_variables(&mut it.registers[base..], code.signature.parameters.len());
    call.function.complete(&mut it.registers[base..], call.by_place);
    nest_function(it, code.clone(), base)
}

/// Leaves a new instance in the result's place, and runs its initializer above it.
#[inline(always)]
fn instantiate(it: &mut Operands<Wide>) -> Option<Then> {
    let (base, count) = (it.threaded.to.register() + 1, it.threaded.count());
    let (Value::Class(class), attribute_cache) = it.with_attribute_cache(it.threaded.b) else { return None };
    let (initializer, class) = (attribute_cache.plain_initializer(class)?, class.clone());
    may_enter(it, &initializer, base, count + 1).then_some(())?;
    Instance::start(class, it.state(), count);
    enter(it, &initializer, base, count + 1)
}

/// For an instance's method that needs only its arguments.
#[inline(always)]
fn call_plain_method(it: &mut Operands<Near>) -> Option<Then> {
    let (Value::Instance(instance), name) =
        (&it.registers[it.threaded.to.register()], it.threaded.callee_name())
    else {
        return None;
    };
    let Value::Function(method) = it.world.python.attribute_cache.attribute(&instance.class, name)? else {
        return None;
    };
    (method.code.plain_inputs == Some(it.threaded.count() as u32) && !instance.has_field(name))
        .then_some(())?;
    let code = method.code.clone();
    it.spend(CALL_STEPS);
    call_plainly(it, code)
}

/// For a method that needs its defaults or its cells, or is static or the class's.
#[inline(always)]
fn call_method(it: &mut Operands<Near>) -> Option<Then> {
    let name = it.threaded.callee_name();
    let (owner, attribute_cache) = it.with_attribute_cache(it.threaded.to);
    let (found, is_instance) = match owner {
        Value::Instance(instance) if !instance.has_field(name) => {
            (attribute_cache.attribute(&instance.class, name)?, true)
        }
        Value::Class(class) => (attribute_cache.attribute(class, name)?, false),
        _ => return None,
    };
    let (method, takes_owner) = match (found, found.as_heap_object()) {
        (Value::Function(method), _) => (method.clone(), is_instance),
        (_, Some(HeapObject::StaticMethod(Value::Function(function)))) => (function.clone(), false),
        (_, Some(HeapObject::ClassMethod(Value::Function(method)))) if !is_instance => (method.clone(), true),
        _ => return None,
    };
    enter_attribute(it, &method, takes_owner, None)
}

/// For a method that is asked of `super`, and for a function of one of the program's modules.
#[inline(always)]
fn call_through(it: &mut Operands<Near>) -> Option<Then> {
    let (owner, name) = (it.get(it.threaded.to), it.threaded.callee_name());
    let (found, object) = match owner.as_heap_object()? {
        HeapObject::Super(after, object @ Value::Instance(instance)) => {
            (instance.class.inherited(after, name)?, Some(object.clone()))
        }
        _ => (it.world.module_variable(owner, name)?.clone(), None),
    };
    match (&found, object) {
        (Value::Function(function), object) => enter_attribute(it, function, object.is_some(), object),
        (&Value::Native(number), None) => call_native(it, number, 1),
        _ => None,
    }
}

/// Runs a function that is an attribute of the first input. If it `takes_first`, that may have a `substitute`.
#[inline(always)]
fn enter_attribute(
    it: &mut Operands<Near>,
    function: &Function,
    takes_first: bool,
    substitute: Option<Value>,
) -> Option<Then> {
    let (base, given) = (it.threaded.to.register(), it.threaded.count() - usize::from(!takes_first));
    may_enter(it, function, base, given).then_some(())?;
    match substitute {
        Some(object) => it.registers[base].set(object),
        None if !takes_first => drop_first(it.inputs()?),
        None => {}
    }
    enter(it, function, base, given)
}

#[inline(always)]
fn call_library_attribute(it: &mut Operands<Near>) -> Option<Then> {
    let name = it.threaded.callee_name();
    let (found, takes_object) = match &it.registers[it.threaded.to.register()] {
        Value::Class(class) => (it.world.python.attribute_cache.attribute(class, name)?.as_native(), false),
        Value::Instance(instance) if !instance.has_field(name) => {
            (it.world.python.attribute_cache.attribute(&instance.class, name)?.as_native(), true)
        }
        other => (it.world.built_in_class_of(other)?.with_attribute(name, Value::as_native), true),
    };
    let object = &mut it.registers[it.threaded.to.register()];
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
    call_native(it, it.threaded.methods().of(it.get(it.threaded.to))?, 0)
}

/// For a function of one of the library's modules.
#[inline(always)]
fn call_fast_function(it: &mut Operands<Near>) -> Option<Then> {
    let name = it.threaded.callee_name();
    let (Value::Class(module), attribute_cache) = it.with_attribute_cache(it.threaded.to) else {
        return None;
    };
    let number = attribute_cache.attribute(module, name)?.as_native()?;
    take_fast_path(it, number, 1)
}

/// The function does not get the `skipped` first inputs, here and below.
#[inline(always)]
fn take_fast_path(it: &mut Operands<impl Form>, number: usize, skipped: usize) -> Option<Then> {
    let inputs = it.registers[it.threaded.to.register()..].get(skipped..it.threaded.count())?;
    let mut result = ManuallyDrop::new(fast_path_of(number)?(it.world, inputs)?);
    it.spend(DIRECT_STEPS);
    it.put_copy(result.take_fresh())
}

#[inline(always)]
fn call_native(it: &mut Operands<impl Form>, number: usize, skipped: usize) -> Option<Then> {
    it.world.span = it.threaded.span.or(it.world.span);
    let registers = it.registers.get_mut(it.threaded.to.register()..)?;
    let Some(outcome) =
        call_directly(number, registers.get_mut(skipped..)?, it.threaded.count() - skipped, it.world)
    else {
        return leave_to_machine(it, Callee::Native { number, skipped });
    };
    if let (1, [result, second, ..]) = (skipped, registers) {
        result.set_fresh(second);
    }
    it.conclude(outcome)
}
